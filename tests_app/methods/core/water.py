"""The density of water, in g/cm³."""

from collections.abc import Iterable

from labsite.text import Text

from .tables import interpolate
from .work import Work

# 14 TCN 127, table B.2, with its misprint at 29 °C mended. Above the table, IAPWS-95 on the table's scale.
TABLE_ENDS = 35
# fmt: off
DENSITY: dict[float, float] = {
    5: 0.99999, 6: 0.99997, 7: 0.99993, 8: 0.99988, 9: 0.99981, 10: 0.99973,
    11: 0.99963, 12: 0.99952, 13: 0.99940, 14: 0.99927, 15: 0.99913,
    16: 0.99897, 17: 0.99880, 18: 0.99862, 19: 0.99843, 20: 0.99823,
    21: 0.99802, 22: 0.99780, 23: 0.99757, 24: 0.99733, 25: 0.99707,
    26: 0.99681, 27: 0.99654, 28: 0.99626, 29: 0.99597, 30: 0.99566,
    31: 0.99537, 32: 0.99505, 33: 0.99473, 34: 0.99440, 35: 0.99406,
    36: 0.99371, 37: 0.99336, 38: 0.99299, 39: 0.99262, 40: 0.99224,
}
# fmt: on

WATER_RULINGS = (
    Text("The density of water at 29 °C is 0.99597. Table B.2 of 14 TCN 127 has 0.99587, which is off the curve."),
    Text("Table B.2 ends at 35 °C. From 36 to 40 °C the density of water follows IAPWS-95, with a warning."),
)


def water_density(temperature: float) -> float:
    """From 5 to 40 °C.

    >>> round(water_density(22.5), 6)
    0.997685
    """
    return interpolate(DENSITY, temperature)


def warn_above_table(temperatures: Iterable[float], work: Work) -> None:
    if above := sorted({temperature for temperature in temperatures if temperature > TABLE_ENDS}):
        message = Text(
            "The water was at {temperatures} °C, and the table of its density ends at {end} °C. IAPWS-95 was used.",
            temperatures=above,
            end=TABLE_ENDS,
        )
        work.warn("outside_table", "14 TCN 127, B.2", message)
