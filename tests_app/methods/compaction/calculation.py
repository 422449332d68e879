"""Maximum dry density and optimum moisture: 14 TCN 135:2005, 3.4."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from labsite.numbers import Places
from labsite.text import Text

from ..bulk_density import properties as densities
from ..core import quantities
from ..core.drying import advise_on_temperature
from ..core.quantities import Quantity
from ..core.readings import Unavailable
from ..core.rounding import HUNDREDTH, TENTH, WHOLE
from ..core.rules import Rule
from ..core.sheet import qualified
from ..core.tins import dry_part, moisture_of
from ..core.work import Figure, Work
from . import peak, properties, trays
from .apparatus import ENERGY, LARGE_MOULD, SMALL_MOULD, effort_of, energy_of, show_effort
from .chart import Plot, chart, saturated
from .peak import State
from .readings import BANDS, DRY_DENSITY, Compaction, InMould, Point, Tcn135

WET_SOIL = Figure("wet_soil", Text("Wet soil"), WHOLE, "g")
BULK, DRY = densities.BULK_DENSITY.figure(), densities.DRY_DENSITY.figure()
MAXIMUM, OPTIMUM = properties.MAX_DRY_DENSITY.figure(), properties.OPTIMUM_MOISTURE.figure()
CALCULATED = tuple(
    qualified(each, Text("as calculated"), name=f"calculated_{each.name}", optional=True) for each in (MAXIMUM, OPTIMUM)
)

LEAST_POINTS = Rule("least", Text("Fewest points on the curve"), Quantity("", 3, 24, whole=True), "6")
LEAST_RISE = Rule("least_rise", Text("Least rise of the peak above an end point"), Quantity("g/cm³", 0, 1), "0.01")
BANDS_MISS_BY = 3  # %: five bands, each printed as a whole number, may add up to this far from 100
LEAST_SPAN = 6
MOST_OVERSIZE = 5


@dataclass(frozen=True)
class Specimen:
    moisture: float
    bulk_density: float
    dry_density: float

    @property
    def state(self) -> State:
        return State(self.moisture, self.dry_density)


@dataclass(frozen=True)
class Results:
    """The calculated peak is given apart only where one set by eye has taken its place."""

    points: list[Specimen]
    energy: float
    effort: Text | None
    max_dry_density: float | None
    optimum_moisture: float | None
    calculated_max_dry_density: float | None
    calculated_optimum_moisture: float | None


@dataclass(frozen=True)
class Compacted:
    """What was found of the soil in the mould."""

    specimens: Mapping[Point, Specimen]
    plot: Plot
    calculated: State | None
    by_eye: State | None

    def results(self, energy: float, effort: Text | None = None) -> Results:
        top, replaced = self.plot.top, self.calculated if self.by_eye else None
        return Results(
            points=list(self.specimens.values()),
            energy=energy,
            effort=effort,
            max_dry_density=top.dry_density if top else None,
            optimum_moisture=top.moisture if top else None,
            calculated_max_dry_density=replaced.dry_density if replaced else None,
            calculated_optimum_moisture=replaced.moisture if replaced else None,
        )


def calculate(sheet: Tcn135, work: Work) -> Results:
    describe(sheet, work)
    compacted = compact(sheet, work)
    work.chart = chart([compacted.plot], sheet.particle_density, work=work)
    _advise_on_grains(sheet, work)
    return compacted.results(energy_of(sheet), effort_of(sheet))


def follow_digits(work: Work, maximum: Figure, optimum: Figure) -> None:
    """The points, the chart and the messages take the digits of this sheet's own results."""
    work.round_as(work.rounding(maximum), MAXIMUM, BULK, DRY)
    work.round_as(work.rounding(optimum), OPTIMUM)


def describe(sheet: Tcn135, work: Work) -> None:
    with work.attempt():
        show_effort(sheet, work)
    with work.attempt():
        if sheet.finished_on and sheet.finished_on < sheet.started_on:
            work.refuse(sheet, Tcn135.finished_on, Text("The test cannot finish before it starts."))


