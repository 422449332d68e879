"""Reviewing many clean records at once. Each still makes its own transition, with its own entry in the history."""

from collections.abc import Mapping
from typing import NamedTuple

from labsite.access import SUPERVISORS
from labsite.bulk import batches
from labsite.models import User
from labsite.services import Refused, Stale, require, service
from labsite.text import Text
from tests_app.models import Record
from tests_app.services import workflow
from tests_app.services.storing import with_sheet

from .doubts import Doubt
from .queue_index import judge

MOST_AT_ONCE = 100
AT_A_TURN = 10  # records for one turn at the write lock, so that sheets go on saving meanwhile
IN_BULK = Text("In bulk, as a record with no doubts")

Seen = Mapping[int, int]
"""The version that was on screen, by record id."""


class Outcome(NamedTuple):
    record: Record
    refusal: Text | str | None


def review(actor: User, seen: Seen, transition: str) -> list[Outcome]:
    """Check or approve those that have no doubts at this moment. One that is refused does not hold up the rest."""
    require(SUPERVISORS, actor)
    if transition not in ("check", "approve"):
        raise Refused(Text("Choose one of: {values}.", values=["check", "approve"]))
    require_a_lot(seen)
    turns = map(dict, batches(seen.items(), AT_A_TURN))
    return [outcome for turn in turns for outcome in _review_some(actor, turn, transition)]


def require_a_lot(seen: Seen) -> None:
    if not 0 < len(seen) <= MOST_AT_ONCE:
        raise Refused(Text("Tick from 1 to {most} records.", most=MOST_AT_ONCE))


@service(SUPERVISORS)
def _review_some(actor: User, seen: Seen, transition: str) -> list[Outcome]:
    records = list(with_sheet(Record.objects.visible_to(actor).filter(pk__in=list(seen))))
    doubts = judge([record for record in records if record.in_review])
    outcomes = []
    for record in records:
        try:
            _require_clean(record, seen[record.pk], doubts.get(record.pk, []))
            moved = workflow.move(actor, record, transition, seen[record.pk], IN_BULK.in_language("vi"))
            outcomes.append(Outcome(moved, None))
        except Refused as refusal:
            outcomes.append(Outcome(record, refusal.message))
    return outcomes


def _require_clean(record: Record, version: int, doubts: list[Doubt]) -> None:
    if record.version != version:
        raise Stale(Text("{record} has changed since you opened it. Look at it again.", record=record))
    if doubts:
        labels = list(dict.fromkeys(doubt.label for doubt in doubts))
        raise Refused(Text("It has doubts, so it must be opened: {doubts}.", doubts=labels))
