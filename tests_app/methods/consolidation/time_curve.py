"""
Taylor's and Casagrande's constructions on the readings of one load step.

A person draws a smooth curve through the readings before ruling any line. Here that curve is Terzaghi's, with seating
and creep, bent to follow wherever the readings keep to one side of it. It also says which readings belong to the
straight start and which to the creep at the end. The lines are then ruled as they are by hand.
"""

from dataclasses import dataclass
from functools import cached_property
from math import log10, pi, sqrt

import numpy as np
from numpy.typing import ArrayLike

from ..core.series import Array

T90, T50 = 0.848, 0.197  # time factors
TAYLOR = 1.15
LEAST_READINGS = 6
BINS_A_DECADE = 16
SMOOTHING = 0.2  # decades of time
STRAIGHT_UNTIL, CREEP_FROM, SHORTEST_TEST = 0.29, 2.0, 2.5  # time factors: 60 %, 99.4 % and 99.8 % consolidated
LEAST_SIGNAL = 8  # primary consolidation, in root-mean-square misfits
LEAST_PRIMARY = 0.2  # of all the movement


def consolidated(time_factor: ArrayLike) -> Array:
    """Terzaghi's mean degree of consolidation U.

    >>> consolidated([T50, T90]).round(3).tolist()
    [0.5, 0.9]
    """
    factor = np.asarray(time_factor, dtype=float)
    roots = (pi / 2 * odd for odd in (1, 3, 5, 7))
    series = 1 - sum(2 / root**2 * np.exp(-(root**2) * factor) for root in roots)
    return np.where(factor < 0.05, np.sqrt(4 / pi * factor), series)


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x


@dataclass(frozen=True)
class RootTime:
    """`start` is against √t. Its intercept is the corrected zero."""

    start: Line
    t90: float


@dataclass(frozen=True)
class LogTime:
    """`tangent` and `creep` are against log₁₀ t."""

    zero: float
    tangent: Line
    creep: Line
    end_of_primary: float
    t50: float


