"""The steps that the record services share."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.dispatch import Signal

from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, Stale
from labsite.text import Text
from tests_app.models import Borrowing, ItemUse, Record, Revision, State
from tests_app.sheets import offers, pairs, paths
from tests_app.sheets.assessment import Assessment, assess
from tests_app.sheets.paths import TESTED_ON

COPIED = Action("record.copied", Text("Copied from the register and settings"))
COMPARED = Action("record.compared", Text("Compared again with the parallel test"))

record_changed = Signal()
"""Sent inside the write, with the saved `record`, when something that its reviewer would weigh has changed."""

record_voided = Signal()
"""Sent inside the write, with the `actor`, the saved `record` and the `reason`. Its `approved` is already None."""

copies_flagged = Signal()
"""Sent inside the write, when copies of calibrations were flagged as superseded, or their flags dismissed."""


def with_sheet(records: QuerySet[Record]) -> QuerySet[Record]:
    return records.select_related("current", "sample")


def fresh(record: Record, version: int | None = None) -> Record:
    """The record as stored now. Give the version that the user saw, if the action rests on it."""
    record = with_sheet(Record.objects.all()).get(pk=record.pk)
    if version is not None and version != record.version:
        raise Stale(Text("{record} has changed since you opened it. Look at it again.", record=record))
    return record


def require_editable(record: Record) -> None:
    if not record.editable:
        raise Refused(Text("This sheet is locked: its state is “{state}”.", state=record.get_state_display()))


def cells_of(revision: Revision) -> dict[str, str]:
    """All that a user typed, by path."""
    return paths.flatten(revision.typed) | ({TESTED_ON: revision.tested_on.isoformat()} if revision.tested_on else {})


def changes_between(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    changes = (Change(path, old.get(path, ""), new.get(path, "")) for path in {**new, **old})
    return [change for change in changes if change.old != change.new]


def copies_of(revision: Revision) -> dict[str, str]:
    return paths.copies(revision.typed, revision.readings)


def recalculate(actor: User, record: Record, copied_before: Mapping[str, str]) -> Assessment:
    """Calculate the current revision as it stands in memory, and save it with its copies."""
    revision, assessment = record.revision, assess(record)
    revision.readings, revision.checks = assessment.readings, assessment.checks
    revision.results, revision.reported = assessment.results, assessment.reported
    revision.calculation_version = revision.method.version
    revision.save()
    _replace_uses(revision, assessment.uses)
    if copied := changes_between(copied_before, copies_of(revision)):
        recorder.log(actor, COPIED, record, copied)
    record.just_assessed = assessment
    return assessment


def finish(actor: User, record: Record) -> Record:
    record.version += 1
    record.save()
    for borrowing in Borrowing.objects.filter(source=record):
        changed = (offers.value_of(record, borrowing.sample_property) or "") != borrowing.source_value
        if changed != borrowing.source_changed:
            borrowing.source_changed = changed
            borrowing.save(update_fields=["source_changed"])
    if record.pair:
        compare_again(actor, record.pair)
    record_changed.send(Record, record=record)
    return record


def compare_again(actor: User, record: Record) -> None:
    """
    After its partner changed. An open sheet follows at once, and a submitted one when the partner is no longer being
    typed. One that is signed never does: `pairs.outdated_verdict` flags it.
    """
    record = fresh(record)
    settled = record.state == State.SUBMITTED and not (record.pair and record.pair.editable)
    if not (record.editable or settled) or pairs.verdict_holds(record):
        return
    revision = record.revision
    verdict = pairs.verdict(record, revision.results)
    revision.checks = [check for check in revision.checks if check["code"] != pairs.PAIR_DIFFERS] + verdict
    if settled and not revision.failures:
        revision.deviation_reason = ""
    revision.save()
    if settled:
        recorder.log(actor, COMPARED, record, note=" ".join(check["message"]["vi"] for check in verdict))
        finish(actor, record)


def _replace_uses(revision: Revision, uses: list[ItemUse]) -> None:
    facts = ("path", "kind_id", "key", "equipment_id", "calibration_id", "busy", "superseded")
    if list(revision.item_uses.values_list(*facts)) != [tuple(getattr(use, fact) for fact in facts) for use in uses]:
        revision.item_uses.all().delete()
        ItemUse.objects.bulk_create(uses)
