"""The grading curve, coarse grains on the left, over the size groups."""

from collections.abc import Sequence
from math import ceil, floor, inf, log10

from labsite.charts.description import Axis, Chart, Series, Zone
from labsite.text import Text

from ..core.curve import Curve, CurvePoint

GROUPS = (
    (Text("Clay"), 0, 0.005),
    (Text("Silt"), 0.005, 0.05),
    (Text("Sand"), 0.05, 2),
    (Text("Gravel"), 2, 60),
    (Text("Cobbles"), 60, 200),
    (Text("Boulders"), 200, inf),
)


def chart(curve: Curve, omitted: Sequence[CurvePoint]) -> Chart:
    # Of the empty sieves at the top of a stack, only the last says anything.
    drawn = curve[max(sum(point.passing == 100 for point in curve) - 1, 0) :]
    sizes = [point.size for point in (*drawn, *omitted)]
    low = min(10.0 ** floor(log10(min(sizes))), 0.001)
    high = 200.0 if max(sizes) <= 200 else 10.0 ** ceil(log10(max(sizes)))
    points = tuple((point.size, point.passing) for point in drawn)
    series = [Series(points, Text("Grading curve") if omitted else "", marker="dot")]
    if omitted:
        crosses = tuple((point.size, min(max(point.passing, 0), 100)) for point in omitted)
        series.append(Series(crosses, Text("Omitted reading"), line="none", marker="cross", colour=1))
    return Chart(
        Text("Particle-size distribution"),
        x=Axis(Text("Grain diameter, mm"), low, high, log=True, flipped=True),
        y=Axis(Text("Percent finer, %"), 0, 100, ticks=tuple(range(0, 101, 10))),
        series=tuple(series),
        zones=tuple(Zone(name, max(fine, low), min(coarse, high)) for name, fine, coarse in GROUPS if fine < high),
    )
