"""Specific gravity: AASHTO T 100-06, which rounds halves to even (1.2, after AASHTO R 11)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from labsite.numbers import NotANumber, Places, Rounding, parse_number
from labsite.text import Text

from ..core import quantities
from ..core.drying import advise_on_oven
from ..core.fields import Choice, Flag, Item, Number, OptionalNumber, Rows, copies
from ..core.parallel import LEAST, agree, limit_rule
from ..core.quantities import Quantity
from ..core.readings import Problem, Readings
from ..core.rules import Rule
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
FULL = Figure("full", Text("Pycnometer and liquid"), EVEN_HUNDREDTH, "g", "Wa")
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
WHOLE_4 = replace(WHOLE_20, name="whole_gravity_4", label=Text("Specific gravity of the whole soil at 4 °C"), symbol="")

SPECIFIC_GRAVITY = Quantity("", 1, 5.5, above_low=True)
ROUNDING = {"flask": EVEN_HUNDREDTH, "bottle": Places(3, halves_to_even=True)}  # 6.1, 10.5 and 10.6
LEAST_MASS = {"flask": 25, "bottle": 10}  # 8.1
LIMIT = {"4.75": Decimal("0.06"), "2": Decimal("0.05")}  # table 2, one operator
OWN_LIMIT = replace(
    limit_rule("", 1, ""), proposal=None, hint=Text("If blank: 0.06 under the 4.75 mm sieve, and 0.05 under 2 mm.")
)
RULES: tuple[Rule, ...] = (OWN_LIMIT, LEAST.proposing("1"))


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
    empty = OptionalNumber(Text("Empty pycnometer"), quantities.MASS, symbol="Wf")
    calibration_full = Number(Text("Full at calibration"), quantities.SOIL_MASS, symbol="Wa(Ti)")
    calibration_temperature = OptionalNumber(Text("Calibration temperature"), quantities.WATER_TEMPERATURE, symbol="Ti")
    dry = Number(Text("Dry soil"), quantities.SOIL_MASS, symbol="Wo")
    with_soil = Number(Text("Pycnometer, soil and liquid"), quantities.SOIL_MASS, symbol="Wb")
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
    kerosene_gravity = OptionalNumber(
        Text("Specific gravity of the kerosene"),
        Quantity("", 0.5, 2),
        hint=Text("Leave it blank for water. With kerosene, calibrate the flask with it at the test's temperature."),
        passed=True,
    )
    coarse_percent = OptionalNumber(Text("Share retained on the sieve"), quantities.PERCENT, symbol="R₁")
    coarse_gravity = OptionalNumber(Text("Its specific gravity, by T 85"), SPECIFIC_GRAVITY, symbol="G₁")


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    gravity_20: float
    gravity_4: float
    whole_gravity_20: float | None
    whole_gravity_4: float | None


def whole_gravity(fine: float, coarse: float, coarse_percent: float) -> float:
    """The harmonic mean by mass (formula 1).

    >>> round(whole_gravity(2.0, coarse=3.0, coarse_percent=50), 9)
    2.4
    """
    return 100 / (coarse_percent / coarse + (100 - coarse_percent) / fine)


def calculate(sheet: Gravity, work: Work) -> Results:
    with work.attempt():
        work.round_as(ROUNDING[sheet.vessel], FULL, GRAVITY, GRAVITY_20, GRAVITY_4, WHOLE_20, WHOLE_4)
    with work.attempt():
        if sheet.coarse_gravity is not None:
            work.need(sheet, Gravity.coarse_percent)
    specimens = work.each(sheet.specimens, lambda row: _gravity_20(sheet, row, work))
    rounding = work.rounding(GRAVITY_20)
    mean = _mean(sheet, specimens, rounding, work)
    _check_conditions(sheet, list(specimens), work)
    advise_if_unusual(mean, rounding, "", work)
    advise_on_oven(sheet, work, low=105, high=115, hours=12, clause="AASHTO T 100, 8.3")
    # G ρ(Tx) of 10.3 is G₂₀ ρ(20), whatever the temperature was.
    to_4, whole = RELATIVE_DENSITY[20], _whole(sheet, mean, work)
    return Results(list(specimens.values()), mean, mean * to_4, whole, None if whole is None else whole * to_4)


def _full(sheet: Gravity, row: Specimen, work: Work) -> float:
    """Wa. Table 1 is of water, so a flask of kerosene is weighed full at the test's own temperature."""
    if sheet.kerosene_gravity is None:
        for cell in (Specimen.empty, Specimen.calibration_temperature):
            with work.attempt():
                work.need(row, cell)
    refuse_unless_filled(row, Specimen.calibration_full, row.calibration_full, row.empty or 0, work)
    if sheet.kerosene_gravity is None:
        empty, calibrated_at = work.need(row, Specimen.empty), work.need(row, Specimen.calibration_temperature)
        return full_mass(row.temperature, empty, row.calibration_full, calibrated_at)
    if row.calibration_temperature not in (None, row.temperature):
        message = Text(
            "Flask {row} was calibrated at {calibrated} °C and used at {used} °C. With kerosene the two must be equal.",
            row=row.position,
            calibrated=row.calibration_temperature,
            used=row.temperature,
        )
        advice = Text("Weigh it full of kerosene at the test's temperature.")
        work.warn("kerosene_calibration", "", message, advice)
    return row.calibration_full


def _gravity_20(sheet: Gravity, row: Specimen, work: Work) -> float:
    """G = Wo / (Wo + Wa − Wb), times that of any kerosene, and G₂₀ = K G (formulas 3 and 4; note 3)."""
    full = _full(sheet, row, work)
    factor = relative_density(row.temperature) / RELATIVE_DENSITY[20]
    work.show(row, FULL, full)
    work.show(row, FACTOR, factor)
    displaced = liquid_displaced(row, Specimen.with_soil, row.dry, full, row.with_soil, work)
    gravity = row.dry / displaced * (sheet.kerosene_gravity or 1)
    work.possible(row, Specimen.with_soil, GRAVITY_20.label, SPECIFIC_GRAVITY, gravity * factor)
    work.show(row, GRAVITY, gravity)
    work.show(row, GRAVITY_20, gravity * factor)
    return gravity * factor


def _mean(sheet: Gravity, specimens: Mapping[Specimen, float], rounding: Rounding, work: Work) -> float:
    limit = work.optional_rule(OWN_LIMIT)
    if limit is None:
        limit = LIMIT[sheet.top_sieve]
    if sheet.cohesionless:
        limit = Decimal("Infinity")
    return agree(
        work, specimens, rounding=rounding, limit=limit, clause="AASHTO T 100, 11.1", drops_outliers=False
    ).mean


def _check_conditions(sheet: Gravity, rows: Sequence[Specimen], work: Work) -> None:
    least = LEAST_MASS[sheet.vessel]
    if small := [row.position for row in rows if row.dry < least]:
        message = Text("Specimen {rows} weighs under {least} g.", rows=small, least=least)
        work.warn("small_specimen", "AASHTO T 100, 8.1", message, Text("Take more soil."))
    temperatures = {temperature for row in rows for temperature in (row.temperature, row.calibration_temperature)}
    if outside := sorted(temperature for temperature in temperatures if temperature and not in_table_1(temperature)):
        message = Text(
            "The water was at {temperatures} °C, and the table of its density covers 18 to 30 °C. "
            "A wider table was used.",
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
