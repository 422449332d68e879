"""Consolidation in the oedometer, by general soil mechanics."""

from dataclasses import dataclass

from labsite.text import Text

from ..compression import steps
from ..compression.steps import Compressibility, Loading, Stage
from ..core.loads import LOAD
from ..core.work import Work
from . import rates
from .chart import log_chart
from .log_curve import VirginCurve, slope, swelling_branch
from .properties import CV_STEP, PRECONSOLIDATION
from .rates import Rate
from .readings import Consolidation

TYPICAL_LOAD = 200  # kPa
MOST_DISAGREEMENT = 0.3


@dataclass(frozen=True)
class Results(Compressibility):
    steps: list[Rate]
    compression_index: float | None
    swelling_index: float | None
    preconsolidation: float | None
    preconsolidation_silva: float | None
    knee: float | None
    cv: float | None
    permeability: float | None
    cv_load: float | None
    cv_step: Text | None


def calculate(sheet: Consolidation, work: Work) -> Results:
    with work.attempt():
        steps.initial_void_ratio(sheet, work)
    loading = steps.work_out(sheet, *steps.zero_and_steps(sheet, work), work)
    virgin = [(stage.pressure, stage.void_ratio) for stage in loading.virgin]
    curve = VirginCurve(virgin) if len(virgin) > 1 else None
    knee = found = silva = None
    with work.attempt():
        knee = _knee(sheet, curve, work)
    if curve:
        found, silva = curve.casagrande(knee) if knee else None, curve.pacheco_silva(loading.void_ratio)
        _advise(curve, found, silva, work)
    work.charts.append(log_chart(loading, curve, knee, found, bool(knee and sheet.knee), work))

    timed = {}
    for stage in loading.stages:
        with work.attempt():
            timed[stage] = rates.rate_of(sheet, stage, work)
    rates.tabulate(list(timed.values()), work)
    typical = _typical(loading, timed)
    cv_step = _step_words(typical, work) if typical else None
    if cv_step:
        work.say(sheet, CV_STEP, cv_step)
    branch = swelling_branch([(stage.pressure, stage.void_ratio) for stage in loading.stages])
    return Results(
        **vars(steps.compressibility(sheet, loading, work)),
        steps=list(timed.values()),
        compression_index=curve.compression_index if curve else None,
        swelling_index=slope(*branch) if branch else None,
        preconsolidation=found,
        preconsolidation_silva=silva,
        knee=knee,
        cv=timed[typical].cv if typical else None,
        permeability=timed[typical].permeability if typical else None,
        cv_load=typical.pressure if typical else None,
        cv_step=cv_step,
    )


def _knee(sheet: Consolidation, curve: VirginCurve | None, work: Work) -> float | None:
    if sheet.knee is None:
        if curve and curve.knee is None:
            message = Text("The curve has no plain knee, so it gives no preconsolidation pressure.")
            work.warn("no_knee", "", message, Text("Start from a lighter load. A supervisor may set the knee by eye."))
        return curve.knee if curve else None
    if not (curve and sheet.knee and curve.holds(sheet.knee)):
        message = Text("The knee must lie between the lightest and the heaviest step of first loading.")
        work.refuse(sheet, Consolidation.knee, message)
    unit, found = work.unit.symbol(), Text("Calculation gives none.")
    if curve.knee and (automatic := curve.casagrande(curve.knee)):
        found = Text(
            "Calculation puts it at {knee} {unit}, and gives Pc = {value} {unit}.",
            knee=work.printed(LOAD, curve.knee),
            value=work.printed(PRECONSOLIDATION.figure(), automatic),
            unit=unit,
        )
    knee = work.printed(LOAD, sheet.knee)
    message = Text("The knee was set by eye, at {knee} {unit}. {found}", knee=knee, unit=unit, found=found)
    work.warn("knee_by_eye", "", message)
    return sheet.knee


def _advise(curve: VirginCurve, found: float | None, silva: float | None, work: Work) -> None:
    if round(curve.slopes[-1] - curve.compression_index, 9) == 0:
        message = Text("The curve is steepest at its last step, so Cc may be higher.")
        work.note("steepest_last", "", message, Text("Add a heavier load."))
    if found and silva and abs(found - silva) > MOST_DISAGREEMENT * min(found, silva):
        message = Text("The two constructions for Pc differ by over 30 %, as on real tests they often do.")
        work.note("constructions_differ", "", message, Text("Look at the knee on the chart."))


def _typical(loading: Loading, timed: dict[Stage, Rate]) -> Stage | None:
    """The step that gives the sample its Cv and k."""
    candidates = [stage for stage, rate in timed.items() if rate.cv and stage.pressure > stage.pressure_before]
    usual = loading.virgin_at(TYPICAL_LOAD)
    return usual if usual in candidates else next(reversed(candidates), None)


def _step_words(stage: Stage, work: Work) -> Text:
    start, end = (work.printed(LOAD, pressure) for pressure in (stage.pressure_before, stage.pressure))
    return Text("Step from {start} to {end} {unit}", start=start, end=end, unit=work.unit.symbol())
