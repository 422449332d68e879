"""Writes to clients, projects and samples. Each `save_` takes a new or changed instance."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils import timezone

from labsite import bulk
from labsite.access import STAFF, SUPERVISORS
from labsite.history import describe, describe_field, recorder
from labsite.models import Client, Counter, Laboratory, User
from labsite.services import Refused, prose, service
from labsite.signals import store_changed
from labsite.text import Text, code_key, local_number, name_key
from labsite.voiding import Voidable

from . import storage
from .layering import checked_ranges, follow_layer_ranges, layer_among
from .models import Borehole, Layer, LayerRange, Project, Sample
from .signals import archiving, layers_changed, project_moved, ranges_changed, sample_changed

SAMPLE_SERIES = "M"  # mẫu
PROPOSED_NAMES = {"buildings": ("tcvn9362", "tcvn5747"), "roads": ("tcvn5747", "aashto")}
ARCHIVED = recorder.Action("project.archived", Text("Archived"))
REOPENED = recorder.Action("project.reopened", Text("Taken out of the archive"))


@service(SUPERVISORS)
def save_client(actor: User, client: Client) -> Client:
    if _is_new_name(client, "name") and (twin := _twin(client, "name")):
        raise ValidationError({"name": str(Text("There is already a client “{name}”.", name=twin))})
    return recorder.save(actor, client)


def new_project() -> Project:
    """Unsaved, with the soil names that suit the laboratory's kind of work. The first of them leads."""
    project = Project()
    if systems := PROPOSED_NAMES.get(Laboratory.current().kind_of_work):
        project.leading_names = systems[0]
        for system in (*Project.Names.values, "ip"):
            setattr(project, f"names_by_{system}", system in systems)
    return project


@service(SUPERVISORS)
def save_project(actor: User, project: Project) -> Project:
    if project.pk:
        require_not_voided(project)
        project.refresh_from_db(fields=["archived_on"])  # it has services of its own
        if Sample.with_voided.filter(project=project).exclude(project__client=project.client_id).exists():
            message = Text("A project that has samples cannot move to another client, who would then see its reports.")
            advice = Text("While nothing is issued, use “Move to another client”.")
            raise ValidationError({"client": f"{message} {advice}"})
        if Project.with_voided.filter(pk=project.pk).exclude(client=project.client_id).exists():
            project_moved.send(Project, actor=actor, project=project, reason="")  # its samples may have left reports
    if _is_new_name(project, "code"):
        require_own_code(project)
    return recorder.save(actor, project)


@service(SUPERVISORS)
def archive(actor: User, project: Project, reason: str = "") -> None:
    """Out of the daily lists. Its pages still open, and its client keeps its reports."""
    require_not_voided(project)
    if Project.objects.active().filter(pk=project.pk).update(archived_on=timezone.localdate()):
        archiving.send(Project, actor=actor, project=project)
        recorder.log(actor, ARCHIVED, project, note=prose(reason))


@service(SUPERVISORS)
def reopen(actor: User, project: Project, reason: str = "") -> None:
    require_not_voided(project)
    if Project.objects.filter(pk=project.pk, archived_on__isnull=False).update(archived_on=None):
        recorder.log(actor, REOPENED, project, note=prose(reason))


@service(STAFF)
def save_borehole(actor: User, borehole: Borehole) -> Borehole:
    require_not_voided(borehole if borehole.pk else borehole.project)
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
    if Sample.with_voided.filter(**{str(part._meta.model_name): part}).exists():
        raise Refused(Text("“{name}” has samples, so it cannot be removed.", name=part.name))
    if LayerRange.objects.filter(**{str(part._meta.model_name): part}).exists():
        raise Refused(Text("“{name}” is used under “Layers by depth”, so it cannot be removed.", name=part.name))
    recorder.log(actor, recorder.DELETED, part, [recorder.Change("name", part.name, "")])
    part.delete()


@service(STAFF)
def save_sample(actor: User, sample: Sample, reason: str = "") -> Sample:
    """A change to what approved tests print needs a supervisor, and a `reason`."""
    if sample.pk:
        require_not_voided(sample)
    sample.full_clean(exclude=["number", "storage_deadline"])
    require_not_voided(sample.borehole)
    _require_own_identity(sample)
    stored = Sample.objects.filter(pk=sample.pk).first() if sample.pk else None
    if stored is None:
        require_current(sample.project)
        [sample.number] = Counter.take(SAMPLE_SERIES)
    elif stored.project_id != sample.project_id:
        raise Refused(Text("A sample cannot move to another project."))
    if stored is None or (stored.sampled_on, stored.keeping) != (sample.sampled_on, sample.keeping):
        set_storage_deadline(sample, Laboratory.current())
    follow_layer_ranges(stored, sample)
    reason = prose(reason)
    recorder.save(actor, sample, reason)
    if stored and (changes := recorder.differences(stored, sample)):
        sample_changed.send(Sample, actor=actor, sample=sample, changes=changes, reason=reason)
        if stored.layer_id != sample.layer_id:
            layers_changed.send(Sample, samples=[sample])
    return sample