def compact(sheet: Compaction, work: Work) -> Compacted:
    with work.attempt():
        trays.plan(sheet.trays, work)
    with work.attempt():
        work.show(sheet, ENERGY, energy_of(sheet))
    with work.attempt():
        _check_grading(sheet, work)
    advise_on_temperature(sheet, work, "14 TCN 135, 3.1.2.4")
    compacted = find_peak(sheet, work)
    curve = peak.knots(compacted.plot.used)
    _check_count(len(compacted.plot.used), work)
    if compacted.calculated:
        _check_clearness(curve, work)
    if compacted.plot.top:
        _advise_on_span(curve, compacted.plot.top, work)
    return compacted


def find_peak(sheet: InMould, work: Work) -> Compacted:
    """The part that every standard shares."""
    specimens = work.each(sheet.points, lambda point: _specimen(sheet, point, work))
    used = {point: specimen.state for point, specimen in specimens.items() if not point.omitted}
    omitted = {point: specimen.state for point, specimen in specimens.items() if point.omitted}
    _leave_out(list(omitted), work)
    with work.attempt():
        _check_saturation(used, sheet.particle_density, work)
    curve = peak.knots(used.values())
    calculated = _peak(sheet, curve, work)
    by_eye = None
    with work.attempt():
        by_eye = _peak_by_eye(sheet, curve, calculated, work)
    top = by_eye or calculated
    return Compacted(specimens, Plot(list(used.values()), list(omitted.values()), top), calculated, by_eye)


def _specimen(sheet: InMould, point: Point, work: Work) -> Specimen:
    # The mould is weighed a day before its tins are dry, so each part is shown without the other.
    moisture = None
    with work.attempt():
        moisture = moisture_of(point, work)
    bulk = _bulk_density(sheet, point, work)
    if moisture is None:
        raise Unavailable(point.path)
    dry = dry_part(bulk, moisture)  # formula (3.3)
    work.show(point, DRY, dry)
    return Specimen(moisture, bulk, dry)


def _bulk_density(sheet: InMould, point: Point, work: Work) -> float:
    """Formula (3.1)."""
    if point.total <= sheet.mould_mass:
        message = Text(
            "With soil the mould must weigh more than empty, {mass} g. Weigh it again.", mass=sheet.mould_mass
        )
        work.refuse(point, Point.total, message, too_small=True)
    soil = point.total - sheet.mould_mass
    work.show(point, WET_SOIL, soil)
    bulk = work.possible(point, Point.total, BULK.label, quantities.BULK_DENSITY, soil / sheet.mould_volume)
    work.show(point, BULK, bulk)
    return bulk


def _check_count(used: int, work: Work) -> None:
    least = work.rule(LEAST_POINTS)
    if used >= least:
        return
    message = Text("Points used: {used}. At least {least} are needed.", used=used, least=least)
    if least == 6:
        message = Text("Points used: {used}. This standard asks for six, though five is common elsewhere.", used=used)
    work.fail("too_few", "14 TCN 135, 3.1.2.2", message, Text("Compact more specimens."))


def _check_grading(sheet: Compaction, work: Work) -> None:
    shares = [share for name in BANDS if (share := getattr(sheet, name)) is not None]
    total = TENTH(sum(shares))
    if total > 100 + BANDS_MISS_BY or (len(shares) == len(BANDS) and total < 100 - BANDS_MISS_BY):
        message = Text("The soil's size bands add up to {total} %, not 100 %.", total=total)
        work.warn("grading_sum", "", message, Text("Correct them, or clear them to take the sample's grading."))


def _leave_out(omitted: Sequence[Point], work: Work) -> None:
    for point in omitted:
        work.leave_out(point)
    if omitted:
        message = Text("The compaction curve leaves out point {rows}.", rows=[point.position for point in omitted])
        work.warn("point_omitted", "14 TCN 135, 3.4.4", message)


def is_above_saturation(state: State, particle_density: float) -> bool:
    return HUNDREDTH(state.dry_density) > HUNDREDTH(saturated(state.moisture, particle_density))


def _check_saturation(used: Mapping[Point, State], particle_density: float | None, work: Work) -> None:
    if particle_density is None:
        message = Text("Give the particle density, so that the chart can show the saturation line.")
        work.note("no_saturation_line", "14 TCN 135, 3.4.5", message)
    elif above := [point.position for point, state in used.items() if is_above_saturation(state, particle_density)]:
        message = Text("Point {rows} lies above the saturation line, which no soil can.", rows=above)
        advice = Text("Check its weighings, the mould volume and the particle density.")
        work.warn("above_saturation", "14 TCN 135, 3.4.5", message, advice)


