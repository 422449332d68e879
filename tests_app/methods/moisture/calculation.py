"""Moisture by oven drying: 14 TCN 125-2002, and TCVN 4196:2012 under its own rules."""

from dataclasses import dataclass, replace
from decimal import Decimal

from labsite.text import Text

from ..core import quantities
from ..core.drying import WETTEST_COARSE_SOIL, DriedSheet, advise_on_drying
from ..core.fields import Choice, OptionalNumber, Rows
from ..core.parallel import agree, check_masses, limit_rule
from ..core.quantities import Quantity
from ..core.rounding import HUNDREDTH, TENTH
from ..core.rules import Rule
from ..core.sheet import required
from ..core.tins import DRY_UP_TO, TIN_MOISTURE, Tin, tin_moisture
from ..core.work import Figure, Work
from . import properties

MOISTURE = properties.MOISTURE.figure()
EQUIVALENT = replace(properties.FINES_MOISTURE.figure(optional=True), name="equivalent_moisture")
WET_SOIL = Figure("wet_soil", Text("Wet soil"), HUNDREDTH, "g")

LIMIT = limit_rule("%", 50, "2.0")
DRY_LIMIT = Rule("limit_dry", Text("The same, where the moisture is 10 % or less"), LIMIT.quantity, None)
LIMIT_PERCENT = Rule(
    "limit_percent",
    Text("Or that difference as a share of the mean"),
    Quantity("%", 0, 100),
    None,
    hint=Text("Sources differ on this limit. If this is set, it takes the place of the fixed one."),
)
SMALLEST = Rule("least_mass", Text("Least mass of a specimen with no coarse grains"), quantities.SOIL_MASS, "20")

WETTEST_MINERAL_SOIL = 200
MOST_COARSE = 20  # % over 0.5 mm, beyond which the whole soil's moisture gives no liquidity index (2.2.7)
# Table 1.1: grams of soil, by the sieve that retains under 10 % of it.
LEAST_MASS = {"none": 20, "2": 100, "5": 300, "10": 500, "20": 1500, "40": 2500, "60": 4000}
GRAINS = {
    size: Text("None over 2 mm") if size == "none" else Text("Under 10 % over {size} mm", size=size)
    for size in LEAST_MASS
}
DRYING_HOURS = {  # 1.3
    "coarse_dry": (Text("Coarse soil, slightly moist"), 5),
    "coarse_moist": (Text("Coarse soil, moist"), 6),
    "fine_dry": (Text("Fine soil, slightly moist"), 8),
    "fine_moist": (Text("Fine soil, moist"), 12),
    "fine_wet": (Text("Fine soil, very moist"), 16),
    "organic": (Text("Organic soil or peat, up to moist"), 12),
    "organic_wet": (Text("Organic soil or peat, very moist"), 24),
}


class Drying(DriedSheet):
    drops_outliers = False

    tins = Rows(Text("Specimens"), Tin, least=1)
    coarse_grains = Choice(Text("Coarse grains"), GRAINS, default="")
    passing_05 = OptionalNumber(Text("Share under 0.5 mm"), Quantity("%", 0, 100, above_low=True), symbol="Pₐ")
    coarse_moisture = OptionalNumber(Text("Moisture of the part over 0.5 mm"), quantities.MOISTURE, symbol="W₁")

    @property
    def hours(self) -> int:
        return 0


class Oven(Drying):
    """With what 14 TCN 125 asks of a report, and its table of drying times."""

    drops_outliers = True

    drying_temperature = required(Drying.drying_temperature)
    drying_time = required(Drying.drying_time)
    soil_kind = Choice(
        Text("Kind of soil"),
        {kind: label for kind, (label, _) in DRYING_HOURS.items()},
        default="",
        hint=Text("It sets the shortest drying time."),
    )

    @property
    def hours(self) -> int:
        return DRYING_HOURS[self.soil_kind][1] if self.soil_kind else 0


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    moisture: float
    equivalent_moisture: float | None


def calculate(sheet: Drying, work: Work) -> Results:
    with work.attempt():
        if sheet.coarse_moisture is not None:
            work.need(sheet, Oven.passing_05)
    rounding = work.rounding(MOISTURE)
    work.round_as(rounding, TIN_MOISTURE)
    specimens = work.each(sheet.tins, lambda tin: _specimen(tin, work))
    moisture = agree(
        work,
        specimens,
        rounding=rounding,
        limit=lambda mean: _limit(mean, work),
        clause="14 TCN 125, 1.4.3",
        drops_outliers=sheet.drops_outliers,
    ).mean
    least = work.rule(SMALLEST) if sheet.coarse_grains in ("", "none") else LEAST_MASS[sheet.coarse_grains]
    check_masses(work, {tin: HUNDREDTH(tin.wet - tin.tare) for tin in specimens}, least, "14 TCN 125, 1.4.2")
    advise_on_drying(sheet, work, fine=moisture > WETTEST_COARSE_SOIL, hours=sheet.hours)
    if TENTH(moisture) > WETTEST_MINERAL_SOIL and not sheet.organic:
        message = Text("{moisture} % is unusual, except in organic soil.", moisture=TENTH(moisture))
        work.note("unusual_value", "", message, Text("Check the readings."))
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
    return moisture


def _limit(mean: Decimal, work: Work) -> Decimal:
    if (percent := work.optional_rule(LIMIT_PERCENT)) is not None:
        return (mean * percent / 100).normalize()
    dry_limit = work.optional_rule(DRY_LIMIT)
    return dry_limit if dry_limit is not None and mean <= DRY_UP_TO else work.rule(LIMIT)


def _equivalent(sheet: Drying, moisture: float, work: Work) -> float | None:
    if sheet.coarse_moisture is not None:
        value = equivalent_moisture(moisture, work.need(sheet, Oven.passing_05), sheet.coarse_moisture)
        return work.possible(sheet, Oven.coarse_moisture, EQUIVALENT.label, quantities.MOISTURE, value)
    if sheet.passing_05 is not None and TENTH(100 - sheet.passing_05) > MOST_COARSE:
        message = Text(
            "{coarse} % is over 0.5 mm. Above 20 %, the liquidity index needs the equivalent moisture.",
            coarse=TENTH(100 - sheet.passing_05),
        )
        advice = Text("Measure the moisture of that part too.")
        work.note("needs_equivalent_moisture", "14 TCN 125, 2.2.7", message, advice)
    return None
