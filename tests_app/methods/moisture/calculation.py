"""Moisture by oven drying: 14 TCN 125-2002."""

from dataclasses import dataclass
from decimal import Decimal

from labsite.text import Text

from ..core import quantities
from ..core.drying import DriedSheet, advise_on_drying
from ..core.fields import Choice, OptionalNumber, Rows
from ..core.parallel import agree
from ..core.quantities import Quantity
from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import Tin, tin_moisture
from ..core.work import Figure, Work

MOISTURE = Figure("moisture", Text("Moisture"), TENTH, "%", "W")
EQUIVALENT = Figure(
    "equivalent_moisture", Text("Equivalent moisture of the part under 0.5 mm"), TENTH, "%", "Wₐ", optional=True
)
WET_SOIL = Figure("wet_soil", Text("Wet soil"), HUNDREDTH, "g")
DRY_SOIL = Figure("dry_soil", Text("Dry soil"), HUNDREDTH, "g")

WETTEST_MINERAL_SOIL = 200
MOST_COARSE = 20  # % over 0.5 mm, beyond which the whole soil's moisture gives no liquidity index (2.2.7)
# Table 1.1: grams of soil, by the sieve that retains under 10 % of it.
LEAST_MASS = {"none": 20, "2": 100, "5": 300, "10": 500, "20": 1500, "40": 2500, "60": 4000}
GRAINS = {
    size: Text("None over 2 mm") if size == "none" else Text("Under 10 % over {size} mm", size=size)
    for size in LEAST_MASS
}


class Oven(DriedSheet):
    tins = Rows(Text("Specimens"), Tin, least=1)
    coarse_grains = Choice(Text("Coarse grains"), GRAINS, default="")
    passing_05 = OptionalNumber(Text("Share under 0.5 mm"), Quantity("%", 0, 100, above_low=True), symbol="Pₐ")
    coarse_moisture = OptionalNumber(Text("Moisture of the part over 0.5 mm"), quantities.MOISTURE, symbol="W₁")


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    moisture: float
    equivalent_moisture: float | None


def calculate(sheet: Oven, work: Work) -> Results:
    with work.attempt():
        if sheet.coarse_moisture is not None:
            work.need(sheet, Oven.passing_05)
    specimens = work.each(sheet.tins, lambda tin: _specimen(tin, work))
    moisture = agree(
        work, specimens, rounding=TENTH, limit=_limit, clause="14 TCN 125, 1.4.3", drops_outliers=True
    ).mean
    _advise_on_mass(sheet, list(specimens), work)
    advise_on_drying(sheet, work)
    if TENTH(moisture) > WETTEST_MINERAL_SOIL and not sheet.organic:
        message = Text("{moisture} % is unusual, except in organic soil. Check the readings.", moisture=TENTH(moisture))
        work.note("unusual_value", "14 TCN 125", message)
    return Results(list(specimens.values()), moisture, _equivalent(sheet, moisture, work))


def equivalent_moisture(moisture: float, passing: float, coarse_moisture: float) -> float:
    """Formula (2.3), all in %.

    >>> equivalent_moisture(20, passing=75, coarse_moisture=2)
    26.0
    """
    return (100 * moisture - coarse_moisture * (100 - passing)) / passing


def _specimen(tin: Tin, work: Work) -> float:
    moisture = tin_moisture(tin, work)
    work.show(tin, WET_SOIL, tin.wet - tin.tare)
    work.show(tin, DRY_SOIL, tin.dry - tin.tare)
    return moisture


def _limit(mean: Decimal) -> Decimal:
    """Table 1.2."""
    return Decimal("1.0") if mean <= 10 else Decimal("2.0")


def _equivalent(sheet: Oven, moisture: float, work: Work) -> float | None:
    if sheet.coarse_moisture is not None:
        value = equivalent_moisture(moisture, work.need(sheet, Oven.passing_05), sheet.coarse_moisture)
        return work.possible(sheet, Oven.coarse_moisture, EQUIVALENT.label, quantities.MOISTURE, value)
    if sheet.passing_05 is not None and TENTH(100 - sheet.passing_05) > MOST_COARSE:
        message = Text(
            "{coarse} % is over 0.5 mm. Above 20 %, the liquidity index needs the equivalent moisture: "
            "measure the moisture of that part too.",
            coarse=TENTH(100 - sheet.passing_05),
        )
        work.note("needs_equivalent_moisture", "14 TCN 125, 2.2.7", message)
    return None


def _advise_on_mass(sheet: Oven, tins: list[Tin], work: Work) -> None:
    least = LEAST_MASS[sheet.coarse_grains or "none"]
    if small := [tin.position for tin in tins if WET_SOIL.rounding(tin.wet - tin.tare) < least]:
        message = Text("Specimen {rows} weighs under {least} g. Take more soil.", rows=small, least=least)
        work.note("small_specimen", "14 TCN 125, 1.4.2", message)
