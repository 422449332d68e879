"""The tables of TCVN 4198, Annex B, by temperature in °C."""

# fmt: off
# Table B.1, in poise. The misprints at 19 and 36 °C are mended.
VISCOSITY: dict[float, float] = dict(enumerate((
    0.01308, 0.01272, 0.01236, 0.01208, 0.01171, 0.01140, 0.01111, 0.01086, 0.01056, 0.01030,
    0.01005, 0.00981, 0.00958, 0.00936, 0.00914, 0.00894, 0.00874, 0.00854, 0.00836, 0.00818,
    0.00801, 0.00784, 0.00768, 0.00752, 0.00737, 0.00722, 0.00708, 0.00695, 0.00681, 0.00668,
    0.00656,
), start=10))

TABLE_END = 30
# Table B.2 goes by half degrees. Its extension, from the density of water less the expansion of glass, by whole ones.
_TEMPERATURES = (*(half / 2 for half in range(20, 2 * TABLE_END + 1)), *range(TABLE_END + 1, 41))
_TYPE_A = (
    -2.0, -1.9, -1.9, -1.8, -1.8, -1.7, -1.6, -1.5, -1.4, -1.3,
    -1.2, -1.1, -1.0, -0.9, -0.8, -0.7, -0.5, -0.4, -0.3, -0.1,
    0.0, 0.1, 0.3, 0.5, 0.6, 0.8, 0.9, 1.1, 1.3, 1.5,
    1.7, 1.9, 2.1, 2.2, 2.5, 2.6, 2.9, 3.1, 3.3, 3.5,
    3.7,
    4.2, 4.6, 5.1, 5.6, 6.1, 6.6, 7.2, 7.7, 8.3, 8.8,
)
_TYPE_B_SHORT = (
    -1.2, -1.2, -1.2, -1.1, -1.1, -1.0, -1.0, -0.9, -0.9, -0.8,
    -0.8, -0.7, -0.6, -0.6, -0.5, -0.4, -0.3, -0.3, -0.2, -0.1,
    0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9,
    1.0, 1.1, 1.3, 1.4, 1.5, 1.6, 1.8, 1.9, 2.1, 2.2,
    2.3,
    2.6, 2.9, 3.2, 3.5, 3.8, 4.1, 4.5, 4.8, 5.1, 5.5,
)
# fmt: on

TEMPERATURE_CORRECTION = {
    "A": dict(zip(_TEMPERATURES, _TYPE_A, strict=True)),
    "B": dict(zip(_TEMPERATURES, _TYPE_B_SHORT, strict=True)),
}
