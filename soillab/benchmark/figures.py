"""What a measurement found, and how it is printed."""

from dataclasses import dataclass
from time import perf_counter
from typing import Self


@dataclass(frozen=True)
class Cost:
    seconds: float
    queries: int | None = None
    peak_mb: float | None = None

    def __str__(self) -> str:
        parts = [f"{self.seconds:.1f} s" if self.seconds >= 2 else f"{1000 * self.seconds:.1f} ms"]
        parts += [] if self.queries is None else [f"{self.queries} queries"]
        parts += [] if self.peak_mb is None else [f"{self.peak_mb:.0f} MB"]
        return ", ".join(parts)


@dataclass(frozen=True)
class Target:
    """`times` is the most that the work may take of its baseline's time."""

    times: float
    under_mb: int | None = None
    same_queries: bool = False

    def __str__(self) -> str:
        parts = [f"at most {self.times:g}x" if self.times >= 1 else f"at least {1 / self.times:g}x faster"]
        parts += [f"under {self.under_mb} MB"] if self.under_mb else []
        parts += ["the same number of queries"] if self.same_queries else []
        return ", ".join(parts)


@dataclass(frozen=True)
class Figure:
    """A `fault`, such as a lost save, misses the target whatever the time."""

    work: str
    cost: Cost
    baseline: str
    baseline_cost: Cost
    target: Target
    note: str = ""
    fault: bool = False

    @property
    def ratio(self) -> float:
        return self.cost.seconds / self.baseline_cost.seconds

    @property
    def verdict(self) -> str:
        target, peak = self.target, self.cost.peak_mb
        heavy = target.under_mb and peak and peak >= target.under_mb
        more_queries = target.same_queries and self.cost.queries != self.baseline_cost.queries
        if self.fault or heavy or more_queries or self.ratio > target.times:
            return "MISSED"
        return "met in time, memory not measured" if target.under_mb and peak is None else "met"

    def __str__(self) -> str:
        ratio = f"{self.ratio:.2f}x" if self.target.times >= 1 else f"{1 / self.ratio:.2f}x faster"
        lines = [
            f"{self.work}: {self.cost}",
            f"  baseline, {self.baseline}: {self.baseline_cost}",
            f"  {ratio}; target {self.target}: {self.verdict}",
        ]
        return "\n".join([*lines, f"  {self.note}"] if self.note else lines)


class Stopwatch:
    seconds = 0.0

    def __enter__(self) -> Self:
        self._start = perf_counter()
        return self

    def __exit__(self, *error: object) -> None:
        self.seconds = perf_counter() - self._start
