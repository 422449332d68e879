"""Void ratio against log p, with Casagrande's construction."""

from itertools import pairwise
from math import log10

from labsite.charts.description import Axis, Chart, Handle, Label, Point, Series
from labsite.text import Text

from ..compression.steps import Loading
from ..core.loads import axis_title
from ..core.work import Work
from .log_curve import VirginCurve
from .properties import PRECONSOLIDATION
from .readings import Consolidation


def log_chart(
    loading: Loading, curve: VirginCurve | None, knee: float | None, found: float | None, moved: bool, work: Work
) -> Chart:
    """`found` is the preconsolidation pressure from that `knee`."""

    def shown(*points: Point) -> tuple[Point, ...]:
        return tuple((work.unit.from_declared(pressure), void_ratio) for pressure, void_ratio in points)

    loaded = [stage for stage in loading.stages if stage.pressure]
    steps = [(stage.pressure, stage.void_ratio) for stage in loaded]
    series = [Series(shown(*steps), line="none", marker="dot")]
    series += [
        Series(shown(*pair), line="dashed")
        for pair, (before, stage) in zip(pairwise(steps), pairwise(loaded), strict=True)
        if not (before.virgin and stage.virgin)
    ]
    labels, handles = [], []
    if curve:
        lightest, heaviest = curve.steps[0][0], curve.steps[-1][0]
        series.append(Series(shown(*curve.drawn())))
        start = min(found or heaviest, curve.steps[curve.steepest][0]) / 1.8
        virgin = ((pressure, curve.on_virgin_line(pressure)) for pressure in (start, heaviest * 1.2))
        series.append(Series(shown(*virgin), colour=1, construction=True))
        at = knee or curve.steps[curve.steepest][0]  # with no knee, the handle waits where the virgin line starts
        [point] = shown((at, curve.at(at)))
        low, high = work.unit.from_declared(lightest), work.unit.from_declared(heaviest)
        places = 2 if work.unit.converts("kPa") else 0
        handles.append(Handle(point, Consolidation.knee.label, Consolidation.knee.name, "x", low, high, places))
        if knee:
            end = max(found or knee, knee) * 2.5
            fall = curve.tangent_slope(knee) * log10(end / knee)
            for share in (0, 0.5, 1):  # the level, the bisector and the tangent
                line = shown((knee, curve.at(knee)), (end, curve.at(knee) - share * fall))
                series.append(Series(line, line="solid" if share == 0.5 else "dashed", colour=1, construction=True))
            name = Text("Knee, set by eye") if moved else Text("Knee")
            series.append(Series((point,), name, line="none", marker="ring", colour=1))
        if found:
            [meeting] = shown((found, curve.on_virgin_line(found)))
            series.append(Series((meeting,), "Pc", line="none", marker="diamond", colour=1))
            value = work.printed(PRECONSOLIDATION.figure(), found)
            labels.append(Label(meeting, Text("Pc = {value} {unit}", value=value, unit=work.unit.symbol())))
    return Chart(
        title=Text("Void ratio against log pressure"),
        x=Axis(axis_title(Text("Pressure"), "p", work), log=True),
        y=Axis(Text("Void ratio e")),
        series=tuple(series),
        labels=tuple(labels),
        handles=tuple(handles),
    )
