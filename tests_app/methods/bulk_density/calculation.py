"""Bulk and dry density from parallel specimens: TCVN 4202-1995 and 14 TCN 126-2002."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import fmean
from typing import Any

from labsite.text import Text

from ..core.drying import advise_on_drying
from ..core.parallel import Agreement, agree, spread
from ..core.rounding import HUNDREDTH
from ..core.tins import MEAN_MOISTURE, WithMoisture, dry_part, moisture_if_any
from ..core.water import warn_above_table
from ..core.work import Figure, Work
from .readings import Density, Tcvn4202, Waxed
from .specimens import WATER_DENSITY, Measured, density_of_water

DRY_DENSITY = Figure("dry_density", Text("Dry density"), HUNDREDTH, "g/cm³", "γc")
MOISTURE = replace(MEAN_MOISTURE, label=Text("Moisture"))
LOWEST = Figure("bulk_density_min", Text("Lowest bulk density"), HUNDREDTH, "g/cm³", optional=True)
HIGHEST = Figure("bulk_density_max", Text("Highest bulk density"), HUNDREDTH, "g/cm³", optional=True)

LIMIT = Decimal("0.03")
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
    measured = work.each(sheet.specimens, lambda row: measure(sheet, row, work))
    densities = {row: specimen.density for row, specimen in measured.items()}
    moistures = _moistures(sheet, work)
    dry = {row: dry_part(densities[row], moistures[row]) for row in densities if row in moistures}
    for row, value in dry.items():
        work.show(row, DRY_DENSITY, value)

    values = list(densities.values())
    scattered = _may_scatter(sheet, values, work)
    agreed = Agreement(fmean(values), list(densities)) if scattered else _agree(sheet, densities, work)
    with work.attempt():
        _advise(sheet, measured, agreed, work)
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
        work.show(row, MOISTURE, used)
        return used

    return {row: value for row, value in work.each(sheet.specimens, moisture).items() if value is not None}


def _may_scatter(sheet: Density, densities: Sequence[float], work: Work) -> bool:
    """Whether the specimens disagree in a soil where TCVN 4202 allows it."""
    if not (densities and isinstance(sheet, Tcvn4202) and sheet.heterogeneous) or spread(densities, HUNDREDTH) <= LIMIT:
        return False
    message = Text(
        "The specimens differ by {spread}, over {limit}. That is allowed in heterogeneous or saturated soil: "
        "read the mean with its extremes, {low} and {high} g/cm³.",
        spread=spread(densities, HUNDREDTH),
        limit=LIMIT,
        low=HUNDREDTH(min(densities)),
        high=HUNDREDTH(max(densities)),
    )
    work.warn("spread_allowed", "TCVN 4202, 1.5", message)
    return True


def _agree(sheet: Density, densities: Mapping[WithMoisture, float], work: Work) -> Agreement[WithMoisture]:
    national = isinstance(sheet, Tcvn4202)
    clause = "TCVN 4202, 1.5" if national else "14 TCN 126, 1.4"
    return agree(work, densities, rounding=HUNDREDTH, limit=LIMIT, clause=clause, drops_outliers=not national)


def _advise(
    sheet: Density, measured: Mapping[WithMoisture, Measured], agreed: Agreement[WithMoisture], work: Work
) -> None:
    if isinstance(sheet, Waxed):
        _advise_on_wax(sheet, work)
    if sheet.least_volume:
        least, clause = sheet.least_volume
        if small := [row.position for row, specimen in measured.items() if HUNDREDTH(specimen.volume) < least]:
            message = Text("Specimen {rows} is under {least} cm³. Take a larger one.", rows=small, least=least)
            work.note("small_specimen", clause, message)
    if not (sheet.organic or USUAL[0] <= HUNDREDTH(agreed.mean) <= USUAL[1]):
        message = Text(
            "{value} is unusual: most soils lie from {low} to {high}. Check the readings.",
            value=HUNDREDTH(agreed.mean),
            low=USUAL[0],
            high=USUAL[1],
        )
        work.note("unusual_value", "TCVN 4202" if isinstance(sheet, Tcvn4202) else "14 TCN 126", message)
    advise_on_drying(sheet, work)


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
