"""How records, their revisions and their history are shown."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from pydantic import Field

from labsite.history.recorder import Action, Change
from labsite.models import Event, User
from labsite.text import current_language
from tests_app.methods.core import series
from tests_app.models import Borrowing, Record, Revision
from tests_app.services.workflow import TRANSITIONS
from tests_app.sheets.assessment import assess

from .errors import Problem
from .methods import CheckOut
from .values import Shown

SIGNERS = ("tested_by", "entered_by", "checked_by", "approved_by")


class RevisionOut(Shown):
    revision: int
    method: str
    designation: str = Field(description="The standard, as this revision cites it.")
    form_code: str
    tested_on: date | None
    readings: dict[str, Any] = Field(description="As typed, digit for digit.")
    readings_used: dict[str, Any] = Field(
        description="With the blanks that calibrations, other tests and settings fill."
    )
    results: dict[str, Any] | None = Field(description="Unrounded. Null while a reading is missing or bad.")
    reported: dict[str, str | None] = Field(description="As printed.")
    checks: list[CheckOut]
    deviation_reason: str
    amendment_reason: str
    self_approval_reason: str = Field(description="Given where no second person reviewed it.")
    tested_by: str | None
    entered_by: str | None
    checked_by: str | None
    approved_by: str | None
    approved_at: datetime | None
    signed_names: dict[str, str] = Field(description="The full names of those four, as they signed.")


class Order(Shown):
    id: int
    project: int
    sample: int
    test: str
    state: str
    version: int = Field(description="Send it back with each change.")
    assignee: str | None
    due_on: date | None
    return_reason: str
    void_reason: str
    chosen: bool = Field(description="A supervisor chose it among repeats.")
    approved_revision: int | None = Field(description="The one that reports use, also while it is being amended.")


class RecordOut(RevisionOut, Order):
    """An ordered test, with its current revision."""


class CopyOut(Shown):
    field: str
    value: str
    source: int = Field(description="The record that it was taken from.")
    stale: bool = Field(description="The source has changed since. The record is not issued until this is settled.")
    kept_reason: str


class RecordDetailOut(RecordOut):
    copies: list[CopyOut] = Field(description="The readings that were taken from the sample's other tests.")
    problems: list[Problem] = Field(description="The readings of an open sheet that are missing or bad.")
    transitions: list[str] = Field(description="Those open to you now.")


class ChangeOut(Shown):
    field: str
    old: str
    new: str


class EventOut(Shown):
    at: datetime
    user: str | None
    action: str
    label: str
    changes: list[ChangeOut]
    note: str


def of_revision(revision: Revision) -> dict[str, Any]:
    return {
        "revision": revision.number,
        "method": revision.method_id,
        "tested_on": revision.tested_on,
        "designation": revision.method.standard,
        "form_code": revision.form_code,
        "readings": series.unpacked(revision.typed),
        "readings_used": series.unpacked(revision.readings),
        "results": revision.results,
        "reported": revision.reported,
        "checks": _in_readers_language(revision.checks),
        "deviation_reason": revision.deviation_reason,
        "amendment_reason": revision.amendment_reason,
        "self_approval_reason": revision.self_approval_reason,
        "approved_at": revision.approved_at,
        "signed_names": {role: name for role in SIGNERS if (name := revision.name_as_signed(role))},
        **{name: _username(getattr(revision, name)) for name in SIGNERS},
    }


def of_record(record: Record) -> dict[str, Any]:
    return of_revision(record.revision) | {
        "id": record.pk,
        "project": record.project_id,
        "sample": record.sample_id,
        "test": record.test,
        "state": record.state,
        "version": record.version,
        "assignee": _username(record.assignee),
        "due_on": record.due_on,
        "return_reason": record.return_reason,
        "void_reason": record.void_reason,
        "chosen": record.chosen,
        "approved_revision": record.approved.number if record.approved else None,
    }


def in_detail(record: Record, user: User) -> dict[str, Any]:
    possible = [
        name
        for name, each in TRANSITIONS.items()
        if each.audience.admits(user) and each.open_to(record) and not each.guard(user, record)
    ]
    shown = of_record(record) | {"problems": [], "transitions": possible}
    copies: Iterable[Borrowing] = record.revision.borrowings.all()
    if record.editable:  # as on its page, an open sheet follows today's register
        now = record.just_assessed or assess(record)
        copies = now.borrowed.values()
        shown |= {
            "readings_used": series.unpacked(now.readings),
            "results": now.results,
            "reported": now.reported,
            "checks": _in_readers_language(now.checks),
            "problems": [{"field": each.field, "message": str(each.message)} for each in now.problems],
        }
    return shown | {"copies": [_of_copy(each) for each in copies]}


def _of_copy(copy: Borrowing) -> dict[str, Any]:
    state = {"stale": copy.source_changed, "kept_reason": "" if copy.source_changed else copy.kept_reason}
    return {"field": copy.path, "value": copy.value, "source": copy.source_id} | state


def of_event(event: Event) -> dict[str, Any]:
    action = Action.known.get(event.action)
    return {
        "at": event.at,
        "user": _username(event.actor),
        "action": event.action,
        "label": str(action.label) if action else event.action,
        "changes": [Change(*change)._asdict() for change in event.changes],
        "note": event.note,
    }


def _in_readers_language(checks: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [check | {"message": check["message"][current_language()]} for check in checks]


def _username(user: User | None) -> str | None:
    return user.username if user else None
