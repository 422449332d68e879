"""The charts of forms A.1 and A.2: the points, their line, and the limit read off it."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor

from labsite.charts.description import Axis, Chart, Label, Series
from labsite.text import Text

from ..core.rounding import TENTH
from .line import Line, Point

BLOWS_TICKS = (1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 70, 100, 200, 500, 1000)


def cone_chart(points: Sequence[Point], line: Line | None, target: int, limit: float | None) -> Chart:
    depths = [target, *(point.reading for point in points)]
    axis = Axis(Text("Cone penetration (mm)"), 5 * floor(min(depths) / 5), 5 * floor(max(depths) / 5) + 5)
    return _transposed(_chart(axis, points, line, target, limit))


def cup_chart(points: Sequence[Point], line: Line | None, target: int, limit: float | None) -> Chart:
    blows = [point.reading for point in points]
    low = max(tick for tick in BLOWS_TICKS if tick <= min(10, *blows))
    high = min(tick for tick in BLOWS_TICKS if tick >= max(50, *blows))
    ticks = tuple(tick for tick in BLOWS_TICKS if low <= tick <= high)
    return _chart(Axis(Text("Blows (log scale)"), low, high, log=True, ticks=ticks), points, line, target, limit)


def _chart(across: Axis, points: Sequence[Point], line: Line | None, target: int, limit: float | None) -> Chart:
    """With the moisture upwards."""
    measured = tuple(sorted((point.reading, point.moisture) for point in points))
    series = [Series(measured, Text("Test points"), line="none", marker="dot")]
    if line:
        ends = min(measured[0][0], target), max(measured[-1][0], target)
        series.append(Series(tuple((end, line.moisture_at(end)) for end in ends), Text("Fitted line")))
    moistures = [moisture for drawn in series for _, moisture in drawn.points]
    driest, wettest = floor(min(moistures)) - 1, ceil(max(moistures)) + 1

    labels = []
    if limit is not None:
        guide = (across.low or 0, limit), (target, limit), (target, driest)
        series.append(Series(guide, line="dashed", colour=None))
        series.append(Series(((target, limit),), Text("Liquid limit"), line="none", marker="diamond", colour=1))
        labels.append(Label((target, limit), Text("WL = {limit} %", limit=TENTH(limit))))
    upwards = Axis(Text("Moisture (%)"), driest, wettest)
    return Chart(Text("Liquid limit"), across, upwards, tuple(series), labels=tuple(labels))


def _transposed(chart: Chart) -> Chart:
    """Form A.1 has the moisture across."""
    return replace(
        chart,
        x=chart.y,
        y=chart.x,
        series=tuple(replace(series, points=tuple((y, x) for x, y in series.points)) for series in chart.series),
        labels=tuple(replace(label, at=(label.at[1], label.at[0])) for label in chart.labels),
    )
