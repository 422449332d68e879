"""Which of a sample's records count. Where the rules leave two for one property, neither does."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from labsite.numbers import NotANumber, Places, parse_number
from tests_app.methods.core.curve import Curve, CurvePoint, passing_at
from tests_app.models import Record, Revision

FINEST_SIEVE = 0.05  # mm: only settling measures below it
COMPARED_SIZES = (2, 0.5, 0.1)
SAME_SOIL = 5  # points of % passing


def curve_of(revision: Revision) -> Curve:
    points = (revision.results or {}).get(revision.result_for("curve")) or ()
    return [CurvePoint(point["size"], point["passing"]) for point in points]


def digits_of(revision: Revision, *results: str, otherwise: Places) -> Places:
    """Those of the first of these that the sheet prints, so that a figure worked out again agrees with it."""
    printed = next((text for name in results if (text := revision.reported.get(name))), None)
    return otherwise if printed is None else Places(len(printed.partition(".")[2]))


def grain_rounding(revision: Revision) -> Places:
    """Some standards print whole percents."""
    return digits_of(revision, "gravel", "fines", "clay", otherwise=Places(1))


def typed_number(revision: Revision, cell: str) -> Decimal | None:
    try:
        return parse_number(str(revision.readings.get(cell, "")))
    except NotANumber:
        return None


@dataclass(frozen=True, eq=False)
class Source:
    """A record, with the revision that is read. `borrowed` are the properties that it took from other tests."""

    record: Record
    revision: Revision
    borrowed: frozenset[str] = frozenset()

    @property
    def provisional(self) -> bool:
        return self.revision.pk != self.record.approved_id

    @cached_property
    def gives(self) -> set[str]:
        return self.revision.sample_properties()

    @cached_property
    def curve(self) -> Curve:
        return curve_of(self.revision)

    def result(self, sample_property: str) -> Any:
        return self.revision.results.get(self.revision.result_for(sample_property))

    def rivals(self, other: "Source") -> bool:
        if self is other or self.record.test != other.record.test:
            return False
        halves = {self.revision.method.part, other.revision.method.part} - {""}
        return len(halves) < 2 and bool(self.gives & other.gives)


@dataclass(frozen=True)
class Count:
    counting: list[Source]
    awaiting_choice: list[Source]
    set_aside: list[Source]


def count(sources: Iterable[Source], favoured: Record | None = None) -> Count:
    """A record that loses is set aside whole, so that no property mixes two runs of one test."""
    every = left = list(sources)
    rules: tuple[Callable[[Source, Source], bool], ...] = (
        lambda one, other: one.record == favoured,
        lambda one, other: one.record.chosen and not other.record.chosen,
        _carries_on,
        lambda one, other: bool(one.record.approved_id and not other.record.approved_id),
        _leads_agreeing_pair,
    )
    contested = _contested(left)
    for beats in rules:
        beaten = [other for other in contested if any(one.rivals(other) and beats(one, other) for one in contested)]
        left = [source for source in left if source not in beaten]
        contested = _contested([source for source in contested if source not in beaten])
    return Count(
        counting=[source for source in left if source not in contested],
        awaiting_choice=contested,
        set_aside=[source for source in every if source not in left],
    )


def _contested(sources: list[Source]) -> list[Source]:
    return [source for source in sources if any(source.rivals(other) for other in sources)]


def _carries_on(one: Source, other: Source) -> bool:
    """A hydrometer test after a sieve test is no repeat, as long as both found the same soil."""
    if not (one.curve and other.curve and one.curve[-1].size < FINEST_SIEVE <= other.curve[-1].size):
        return False
    pairs = [(passing_at(one.curve, size), passing_at(other.curve, size)) for size in COMPARED_SIZES]
    gaps = [round(abs(first - second), 1) for first, second in pairs if first is not None and second is not None]
    return bool(gaps) and max(gaps) <= SAME_SOIL


def _leads_agreeing_pair(one: Source, other: Source) -> bool:
    """The second of a parallel pair is there to confirm the first."""
    compare = one.revision.method.compare
    if compare is None or one.record.pair_id != other.record.pk or one.record.pk > other.record.pk:
        return False
    return not compare(one.revision.results, other.revision.results)
