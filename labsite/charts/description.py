"""A chart, described once. `to_svg` draws it for print and `to_plotly` for the screen."""

from dataclasses import dataclass
from typing import Literal

from labsite.text import Text

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """Runs from `low` to `high`, or the other way if `flipped`. Bounds and ticks left out are fitted to the data."""

    title: Text | str
    low: float | None = None
    high: float | None = None
    log: bool = False
    flipped: bool = False
    ticks: tuple[float, ...] = ()


@dataclass(frozen=True)
class Series:
    """One with no name stays out of the legend. `colour` counts into the palette; None is the grey of guide lines."""

    points: tuple[Point, ...]
    name: Text | str = ""
    line: Literal["solid", "dashed", "none"] = "solid"
    marker: Literal["dot", "ring", "cross", "diamond", "none"] = "none"
    colour: int | None = 0


@dataclass(frozen=True)
class Zone:
    """A named stretch of the x axis, such as a size group."""

    name: Text | str
    low: float
    high: float


@dataclass(frozen=True)
class Label:
    """Words beside a point."""

    at: Point
    text: Text | str


@dataclass(frozen=True)
class Chart:
    title: Text | str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    zones: tuple[Zone, ...] = ()
    labels: tuple[Label, ...] = ()
