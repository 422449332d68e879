"""Striking a test out, and the way back. Nothing is deleted: its revisions stay, and none is in force."""

from collections.abc import Sequence

from django.utils import timezone

from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Event, User
from labsite.text import Text
from tests_app.models import Record, State

from .storing import record_changed, record_voided

VOIDED = Action("record.voided", Text("Test voided"))
REINSTATED = Action("record.reinstated", Text("Reinstated"))


def strike_out(record: Record, reason: str) -> None:
    record.approved, record.void_reason, record.awaits_choice = None, reason, False


def put_back(record: Record) -> None:
    record.approved, record.void_reason = record.revisions.exclude(approved_at=None).last(), ""


def state_before_voiding(record: Record) -> State:
    voidings = Event.objects.filter(subject_type=Record._meta.label_lower, subject_id=record.pk, action=VOIDED.code)
    return State(Change(*voidings.latest("position").changes[0]).old)


def void_with_samples(actor: User, records: Sequence[Record], reason: str) -> None:
    """All of a sample's tests go together, so their pairs and copies stay as they are, ready to be restored."""
    now, had_results = timezone.now(), [record for record in records if record.approved_id]
    logged = [(record, [Change("state", record.state, State.VOIDED.value)]) for record in records]
    for record in records:
        strike_out(record, reason)
        record.state, record.state_since, record.version = State.VOIDED.value, now, record.version + 1
    changed = ["approved", "void_reason", "awaits_choice", "state", "state_since", "version"]
    Record.objects.bulk_update(records, changed, batch_size=500)
    recorder.log_many(actor, VOIDED, logged, reason)
    for record in had_results:
        record_voided.send(Record, actor=actor, record=record, reason=reason)


def reinstate_with_samples(actor: User, records: Sequence[Record], reason: str) -> None:
    for record in records:
        put_back(record)
        record.state, record.state_since = state_before_voiding(record).value, timezone.now()
        record.version += 1
        record.save()
    logged = [(record, [Change("state", State.VOIDED.value, record.state)]) for record in records]
    recorder.log_many(actor, REINSTATED, logged, reason)
    for record in records:
        if not record.editable:
            record_changed.send(Record, record=record)
