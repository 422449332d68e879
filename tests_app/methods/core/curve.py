"""Reading a grading curve: by straight lines in log size, and never beyond its ends."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import isclose, log


@dataclass(frozen=True)
class CurvePoint:
    size: float
    passing: float


Curve = Sequence[CurvePoint]
"""Coarse to fine, and never rising."""


SHARES: dict[str, tuple[float | None, float | None]] = {
    "gravel": (None, 2),
    "sand": (2, 0.05),
    "silt": (0.05, 0.005),
    "clay": (0.005, None),
    "fines": (0.1, None),
    "silt_and_clay": (0.05, None),
    "gravel_2_5": (5, 2),
    "gravel_5_20": (20, 5),
    "over_20": (None, 20),
    "passing_1": (1, None),
    "passing_05": (0.5, None),
}
"""The coarse and the fine end of each share that other sheets ask for by name."""


def _same(one: float, other: float) -> bool:
    return isclose(one, other, abs_tol=1e-9)


def passing_at(curve: Curve, size: float) -> float | None:
    """
    >>> passing_at([CurvePoint(10, 100), CurvePoint(0.1, 20)], 1)
    60.0
    """
    if not curve:
        return None
    if size > curve[0].size:
        return 100.0 if _same(curve[0].passing, 100) else None
    if size < curve[-1].size:
        return 0.0 if _same(curve[-1].passing, 0) else None
    for coarse, fine in pairwise(curve):
        if fine.size < size <= coarse.size:
            share = log(coarse.size / size) / log(coarse.size / fine.size)
            return coarse.passing - share * (coarse.passing - fine.passing)
    return curve[-1].passing


def between(curve: Curve, coarse: float | None, fine: float | None) -> float | None:
    """The % between two sizes, where None is an open end."""
    upper = 100.0 if coarse is None else passing_at(curve, coarse)
    lower = 0.0 if fine is None else passing_at(curve, fine)
    return None if upper is None or lower is None else upper - lower


@dataclass(frozen=True)
class Band:
    """The % of a soil between two sizes, where None is an open end."""

    coarse: float | None
    fine: float | None
    percent: float


def bands(curve: Curve, sizes: Iterable[float]) -> list[Band]:
    """
    The soil cut at these sizes, coarse to fine. A size that the curve does not reach makes no cut, so the bands beyond
    it merge into one with an open end. There are none if the curve reaches no size.

    >>> sand = [CurvePoint(2, 100.0), CurvePoint(0.1, 8.0)]
    >>> [(band.coarse, band.fine, band.percent) for band in bands(sand, (2, 0.1, 0.05, 0.005))]
    [(None, 2, 0.0), (2, 0.1, 92.0), (0.1, None, 8.0)]
    """
    cuts = [(size, passing) for size in sorted(sizes, reverse=True) if (passing := passing_at(curve, size)) is not None]
    if not cuts:
        return []
    edges: list[tuple[float | None, float]] = [(None, 100.0), *cuts, (None, 0.0)]
    return [Band(coarse, fine, upper - lower) for (coarse, upper), (fine, lower) in pairwise(edges)]


def size_at(curve: Curve, passing: float) -> float | None:
    """The finest size with that % passing."""
    finer = None
    for point in reversed(curve):
        if _same(point.passing, passing):
            return point.size
        if point.passing > passing:
            if finer is None:
                return None
            share = (passing - finer.passing) / (point.passing - finer.passing)
            return float(finer.size * (point.size / finer.size) ** share)
        finer = point
    return None


def coefficients(curve: Curve) -> tuple[float, float] | tuple[None, None]:
    """Cu = D60 / D10 and Cc = D30² / (D10 D60) (TCVN 4198, formulas 6 and 7)."""
    d10, d30, d60 = (size_at(curve, passing) for passing in (10, 30, 60))
    if d10 is None or d30 is None or d60 is None:
        return None, None
    return d60 / d10, d30**2 / (d10 * d60)
