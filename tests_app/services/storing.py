"""The steps that the record services share."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.dispatch import Signal

from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, Stale
from labsite.text import Text
from tests_app.methods.core.rules import NAME as RULES
from tests_app.methods.twins import designated
from tests_app.models import Borrowing, ItemUse, Record, Revision, State
from tests_app.sheets import borrowed, offers, pairs, paths
from tests_app.sheets.assessment import Assessment, assess
from tests_app.sheets.editing import storable
from tests_app.sheets.paths import TESTED_ON

COPIED = Action("record.copied", Text("Copied from the register, other tests and settings"))
COMPARED = Action("record.compared", Text("Compared again with the parallel test"))
ADOPTION = "adoption"

record_changed = Signal()
"""Sent inside the write, with the saved `record`, when something that its reviewer would weigh has changed."""

record_voided = Signal()
"""Sent inside the write, with the `actor`, the saved `record` and the `reason`. Its `approved` is already None."""

copies_changed = Signal()
"""Sent inside the write, with the `record`, when a signed sheet's copy turns stale, is kept, or is right again."""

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
    """The history names the adoption, and not each of its rules."""
    copies = paths.copies(revision.typed, {name: each for name, each in revision.readings.items() if name != RULES})
    return copies | ({ADOPTION: str(revision.adoption)} if revision.adoption_id else {})


def recalculate(actor: User, record: Record, copied_before: Mapping[str, str]) -> Assessment:
    """Calculate the current revision as it stands in memory, and save it with its copies."""
    copied_before = {**copied_before, **_release_outdated(record)}
    revision, assessment = record.revision, assess(record)
    revision.copy_terms(assessment.adoption)
    revision.readings, revision.checks = assessment.readings, assessment.checks
    revision.results, revision.reported = assessment.results, assessment.reported
    revision.calculation_version = revision.method.version
    revision.save()
    _replace_uses(revision, assessment.uses)
    _replace_copies(revision, assessment.borrowed)
    if copied := changes_between(copied_before, copies_of(revision)):
        recorder.log(actor, COPIED, record, copied)
    record.just_assessed = assessment
    return assessment


def finish(actor: User, record: Record) -> Record:
    record.version += 1
    record.save()
    refresh_copies(actor, record)
    if record.pair:
        compare_again(actor, record.pair)
    record_changed.send(Record, record=record)
    return record


def refresh_copies(actor: User, changed: Record) -> None:
    """After any test of a sample changed: its open sheets follow their sources, and the signed ones are flagged."""
    of_sample = Record.objects.filter(sample_id=changed.sample_id).live()
    begun = of_sample.exclude(current__tested_on=None).values_list("pk", "current__method_id")
    takers = {key for key, method_id in begun if borrowed.takes_offers(designated(method_id, "").readings)}
    if changed.just_assessed and changed.editable and not changed.approved_id:
        takers.discard(changed.pk)  # it has only now taken its copies
    if not takers:
        return
    records = [*with_sheet(of_sample.exclude(pk=changed.pk)), changed]
    with_others = [(each, [other for other in records if other != each]) for each in records if each.pk in takers]
    for _ in with_others:  # one may be the source of another
        if not [each for each, others in with_others if each.editable and _follow(actor, each, others)]:
            break
    for record, others in with_others:
        if _flag_copies(record, others):
            copies_changed.send(Record, record=record)


def _follow(actor: User, record: Record, others: list[Record]) -> bool:
    """As with the register, this makes no new version, unless it changes what a page shows as typed."""
    revision = record.revision
    held = list(revision.borrowings.all())
    same = [each.pk for each in held] == sorted(each.pk or 0 for each in borrowed.copies_for(record, others).values())
    if same and not any(each.outdated for each in borrowed.compare(record, held, others)):
        return False
    typed = revision.typed
    recalculate(actor, record, copies_of(revision))
    if revision.typed != typed:
        record.version += 1
        record.save(update_fields=["version"])
    return True


def _release_outdated(record: Record) -> dict[str, str]:
    """A copy that was asked for is among the typed cells. Emptied, its cell follows the source like any other."""
    revision = record.revision
    if record.in_review or not borrowed.takes_offers(revision.method.readings):
        return {}
    asked_for = [each for each in revision.borrowings.all() if paths.value_at(revision.typed, each.path) == each.value]
    compared = borrowed.compare(record, asked_for, offers.siblings(record)) if asked_for else []
    released = {each.copy.path: each.copy.value for each in compared if each.outdated}
    if released:
        revision.typed = storable(revision.method, paths.with_values(revision.typed, dict.fromkeys(released)))
    return released


def _flag_copies(record: Record, others: list[Record]) -> bool:
    """Whether any flag turned."""
    signed = {record.approved, None if record.editable else record.revision}
    turned = False
    for each in (each for revision in signed if revision for each in borrowed.as_signed(record, revision, others)):
        copy = each.copy
        if copy.source_changed != each.outdated or (copy.kept_reason and each.now == copy.value):
            copy.source_changed, turned = each.outdated, True
            if each.now == copy.value:
                copy.source_value, copy.kept_reason = copy.value, ""
            copy.save()
    return turned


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


def _replace_copies(revision: Revision, copies: Mapping[str, Borrowing]) -> None:
    revision.borrowings.exclude(pk__in=[each.pk for each in copies.values() if each.pk]).delete()
    Borrowing.objects.bulk_create(each for each in copies.values() if not each.pk)
