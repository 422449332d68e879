"""Readings that were typed on the wrong sample: moving them to the right one, or swapping two samples' sheets."""

from dataclasses import dataclass
from typing import Any

from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, prose, service
from labsite.text import Text
from tests_app.models import Photo, Record, Revision
from tests_app.sheets import paths
from tests_app.sheets.editing import storable

from . import orders, workflow
from .storing import cells_of, changes_between, copies_of, finish, fresh, recalculate

MOVED_AWAY = Action("record.readings_moved_away", Text("Readings moved to another sample"))
MOVED_HERE = Action("record.readings_moved_here", Text("Readings moved from another sample"))
SWAPPED = Action("record.readings_swapped", Text("Readings swapped with another sample"))
OTHER_SAMPLE = "other_sample"

TRAVELLING = (
    *("method_id", "adoption", "designation", "form_code"),
    *("tested_on", "entered_by", "tested_by", "tester_named"),
)


@dataclass(frozen=True)
class _Content:
    """What belongs to the work that was done, and not to the sample on which it was typed."""

    fields: dict[str, Any]
    authors: list[User]
    photos: list[Photo]


@service(STAFF)
def move_readings(actor: User, source: Record, target: Record, versions: tuple[int, int], reason: str) -> Record:
    """
    The target, now holding the source's readings. The source's sample is left with the test still to do: its sheet
    is emptied or, if it had been approved, voided and ordered again.
    """
    source, target, reason = _checked(source, target, versions, reason)
    if not target.editable or has_readings(target):
        raise Refused(Text("{record} has readings of its own. Swap the two, or repeat that test first.", record=target))
    content = _content(source)
    if source.approved_id:
        _reopened(actor, source, reason)
        source = fresh(source)
    if source.struck_out:
        recorder.log(actor, MOVED_AWAY, source, [Change(OTHER_SAMPLE, "", target.sample.number)], reason)
    else:
        source = _reopened(actor, source, reason)
        _put(actor, source, _blank(source), MOVED_AWAY, target, reason)
    return _put(actor, target, content, MOVED_HERE, source, reason)


@service(STAFF)
def swap_readings(actor: User, one: Record, other: Record, versions: tuple[int, int], reason: str) -> Record:
    """Both go through review again. The answer is the first sample's sheet, which is a new one if it was approved."""
    one, other, reason = _checked(one, other, versions, reason)
    if one.struck_out or not has_readings(other):
        raise Refused(Text("Only two sheets in use, both with readings, can be swapped."))
    first, second = _content(one), _content(other)
    one, other = _reopened(actor, one, reason), _reopened(actor, other, reason)
    _put(actor, other, first, SWAPPED, one, reason)
    return _put(actor, one, second, SWAPPED, other, reason)


def has_readings(record: Record) -> bool:
    return record.revision.authors.exists()


def _checked(one: Record, other: Record, versions: tuple[int, int], reason: str) -> tuple[Record, Record, str]:
    one, other = fresh(one, versions[0]), fresh(other, versions[1])
    if one.test != other.test or one.sample_id == other.sample_id or other.struck_out:
        raise Refused(Text("Choose the same test on another sample."))
    if not has_readings(one):
        raise Refused(Text("The sheet has no readings yet."))
    if not (reason := prose(reason)):
        raise Refused(Text("Give a reason."))
    return one, other, reason


def _reopened(actor: User, record: Record, reason: str) -> Record:
    """
    The sample's open sheet, by the ordinary transitions, so that no one gains a right through a transfer. An approved
    result is voided and its test ordered again: an amendment would leave another sample's figures in force meanwhile.
    """
    if record.approved_id and not actor.supervises:
        raise Refused(
            Text(
                "{record} is approved. Ask a supervisor to void it and order the test again. "
                "You can then move the readings from the voided sheet, and the supervisor can approve them.",
                record=record,
            )
        )
    if record.approved_id:
        return orders.retest(actor, workflow.move(actor, record, "void", record.version, reason))
    if record.editable:
        return record
    return workflow.move(actor, record, "return" if actor.supervises else "recall", record.version, reason)


def _content(record: Record) -> _Content:
    revision = record.revision
    of_the_old_sample = dict.fromkeys(revision.borrowings.values_list("path", flat=True))
    typed = storable(revision.method, paths.with_values(revision.typed, of_the_old_sample))
    fields = {name: getattr(revision, name) for name in TRAVELLING} | {"typed": typed}
    return _Content(fields, list(revision.authors.all()), [each for each in record.photos.all() if each.removable])


def _blank(record: Record) -> _Content:
    revision = record.revision
    blank = Revision(method_id=revision.method_id, designation=revision.designation)
    fields = {name: getattr(blank, name) for name in TRAVELLING}
    return _Content(fields | {"typed": orders.starting_readings(revision.method, record.project)}, [], [])


def _put(actor: User, record: Record, content: _Content, action: Action, other: Record, reason: str) -> Record:
    record = fresh(record)
    revision = record.revision
    before, copied_before = cells_of(revision) | {"method": revision.method_id}, copies_of(revision)
    for name, value in content.fields.items():
        setattr(revision, name, value)
    revision.readings, revision.deviation_reason, revision.signed_names = revision.typed, "", {}
    revision.authors.set([*content.authors, actor] if content.authors else [])
    revision.borrowings.all().delete()
    Photo.objects.filter(pk__in=[photo.pk for photo in content.photos]).update(record=record, revision=revision)
    changes = changes_between(before, cells_of(revision) | {"method": revision.method_id})
    recorder.log(actor, action, record, [Change(OTHER_SAMPLE, "", other.sample.number), *changes], reason)
    recalculate(actor, record, copied_before)
    record.reshaped_version = record.version + 1
    return finish(actor, record)
