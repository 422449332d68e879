"""Writes to clients, projects and samples. Each `save_` takes a new or changed instance."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.dispatch import receiver

from labsite import bulk
from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.models import Client, Counter, Laboratory, User
from labsite.services import Refused, prose, service
from labsite.signals import store_changed
from labsite.text import Text, name_key

from . import storage
from .models import Borehole, Layer, Project, Sample
from .signals import sample_changed

SAMPLE_SERIES = "M"  # mẫu


@service(SUPERVISORS)
def save_client(actor: User, client: Client) -> Client:
    return recorder.save(actor, client)


@service(SUPERVISORS)
def save_project(actor: User, project: Project) -> Project:
    if project.pk and Sample.objects.filter(project=project).exclude(project__client=project.client_id).exists():
        message = Text("A project that has samples cannot move to another client, who would then see its reports.")
        raise ValidationError({"client": str(message)})
    return recorder.save(actor, project)


@service(STAFF)
def save_borehole(actor: User, borehole: Borehole) -> Borehole:
    _require_own_name(borehole, borehole.project.boreholes.all())
    named_otherwise = Sample.objects.filter(borehole=borehole.pk).exclude(borehole__name=borehole.name)
    if borehole.pk and not actor.supervises and named_otherwise.exists():
        raise ValidationError({"name": str(Text("Only a supervisor can rename a borehole that has samples."))})
    return recorder.save(actor, borehole)


@service(SUPERVISORS)
def save_layer(actor: User, layer: Layer) -> Layer:
    _require_own_name(layer, layer.project.layers.all())
    return recorder.save(actor, layer)


@service(SUPERVISORS)
def remove_unused(actor: User, part: Borehole | Layer) -> None:
    if part.samples.exists():
        raise Refused(Text("“{name}” has samples, so it cannot be removed.", name=part.name))
    recorder.log(actor, recorder.DELETED, part, [recorder.Change("name", part.name, "")])
    part.delete()


@service(STAFF)
def save_sample(actor: User, sample: Sample, reason: str = "") -> Sample:
    """A change to what approved tests print needs a supervisor, and a `reason`."""
    sample.full_clean(exclude=["number", "storage_deadline"])
    _require_own_identity(sample)
    stored = Sample.objects.filter(pk=sample.pk).first() if sample.pk else None
    if stored is None:
        [sample.number] = Counter.take(SAMPLE_SERIES)
    elif stored.project_id != sample.project_id:
        raise Refused(Text("A sample cannot move to another project."))
    if stored is None or (stored.sampled_on, stored.keeping) != (sample.sampled_on, sample.keeping):
        set_storage_deadline(sample, Laboratory.current())
    reason = prose(reason)
    recorder.save(actor, sample, reason)
    if stored and (changes := recorder.differences(stored, sample)):
        sample_changed.send(Sample, actor=actor, sample=sample, changes=changes, reason=reason)
    return sample


@service(SUPERVISORS)
def put_in_layer(actor: User, samples: Iterable[Sample], layer: Layer | None) -> None:
    samples = as_stored(samples)
    if layer and any(sample.project_id != layer.project_id for sample in samples):
        raise Refused(Text("This belongs to another project."))
    change_all(actor, samples, recorder.CHANGED, layer=layer)


def set_storage_deadline(sample: Sample, laboratory: Laboratory) -> None:
    sample.storage_deadline = sample.sampled_on and storage.deadline(
        sample.sampled_on, sample.keeping, controlled_store=laboratory.controlled_store
    )


@receiver(store_changed)
def recalculate_deadlines(laboratory: Laboratory, **signal: Any) -> None:
    """The deadline follows from the card and the setting, whose change the history already holds."""
    kept = Sample.objects.filter(disposed_on=None, sampled_on__isnull=False).order_by()
    alike: defaultdict[date, list[int]] = defaultdict(list)
    for pk, sampled_on, keeping in kept.values_list("pk", "sampled_on", "keeping"):
        assert sampled_on
        alike[storage.deadline(sampled_on, keeping, controlled_store=laboratory.controlled_store)].append(pk)
    for deadline, ids in alike.items():
        for batch in bulk.batches(ids):
            Sample.objects.filter(pk__in=batch).update(storage_deadline=deadline)


def as_stored(samples: Iterable[Sample]) -> list[Sample]:
    return list(Sample.objects.filter(pk__in=[sample.pk for sample in samples]).select_related("layer"))


def change_all(
    actor: User, samples: Sequence[Sample], action: recorder.Action, note: str = "", **values: object
) -> None:
    """Give samples the same values, on which no check of a test rests. Call it inside a service."""
    logged = []
    for sample in samples:
        old = {name: getattr(sample, name) for name in values}
        changes = [
            recorder.Change(name, str(old[name] or ""), str(new or ""))
            for name, new in values.items()
            if old[name] != new
        ]
        if changes:
            for name, new in values.items():
                setattr(sample, name, new)
            sample.save(update_fields=values)  # not `update`: reports watch saves, to flag those that print the layer
            logged.append((sample, changes))
    recorder.log_many(actor, action, logged, note)


def _require_own_name(part: Borehole | Layer, siblings: QuerySet[Borehole] | QuerySet[Layer]) -> None:
    if any(other.pk != part.pk and name_key(other.name) == name_key(part.name) for other in siblings):
        raise ValidationError({"name": str(Text("This project already has “{name}”.", name=part.name))})


def _require_own_identity(sample: Sample) -> None:
    others = Sample.objects.filter(borehole=sample.borehole, depth_from=sample.depth_from).exclude(pk=sample.pk)
    if any(name_key(other.field_number) == name_key(sample.field_number) for other in others):
        raise ValidationError(str(Text("This borehole already has a sample of that number at that depth.")))
