"""Points for the shapes that charts share."""

import math
from collections.abc import Sequence

from labsite.charts.description import Point

MOST_POINTS = 240  # of one curve: more cannot be seen, and only slow the page and the PDF


def half_circle(low: float, high: float, steps: int = 48) -> tuple[Point, ...]:
    """The upper half of the circle that meets the x axis at `low` and `high`, such as Mohr's.

    >>> [(round(x), round(y)) for x, y in half_circle(100, 300, steps=2)]
    [(100, 0), (200, 100), (300, 0)]
    """
    centre, radius = (low + high) / 2, (high - low) / 2
    angles = (math.pi * step / steps for step in range(steps + 1))
    return tuple((centre - radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)


def thinned(points: Sequence[Point], most: int = MOST_POINTS) -> tuple[Point, ...]:
    """A long curve's ends, and the lowest and highest point of each stretch, so that no peak is lost.

    >>> thinned([(x, 9 if x == 3 else 0) for x in range(8)], most=4)
    ((0, 0), (3, 9), (4, 0), (7, 0))
    """
    if len(points) <= most:
        return tuple(points)
    heights, size = [y for _, y in points], math.ceil(2 * len(points) / most)
    kept = {0, len(points) - 1}
    for start in range(0, len(points), size):
        stretch = heights[start : start + size]
        kept |= {start + stretch.index(min(stretch)), start + stretch.index(max(stretch))}
    return tuple(points[index] for index in sorted(kept))
