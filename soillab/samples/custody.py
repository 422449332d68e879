"""From receipt to disposal: 14 TCN 124-2002."""

from collections.abc import Iterable, Sequence
from copy import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from soillab.labsite import audit, search
from soillab.labsite.access import STAFF, SUPERVISORS
from soillab.labsite.audit import Action
from soillab.labsite.models import Counter, Laboratory, User
from soillab.labsite.services import Refused, prose, service
from soillab.labsite.text import Text

from .models import Borehole, Delivery, Sample
from .services import SAMPLE_SERIES, as_stored, change_all, save_borehole, set_storage_deadline
from .signals import disposing

DELIVERY_SERIES = "PN"  # phiếu nhận
RECEIVED = Action("sample.received", Text("Received"))
DISPOSED = Action("sample.disposed", Text("Disposed of"))
RESTORED = Action("sample.restored", Text("Disposal undone"))

CARD = ("depth_to", "type", "description", "sampled_by", "survey_unit", "sampled_on", "received_on")
CARD_AND_STATE = (*CARD, "condition", "wrapping_torn", "keeping", "shelf")

Faults = dict[int, dict[str, str]]
"""What is wrong with each faulty row, by the row's index and then by field."""


class BadRows(Refused):
    def __init__(self, faults: Faults) -> None:
        super().__init__(Text("Nothing was saved. Correct the marked cells. Rows to correct: {n}.", n=len(faults)))
        self.faults = faults


class AlreadyReceived(Refused):
    def __init__(self, delivery: Delivery) -> None:
        super().__init__(Text("These samples are already on receipt {number}. Nothing was added.", number=delivery))
        self.delivery = delivery


@service(STAFF)
def receive(actor: User, delivery: Delivery, samples: Sequence[Sample]) -> Delivery:
    """All the new samples, or none. Each one's `borehole` is unsaved: it is found by its name, or else created."""
    if not samples:
        raise Refused(Text("Type or paste at least one sample."))
    for sample in samples:
        sample.project, sample.received_on = delivery.project, delivery.received_on
    if earlier := _received_before(delivery, samples):
        raise AlreadyReceived(earlier)
    if faults := faults_of(delivery, dict(enumerate(samples))):
        raise BadRows(faults)
    [delivery.number] = Counter.take(DELIVERY_SERIES)
    delivery.received_by = actor
    audit.save(actor, delivery)
    laboratory = Laboratory.current()
    boreholes = {borehole.name.casefold(): borehole for borehole in delivery.project.boreholes.all()}
    for sample, number in zip(samples, Counter.take(SAMPLE_SERIES, len(samples)), strict=True):
        name = sample.borehole.name.casefold()
        boreholes[name] = boreholes.get(name) or save_borehole(actor, copy(sample.borehole))
        sample.number, sample.delivery, sample.borehole = number, delivery, boreholes[name]
        set_storage_deadline(sample, laboratory)
    Sample.objects.bulk_create(samples)
    audit.log_many(actor, RECEIVED, [(sample, audit.differences(None, sample)) for sample in samples])
    search.index(samples)
    return delivery


def faults_of(delivery: Delivery, rows: dict[int, Sample]) -> Faults:
    known = _known_samples(delivery)
    first_rows: dict[tuple[object, ...], int] = {}
    faults: Faults = {}
    for index, sample in rows.items():
        sample.project, sample.received_on = delivery.project, delivery.received_on
        found = _invalid_fields(sample)
        identity = _identity(sample)
        if other := known.get(identity):
            found["field_number"] = str(Text("This sample is already registered, as {number}.", number=other))
        elif (first := first_rows.setdefault(identity, index)) != index:
            found["field_number"] = str(Text("This is the same sample as in row {row}.", row=first + 1))
        if found:
            faults[index] = found
    return faults


def _invalid_fields(sample: Sample) -> dict[str, str]:
    try:
        sample.full_clean(["number", "project", "borehole"], validate_unique=False, validate_constraints=False)
    except ValidationError as error:
        return {name: " ".join(messages) for name, messages in error.message_dict.items()}
    return {}


def _identity(sample: Sample) -> tuple[object, ...]:
    borehole: Borehole = sample.borehole
    return borehole.name.casefold(), sample.field_number.casefold(), sample.depth_from


def _known_samples(delivery: Delivery) -> dict[tuple[object, ...], Sample]:
    return {_identity(sample): sample for sample in delivery.project.samples.select_related("borehole")}


def _received_before(delivery: Delivery, samples: Sequence[Sample]) -> Delivery | None:
    """The delivery that holds just these samples, if the form was sent twice."""

    def contents(of: Iterable[Sample]) -> set[tuple[object, ...]]:
        return {(*_identity(sample), *(getattr(sample, name) for name in CARD_AND_STATE)) for sample in of}

    first = _known_samples(delivery).get(_identity(samples[0]))
    earlier = first.delivery if first else None
    return earlier if earlier and contents(earlier.samples.select_related("borehole")) == contents(samples) else None


@service(STAFF)
def shelve(actor: User, samples: Iterable[Sample], *, shelf: str | None = None, reserve: str | None = None) -> None:
    """Record where samples are, and what is kept of them. What is None stays as it is."""
    samples = _in_store(samples)
    values = {name: value for name, value in (("shelf", shelf), ("reserve", reserve)) if value is not None}
    Sample(**values).clean_fields(exclude={field.name for field in Sample._meta.fields} - values.keys())
    change_all(actor, samples, audit.CHANGED, **values)


@service(STAFF)
def dispose(actor: User, samples: Iterable[Sample], day: date, note: str = "") -> None:
    """All or none. A sample that is already gone keeps its date."""
    samples = [sample for sample in as_stored(samples) if not sample.disposed_on]
    if day > timezone.localdate():
        raise Refused(Text("This date is in the future."))
    if early := [sample for sample in samples if day < sample.received_on]:
        raise Refused(Text("These samples were received after that day: {samples}.", samples=early))
    disposing.send(Sample, samples=samples, day=day)
    change_all(actor, samples, DISPOSED, prose(note), disposed_on=day)


@service(SUPERVISORS)
def undo_disposal(actor: User, sample: Sample) -> None:
    change_all(actor, as_stored([sample]), RESTORED, disposed_on=None)


def _in_store(samples: Iterable[Sample]) -> list[Sample]:
    stored = as_stored(samples)
    if gone := [sample for sample in stored if sample.disposed_on]:
        raise Refused(Text("Sample {sample} has been disposed of.", sample=gone[0]))
    return stored
