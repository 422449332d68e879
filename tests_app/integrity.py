"""An approved revision never changes: the guards that refuse it, and the checks that would notice."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.db.models import Exists, OuterRef

from labsite.bulk import batches
from labsite.models import Event
from labsite.operations import triggers
from labsite.operations.verifying import check, logged_value
from labsite.text import Text

from .models import Adoption, Record, Revision, ScopeEntry, State
from .services.scope import ADOPTED
from .services.voiding import REINSTATED, VOIDED
from .services.workflow import FINGERPRINT, TRANSITIONS
from .sheets import paths
from .sheets.assessment import replay

REFUSAL = "An approved revision cannot be changed"
OF_APPROVED = f"EXISTS (SELECT 1 FROM {Revision._meta.db_table} WHERE id = {{row}}.revision_id AND approved_at NOTNULL)"
NOISE = 1e-6  # fitted results differ in their last digits between processors and versions of SciPy

triggers.register(triggers.Guard(Revision, REFUSAL, "{row}.approved_at NOTNULL"))
triggers.register(triggers.Guard(Revision.authors.through, REFUSAL, OF_APPROVED, is_part=True))
triggers.register(triggers.Guard(Adoption, "An adoption cannot be changed"))


@check
def approved_revisions_stand() -> Iterator[Text]:
    action = TRANSITIONS["approve"].logged_as.code
    approvals = Event.objects.filter(subject_type=Record._meta.label_lower, action=action)
    voidings = Event.objects.filter(subject_type=Record._meta.label_lower, action__in=[VOIDED.code, REINSTATED.code])
    for records in batches(Record.objects.select_related("sample").iterator()):
        keys = [record.pk for record in records]
        logged, approved = defaultdict(list), defaultdict(list)
        for event in approvals.filter(subject_id__in=keys):
            logged[event.subject_id].append(event)
        for revision in Revision.objects.filter(record__in=keys).exclude(approved_at=None).prefetch_related("authors"):
            approved[revision.record_id].append(revision)
        last_word = dict(voidings.filter(subject_id__in=keys).values_list("subject_id", "action"))
        for record in records:
            voided = last_word.get(record.pk) == VOIDED.code
            for fault in _faults_of(record, approved[record.pk], logged[record.pk], voided=voided):
                yield Text("{subject}: {fault}", subject=f"{record.sample} · {record.test} #{record.pk}", fault=fault)
    for event in approvals.exclude(Exists(Record.objects.filter(pk=OuterRef("subject_id")))).iterator():
        yield _gone(event)


@check
def adoptions_stand() -> Iterator[Text]:
    events = Event.objects.filter(subject_type=ScopeEntry._meta.label_lower, action=ADOPTED.code)
    logged = defaultdict(list)
    for event in events:
        logged[event.subject_id].append(logged_value(event, FINGERPRINT))
    for entry in ScopeEntry.objects.prefetch_related("adoptions"):
        adoptions = list(entry.adoptions.all())
        as_logged = [each.fingerprint() for each in adoptions] == logged.pop(entry.pk, [])
        if not as_logged or entry.adoption_id != (adoptions[-1].pk if adoptions else None):
            yield Text("The adoptions of {method} differ from those in the history.", method=entry.method_id)
    if logged:
        yield Text("The history holds an adoption of a method that is gone.")


def _faults_of(record: Record, revisions: list[Revision], approvals: list[Event], *, voided: bool) -> Iterator[Text]:
    if voided != (record.state == State.VOIDED):
        yield Text("The history disagrees on whether this test is voided.")
    if record.approved_id != (revisions[-1].pk if revisions and not voided else None):
        yield Text("The revision in force is not the one last approved.")
    for revision, approval in zip_longest(revisions, approvals):
        if revision is None:
            yield _gone(approval)
            continue
        if approval is None:
            yield Text("The history holds no approval of revision {number}.", number=revision.number)
        elif logged_value(approval, FINGERPRINT) != revision.fingerprint():
            yield Text("Revision {number} differs from what was approved.", number=revision.number)
        try:
            yield from _miscalculations(revision)
        except Exception as error:  # one ruined row must not hide the faults of the others
            yield Text("Revision {number} cannot be calculated: {cause}", number=revision.number, cause=repr(error))


def _miscalculations(revision: Revision) -> Iterator[Text]:
    """With the fingerprint, this covers what it leaves out: the typed cells, and the unrounded results."""
    if not paths.flatten(revision.typed).items() <= paths.flatten(revision.readings).items():
        yield Text("Revision {number} shows other readings than it calculates from.", number=revision.number)
    assessment = replay(revision)
    if assessment.problems or not assessment.agrees_with_stored or not _close(revision.results, assessment.results):
        yield Text(
            "Revision {number} no longer calculates to its stored results (calculation version {then}, now {now}).",
            number=revision.number,
            then=revision.calculation_version,
            now=revision.method.version,
        )


def _close(stored: Any, worked: Any) -> bool:
    """A later version may work out more results than were stored."""
    if isinstance(stored, dict) and isinstance(worked, dict):
        return all(_close(value, worked.get(name)) for name, value in stored.items())
    if isinstance(stored, list) and isinstance(worked, list):
        return len(stored) == len(worked) and all(map(_close, stored, worked))
    if isinstance(stored, int | float) and isinstance(worked, int | float):
        return math.isclose(stored, worked, rel_tol=NOISE, abs_tol=NOISE**2)
    return bool(stored == worked)


def _gone(approval: Event) -> Text:
    return Text("Entry {position} of the history approved a revision that is gone.", position=approval.position)