def _peak(sheet: InMould, curve: Sequence[State], work: Work) -> State | None:
    top = peak.top(curve)
    if top is None:
        work.fail("no_peak", "14 TCN 135, 3.4.4", Text("The curve has no peak."), _where_to_add(curve))
        return None
    work.possible(sheet, InMould.points, MAXIMUM.label, DRY_DENSITY, top.dry_density)
    return top


def _check_clearness(curve: Sequence[State], work: Work) -> None:
    if peak.rise(curve) < float(work.rule(LEAST_RISE)):
        message = Text(
            "The highest point is only {rise} g/cm³ above an end point, and a clear peak needs {least}.",
            rise=Places(4)(peak.rise(curve)),
            least=work.rule(LEAST_RISE),
        )
        work.fail("unclear_peak", "14 TCN 135, 3.4.4", message, _where_to_add(curve))


def _where_to_add(curve: Sequence[State]) -> Text:
    slope = round(curve[-1].dry_density - curve[0].dry_density, 9) if curve else 0
    if slope > 0:
        return Text("Add a point wetter than {moisture} %.", moisture=TENTH(curve[-1].moisture))
    if slope < 0:
        return Text("Add a point drier than {moisture} %.", moisture=TENTH(curve[0].moisture))
    return Text("Add points on both the dry and the wet side.")


def _peak_by_eye(sheet: InMould, curve: Sequence[State], calculated: State | None, work: Work) -> State | None:
    if sheet.eye_density is None and sheet.eye_moisture is None and not sheet.eye_reason:
        return None
    all_three = Text("A peak set by eye needs its density, its moisture and a reason.")
    for cell in (Compaction.eye_density, Compaction.eye_moisture):
        with work.attempt():
            work.need(sheet, cell, all_three)
    if not sheet.eye_reason:
        work.refuse(sheet, Compaction.eye_reason, all_three)
    top = State(work.need(sheet, Compaction.eye_moisture), work.need(sheet, Compaction.eye_density))
    if not curve or not TENTH(curve[0].moisture) <= TENTH(top.moisture) <= TENTH(curve[-1].moisture):
        work.refuse(
            sheet, Compaction.eye_moisture, Text("The peak must lie between the driest and wettest points used.")
        )
    found = Text("Calculation gives no peak.")
    if calculated:
        found = Text(
            "Calculation gives {density} g/cm³ at {moisture} %.",
            density=work.printed(MAXIMUM, calculated.dry_density),
            moisture=work.printed(OPTIMUM, calculated.moisture),
        )
    message = Text("The peak was set by eye. {found} Reason: {reason}", found=found, reason=sheet.eye_reason)
    work.warn("peak_by_eye", "14 TCN 135, 3.4.4", message)
    if sheet.particle_density is not None and is_above_saturation(top, sheet.particle_density):
        message = Text("The peak set by eye lies above the saturation line.")
        work.warn("above_saturation", "14 TCN 135, 3.4.5", message, Text("Check it."))
    return top


def _advise_on_span(curve: Sequence[State], top: State, work: Work) -> None:
    dry, wet = top.moisture - curve[0].moisture, curve[-1].moisture - top.moisture
    if WHOLE(min(dry, wet)) < LEAST_SPAN:
        message = Text(
            "The points reach {dry} % below the optimum and {wet} % above it. Aim for 6 to 8 % on each side.",
            dry=TENTH(dry),
            wet=TENTH(wet),
        )
        work.note("narrow_span", "14 TCN 135, 3.1.2.2", message)


def _advise_on_grains(sheet: Compaction, work: Work) -> None:
    over_20 = sheet.over_20 or 0
    if TENTH(over_20) > MOST_OVERSIZE:
        share, size, advice = over_20, 20, Text("Use the method for gravelly soil (Appendix C).")
    elif sheet.mould_volume < (SMALL_MOULD + LARGE_MOULD) / 2:
        share, size, advice = over_20 + (sheet.gravel_5_20 or 0), 5, Text("Use the large mould.")
    else:
        return
    if TENTH(share) > MOST_OVERSIZE:
        message = Text(
            "{share} % of the soil is over {size} mm, and this mould allows {most} %. {advice}",
            share=TENTH(share),
            size=size,
            most=MOST_OVERSIZE,
            advice=advice,
        )
        work.note("too_coarse", "14 TCN 135, 1.2", message)
