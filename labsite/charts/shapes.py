"""Points for the shapes that charts share."""

import math

from labsite.charts.description import Point


def half_circle(low: float, high: float, steps: int = 48) -> tuple[Point, ...]:
    """The upper half of the circle that meets the x axis at `low` and `high`, such as Mohr's.

    >>> [(round(x), round(y)) for x, y in half_circle(100, 300, steps=2)]
    [(100, 0), (200, 100), (300, 0)]
    """
    centre, radius = (low + high) / 2, (high - low) / 2
    angles = (math.pi * step / steps for step in range(steps + 1))
    return tuple((centre - radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)
