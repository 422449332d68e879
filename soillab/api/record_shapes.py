"""How records, their revisions and their history are shown."""

from datetime import date, datetime
from typing import Any

from pydantic import Field

from labsite.history.recorder import Action, Change
from labsite.models import Event, User
from labsite.text import current_language
from tests_app.models import Record, Revision
from tests_app.services.workflow import TRANSITIONS
from tests_app.sheets.assessment import assess

from .errors import Problem
from .methods import CheckOut
from .values import Shown

SIGNERS = ("tested_by", "checked_by", "approved_by")


class RevisionOut(Shown):
    revision: int
    method: str
    tested_on: date | None
    readings: dict[str, Any] = Field(description="As typed, digit for digit.")
    readings_used: dict[str, Any] = Field(description="With the blanks that calibrations and settings fill.")
    results: dict[str, Any] | None = Field(description="Unrounded. Null while a reading is missing or bad.")
    reported: dict[str, str | None] = Field(description="As printed.")
    checks: list[CheckOut]
    deviation_reason: str
    amendment_reason: str
    tested_by: str | None
    checked_by: str | None
    approved_by: str | None
    approved_at: datetime | None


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
    chosen: bool = Field(description="A supervisor chose it among repeats.")
    approved_revision: int | None = Field(description="The one that reports use, also while it is being amended.")


class RecordOut(RevisionOut, Order):
    """An ordered test, with its current revision."""


class RecordDetailOut(RecordOut):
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
        "readings": revision.typed,
        "readings_used": revision.readings,
        "results": revision.results,
        "reported": revision.reported,
        "checks": _in_readers_language(revision.checks),
        "deviation_reason": revision.deviation_reason,
        "amendment_reason": revision.amendment_reason,
        "approved_at": revision.approved_at,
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
    if record.editable:  # as on its page, an open sheet follows today's register
        now = assess(record)
        shown |= {
            "readings_used": now.readings,
            "results": now.results,
            "reported": now.reported,
            "checks": _in_readers_language(now.checks),
            "problems": [{"field": each.field, "message": str(each.message)} for each in now.problems],
        }
    return shown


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
