"""From receipt to disposal: 14 TCN 124-2002."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from labsite import bulk, search
from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import Counter, Laboratory, User
from labsite.services import Refused, prose, service
from labsite.text import Text, name_key

from .layering import place_in_layers
from .models import Delivery, Project, Sample
from .models.samples import Identity
from .services import (
    SAMPLE_SERIES,
    as_stored,
    change_all,
    correct_cards,
    given_reason,
    require_current,
    require_not_voided,
    save_borehole,
    set_storage_deadline,
)
from .signals import disposing, sample_changed

DELIVERY_SERIES = "PN"  # phiếu nhận
RECEIVED = Action("sample.received", Text("Received"))
DISPOSED = Action("sample.disposed", Text("Disposed of"))
RESTORED = Action("sample.restored", Text("Disposal undone"))

CARD = (
    *("depth_to", "type", "description", "borrow_pit", "sampled_by", "survey_unit", "sampled_on"),
    *("received_on", "condition", "wrapping_torn", "keeping", "shelf"),
)
"""What a delivery says of a sample, beside which sample it is."""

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
def receive(actor: User, delivery: Delivery, samples: Sequence[Sample] | Mapping[int, Sample]) -> Delivery:
    """
    All the samples, or none. They are unsaved, and may be keyed by the rows that faults should name. Each one's
    `borehole` is found by its name, or else created. One that the project awaits keeps its number and takes this card.
    """
    rows = dict(samples.items() if isinstance(samples, Mapping) else enumerate(samples))
    if not rows:
        raise Refused(Text("Type or paste at least one sample."))
    require_current(delivery.project)
    known = registered(delivery.project, rows.values())
    if faults := faults_of(delivery, rows, known):
        earlier = _received_before(list(rows.values()), known)
        raise AlreadyReceived(earlier) if earlier else BadRows(faults)
    [delivery.number] = Counter.take(DELIVERY_SERIES)
    delivery.received_by = actor
    recorder.save(actor, delivery)
    laboratory = Laboratory.current()
    for sample in rows.values():
        set_storage_deadline(sample, laboratory)
    awaited = {index: (known[card.identity], card) for index, card in rows.items() if card.identity in known}
    _attach(actor, delivery, awaited)
    _register(actor, delivery, [sample for index, sample in rows.items() if index not in awaited])
    return delivery


@service(STAFF)
def correct_delivery(actor: User, delivery: Delivery, reason: str, **common: object) -> Delivery:
    """Its samples take its date if that has changed, and any `common` values of their cards."""
    require_not_voided(delivery)
    reason = given_reason(reason)
    if not Delivery.objects.filter(pk=delivery.pk, received_on=delivery.received_on).exists():
        common["received_on"] = delivery.received_on
    recorder.save(actor, delivery, reason)
    correct_cards(actor, delivery.samples.all(), reason, **common)
    return delivery


def registered(project: Project, like: Iterable[Sample]) -> dict[Identity, Sample]:
    """The project's samples in the boreholes that these name."""
    names = {name_key(sample.borehole.name) for sample in like}
    boreholes = [borehole for borehole in project.boreholes.all() if name_key(borehole.name) in names]
    stored = project.samples.filter(borehole__in=boreholes).select_related("borehole", "delivery")
    return {sample.identity: sample for sample in stored}


def faults_of(delivery: Delivery, rows: Mapping[int, Sample], known: Mapping[Identity, Sample]) -> Faults:
    """Gives each sample the delivery's project and date, by which it is judged."""
    first_rows: dict[Identity, int] = {}
    faults: Faults = {}
    for index, sample in rows.items():
        sample.project, sample.received_on = delivery.project, delivery.received_on
        found = _invalid_fields(sample)
        stored = known.get(sample.identity)
        if stored and stored.delivery:
            taken = Text("Sample {sample} is already on receipt {receipt}.", sample=stored, receipt=stored.delivery)
            found["field_number"] = str(taken)
        elif stored and stored.disposed_on:
            found["field_number"] = str(Text("Sample {sample} has been disposed of.", sample=stored))
        elif (first := first_rows.setdefault(sample.identity, index)) != index:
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


def _received_before(samples: Sequence[Sample], known: Mapping[Identity, Sample]) -> Delivery | None:
    """The delivery that holds just these samples, if the form was sent twice."""

    def contents(of: Iterable[Sample]) -> set[tuple[object, ...]]:
        return {(sample.identity, *(getattr(sample, name) for name in CARD)) for sample in of}

    first = known.get(samples[0].identity)
    earlier = first.delivery if first else None
    return earlier if earlier and contents(earlier.samples.select_related("borehole")) == contents(samples) else None


def _attach(actor: User, delivery: Delivery, rows: Mapping[int, tuple[Sample, Sample]]) -> None:
    """Each row is a stored sample and its new card. Tests already done may object, as they may to any correction."""
    logged, faults = [], {}
    for index, (sample, card) in rows.items():
        before = copy(sample)
        sample.delivery = delivery
        for name in (*CARD, "storage_deadline"):
            setattr(sample, name, getattr(card, name))
        changes = recorder.differences(before, sample)
        sample.save(update_fields=[change.field for change in changes])
        logged.append((sample, changes))
        try:
            sample_changed.send(Sample, actor=actor, sample=sample, changes=changes, reason=delivery.remarks)
        except (Refused, ValidationError) as objection:
            faults[index] = {"field_number": _worded(objection)}
    if faults:
        raise BadRows(faults)
    recorder.log_many(actor, RECEIVED, logged)


def _worded(objection: Refused | ValidationError) -> str:
    if isinstance(objection, Refused):
        return str(objection)
    # The delivery screen has no field of these names beside the row, so say which of its own is meant.
    places = {"reason": Text("Remarks"), "received_on": Text("Date received")}
    return " ".join(f"{places.get(name, name)}: {' '.join(said)}" for name, said in objection.message_dict.items())


def _register(actor: User, delivery: Delivery, samples: Sequence[Sample]) -> None:
    boreholes = {name_key(borehole.name): borehole for borehole in delivery.project.boreholes.all()}
    for sample, number in zip(samples, Counter.take(SAMPLE_SERIES, len(samples)), strict=True):
        name = name_key(sample.borehole.name)
        boreholes[name] = boreholes.get(name) or save_borehole(actor, copy(sample.borehole))
        sample.number, sample.delivery, sample.borehole = number, delivery, boreholes[name]
    place_in_layers(samples)
    bulk.create(Sample, samples)
    recorder.log_many(actor, RECEIVED, [(sample, recorder.differences(None, sample)) for sample in samples])
    search.index(samples)


@service(STAFF)
def shelve(actor: User, samples: Iterable[Sample], *, shelf: str | None = None, reserve: str | None = None) -> None:
    """Record where samples are, and what is kept of them. What is None stays as it is."""
    samples = _in_store(samples)
    values = {name: value for name, value in (("shelf", shelf), ("reserve", reserve)) if value is not None}
    Sample(**values).clean_fields(exclude={field.name for field in Sample._meta.fields} - values.keys())
    change_all(actor, samples, recorder.CHANGED, **values)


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
