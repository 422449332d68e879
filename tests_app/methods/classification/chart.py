"""The plasticity chart."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from math import ceil
from typing import Final

from labsite.charts.description import Axis, Chart, Label, Point, Series, Zone
from labsite.text import Text

from .tcn123 import PLASTICITY_BOUNDS
from .uscs import a_line

MARKERS: Final = ("dot", "diamond", "ring", "cross")  # so that groups stay apart in black and white


def plasticity_chart(groups: Mapping[Text | str, Iterable[Point]] | Mapping[str, Iterable[Point]]) -> Chart:
    """Named groups of (liquid limit, plasticity index), such as a project's layers."""
    plotted = {name: points for name, group in groups.items() if (points := tuple(group))}
    every = [point for points in plotted.values() for point in points]
    right = _past(max((liquid for liquid, _ in every), default=0), least=100)
    line_end = float(a_line(Decimal(right)))
    top = _past(max([line_end, *(index for _, index in every)]), least=60)
    edges = (0, *PLASTICITY_BOUNDS, right)
    label_at = 0.85 * right
    return Chart(
        title=Text("Plasticity chart"),
        x=Axis(Text("Liquid limit WL, %"), low=0, high=right),
        y=Axis(Text("Plasticity index Ip, %"), low=0, high=top),
        series=(
            Series(((20, 0), (right, line_end)), colour=None),
            *(
                Series(points, name, line="none", marker=MARKERS[place % len(MARKERS)], colour=place)
                for place, (name, points) in enumerate(plotted.items())
            ),
        ),
        zones=tuple(Zone(letter, low, high) for letter, low, high in zip("LIHV", edges, edges[1:], strict=False)),
        labels=(Label((label_at, float(a_line(Decimal(label_at)))), Text("A-line")),),
    )


def _past(value: float, least: int) -> int:
    return max(least, 10 * ceil((value + 1) / 10))