@service(STAFF)
def correct_cards(actor: User, samples: Iterable[Sample], reason: str, **values: object) -> None:
    """Give every sample these values, or none of them. Each is judged as if its own card were corrected."""
    reason = given_reason(reason)
    for sample in as_stored(samples):
        if all(getattr(sample, name) == value for name, value in values.items()):
            continue
        for name, value in values.items():
            setattr(sample, name, value)
        try:
            save_sample(actor, sample, reason)
        except Refused as refusal:
            raise Refused(f"{sample}: {refusal}") from refusal
        except ValidationError as error:
            faults = error.update_error_dict({}).items()
            said = {name: f"{sample}: {' '.join(ValidationError(each).messages)}" for name, each in faults}
            raise ValidationError(said) from error


@service(SUPERVISORS)
def put_in_layer(actor: User, samples: Iterable[Sample], layer: Layer | None) -> None:
    samples = as_stored(samples)
    if layer and any(sample.project_id != layer.project_id for sample in samples):
        raise Refused(Text("This belongs to another project."))
    change_all(actor, samples, recorder.CHANGED, layer=layer)


@service(SUPERVISORS)
def set_layer_ranges(actor: User, borehole: Borehole, ranges: Iterable[LayerRange]) -> None:
    """The borehole's ranges become these, and its samples go into the layers that their middles lie in."""
    require_not_voided(borehole)
    old, new = list(borehole.layer_ranges.select_related("layer")), checked_ranges(borehole, ranges)
    change = recorder.Change("layer_ranges", "; ".join(map(str, old)), "; ".join(map(str, new)))
    if change.old != change.new:
        borehole.layer_ranges.all().delete()
        LayerRange.objects.bulk_create(new)
        recorder.log(actor, recorder.CHANGED, borehole, [change])
        ranges_changed.send(Borehole, borehole=borehole)
    moving = defaultdict(list)
    for sample in borehole.samples.select_related("layer"):
        was, now = layer_among(old, sample), layer_among(new, sample)
        # A layer that was set by hand stands, until the ranges say something new of that sample.
        if (now != was and (now or sample.layer == was)) or sample.layer is None:
            moving[now].append(sample)
    for layer, samples in moving.items():
        change_all(actor, samples, recorder.CHANGED, layer=layer)


@describe.register
def _describe_borehole(subject: Borehole, change: recorder.Change) -> recorder.Change:
    if change.field == "layer_ranges":
        return recorder.Change(str(Text("Layers by depth")), local_number(change.old), local_number(change.new))
    return describe_field(Borehole, change)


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
    batches = bulk.batches(sample.pk for sample in samples)
    return [sample for ids in batches for sample in Sample.objects.filter(pk__in=ids).select_related("layer")]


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
    if logged and "layer" in values:
        layers_changed.send(Sample, samples=[sample for sample, _changes in logged])


def given_reason(reason: str) -> str:
    if not (reason := prose(reason)):
        raise ValidationError({"reason": str(Text("Give a reason."))})
    return reason


def require_not_voided(row: Voidable) -> None:
    """As it is stored now: someone may have voided it since it was read."""
    if type(row)._base_manager.filter(pk=row.pk, voided_at__isnull=False).exists():
        raise Refused(Text("“{name}” is voided. Restore it first.", name=row))


def require_current(project: Project) -> None:
    """Only a project that is in the daily lists takes new samples."""
    require_not_voided(project)
    if not Project.objects.active().filter(pk=project.pk).exists():
        raise Refused(Text("The project {code} is archived. A supervisor can reopen it.", code=project.code))


def require_own_code(project: Project) -> None:
    if twin := _twin(project, "code"):
        raise ValidationError({"code": str(Text("There is already a project with the code “{code}”.", code=twin))})


def _is_new_name(row: Client | Project, field: str) -> bool:
    """Release 1.0 let in names that differ only in case or spacing. Such twins can still be edited."""
    before = type(row)._base_manager.filter(pk=row.pk).values_list(field, flat=True).first()
    return before != getattr(row, field)


def _twin(row: Client | Project, field: str) -> str | None:
    names = type(row).objects.exclude(pk=row.pk).order_by().values_list(field, flat=True)
    wanted = code_key(getattr(row, field))
    return next((name for name in names if code_key(name) == wanted), None)


def _require_own_name(part: Borehole | Layer, siblings: QuerySet[Borehole] | QuerySet[Layer]) -> None:
    if any(other.pk != part.pk and name_key(other.name) == name_key(part.name) for other in siblings):
        raise ValidationError({"name": str(Text("This project already has “{name}”.", name=part.name))})


def _require_own_identity(sample: Sample) -> None:
    others = Sample.objects.filter(borehole=sample.borehole, depth_from=sample.depth_from).exclude(pk=sample.pk)
    if any(name_key(other.field_number) == name_key(sample.field_number) for other in others):
        raise ValidationError(str(Text("This borehole already has a sample of that number at that depth.")))
