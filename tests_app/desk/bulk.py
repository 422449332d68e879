"""Acting on many records at once. Each still goes through its own service, with its own entry in the history."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from django.core.exceptions import PermissionDenied

from labsite.access import STAFF, SUPERVISORS
from labsite.bulk import batches
from labsite.models import User
from labsite.services import Refused, Stale, require, service, writing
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
    require_a_review(transition)
    return in_turns(seen, partial(_review_some, actor, transition=transition))


def require_a_review(transition: str) -> None:
    if transition not in ("check", "approve"):
        raise Refused(Text("Choose one of: {values}.", values=["check", "approve"]))


def require_a_lot(seen: Seen) -> None:
    if not 0 < len(seen) <= MOST_AT_ONCE:
        raise Refused(Text("Tick from 1 to {most} records.", most=MOST_AT_ONCE))


def on_each(actor: User, seen: Seen, act: Callable[[Record], Record]) -> list[Outcome]:
    """A record for which any step of `act` is refused stays wholly as it was, and does not hold up the rest."""
    return in_turns(seen, partial(_on_some, actor, act=act))


def in_turns(seen: Seen, take_turn: Callable[[Seen], list[Outcome]]) -> list[Outcome]:
    require_a_lot(seen)
    return [outcome for turn in batches(seen.items(), AT_A_TURN) for outcome in take_turn(dict(turn))]


@service(STAFF)
def _on_some(actor: User, seen: Seen, act: Callable[[Record], Record]) -> list[Outcome]:
    return [_attempt(record, seen[record.pk], act) for record in _stored(actor, seen)]


@service(SUPERVISORS)
def _review_some(actor: User, seen: Seen, transition: str) -> list[Outcome]:
    records = _stored(actor, seen)
    doubts = judge([record for record in records if record.in_review])

    def move(record: Record) -> Record:
        _require_clean(doubts.get(record.pk, []))
        return workflow.move(actor, record, transition, record.version, IN_BULK.in_language("vi"), allow_own=False)

    return [_attempt(record, seen[record.pk], move) for record in records]


def _stored(actor: User, seen: Seen) -> list[Record]:
    return list(with_sheet(Record.objects.visible_to(actor).filter(pk__in=list(seen))))


def _attempt(record: Record, version: int, act: Callable[[Record], Record]) -> Outcome:
    try:
        if record.version != version:
            raise Stale(Text("{record} has changed since you opened it. Look at it again.", record=record))
        with writing():
            return Outcome(act(record), None)
    except Refused as refusal:
        return Outcome(record, refusal.message)
    except PermissionDenied as denial:  # of this one sheet, such as one that holds a supervisor's judgement
        return Outcome(record, str(denial))


def _require_clean(doubts: list[Doubt]) -> None:
    if doubts:
        labels = list(dict.fromkeys(doubt.label for doubt in doubts))
        raise Refused(Text("It has doubts, so it must be opened: {doubts}.", doubts=labels))
