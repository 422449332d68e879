"""Parallel specimens: which of them count, and what to say when they disagree or are too small."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from statistics import fmean
from typing import Generic, TypeVar

from labsite.numbers import Rounding
from labsite.text import Text

from .checks import Check, Level
from .quantities import Quantity
from .readings import Readings, Unavailable
from .rules import Rule
from .work import Work

R = TypeVar("R", bound=Readings)

LEAST = Rule("least", Text("Fewest parallel specimens"), Quantity("", 1, 12, whole=True), "2")
MEAN_OF_ALL = Text("The result is the mean of all the specimens. None is left out: beyond the limit, the test fails.")
MEAN_OF_AGREEING = Text("The result is the mean of the specimens that agree within the limit.")


def limit_rule(unit: str, most: float, proposal: str) -> Rule:
    return Rule("limit", Text("Greatest difference between parallel specimens"), Quantity(unit, 0, most), proposal)


@dataclass(frozen=True)
class Agreement(Generic[R]):
    mean: float
    used: Sequence[R]


def spread(values: Sequence[float], rounding: Rounding) -> Decimal:
    """The largest printed value less the smallest, so that a reader can check it by eye."""
    return rounding(max(values)) - rounding(min(values))


def check_count(work: Work, count: int, least: int, clause: str, of: Text | None = None) -> None:
    if count >= least or work.problems:  # else another may only be waiting for its weighing
        return
    message = Text("Specimens tested: {count}. At least {least} are needed.", count=count, least=least)
    if (count, least) == (1, 2):
        message = Text("There is one specimen, and the standard asks for two.")
    work.fail("too_few", clause, _about(of, message), Text("Test another."))


def agree(
    work: Work,
    specimens: Mapping[R, float],
    *,
    rounding: Rounding,
    limit: Decimal | Callable[[Decimal], Decimal],
    clause: str,
    drops_outliers: bool,
    of: Text | None = None,
) -> Agreement[R]:
    """`limit` may depend on a group's printed mean. `of` names the result, on a sheet that has several."""
    if not specimens:
        raise Unavailable

    def mean(group: Sequence[R]) -> float:
        return fmean(specimens[row] for row in group)

    def spread_of(group: Sequence[R]) -> Decimal:
        return spread([specimens[row] for row in group], rounding)

    def limit_of(group: Sequence[R]) -> Decimal:
        return limit if isinstance(limit, Decimal) else limit(rounding(mean(group)))

    rows = list(specimens)
    check_count(work, len(rows), int(work.rule(LEAST)), clause, of)
    if spread_of(rows) <= limit_of(rows):
        return Agreement(mean(rows), rows)

    found = {"spread": spread_of(rows), "limit": limit_of(rows)}
    for size in range(len(rows) - 1, max(int(work.rule(LEAST)), 2) - 1, -1) if drops_outliers else ():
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
    message = Text("The specimens differ by {spread}, and the limit is {limit}.", **found)
    work.fail("spread", clause, _about(of, message), advice)
    return Agreement(mean(rows), rows)


def smallness(size: Decimal | float, least: Decimal | float) -> Level:
    """A specimen under the tabled size is a note, and under half of it a warning."""
    return "warning" if 2 * size < least else "note"


def check_masses(work: Work, masses: Mapping[R, Decimal], least: Decimal | int, clause: str) -> None:
    if small := {row.position: mass for row, mass in masses.items() if mass < least}:
        message = Text("Specimen {rows} weighs under {least} g.", rows=list(small), least=least)
        level = smallness(min(small.values()), least)
        work.checks.append(Check("small_specimen", level, clause, message, Text("Take more soil.")))


def _about(of: Text | None, message: Text) -> Text:
    return Text("{what}: {message}", what=of, message=message) if of else message
