"""Bulk and dry density from parallel specimens: TCVN 4202-1995 and 14 TCN 126-2002."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import fmean
from typing import Any

from labsite.text import Text

from ..core import quantities
from ..core.drying import WETTEST_COARSE_SOIL, advise_on_drying
from ..core.parallel import LEAST, Agreement, agree, check_count, limit_rule, smallness, spread
from ..core.rounding import HUNDREDTH
from ..core.rules import Rule
from ..core.sheet import qualified
from ..core.tins import MEAN_MOISTURE, WithMoisture, disagreement, dry_part, moisture_if_any
from ..core.water import warn_above_table
from ..core.work import Check, Work
from ..moisture import properties as moisture_properties
from . import properties
from .readings import Density, Tcvn4202, Waxed
from .specimens import BULK_DENSITY, WATER_DENSITY, Measured, density_of_water

# A row's columns, and the sheet's results. Those are of its own specimens, which the sample's need not be.
ROW_MOISTURE = replace(moisture_properties.MOISTURE.figure(), name=MEAN_MOISTURE.name)
ROW_DRY_DENSITY = properties.DRY_DENSITY.figure()
MOISTURE = qualified(ROW_MOISTURE, Text("as used on this sheet"))
DRY_DENSITY = qualified(ROW_DRY_DENSITY, Text("of this sheet's specimens"))
LOWEST = qualified(BULK_DENSITY, Text("lowest"), name="bulk_density_min", symbol="γw min", optional=True)
HIGHEST = qualified(BULK_DENSITY, Text("highest"), name="bulk_density_max", symbol="γw max", optional=True)

LIMIT = limit_rule("g/cm³", 1, "0.03")
SMALLEST = Rule("least_volume", Text("Least volume of a specimen"), quantities.VOLUME, None)
USUAL = Decimal("1.20"), Decimal("2.40")

Measure = Callable[[Any, Any, Work], Measured]


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    bulk_density: float
    bulk_density_min: float | None
    bulk_density_max: float | None
    mean_moisture: float | None
    dry_density: float | None


def calculate(measure: Measure, sheet: Density, work: Work) -> Results:
    work.round_as(work.rounding(DRY_DENSITY), ROW_DRY_DENSITY)
    measured = work.each(sheet.specimens, lambda row: measure(sheet, row, work))
    densities = {row: specimen.density for row, specimen in measured.items()}
    moistures = _moistures(sheet, work)
    dry = {row: dry_part(densities[row], moistures[row]) for row in densities if row in moistures}
    for row, value in dry.items():
        work.show(row, ROW_DRY_DENSITY, value)

    values = list(densities.values())
    scattered = _may_scatter(sheet, values, work)
    agreed = Agreement(fmean(values), list(densities)) if scattered else _agree(sheet, densities, work)
    counted = [moistures[row] for row in agreed.used if row in moistures]
    if counted and (found := disagreement(counted, work)):
        message = Text("The specimens' moistures differ by {spread} %, and the limit is {limit} %.", **found)
        work.warn("moisture_spread", "14 TCN 125, 1.4.3", message, Text("Check that they are of the same soil."))
    with work.attempt():
        _advise(sheet, measured, agreed, work)
        advise_on_drying(sheet, work, fine=max(counted, default=0) > WETTEST_COARSE_SOIL)
    complete = all(row in dry for row in agreed.used)
    if not complete:
        message = Text(
            "Specimen {rows} has no moisture, so there is no dry density. Weigh a tin, or give the sample's moisture.",
            rows=[row.position for row in agreed.used if row not in dry],
        )
        work.note("needs_moisture", "TCVN 4202, 1.2" if isinstance(sheet, Tcvn4202) else "14 TCN 126, 2.1.4", message)
    return Results(
        specimens=values,
        bulk_density=agreed.mean,
        bulk_density_min=min(values) if scattered else None,
        bulk_density_max=max(values) if scattered else None,
        mean_moisture=fmean(moistures[row] for row in agreed.used) if complete else None,
        dry_density=fmean(dry[row] for row in agreed.used) if complete else None,
    )


def _moistures(sheet: Density, work: Work) -> dict[WithMoisture, float]:
    def moisture(row: WithMoisture) -> float | None:
        own = moisture_if_any(row, work)
        used = sheet.moisture if own is None else own
        work.show(row, ROW_MOISTURE, used)
        return used

    return {row: value for row, value in work.each(sheet.specimens, moisture).items() if value is not None}


def _may_scatter(sheet: Density, densities: Sequence[float], work: Work) -> bool:
    """Whether the specimens disagree in a soil where TCVN 4202 allows it."""
    rounding, limit = work.rounding(BULK_DENSITY), work.rule(LIMIT)
    if not (densities and isinstance(sheet, Tcvn4202) and sheet.heterogeneous) or spread(densities, rounding) <= limit:
        return False
    check_count(work, len(densities), int(work.rule(LEAST)), "TCVN 4202, 1.5")
    message = Text(
        "The specimens differ by {spread}, over {limit}. That is allowed in heterogeneous or saturated soil: "
        "read the mean with its extremes, {low} and {high} g/cm³.",
        spread=spread(densities, rounding),
        limit=limit,
        low=rounding(min(densities)),
        high=rounding(max(densities)),
    )
    work.warn("spread_allowed", "TCVN 4202, 1.5", message)
    return True


def _agree(sheet: Density, densities: Mapping[WithMoisture, float], work: Work) -> Agreement[WithMoisture]:
    national = isinstance(sheet, Tcvn4202)
    clause = "TCVN 4202, 1.5" if national else "14 TCN 126, 1.4"
    rounding, limit = work.rounding(BULK_DENSITY), work.rule(LIMIT)
    return agree(work, densities, rounding=rounding, limit=limit, clause=clause, drops_outliers=not national)


def _advise(
    sheet: Density, measured: Mapping[WithMoisture, Measured], agreed: Agreement[WithMoisture], work: Work
) -> None:
    if isinstance(sheet, Waxed):
        _advise_on_wax(sheet, work)
    if least := work.optional_rule(SMALLEST):
        volumes = {row.position: HUNDREDTH(specimen.volume) for row, specimen in measured.items()}
        if small := [position for position, volume in volumes.items() if volume < least]:
            message = Text("Specimen {rows} is under {least} cm³.", rows=small, least=least)
            level, clause = smallness(min(volumes.values()), least), sheet.least_volume[1] if sheet.least_volume else ""
            work.checks.append(Check("small_specimen", level, clause, message, Text("Take a larger one.")))
    if not (sheet.organic or USUAL[0] <= HUNDREDTH(agreed.mean) <= USUAL[1]):
        message = Text(
            "{value} is unusual: most soils lie from {low} to {high}. Check the readings.",
            value=HUNDREDTH(agreed.mean),
            low=USUAL[0],
            high=USUAL[1],
        )
        work.note("unusual_value", "", message)


def _advise_on_wax(sheet: Waxed, work: Work) -> None:
    work.show(sheet, WATER_DENSITY, density_of_water(sheet))
    if not isinstance(sheet, Tcvn4202):
        if sheet.temperature is None:
            message = Text("The density of water was taken as 1. Give the water's temperature.")
            work.note("needs_temperature", "14 TCN 126, 2.2.4, 2.3.4", message)
        else:
            warn_above_table([sheet.temperature], work)
    if unchecked := [row.position for row in sheet.specimens if row.reweighed is None]:
        message = Text("Weigh specimen {rows} again after immersion, to show that the wax is tight.", rows=unchecked)
        work.note("needs_reweighing", sheet.leak_clause, message)