class TimeCurve:
    """Times in seconds, of which one at least is above 0. A specimen may as well swell as settle."""

    def __init__(self, times: Array, settlements: Array) -> None:
        self.logs, self.settlements = _binned(np.log10(times[times > 0]), settlements[times > 0])
        self.fitted = len(self.logs) >= LEAST_READINGS and self._fit()

    def _fit(self) -> bool:
        """For each time scale the rest is linear, so a coarse and then a fine search need no starting guess."""
        scales = np.arange(self.logs[0] - 0.5, self.logs[-1] + 1, 0.05)
        for _ in range(2):
            terms = _terms(self.logs - scales[:, None])
            shares = np.linalg.pinv(terms) @ self.settlements
            # Creep never runs against the primary movement.
            backwards = shares[:, 1] * shares[:, 2] < 0
            shares[backwards] = np.linalg.pinv(terms[backwards] * (1, 1, 0)) @ self.settlements
            misfits = self.settlements - (terms @ shares[..., None])[..., 0]
            best = int(np.argmin((misfits**2).sum(axis=1)))
            self.log_scale, self.shares, self.misfits = float(scales[best]), shares[best], misfits[best]
            scales = self.log_scale + np.linspace(-0.05, 0.05, 41)
        primary, movement = abs(self.shares[1]), float(np.ptp(self.settlements))
        self.sign = 1 if self.shares[1] > 0 else -1
        noise = sqrt(np.mean(self.misfits**2))
        return movement > 0 and bool(primary > max(LEAST_SIGNAL * noise, LEAST_PRIMARY * movement))

    def smooth(self, logs: ArrayLike) -> Array:
        """The settlement at each log₁₀ t."""
        at = np.atleast_1d(np.asarray(logs, dtype=float))
        if not self.fitted:
            return np.asarray(np.interp(at, self.logs, self.settlements))
        weights = np.exp(-0.5 * ((at[:, None] - self.logs) / SMOOTHING) ** 2)
        bend = weights @ self.misfits / (weights.sum(axis=1) + 0.3)  # far from any reading, the theory stands
        return np.asarray(_terms(at - self.log_scale) @ self.shares + bend)

    def at(self, seconds: float) -> float:
        return float(self.smooth(log10(seconds))[0])

    @cached_property
    def grid(self) -> Array:
        return np.linspace(self.logs[0], self.logs[-1], 400)

    @cached_property
    def drawn(self) -> Array:
        return self.smooth(self.grid)

    @cached_property
    def start(self) -> Line | None:
        """The straight start, against √t. It takes two readings before the curve bends away."""
        if not self.fitted or len(early := self.logs[self.logs <= self._log_time(STRAIGHT_UNTIL)]) < 2:
            return None
        logs = np.linspace(early[0], min(self._log_time(STRAIGHT_UNTIL), self.logs[-1]), 20)
        line = _ruled(10 ** (logs / 2), self.smooth(logs))
        return line if line.slope * self.sign > 0 else None

    def root_time(self) -> RootTime | None:
        """t90 is where the curve falls behind a line whose √t is 1.15 times that of the straight start."""
        if self.start is None:
            return None
        flatter = self.start.intercept + self.start.slope / TAYLOR * 10 ** (self.grid / 2)
        t90 = self._first_time(flatter - self.drawn, after=self._log_time(STRAIGHT_UNTIL))
        return RootTime(self.start, t90) if t90 else None

    def log_time(self) -> LogTime | None:
        """t50 is half way from the corrected zero to where the steepest tangent meets the line of creep."""
        if self.start is None or self.logs[-1] < self._log_time(SHORTEST_TEST):
            return None
        slopes = np.gradient(self.drawn, self.grid)
        primary = self.grid < self._log_time(CREEP_FROM)
        steepest = int(np.argmax(np.where(primary, slopes * self.sign, -np.inf)))
        tangent = Line(float(self.drawn[steepest] - slopes[steepest] * self.grid[steepest]), float(slopes[steepest]))
        late = np.linspace(max(self._log_time(CREEP_FROM), self.logs[-1] - 1.2), self.logs[-1], 20)
        creep = _ruled(late, self.smooth(late))
        if tangent.slope * self.sign <= 1.25 * abs(creep.slope):  # so nearly parallel, they could meet anywhere
            return None
        end = tangent.at((creep.intercept - tangent.intercept) / (tangent.slope - creep.slope))
        # Casagrande's step back from t and 4t finds the apex of the same parabola.
        zero = self.start.intercept
        t50 = self._first_time(self.drawn - (zero + end) / 2, after=self.logs[0])
        return LogTime(zero, tangent, creep, end, t50) if t50 else None

    def _log_time(self, time_factor: float) -> float:
        return self.log_scale + log10(time_factor)

    def _first_time(self, excess: Array, after: float) -> float | None:
        """In seconds, when `excess` first passes 0 in the direction of the movement."""
        ahead = excess * self.sign
        crossings = np.flatnonzero((ahead[:-1] < 0) & (ahead[1:] >= 0) & (self.grid[1:] > after))
        if not len(crossings):
            return None
        pair = slice(crossings[0], crossings[0] + 2)
        return float(10 ** np.interp(0, ahead[pair], self.grid[pair]))


def _terms(log_factors: Array) -> Array:
    """Seating, primary consolidation and creep."""
    factors = 10**log_factors
    return np.stack([np.ones_like(factors), consolidated(factors), np.log10(1 + factors)], axis=-1)


def _binned(logs: Array, settlements: Array) -> tuple[Array, Array]:
    """A logger's thousands of late readings must not outweigh its few early ones."""
    _, bins, counts = np.unique(np.floor(logs * BINS_A_DECADE), return_inverse=True, return_counts=True)
    return np.bincount(bins, logs) / counts, np.bincount(bins, settlements) / counts


def _ruled(xs: Array, ys: Array) -> Line:
    slope, intercept = np.polyfit(xs, ys, 1)
    return Line(float(intercept), float(slope))
