"""The look that a chart has both on screen and on paper."""

from dataclasses import dataclass
from itertools import product

from labsite.charts.description import Chart

FONT_FAMILY = "Source Sans Pro, Roboto, sans-serif"
INK = "#1c2429"
GUIDE = "#5f6b73"
GRID = "#b9c1c7"
FINE_GRID = "#dde2e5"
BAND = "#f1f3f4"
# Told apart by the colour-blind, and each dark enough for a photocopier.
PALETTE = ("#14507a", "#c2500f", "#1b7a5a", "#8a3f86", "#8a6d00", "#222222")
BLACK = len(PALETTE) - 1  # as a series' colour

# Dashes and gaps, in line widths.
_DASHES = {"solid": [(), (8, 2), (7, 2, 1, 2), (1, 1.5)], "dashed": [(4, 2.5), (7, 2, 1, 2), (1, 1.5)]}
_MARKERS = ("dot", "diamond", "ring", "cross")


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float  # in points
    dashes: tuple[float, ...] | None  # None draws no line
    marker: str


def pens(chart: Chart) -> list[Pen]:
    """A pen for each series. Named ones that differ by colour alone get another dash or marker, for black and white."""
    owners: dict[tuple[tuple[float, ...] | None, str], int | None] = {}
    chosen = []
    for series in chart.series:
        markers = [series.marker] if series.marker == "none" else [series.marker, *_MARKERS]
        looks = list(product(_DASHES.get(series.line, [None]), markers))
        look = looks[0]
        if series.name:
            look = next((free for free in looks if owners.get(free, series.colour) == series.colour), look)
            owners[look] = series.colour
        if series.colour is None:
            chosen.append(Pen(GUIDE, 0.7, *look))
        else:
            chosen.append(Pen(PALETTE[series.colour % len(PALETTE)], 0.7 if series.construction else 1.2, *look))
    return chosen
