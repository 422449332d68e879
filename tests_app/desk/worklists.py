"""
The lists of records that need someone's hand.

Each starts from an index of open or marked records, and none is ordered by id alone, which would tempt the database
to read the whole table. So years of approved records cost nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet
from django.utils import timezone

from labsite.models import User
from labsite.text import Text
from samples.models import Sample
from tests_app.models import Borrowing, ItemUse, Record, Revision, State
from tests_app.models.records import EDITABLE, IN_REVIEW, STRUCK_OUT

OPEN = (*EDITABLE, *IN_REVIEW)
DUE_SOON = timedelta(days=2)
LATELY = timedelta(days=30)
SHORT = 6
MOST_COUNTED = 999
BY_DUE_DATE = (F("due_on").asc(nulls_last=True), "ordered_at", "pk")

Records = QuerySet[Record]


@dataclass(frozen=True)
class Worklist:
    title: Text
    narrow: Callable[[Records], Records]
    order: tuple[Any, ...] = BY_DUE_DATE

    def seen_by(self, user: User) -> Records:
        return for_lists(self.narrow(Record.objects.visible_to(user))).order_by(*self.order)


@dataclass(frozen=True)
class Glance:
    """The first few of a list, and how many it has."""

    title: Text
    address: str
    rows: list[Any]
    count: int

    @classmethod
    def at(cls, rows: QuerySet[Any], title: Text, address: str, most: int = SHORT) -> "Glance":
        return cls(title, address, list(rows[:most]), capped_count(rows))

    @property
    def total(self) -> str:
        return f"{MOST_COUNTED}+" if self.count > MOST_COUNTED else str(self.count)


def capped_count(rows: QuerySet[Any]) -> int:
    return rows.order_by().values("pk")[: MOST_COUNTED + 1].count()


def for_lists(records: Records) -> Records:
    """Fetched apart: to join some hundreds of samples, PostgreSQL would read them all, and the rest repeat."""
    samples = Prefetch("sample", Sample.with_voided.select_related("borehole").order_by())
    return records.prefetch_related(samples, "project", "assignee")


def work_of(person: User, records: Records) -> Records:
    """What is assigned to them, or has readings of theirs."""
    entered = Revision.authors.through.objects.filter(revision=OuterRef("current"), user=person)
    return records.filter(Q(assignee=person) | Exists(entered))


def _due(records: Records) -> Records:
    return records.filter(state=State.DRAFT, due_on__lte=timezone.localdate() + DUE_SOON)


def _not_yet_due(records: Records) -> Records:
    return records.filter(state=State.DRAFT).exclude(due_on__lte=timezone.localdate() + DUE_SOON)


def _unassigned(records: Records) -> Records:
    """The work of someone who has left is no one's, until it is handed over."""
    return records.filter(state__in=EDITABLE).exclude(assignee__in=User.objects.staff().order_by())


def _source_changed(records: Records) -> Records:
    # One subquery: to find what is in either of two, PostgreSQL would read every record.
    counts = Q(revision__record__current=F("revision")) | Q(revision__record__approved=F("revision"))
    changed = Borrowing.objects.filter(counts, source_changed=True)
    return records.filter(pk__in=changed.values("revision__record")).exclude(state__in=STRUCK_OUT)


def _calibration_changed(records: Records) -> Records:
    return records.filter(pk__in=ItemUse.objects.flagged().values("revision__record"))


WORKLISTS = {
    "open": Worklist(Text("All open tests"), lambda records: records.filter(state__in=OPEN)),
    "returned": Worklist(Text("Returned"), lambda records: records.filter(state=State.RETURNED)),
    "due": Worklist(Text("Due and overdue"), _due),
    "in-progress": Worklist(Text("In progress"), _not_yet_due),
    "unassigned": Worklist(Text("Unassigned"), _unassigned),
    "overdue": Worklist(
        Text("Overdue and not approved"),
        lambda records: records.filter(state__in=OPEN, due_on__lt=timezone.localdate()),
    ),
    "in-review": Worklist(Text("Awaiting review"), lambda records: records.filter(state__in=IN_REVIEW)),
    "source-changed": Worklist(Text("A borrowed value has changed"), _source_changed),
    "calibration-changed": Worklist(Text("A calibration was voided or replaced"), _calibration_changed),
    "repeats": Worklist(
        Text("Repeats awaiting a choice"), lambda records: records.filter(awaits_choice=True), ("sample_id", "pk")
    ),
    "approved": Worklist(
        Text("Approved in the last 30 days"),
        lambda records: records.filter(state=State.APPROVED, state_since__gte=timezone.now() - LATELY),
        ("-state_since",),
    ),
    "struck-out": Worklist(
        Text("Cancelled or voided in the last 30 days"),
        lambda records: records.filter(state__in=STRUCK_OUT, state_since__gte=timezone.now() - LATELY),
        ("-state_since",),
    ),
}
