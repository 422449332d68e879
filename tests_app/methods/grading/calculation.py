"""The grading curve and what is read from it, after sieving alone or with the hydrometer."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from labsite.text import Text

from ..core.curve import CurvePoint, between, coefficients, size_at
from ..core.drying import advise_on_temperature
from ..core.readings import Unavailable
from ..core.rounding import HUNDREDTH, TENTH, WHOLE
from ..core.work import Work
from . import figures
from .bands import tabulate
from .chart import chart
from .readings import Grading, Observation, Sedimentation, Sieving
from .settling import Settled, passing, settle
from .sieving import FINES_SIEVE, Sieved, Stage, check_fines, sieve_soil, used
from .specimen import Joint, advise_on_specimen, first_stage, join, treat
from .standards import Standard

ALLOWED_RISE, GROSS_RISE = 1, 5
MOSTLY_FINE = 90  # % that the first reading must find, for sieving to be skipped


@dataclass(frozen=True)
class Observed(Settled):
    passing: float
    time: float
    omitted: bool


@dataclass(frozen=True, kw_only=True)
class Results:
    sieves: list[Sieved]
    pan: float | None
    loss: float | None
    curve: list[CurvePoint]
    d10: float | None
    d30: float | None
    d60: float | None
    cu: float | None
    cc: float | None
    boulder: float | None
    cobble: float | None
    gravel: float | None
    sand: float | None
    sieved_sand: float | None
    silt: float | None
    clay: float | None
    fines: float | None


@dataclass(frozen=True, kw_only=True)
class HydrometerResults(Results):
    """`unweighed` are the two sizes between which nothing was measured, on a coarse soil that was not sieved."""

    unweighed: list[float]
    observations: list[Observed]
    specimen_dry_mass: float
    organic: float | None
    salt: float | None
    particle_density: float


def by_sieve(standard: Standard, sheet: Sieving, work: Work) -> Results:
    _set_rounding(standard, sheet, work)
    with work.attempt():
        used(sheet.sieves, work)  # its faults are named even while the mass is missing
    stage = sieve_soil(standard, sheet, sheet.mass, work)
    check_fines(standard, stage, work)
    advise_on_temperature(sheet, work, standard.clauses.drying)
    return _read(_sieve_curve(stage.sieves), stage.sieves, stage, [], work)


def by_hydrometer(standard: Standard, sheet: Sedimentation, work: Work) -> HydrometerResults:
    _set_rounding(standard, sheet, work)
    first = specimen = None
    settled: dict[Observation, Settled] = {}
    with work.attempt():
        first = first_stage(standard, sheet, work)
    with work.attempt():
        specimen = treat(sheet, work)
    with work.attempt():
        settled = settle(standard, sheet, work)
    used(sheet.specimen_sieves, work)  # its faults are named even where another part has some
    if first is None or specimen is None:
        raise Unavailable

    joint = join(standard, sheet, first, specimen.mass, work)
    observations = []
    for row, grain in settled.items():
        finer = passing(sheet.hydrometer.type, grain.corrected, sheet.particle_density, specimen.mass, joint.share)
        work.show(row, figures.PASSING, max(finer, 0))
        observations.append(Observed(**vars(grain), passing=finer, time=row.time, omitted=row.omitted))

    advise_on_temperature(sheet, work, standard.clauses.drying)
    _check_negative(standard, observations, work)
    unsieved = _coarse_not_sieved(standard, joint, observations, work)
    # Version 1 started every such curve at 0.1 mm, and the sheets approved under it must verify.
    assumed = unsieved and work.version > 1 and not (sheet.specimen_top or standard.specimen_top)
    start = [CurvePoint(joint.start, 100.0)] if joint.start and not assumed else []
    sieved = sorted([*start, *_sieve_curve(joint.sieves)], key=lambda point: -point.size)
    curve = _continued(standard, sieved, observations, work)
    omitted = [CurvePoint(point.size, point.passing) for point in observations if point.omitted]
    unweighed = [sieved[-1].size, unsieved.size] if unsieved and sieved else []
    read = _read(curve, joint.sieves, first, omitted, work, unweighed)
    clay = None if read.clay is None or not joint.share else 100 * read.clay / joint.share
    advise_on_specimen(standard, sheet.specimen_mass, clay, work)
    return HydrometerResults(
        **vars(read),
        unweighed=unweighed,
        observations=observations,
        specimen_dry_mass=specimen.mass,
        organic=specimen.organic,
        salt=specimen.salt,
        particle_density=sheet.particle_density,
    )


def _check_negative(standard: Standard, observations: Sequence[Observed], work: Work) -> None:
    if times := [point.time for point in observations if not point.omitted and TENTH(point.passing) < 0]:
        message = Text(
            "The corrected reading at {times} s is below that of clear water, so its percent finer is shown as 0.",
            times=times,
        )
        advice = Text("Check that reading, its temperature and the dispersant correction.")
        work.warn("negative_passing", standard.clauses.curve, message, advice)


def _coarse_not_sieved(
    standard: Standard, joint: Joint, observations: Sequence[Observed], work: Work
) -> Observed | None:
    """The coarsest reading, where it shows too much sand for the fine sieves to have been skipped."""
    coarsest = max((point for point in observations if not point.omitted), key=lambda point: point.size, default=None)
    if coarsest is None or TENTH(coarsest.passing) > MOSTLY_FINE or any(s.size <= FINES_SIEVE for s in joint.sieves):
        return None
    message = Text(
        "The soil was not sieved at 0.1 mm, and only {share} % of it is under {size} mm. "
        "Sieving may be skipped only where under 10 % is over 0.1 mm.",
        share=TENTH(max(coarsest.passing, 0)),
        size=figures.SIZE(coarsest.size),
    )
    advice = Text("Wash the specimen through the 0.1 mm sieve, and sieve what stays on it.")
    work.fail("coarse_not_sieved", standard.clauses.skipping, message, advice)
    return coarsest


def _set_rounding(standard: Standard, sheet: Grading, work: Work) -> None:
    with work.attempt():
        if standard.whole_percents and not sheet.extra_decimal:
            work.round_as(WHOLE, *figures.GRAIN_PERCENTS)


def _sieve_curve(sieves: Sequence[Sieved]) -> list[CurvePoint]:
    return [CurvePoint(sieve.size, max(sieve.passing, 0.0)) for sieve in sieves]


def _continued(
    standard: Standard, sieved: list[CurvePoint], observations: Sequence[Observed], work: Work
) -> list[CurvePoint]:
    """The sieves, then the observations finer than the last point, never rising and never under 0."""
    curve, rises = list(sieved), []
    lowest = Text("the {size} mm sieve", size=curve[-1].size if curve else None)
    for point in observations:
        if point.omitted:
            continue
        name = Text("the reading at {time} s", time=point.time)
        before = curve[-1] if curve else CurvePoint(inf, 100.0)
        if point.size >= before.size:
            message = Text(
                "The curve does not use {reading}: its grains are no finer than the point before, {size} mm.",
                reading=name,
                size=figures.SIZE(before.size),
            )
            work.note("point_too_coarse", standard.clauses.curve, message)
            continue
        rise = round(point.passing - before.passing, 9)
        if rise > ALLOWED_RISE:
            found = Text("{rise} % from {earlier} to {later}", rise=HUNDREDTH(rise), earlier=lowest, later=name)
            rises.append((rise, found))
        if rise <= 0:
            lowest = name
        curve.append(CurvePoint(point.size, max(min(point.passing, before.passing), 0.0)))
    if rises:
        gross = max(rise for rise, _ in rises) > GROSS_RISE
        message = Text(
            "The percent finer rises by {rises}. Over 1 % is too much, and the curve is held level there.",
            rises=[found for _, found in rises],
        )
        advice = Text("Check both readings, as the earlier one may be the slip.")
        (work.fail if gross else work.warn)("curve_rises", standard.clauses.curve, message, advice)
    return curve


def _read(
    curve: list[CurvePoint],
    sieves: list[Sieved],
    first: Stage,
    omitted: Sequence[CurvePoint],
    work: Work,
    unweighed: Sequence[float] = (),
) -> Results:
    work.chart = chart(curve, omitted)
    if table := tabulate(curve, work.rounding(figures.RETAINED), unweighed):
        work.tabulations["bands"] = table
    cu, cc = coefficients(curve)
    sand = between(curve, 2, 0.05)
    return Results(
        sieves=sieves,
        pan=first.pan,
        loss=first.loss,
        curve=curve,
        d10=size_at(curve, 10),
        d30=size_at(curve, 30),
        d60=size_at(curve, 60),
        cu=cu,
        cc=cc,
        boulder=between(curve, None, 200),
        cobble=between(curve, 200, 60),
        gravel=between(curve, 60, 2),
        sand=sand,
        sieved_sand=between(curve, 2, 0.1) if sand is None else None,
        silt=between(curve, 0.05, 0.005),
        clay=between(curve, 0.005, None),
        fines=between(curve, 0.1, None),
    )
