"""The straight line of moisture against penetration, or against log blows."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log10
from statistics import linear_regression


@dataclass(frozen=True)
class Point:
    reading: float  # mm of penetration, or blows
    moisture: float


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float
    logarithmic: bool

    def moisture_at(self, reading: float) -> float:
        return self.intercept + self.slope * (log10(reading) if self.logarithmic else reading)


def fit(points: Sequence[Point], *, logarithmic: bool) -> Line | None:
    """Least squares, with moisture as the dependent value. Points at one reading give no line.

    >>> fit([Point(10, 50), Point(100, 40)], logarithmic=True)
    Line(slope=-10.0, intercept=60.0, logarithmic=True)
    """
    if len({round(point.reading, 9) for point in points}) < 2:
        return None
    readings = [log10(point.reading) if logarithmic else point.reading for point in points]
    slope, intercept = linear_regression(readings, [point.moisture for point in points])
    return Line(slope, intercept, logarithmic)
