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
    """
    One with no name stays out of the legend. `colour` counts into the palette; None is the grey of guide lines.
    A `construction` line is thin, and is cut off at the frame: the axes are not fitted to it.
    """

    points: tuple[Point, ...]
    name: Text | str = ""
    line: Literal["solid", "dashed", "none"] = "solid"
    marker: Literal["dot", "ring", "cross", "diamond", "none"] = "none"
    colour: int | None = 0
    construction: bool = False


@dataclass(frozen=True)
class Zone:
    """A named stretch of an axis, such as a size group or a layer."""

    name: Text | str
    low: float
    high: float


@dataclass(frozen=True)
class Label:
    """Words beside a point."""

    at: Point
    text: Text | str


@dataclass(frozen=True)
class Handle:
    """
    A point that the user may drag on screen, which types a value to `places` decimals into the sheet's cell at `path`.

    The value is the point's x, its y, the square of its x, or the angle in degrees at which it lies from `pivot`; times
    `factor`, and kept from `low` to `high`.
    """

    at: Point
    name: Text | str
    path: str
    reads: Literal["x", "y", "x_squared", "angle"]
    low: float
    high: float
    places: int = 0
    factor: float = 1
    pivot: Point = (0, 0)


@dataclass(frozen=True)
class Chart:
    """
    `zones` divide the x axis and `bands` the y axis. With `equal_scales` a circle is round, and an angle true.
    The `caption` stands in the plot's top left corner, which a rising line leaves free.
    """

    title: Text | str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    zones: tuple[Zone, ...] = ()
    labels: tuple[Label, ...] = ()
    bands: tuple[Zone, ...] = ()
    handles: tuple[Handle, ...] = ()
    equal_scales: bool = False
    caption: Text | str = ""
