"""The steps that the record services share."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.dispatch import Signal

from soillab.labsite import audit
from soillab.labsite.audit import Action, Change
from soillab.labsite.models import User
from soillab.labsite.services import Stale
from soillab.labsite.text import Text
from soillab.tests_app.models import Borrowing, ItemUse, Record, Revision
from soillab.tests_app.sheets import offers, paths
from soillab.tests_app.sheets.assessment import TESTED_ON, Assessment, assess

COPIED = Action("record.copied", Text("Copied from the register and settings"))

record_changed = Signal()
"""Sent inside the write, with the saved `record`, when something that its reviewer would weigh has changed."""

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


def cells_of(revision: Revision) -> dict[str, str]:
    """All that a user typed, by path."""
    return paths.flatten(revision.typed) | ({TESTED_ON: revision.tested_on.isoformat()} if revision.tested_on else {})


def changes_between(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    changes = (Change(path, old.get(path, ""), new.get(path, "")) for path in {**new, **old})
    return [change for change in changes if change.old != change.new]


def copies_of(revision: Revision) -> dict[str, str]:
    typed = paths.flatten(revision.typed)
    return {path: text for path, text in paths.flatten(revision.readings).items() if path not in typed}


def recalculate(actor: User, record: Record, copied_before: Mapping[str, str]) -> Assessment:
    """Calculate the current revision as it stands in memory, and save it with its copies."""
    revision, assessment = record.revision, assess(record)
    revision.readings, revision.checks = assessment.readings, assessment.checks
    revision.results, revision.reported = assessment.results, assessment.reported
    revision.calculation_version = revision.method.version
    revision.save()
    _replace_uses(revision, assessment.uses)
    if copied := changes_between(copied_before, copies_of(revision)):
        audit.log(actor, COPIED, record, copied)
    return assessment


def finish(record: Record) -> Record:
    record.version += 1
    record.save()
    for borrowing in Borrowing.objects.filter(source=record):
        changed = (offers.value_of(record, borrowing.sample_property) or "") != borrowing.source_value
        if changed != borrowing.source_changed:
            borrowing.source_changed = changed
            borrowing.save(update_fields=["source_changed"])
    record_changed.send(Record, record=record)
    return record


def _replace_uses(revision: Revision, uses: list[ItemUse]) -> None:
    facts = ("path", "key", "equipment_id", "calibration_id", "busy")
    if list(revision.item_uses.values_list(*facts)) != [tuple(getattr(use, fact) for fact in facts) for use in uses]:
        revision.item_uses.all().delete()
        ItemUse.objects.bulk_create(uses)
