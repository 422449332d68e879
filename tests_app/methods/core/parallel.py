"""Parallel specimens: which of them count, and what to say when they disagree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from statistics import fmean
from typing import Generic, TypeVar

from labsite.numbers import Rounding
from labsite.text import Text

from .readings import Readings, Unavailable
from .work import Work

R = TypeVar("R", bound=Readings)


@dataclass(frozen=True)
class Agreement(Generic[R]):
    mean: float
    used: Sequence[R]


def spread(values: Sequence[float], rounding: Rounding) -> Decimal:
    """The largest printed value less the smallest, so that a reader can check it by eye."""
    return rounding(max(values)) - rounding(min(values))


def agree(
    work: Work,
    specimens: Mapping[R, float],
    *,
    rounding: Rounding,
    limit: Decimal | Callable[[Decimal], Decimal],
    clause: str,
    drops_outliers: bool,
) -> Agreement[R]:
    """`limit` may depend on a group's printed mean."""
    if not specimens:
        raise Unavailable

    def mean(group: Sequence[R]) -> float:
        return fmean(specimens[row] for row in group)

    def spread_of(group: Sequence[R]) -> Decimal:
        return spread([specimens[row] for row in group], rounding)

    def limit_of(group: Sequence[R]) -> Decimal:
        return limit if isinstance(limit, Decimal) else limit(rounding(mean(group)))

    rows = list(specimens)
    if len(rows) == 1 and not work.problems:  # else a second may only be waiting for its weighing
        work.fail("too_few", clause, Text("There is one specimen, and the standard asks for two. Test another."))
    if spread_of(rows) <= limit_of(rows):
        return Agreement(mean(rows), rows)

    found = {"spread": spread_of(rows), "limit": limit_of(rows)}
    for size in range(len(rows) - 1, 1, -1) if drops_outliers else ():
        if groups := [group for group in combinations(rows, size) if spread_of(group) <= limit_of(group)]:
            used = min(groups, key=spread_of)
            dropped = [row for row in rows if row not in used]
            for row in dropped:
                work.leave_out(row)
            message = Text(
                "The specimens differ by {spread}, and the limit is {limit}. The mean leaves out specimen {dropped}.",
                dropped=[row.position for row in dropped],
                **found,
            )
            work.warn("outlier_dropped", clause, message)
            return Agreement(mean(used), used)

    advice = Text("Test another specimen.") if drops_outliers else Text("Repeat the test.")
    message = Text("The specimens differ by {spread}, and the limit is {limit}. {advice}", advice=advice, **found)
    work.fail("spread", clause, message)
    return Agreement(mean(rows), rows)
