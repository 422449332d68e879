"""Striking out what was registered by mistake, and bringing it back. Nothing is deleted."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from labsite import bulk
from labsite.access import SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import User
from labsite.services import Refused, service
from labsite.text import Text, name_key

from .models import Borehole, Delivery, Project, Sample, SampleImport
from .services import given_reason, require_own_code
from .signals import samples_restored, samples_voided

VOIDED = Action("voided", Text("Voided"))
UNVOIDED = Action("voiding_undone", Text("Voiding undone"))

Entry = Sample | Borehole | Delivery | SampleImport | Project
"""What can be voided or moved, together with the samples in it."""

_LOOKUPS = {Sample: "pk", Borehole: "borehole", Delivery: "delivery", SampleImport: "imported_with", Project: "project"}


def samples_in(entry: Entry) -> QuerySet[Sample]:
    """The voided ones too."""
    return Sample.with_voided.filter(**{_LOOKUPS[type(entry)]: entry.pk}).select_related("borehole")


def stored(entry: Entry) -> Any:
    return type(entry).with_voided.get(pk=entry.pk)


def owner_of(entry: Entry) -> Project:
    return entry if isinstance(entry, Project) else entry.project


@service(SUPERVISORS)
def void(actor: User, entries: Iterable[Entry], reason: str) -> None:
    """Each entry with all that is in it. One that is already voided keeps its own reason."""
    reason, now = given_reason(reason), timezone.now()
    for entry in map(stored, entries):
        if not entry.voided:
            samples = list(samples_in(entry).filter(voided_at=None))
            _mark(actor, samples, now, reason)
            if not isinstance(entry, Sample):
                _mark(actor, [entry, *_emptied_parts(entry)], now, reason)
            samples_voided.send(Sample, actor=actor, samples=samples, project=owner_of(entry), reason=reason)


@service(SUPERVISORS)
def restore(actor: User, entry: Entry, reason: str) -> None:
    """The entry, what was voided with it, and whatever its samples belong to."""
    reason, entry = given_reason(reason), stored(entry)
    if (moment := entry.voided_at) is None:
        return
    project = owner_of(entry)
    if isinstance(entry, Project):
        require_own_code(entry)
    elif project.voided:
        raise Refused(Text("The project {code} is voided. Restore it first.", code=project.code))
    samples = list(samples_in(entry).filter(voided_at=moment).select_related("delivery", "imported_with"))
    holders = [part for sample in samples for part in (sample.borehole, sample.delivery, sample.imported_with)]
    parts = [part for rows in _parts(entry) for part in rows.filter(voided_at=moment)]
    own = [] if isinstance(entry, Sample) else [entry]
    wholes = [part for part in dict.fromkeys([*own, *parts, *holders]) if part and part.voided]
    _require_free_names(project, [part for part in wholes if isinstance(part, Borehole)], samples)
    _mark(actor, [*wholes, *samples], None, reason)
    samples_restored.send(Sample, actor=actor, samples=samples, project=project, reason=reason, voided_at=moment)


def _parts(entry: Entry) -> list[QuerySet[Any]]:
    """What it brought with it, apart from samples."""
    if isinstance(entry, Project):
        return [model.with_voided.filter(project=entry) for model in (Borehole, Delivery, SampleImport)]
    return [Borehole.with_voided.filter(imported_with=entry)] if isinstance(entry, SampleImport) else []


def _emptied_parts(entry: Entry) -> list[Entry]:
    """An import's borehole stays if another list or a delivery has since put samples in it."""
    in_use = Sample.objects.filter(project=owner_of(entry)).values("borehole")
    parts = (rows.exclude(pk__in=in_use) if rows.model is Borehole else rows for rows in _parts(entry))
    return [part for rows in parts for part in rows.filter(voided_at=None)]


def _mark(actor: User, entries: Sequence[Entry], moment: datetime | None, reason: str) -> None:
    values = {"voided_at": moment, "void_reason": reason if moment else ""}
    for _model, alike in groupby(entries, type):
        for batch in bulk.batches(alike):
            type(batch[0]).with_voided.filter(pk__in=[entry.pk for entry in batch]).update(**values)
            recorder.log_many(actor, VOIDED if moment else UNVOIDED, [(entry, []) for entry in batch], reason)
    for entry in entries:
        vars(entry).update(values)


def _require_free_names(project: Project, boreholes: Sequence[Borehole], samples: Sequence[Sample]) -> None:
    names = {name_key(name) for name in project.boreholes.values_list("name", flat=True)}
    for borehole in boreholes:
        if name_key(borehole.name) in names:
            raise Refused(Text("The project now has another “{name}”. Void or rename that first.", name=borehole))
        names.add(name_key(borehole.name))
    require_free_identities(project, samples)


def require_free_identities(project: Project, samples: Sequence[Sample]) -> None:
    depths = {sample.depth_from for sample in samples}
    present = Sample.objects.filter(project=project, depth_from__range=(min(depths, default=0), max(depths, default=0)))
    taken = {sample.identity: sample for sample in present.select_related("borehole").order_by()}
    for sample in samples:
        if twin := taken.get(sample.identity):
            message = Text(
                "The project {code} already has {place}, as {number}. Void or correct that sample first.",
                code=project.code,
                place=twin.place,
                number=twin,
            )
            raise Refused(message)
