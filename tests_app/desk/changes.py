"""Correcting, reopening, cancelling and handing over many tests, for one reason that each one's history keeps."""

from dataclasses import dataclass
from datetime import date
from functools import partial

from django.db.models import QuerySet
from django.utils import timezone

from labsite.access import STAFF, SUPERVISORS
from labsite.models import User
from labsite.services import Refused, prose, require, service
from labsite.text import Text
from tests_app.methods.core.method import Method
from tests_app.models import Record, State
from tests_app.services import orders, readings, workflow
from tests_app.services.workflow import TRANSITIONS

from .bulk import Outcome, Seen, on_each
from .worklists import OPEN

WAYS_TO_REOPEN = ("recall", "return", "amend")


@dataclass(frozen=True, kw_only=True)
class Changes:
    """What is None stays as each test has it. A `method` is only for the tests that it does."""

    tested_on: date | None = None
    tester: User | None = None
    method: Method | None = None
    assignee: User | None = None
    unassign: bool = False
    due_on: date | None = None

    @property
    def to_assignment(self) -> bool:
        return bool(self.assignee or self.unassign or self.due_on)

    def alters_method(self, record: Record) -> bool:
        return bool(self.method and self.method.test.id == record.test and self.method.id != record.revision.method_id)

    def alters_particulars(self, record: Record) -> bool:
        revision = record.revision
        return self.tested_on not in (None, revision.tested_on) or self.tester not in (None, revision.tested_by)


def change(actor: User, seen: Seen, changes: Changes, reason: str, *, resubmit: bool = False) -> list[Outcome]:
    """With `resubmit`, a signed sheet is reopened for the change, and every reopened one then awaits approval again."""
    require(SUPERVISORS if changes.to_assignment else STAFF, actor)
    if changes == Changes():
        raise Refused(Text("Fill in what is to change."))
    if changes.tested_on and changes.tested_on > timezone.localdate():
        raise Refused(Text("This date is in the future."))
    return on_each(actor, seen, partial(_change, actor, changes=changes, reason=_given(reason), resubmit=resubmit))


def reopen(actor: User, seen: Seen, reason: str) -> list[Outcome]:
    """Return those in review and amend those approved, for someone else to correct."""
    require(SUPERVISORS, actor)
    return on_each(actor, seen, partial(_reopen, actor, reason=_given(reason)))


def cancel(actor: User, seen: Seen, reason: str) -> list[Outcome]:
    require(SUPERVISORS, actor)
    reason = _given(reason)
    return on_each(actor, seen, lambda record: workflow.move(actor, record, "cancel", record.version, reason))


def possible_testers() -> QuerySet[User]:
    """One who has left may still have done last week's test."""
    return User.objects.filter(role__in=STAFF.roles).order_by("-is_active", "sort_key")


def open_work_of(person: User) -> QuerySet[Record]:
    return Record.objects.filter(assignee=person, state__in=OPEN)


@service(SUPERVISORS)
def hand_over(actor: User, person: User, successor: User | None, reason: str) -> list[Record]:
    """All of a person's open tests, with their due dates. Those in review go too, since they may be returned."""
    reason = _given(reason)
    if successor == person:
        raise Refused(Text("Choose someone else."))
    return [orders.assign(actor, record, successor, record.due_on, reason=reason) for record in open_work_of(person)]


def _given(reason: str) -> str:
    if not (reason := prose(reason)):
        raise Refused(Text("Give a reason."))
    return reason


def _change(actor: User, record: Record, changes: Changes, reason: str, resubmit: bool) -> Record:
    if record.struck_out:
        raise Refused(Text("This sheet is locked: its state is “{state}”.", state=record.get_state_display()))
    on_sheet = changes.alters_method(record) or changes.alters_particulars(record)
    if not (on_sheet or changes.to_assignment):
        raise Refused(Text("Nothing would change."))
    if on_sheet:
        record = _change_sheet(actor, record, changes, reason, resubmit)
    if changes.to_assignment:
        assignee = None if changes.unassign else changes.assignee or record.assignee
        record = orders.assign(actor, record, assignee, changes.due_on or record.due_on, reason=reason)
    return record


def _change_sheet(actor: User, record: Record, changes: Changes, reason: str, resubmit: bool) -> Record:
    if changes.tested_on and changes.tested_on < (received_on := record.sample.received_on):
        raise Refused(Text("The sample was only received on {day}.", day=f"{received_on:%d/%m/%Y}"))
    was_submitted = not record.editable or record.state == State.RETURNED or record.approved_id is not None
    excused = _failed_checks(record)
    if not record.editable:
        if not resubmit:
            raise Refused(Text("It is submitted or approved. Tick the box that reopens such sheets."))
        record = _reopen(actor, record, reason)
    if changes.method and changes.alters_method(record):
        record = readings.change_method(actor, record, changes.method.id, record.version, reason=reason)
    if changes.alters_particulars(record):
        record = readings.set_particulars(
            actor, record, tested_on=changes.tested_on, tester=changes.tester, reason=reason
        )
    if not (resubmit and was_submitted):
        return record
    if _failed_checks(record) - excused:  # the reason given for one deviation does not cover another
        raise Refused(Text("With this change it fails a check. Open it, and change it there."))
    return workflow.move(actor, record, "submit", record.version, record.revision.deviation_reason)


def _failed_checks(record: Record) -> set[str]:
    return {check["code"] for check in record.revision.failures}


def _reopen(actor: User, record: Record, reason: str) -> Record:
    ways = [name for name in WAYS_TO_REOPEN if TRANSITIONS[name].open_to(record)]
    if not ways:
        raise Refused(Text("It is neither submitted nor approved."))
    for name in ways:
        if TRANSITIONS[name].audience.admits(actor) and not TRANSITIONS[name].guard(actor, record):
            return workflow.move(actor, record, name, record.version, reason)
    raise Refused(Text("Only a supervisor can reopen it."))
