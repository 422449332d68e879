"""Quick compression: each load stands for a set time, and only the last until the dial is still."""

from collections.abc import Sequence
from dataclasses import dataclass

from labsite.charts.description import Axis, Chart, Point, Series
from labsite.text import Text

from ..core.loads import axis_title
from ..core.rounding import THOUSANDTH
from ..core.work import Figure, Work
from . import steps
from .readings import Quick, Step
from .steps import Compressibility, Loading, StepResults

CORRECTION = Figure("correction", Text("Correction to the stable reading"), THOUSANDTH, "", "K")
USUAL_CORRECTION = 1.5


@dataclass(frozen=True)
class Results(Compressibility):
    steps: list[StepResults]


def calculate(sheet: Quick, work: Work) -> Results:
    with work.attempt():
        steps.initial_void_ratio(sheet, work)
    zero, rows = steps.zero_and_steps(sheet, work)
    loading = steps.work_out(sheet, zero, rows, work, _correction(sheet, zero, rows, work))
    work.chart = _chart(loading, work)
    found = [StepResults(each.pressure, each.void_ratio, each.compressibility, each.mv) for each in loading.stages]
    return Results(**vars(steps.compressibility(sheet, loading, work)), steps=found)


def _correction(sheet: Quick, zero: float, rows: Sequence[Step], work: Work) -> float:
    if sheet.final_settlement is None:
        return 1
    last = max(rows, key=lambda step: step.pressure)
    quick, stable = steps.net(last) - zero, sheet.final_settlement - (last.machine or 0) - zero
    if not round(quick, 9) or stable / quick <= 0:
        message = Text("This cannot be compared with the reading under the greatest load. Check both.")
        work.refuse(sheet, Quick.final_settlement, message)
    factor = stable / quick
    work.show(sheet, CORRECTION, factor)
    if not 1 <= THOUSANDTH(factor) <= USUAL_CORRECTION:
        message = Text("The stable reading multiplies each compression by {factor}.", factor=THOUSANDTH(factor))
        work.note("unusual_value", "", message, Text("Check the reading."))
    return factor


def _chart(loading: Loading, work: Work) -> Chart:
    points: list[Point] = [(work.unit.from_declared(stage.pressure), stage.void_ratio) for stage in loading.stages]
    return Chart(
        title=Text("Void ratio against pressure"),
        x=Axis(axis_title(Text("Pressure"), "p", work), low=0),
        y=Axis(Text("Void ratio e")),
        series=(Series(((0, loading.void_ratio), *points), marker="dot"),),
    )
