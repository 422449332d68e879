"""The curve of void ratio against log p: its slopes, and the constructions for the preconsolidation pressure."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import log10
from typing import Any

from labsite.charts.description import Point

PLAIN_KNEE = 0.8  # of Cc: the curve has a knee if it was flatter than this earlier on
WIDEST = (-6, 8)  # log₁₀ kPa, beyond which two lines are as good as parallel


def slope(first: Point, second: Point) -> float:
    """−Δe / Δlog₁₀ p, between two points of (pressure, void ratio)."""
    return (first[1] - second[1]) / log10(second[0] / first[0])


def swelling_branch(steps: Sequence[Point]) -> tuple[Point, Point] | None:
    """From where the first unloading starts to its lowest pressure above 0.

    >>> swelling_branch([(100, 0.9), (400, 0.7), (100, 0.72), (25, 0.75), (0, 0.8), (400, 0.69), (10, 0.8)])
    ((400, 0.7), (25, 0.75))
    """
    start = lowest = None
    for before, step in pairwise(steps):
        if step[0] < before[0]:
            start = start or before
            lowest = step if step[0] else lowest
        elif start and step[0] > before[0]:
            break
    return (start, lowest) if start and lowest else None


def _first_greatest(values: Sequence[float]) -> int:
    return max(range(len(values)), key=lambda index: round(values[index], 9))


class VirginCurve:
    """Two or more steps of first loading, as (pressure, void ratio)."""

    def __init__(self, steps: Sequence[Point]) -> None:
        self.steps = steps
        self.slopes = [slope(*pair) for pair in pairwise(steps)]
        self.steepest = _first_greatest(self.slopes)
        self.compression_index = self.slopes[self.steepest]

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import PchipInterpolator  # slow to import, and most commands never need it

        return PchipInterpolator([log10(pressure) for pressure, _ in self.steps], [e for _, e in self.steps])

    def holds(self, pressure: float) -> bool:
        return round(self.steps[0][0], 9) <= round(pressure, 9) <= round(self.steps[-1][0], 9)

    def at(self, pressure: float) -> float:
        return float(self._spline(log10(pressure)))

    def drawn(self, count: int = 80) -> list[Point]:
        low, high = self.steps[0][0], self.steps[-1][0]
        pressures = [low * (high / low) ** (step / count) for step in range(count + 1)]
        return list(zip(pressures, self._spline([log10(each) for each in pressures]).tolist(), strict=True))

    def tangent_slope(self, pressure: float) -> float:
        return -float(self._spline(log10(pressure), 1))

    def on_virgin_line(self, pressure: float) -> float:
        through, void_ratio = self.steps[self.steepest]
        return void_ratio - self.compression_index * log10(pressure / through)

    def meets_virgin_line(self, start: Point, falling: float = 0) -> float | None:
        """The pressure at which a line from `start`, with that slope, meets it."""
        closing = self.compression_index - falling
        if round(self.compression_index, 9) <= 0 or round(closing, 9) <= 0:
            return None
        log = log10(start[0]) + (self.on_virgin_line(start[0]) - start[1]) / closing
        return float(10**log) if WIDEST[0] < log < WIDEST[1] else None

    @property
    def knee(self) -> float | None:
        """The step at which the slope grows most, no later than the start of the virgin line."""
        earlier = self.slopes[: self.steepest]
        if not any(round(each - PLAIN_KNEE * self.compression_index, 9) < 0 for each in earlier):
            return None
        growth = [after - before for before, after in pairwise(self.slopes[: self.steepest + 1])]
        return self.steps[_first_greatest(growth) + 1][0]

    def casagrande(self, knee: float) -> float | None:
        """The bisector has half the tangent's slope, so that the answer does not hang on a plot's scale."""
        return self.meets_virgin_line((knee, self.at(knee)), self.tangent_slope(knee) / 2)

    def pacheco_silva(self, initial_void_ratio: float) -> float | None:
        """From where the virgin line reaches e₀, down to the curve, and across to the virgin line."""
        reached = self.meets_virgin_line((self.steps[0][0], initial_void_ratio))
        if reached is None or not self.holds(reached):
            return None
        return self.meets_virgin_line((reached, self.at(reached)))
