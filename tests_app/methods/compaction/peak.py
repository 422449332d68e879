"""The curve through the points, and its top (14 TCN 135, 3.4.4)."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import isfinite
from statistics import fmean
from typing import Any, NamedTuple

from ..core.rounding import TENTH

NOISE = 1e-9  # g/cm³: densities that differ by less are the same but for binary arithmetic
DRAWN_STEPS = 80


class State(NamedTuple):
    moisture: float
    dry_density: float


def knots(points: Iterable[State]) -> list[State]:
    """Dry to wet, with those whose moisture prints alike averaged.

    >>> knots([State(14, 1.7), State(12, 1.5), State(12, 1.75)])
    [State(moisture=12.0, dry_density=1.625), State(moisture=14.0, dry_density=1.7)]
    """
    alike = groupby(sorted(points), key=lambda point: TENTH(point.moisture))
    return [State(*map(fmean, zip(*group, strict=True))) for _, group in alike]


def rise(curve: Sequence[State]) -> float:
    """How far the highest inner point stands above the higher end, or 0 if it does not."""
    if len(curve) < 3:
        return 0
    height = max(point.dry_density for point in curve[1:-1]) - max(curve[0].dry_density, curve[-1].dry_density)
    return max(0, round(height, 9))


def top(curve: Sequence[State]) -> State | None:
    """The middle, if the top is flat; the drier, of two humps of one height.

    >>> top([State(10, 1.5), State(12, 1.75), State(13, 1.75), State(16, 1.75), State(18, 1.5)])
    State(moisture=14.0, dry_density=1.75)
    """
    if not rise(curve):
        return None
    spline = _spline(curve)
    turns = (float(root) for root in spline.derivative().roots(extrapolate=False) if isfinite(root))
    heights = {at: float(spline(at)) for at in sorted({*turns, *(point.moisture for point in curve)})}
    highest = max(heights.values())
    runs = groupby(heights, key=lambda at: heights[at] >= highest - NOISE)
    plateau = next(list(run) for is_top, run in runs if is_top)
    return State((plateau[0] + plateau[-1]) / 2, highest)


def drawn(curve: Sequence[State]) -> tuple[tuple[float, float], ...]:
    if len(curve) < 3:
        return tuple(curve)
    moistures = sorted({*steps(curve[0].moisture, curve[-1].moisture)[1:-1], *(point.moisture for point in curve)})
    return tuple(zip(moistures, _spline(curve)(moistures).tolist(), strict=True))


def steps(low: float, high: float) -> list[float]:
    return [low + (high - low) * step / DRAWN_STEPS for step in range(DRAWN_STEPS + 1)]


def _spline(curve: Sequence[State]) -> Any:
    from scipy.interpolate import Akima1DInterpolator  # slow to import, and most commands never need it

    return Akima1DInterpolator(*zip(*curve, strict=True), method="makima")
