"""Specific gravity: AASHTO T 100-06, which rounds halves to even (1.2, after AASHTO R 11)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean
from typing import Any

from labsite.numbers import NotANumber, Places, Rounding, parse_number
from labsite.text import Text

from ..core import quantities
from ..core.drying import advise_on_oven
from ..core.fields import Choice, Flag, Item, Number, OptionalNumber, Rows, copies
from ..core.parallel import agree
from ..core.quantities import Quantity
from ..core.readings import Problem, Readings
from ..core.sheet import Sheet
from ..core.work import Figure, Work
from .calculation import advise_if_unusual
from .pycnometer import (
    RELATIVE_DENSITY,
    full_mass,
    in_table_1,
    liquid_displaced,
    refuse_unless_filled,
    relative_density,
)

EVEN_HUNDREDTH = Places(2, halves_to_even=True)
FULL = Figure("full", Text("Pycnometer and water"), EVEN_HUNDREDTH, "g", "Wa")
GRAVITY = Figure("gravity", Text("Specific gravity at Tx"), EVEN_HUNDREDTH, symbol="G")
FACTOR = Figure("factor", Text("Correction factor"), Places(4, halves_to_even=True), symbol="K")
GRAVITY_20 = Figure("gravity_20", Text("Specific gravity at 20 °C"), EVEN_HUNDREDTH, symbol="G₂₀")
GRAVITY_4 = Figure("gravity_4", Text("Specific gravity at 4 °C"), EVEN_HUNDREDTH, symbol="G₄")
WHOLE_20 = Figure(
    "whole_gravity_20",
    Text("Specific gravity of the whole soil at 20 °C"),
    EVEN_HUNDREDTH,
    symbol="Gavg",
    optional=True,
)

SPECIFIC_GRAVITY = Quantity("", 1, 5.5, above_low=True)
ROUNDING = {"flask": EVEN_HUNDREDTH, "bottle": Places(3, halves_to_even=True)}  # 6.1, 10.5 and 10.6
LEAST_MASS = {"flask": 25, "bottle": 10}  # 8.1
LIMIT = {"4.75": Decimal("0.06"), "2": Decimal("0.05")}  # table 2, one operator


class SieveChoice(Choice):
    """Takes a size however it is typed: 4,75 or 2.00."""

    def convert(self, text: str, path: str, problems: list[Problem]) -> str:
        return super().convert(self.tidy(text), path, problems)

    def tidy(self, typed: Any) -> str:
        text = super().tidy(typed)
        try:
            size = parse_number(text)
        except NotANumber:
            return text
        return next((choice for choice in self.choices if Decimal(choice) == size), text)


class Specimen(Readings):
    number = Item(
        Text("Pycnometer no."),
        "pycnometer",
        copies(empty="empty", calibration_full="full", calibration_temperature="temperature"),
    )
    empty = Number(Text("Empty pycnometer"), quantities.MASS, symbol="Wf")
    calibration_full = Number(Text("Full at calibration"), quantities.SOIL_MASS, symbol="Wa(Ti)")
    calibration_temperature = Number(Text("Calibration temperature"), quantities.WATER_TEMPERATURE, symbol="Ti")
    dry = Number(Text("Dry soil"), quantities.SOIL_MASS, symbol="Wo")
    with_soil = Number(Text("Pycnometer, soil and water"), quantities.SOIL_MASS, symbol="Wb")
    temperature = Number(Text("Temperature"), quantities.WATER_TEMPERATURE, symbol="Tx")


class Gravity(Sheet):
    vessel = Choice(Text("Kind of pycnometer"), {"flask": Text("Volumetric flask"), "bottle": Text("Stoppered bottle")})
    top_sieve = SieveChoice(
        Text("Portion tested"),
        {size: Text("Passing the {size} mm sieve", size=Decimal(size)) for size in LIMIT},
        default="4.75",
    )
    cohesionless = Flag(Text("Cohesionless soil"))
    specimens = Rows(Text("Specimens"), Specimen, least=1)
    coarse_percent = OptionalNumber(Text("Share retained on the sieve"), quantities.PERCENT, symbol="R₁")
    coarse_gravity = OptionalNumber(Text("Its specific gravity, by T 85"), SPECIFIC_GRAVITY, symbol="G₁")


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    gravity_20: float
    gravity_4: float
    whole_gravity_20: float | None


def whole_gravity(fine: float, coarse: float, coarse_percent: float) -> float:
    """The harmonic mean by mass (formula 1).

    >>> round(whole_gravity(2.0, coarse=3.0, coarse_percent=50), 9)
    2.4
    """
    return 100 / (coarse_percent / coarse + (100 - coarse_percent) / fine)


def calculate(sheet: Gravity, work: Work) -> Results:
    with work.attempt():
        work.round_as(ROUNDING[sheet.vessel], FULL, GRAVITY, GRAVITY_20, GRAVITY_4, WHOLE_20)
    with work.attempt():
        if sheet.coarse_gravity is not None:
            work.need(sheet, Gravity.coarse_percent)
    specimens = work.each(sheet.specimens, lambda row: _gravity_20(row, work))
    rounding = ROUNDING[sheet.vessel]
    mean = _mean(sheet, specimens, rounding, work)
    _check_conditions(sheet, list(specimens), work)
    advise_if_unusual(mean, rounding, "AASHTO T 100", work)
    advise_on_oven(sheet, work, low=105, high=115, hours=12, clause="AASHTO T 100, 8.3")
    # G ρ(Tx) of 10.3 is G₂₀ ρ(20), whatever the temperature was.
    return Results(list(specimens.values()), mean, mean * RELATIVE_DENSITY[20], _whole(sheet, mean, work))


def _gravity_20(row: Specimen, work: Work) -> float:
    """G = Wo / (Wo + Wa − Wb), and G₂₀ = K G (formulas 3 and 4)."""
    refuse_unless_filled(row, Specimen.calibration_full, row.calibration_full, row.empty, work)
    full = full_mass(row.temperature, row.empty, row.calibration_full, row.calibration_temperature)
    factor = relative_density(row.temperature) / RELATIVE_DENSITY[20]
    work.show(row, FULL, full)
    work.show(row, FACTOR, factor)
    gravity = row.dry / liquid_displaced(row, Specimen.with_soil, row.dry, full, row.with_soil, work)
    work.possible(row, Specimen.with_soil, GRAVITY_20.label, SPECIFIC_GRAVITY, gravity * factor)
    work.show(row, GRAVITY, gravity)
    work.show(row, GRAVITY_20, gravity * factor)
    return gravity * factor


def _mean(sheet: Gravity, specimens: Mapping[Specimen, float], rounding: Rounding, work: Work) -> float:
    if len(specimens) == 1 or (specimens and sheet.cohesionless):
        return fmean(specimens.values())
    limit = LIMIT[sheet.top_sieve]
    return agree(
        work, specimens, rounding=rounding, limit=limit, clause="AASHTO T 100, 11.1", drops_outliers=False
    ).mean


def _check_conditions(sheet: Gravity, rows: Sequence[Specimen], work: Work) -> None:
    least = LEAST_MASS[sheet.vessel]
    if small := [row.position for row in rows if row.dry < least]:
        message = Text("Specimen {rows} weighs under {least} g. Take more soil.", rows=small, least=least)
        work.warn("small_specimen", "AASHTO T 100, 8.1", message)
    temperatures = {temperature for row in rows for temperature in (row.temperature, row.calibration_temperature)}
    if outside := sorted(temperature for temperature in temperatures if not in_table_1(temperature)):
        message = Text(
            "The water was at {temperatures} °C, and table 1 covers 18 to 30 °C. "
            "Its density was taken from 14 TCN 127 (IAPWS-95 above 35 °C).",
            temperatures=outside,
        )
        work.warn("outside_table", "AASHTO T 100, 7.2", message)


def _whole(sheet: Gravity, gravity: float, work: Work) -> float | None:
    if sheet.coarse_gravity is not None:
        return whole_gravity(gravity, sheet.coarse_gravity, work.need(sheet, Gravity.coarse_percent))
    if sheet.coarse_percent:
        message = Text("The result holds only for the portion tested. For the whole soil, test the rest by T 85.")
        work.note("needs_other_fraction", "AASHTO T 100, 1.1", message)
    return None
