"""What the systems share: the form of an answer, and stopping where a test is missing."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from typing import TypeVar

from labsite.text import Text

from ..core.curve import Curve, coefficients, passing_at
from ..core.rounding import HUNDREDTH, TENTH
from ..core.work import Work
from .readings import Limits

T = TypeVar("T")


@dataclass(frozen=True)
class Missing:
    """`test` is the id of the test to order."""

    test: str
    advice: Text


LIMITS = Missing("limits", Text("Test the liquid and plastic limits, or record that the soil is non-plastic."))
GRADING = Missing("grading", Text("Test the particle size."))
HYDROMETER = Missing("grading", Text("Carry the particle size test on to finer grains with the hydrometer."))
COARSER_SIEVES = Missing("grading", Text("Test the particle size with coarser sieves, up to one that all passes."))


@dataclass
class Naming:
    """With no `symbol`, `missing` says what to do."""

    symbol: str | None = None
    name: Text | None = None
    steps: list[Text] = field(default_factory=list)
    missing: Missing | None = None


class Lacking(Exception):
    def __init__(self, missing: Missing) -> None:
        self.missing = missing


@contextmanager
def as_far_as_known(naming: Naming, clause: str, work: Work) -> Iterator[None]:
    """A rule that lacks a value ends the naming, and voids the checks made on the way."""
    try:
        yield
    except Lacking as lacking:
        naming.missing = lacking.missing
        work.checks.clear()
        work.warn("needs_data", clause, Text("The soil cannot be named yet. {advice}", advice=lacking.missing.advice))


def needed(value: T | None, missing: Missing) -> T:
    if value is None:
        raise Lacking(missing)
    return value


def passing(curve: Curve, size: float) -> float:
    if not curve:
        raise Lacking(GRADING)
    return needed(passing_at(curve, size), COARSER_SIEVES if size > curve[0].size else HYDROMETER)


def plasticity_index(limits: Limits) -> Decimal:
    return Decimal(0) if limits.non_plastic else needed(limits.index, LIMITS)


def grading_letter(curve: Curve, group: str, naming: Naming) -> str:
    """W or P. Table 3.3 of 14 TCN 123 and ASTM D2487 agree on it."""
    uniformity, curvature = coefficients(curve)
    if uniformity is None or curvature is None:
        raise Lacking(HYDROMETER if curve[-1].passing > 10 else COARSER_SIEVES)
    cu, cc, least = TENTH(uniformity), HUNDREDTH(curvature), 6 if group == "S" else 4
    letter = "W" if cu >= least and 1 <= cc <= 3 else "P"
    step = Text(
        "Cu = {cu} and Cc = {cc}, where well graded is Cu ≥ {least} and 1 ≤ Cc ≤ 3: {letter}.",
        cu=cu,
        cc=cc,
        least=least,
        letter=letter,
    )
    naming.steps.append(step)
    return letter


def listed(parts: Sequence[Text]) -> Text:
    return reduce(lambda first, second: Text("{first}, {second}", first=first, second=second), parts)
