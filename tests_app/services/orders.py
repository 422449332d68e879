"""Which tests a sample has, who does them, and which of them count."""

from collections.abc import Iterable, Sequence
from datetime import date

from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Laboratory, User
from labsite.services import Refused, prose, service
from labsite.text import Text
from samples.models import Project, Sample
from tests_app.methods.core import units
from tests_app.methods.core.loads import starter_in
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Typed
from tests_app.methods.external import VALUES as OUTSIDE_VALUES
from tests_app.models import Record, Revision, State
from tests_app.scope.catalogue import catalogue
from tests_app.scope.proposals import proposed_for
from tests_app.sheets.editing import storable

from .storing import copies_of, finish, fresh, recalculate, record_changed, refresh_copies

ORDERED = Action("record.ordered", Text("Ordered"))
PAIRED = Action("record.paired", Text("Declared a parallel pair"))
CHOSEN = Action("record.chosen", Text("Chosen among repeats"))


def default_method(project: Project, test_id: str) -> Method:
    """The project's choice while it is in use, or else the first that is, by the laboratory's kind of work."""
    listed = [each for each in catalogue().values() if each.method.test.id == test_id]
    proposed = proposed_for(Laboratory.current().kind_of_work)
    listed.sort(key=lambda each: each.method.id not in proposed)
    candidates = {each.method.id: each.method for each in [each for each in listed if each.in_use] or listed}
    return candidates.get(project.default_methods.get(test_id)) or next(iter(candidates.values()))


def starting_readings(method: Method, project: Project) -> Typed:
    """The unit is typed, so that a later change of the project's never gives old readings another meaning."""
    return storable(method, starter_in(method.readings, method.starter, units.named(project.stress_unit)))


@service(SUPERVISORS)
def order_tests(
    actor: User,
    samples: Iterable[Sample],
    wanted: Sequence[Method],
    assignee: User | None = None,
    due_on: date | None = None,
) -> list[Record]:
    """A new record for each method on each sample."""
    _require_staff(assignee)
    return _order(actor, [(sample, method) for sample in samples for method in wanted], assignee, due_on)


@service(STAFF)
def retest(actor: User, record: Record) -> Record:
    """A repeat is a record of its own, so that the first result stays on file."""
    record = fresh(record)
    assignee = record.assignee if record.assignee and record.assignee.is_staff else None
    return _order(actor, [(record.sample, record.revision.method)], assignee, record.due_on)[0]


@service(STAFF)
def start_outside_values(actor: User, sample: Sample) -> Record:
    """A sheet for values measured elsewhere. It needs no soil, so the sample may be gone."""
    own = Record.objects.filter(sample=sample, test=OUTSIDE_VALUES.test.id, assignee=actor, state=State.DRAFT)
    untouched = own.filter(current__authors=None).first()
    return untouched or _order(actor, [(sample, OUTSIDE_VALUES)], actor, None)[0]


@service(SUPERVISORS)
def assign(actor: User, record: Record, assignee: User | None, due_on: date | None, reason: str = "") -> Record:
    record = fresh(record)
    if assignee != record.assignee:
        _require_staff(assignee)
    record.assignee, record.due_on = assignee, due_on
    return recorder.save(actor, record, prose(reason))


@service(STAFF)
def declare_pair(actor: User, record: Record, other: Record) -> Record:
    """Two tests of one sample, which must then agree (TCVN 4198, 4.7)."""
    record, other = fresh(record), fresh(other)
    if not record.editable or other not in possible_pairs(record):
        raise Refused(Text("A pair is two tests of one sample by one standard, of which this one is still open."))
    for one, partner in ((record, other), (other, record)):
        one.pair = partner
        recorder.log(actor, PAIRED, one)
        if one.editable:
            recalculate(actor, one, copies_of(one.revision))
        finish(actor, one)
    return record


def possible_pairs(record: Record) -> list[Record]:
    compare = record.revision.method.compare
    if compare is None or record.pair_id:
        return []
    others = Record.objects.filter(sample_id=record.sample_id, test=record.test, pair=None).select_related("current")
    others = others.exclude(pk=record.pk).live()
    return [other for other in others if other.revision.method.compare is compare]


@service(SUPERVISORS)
def choose(actor: User, record: Record) -> Record:
    """Of a test that was repeated, make this the one that counts."""
    record = fresh(record)
    if record.approved is None:
        raise Refused(Text("Only an approved test can be the one that counts."))
    for each in Record.objects.filter(sample_id=record.sample_id, test=record.test).select_related(
        "approved", "current"
    ):
        if each.approved and each.approved.sample_properties().isdisjoint(record.approved.sample_properties()):
            continue  # it gives other properties, so it is no repeat of this one
        if len({each.revision.method.part, record.revision.method.part} - {""}) > 1:
            continue  # nor is a test of another part of the soil
        if each.chosen != (each == record):
            each.chosen = each == record
            each.save(update_fields=["chosen"])
            recorder.log(actor, CHOSEN, each, [Change("chosen", *(("", "true") if each.chosen else ("true", "")))])
    refresh_copies(actor, fresh(record))
    record_changed.send(Record, record=record)
    return fresh(record)


def _require_staff(assignee: User | None) -> None:
    if assignee and not assignee.is_staff:
        raise Refused(Text("Tests can be assigned only to active staff."))


def _order(
    actor: User, orders: list[tuple[Sample, Method]], assignee: User | None, due_on: date | None
) -> list[Record]:
    if gone := [sample.number for sample, method in orders if sample.disposed_on and method is not OUTSIDE_VALUES]:
        raise Refused(Text("Sample {sample} has been disposed of.", sample=gone[0]))
    if voided := Sample.with_voided.filter(pk__in={sample.pk for sample, _ in orders}).exclude(voided_at=None).first():
        raise Refused(Text("Sample {sample} has been voided.", sample=voided))
    records = Record.objects.bulk_create(
        Record(project_id=sample.project_id, sample=sample, test=method.test.id, assignee=assignee, due_on=due_on)
        for sample, method in orders
    )
    projects = Project.objects.in_bulk({sample.project_id for sample, _ in orders})
    used = {(method.id, sample.project_id): method for sample, method in orders}
    starters = {key: starting_readings(method, projects[key[1]]) for key, method in used.items()}
    revisions = Revision.objects.bulk_create(
        Revision(
            record=record,
            method_id=method.id,
            designation=method.standard,
            typed=starters[method.id, record.project_id],
            readings=starters[method.id, record.project_id],
        )
        for record, (_, method) in zip(records, orders, strict=True)
    )
    for record, revision in zip(records, revisions, strict=True):
        record.current = revision
    Record.objects.bulk_update(records, ["current"], batch_size=500)
    terms = [Change(name, "", str(value)) for name, value in (("assignee", assignee), ("due_on", due_on)) if value]
    recorder.log_many(
        actor, ORDERED, [(record, [Change("method", "", record.revision.method_id), *terms]) for record in records]
    )
    return records
