"""What a sample's tests allow to be done to the sample."""

from datetime import date, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F
from django.dispatch import receiver

from labsite.bulk import batches
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused
from labsite.text import Text
from samples.models import Project, Sample
from samples.signals import archiving, disposing, sample_changed, samples_moved, samples_restored, samples_voided
from tests_app.models import Record, State
from tests_app.models.records import EDITABLE, IN_REVIEW
from tests_app.services import voiding
from tests_app.services.storing import copies_of, finish, recalculate, with_sheet
from tests_app.sheets.assessment import storage_checks_hold

CARD_CORRECTED = Action("record.sample_corrected", Text("Sample card corrected"))
SAMPLE_MOVED = Action("record.sample_moved", Text("Moved with its sample to another project"))

NOT_ON_RESULT_SHEETS = {"layer", "shelf", "reserve", "disposed_on", "keeping", "storage_deadline", "delivery"}
JUDGED_BY_CHECKS = {"type", "wrapping_torn", "storage_deadline", "received_on"}
MOST_NAMED = 10


@receiver(disposing)
def refuse_while_tests_are_open(samples: list[Sample], day: date, **signal: Any) -> None:
    records = Record.objects.filter(sample__in=samples).live().order_by("sample__number")
    numbers = records.values_list("sample__number", flat=True).distinct()
    if waiting := list(numbers.filter(state__in=(*EDITABLE, *IN_REVIEW))[:MOST_NAMED]):
        raise Refused(Text("Nothing was disposed of. Approve or cancel the open tests of: {samples}.", samples=waiting))
    if later := list(numbers.filter(current__tested_on__gt=day)[:MOST_NAMED]):
        raise Refused(Text("These samples were tested after that day: {samples}.", samples=later))


@receiver(archiving)
def refuse_to_archive_open_tests(project: Project, **signal: Any) -> None:
    waiting = project.records.filter(state__in=(*EDITABLE, *IN_REVIEW)).order_by("sample__number")
    if numbers := list(waiting.values_list("sample__number", flat=True).distinct()[:MOST_NAMED]):
        raise Refused(Text("First approve or cancel the open tests of: {samples}.", samples=numbers))


@receiver(samples_voided)
def void_their_tests(actor: User, samples: list[Sample], reason: str, **signal: Any) -> None:
    for some in batches(samples):
        voiding.void_with_samples(actor, list(with_sheet(Record.objects.filter(sample__in=some).live())), reason)


@receiver(samples_restored)
def reinstate_their_tests(actor: User, samples: list[Sample], voided_at: datetime, reason: str, **signal: Any) -> None:
    """A test that had been voided by itself, earlier, stays so."""
    for some in batches(samples):
        records = Record.objects.filter(sample__in=some, state=State.VOIDED, state_since__gte=voided_at)
        voiding.reinstate_with_samples(actor, list(with_sheet(records)), reason)


@receiver(samples_moved)
def move_their_tests(
    actor: User, samples: list[Sample], source: Project, target: Project, reason: str, **signal: Any
) -> None:
    change = Change("project", source.code, target.code)
    for some in batches(samples):
        records = Record.objects.filter(sample__in=some)
        records.update(project=target, version=F("version") + 1)
        recorder.log_many(actor, SAMPLE_MOVED, [(record, [change]) for record in records], reason)


@receiver(sample_changed)
def follow_the_card(actor: User, sample: Sample, changes: list[Change], reason: str, **signal: Any) -> None:
    changed = {change.field for change in changes}
    records = list(with_sheet(sample.records.live()))
    if changed & JUDGED_BY_CHECKS:
        for record in records:
            _judge_again(actor, record)
    approved = [record for record in records if record.approved_id]
    if approved and changed - NOT_ON_RESULT_SHEETS:
        if not actor.supervises:
            raise Refused(Text("A test of this sample is approved, so only a supervisor can correct its card."))
        if not reason:
            raise ValidationError({"reason": str(Text("A test of this sample is approved. Give a reason."))})
        recorder.log_many(actor, CARD_CORRECTED, [(record, []) for record in approved], reason)


def _judge_again(actor: User, record: Record) -> None:
    """An open sheet follows the card. One that is signed must not come to say what its signers never saw."""
    revision = record.revision
    if revision.tested_on is None:
        return
    if revision.tested_on < record.sample.received_on:
        message = Text("{test} was done before this day.", test=record.test_name)
        raise ValidationError({"received_on": str(message)})
    if storage_checks_hold(record.sample, revision):
        return
    if not record.editable:
        raise Refused(
            Text(
                "This changes the storage checks of “{test}”. First return that sheet or open an amendment.",
                test=record.test_name,
            )
        )
    recalculate(actor, record, copies_of(revision))
    finish(actor, record)
