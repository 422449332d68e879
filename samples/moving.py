"""Putting samples into the right project, and a project under the right client. Each keeps its number and tests."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

from django.core.exceptions import ValidationError

from labsite import bulk, search
from labsite.access import SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Client, Counter, User
from labsite.services import Refused, service
from labsite.text import Text, name_key

from .custody import DELIVERY_SERIES
from .layering import place_in_layers
from .models import Borehole, Delivery, Project, Sample, SampleImport
from .services import given_reason, require_current, require_not_voided
from .signals import layers_changed, project_moved, samples_moved
from .voiding import Entry, owner_of, require_free_identities, samples_in, stored, void

MOVED = Action("moved", Text("Moved to another project"))
CLIENT_CORRECTED = Action("project.client_corrected", Text("Moved to another client"))


@service(SUPERVISORS)
def move(actor: User, entries: Iterable[Entry], target: Project, reason: str) -> None:
    """
    The samples in these entries, which are of one project. Each goes into the target's borehole of the same name,
    which is made if need be. A borehole that is moved, or that a moved list brought, is voided where it was.
    """
    reason, entries, target = given_reason(reason), [stored(entry) for entry in entries], stored(target)
    for entry in entries:
        require_not_voided(entry)
    require_current(target)
    sources = {owner_of(entry) for entry in entries}
    if len(sources) != 1:
        raise Refused(Text("Move the samples of one project at a time."))
    if (source := sources.pop()) == target:
        raise ValidationError({"project": str(Text("Choose another project."))})
    live = (samples_in(entry).filter(voided_at=None).select_related("layer", "delivery") for entry in entries)
    samples = list(dict.fromkeys(sample for rows in live for sample in rows))
    require_free_identities(target, samples)

    left = [entry for entry in entries if isinstance(entry, Borehole)]
    left += Borehole.objects.filter(imported_with__in=[entry for entry in entries if isinstance(entry, SampleImport)])
    before = [copy(sample) for sample in samples]
    imports = _holders_after(actor, samples, "imported_with", target, reason)
    deliveries = _holders_after(actor, samples, "delivery", target, reason)
    boreholes = _boreholes_after(actor, [*left, *(sample.borehole for sample in samples)], target, imports, reason)
    for sample in samples:
        sample.project, sample.borehole, sample.layer = target, boreholes[name_key(sample.borehole.name)], None
        sample.delivery, sample.imported_with = deliveries.get(sample.delivery_id), imports.get(sample.imported_with_id)
    place_in_layers(samples)
    _save(samples)
    changes = [_changes(source, old, new) for old, new in zip(before, samples, strict=True)]
    recorder.log_many(actor, MOVED, zip(samples, changes, strict=True), reason)
    samples_moved.send(Sample, actor=actor, samples=samples, source=source, target=target, reason=reason)
    layers_changed.send(Sample, samples=samples)
    void(actor, [borehole for borehole in left if not borehole.samples.exists()], reason)


@service(SUPERVISORS)
def move_project(actor: User, project: Project, client: Client, reason: str) -> Project:
    reason, project = given_reason(reason), stored(project)
    require_not_voided(project)
    if project.client == client:
        raise ValidationError({"client": str(Text("Choose another client."))})
    change = Change("client", str(project.client), str(client))
    project.client = client
    project.save(update_fields=["client"])
    recorder.log(actor, CLIENT_CORRECTED, project, [change], reason)
    project_moved.send(Project, actor=actor, project=project, reason=reason)
    return project


def _boreholes_after(
    actor: User, boreholes: Sequence[Borehole], target: Project, imports: dict[int | None, SampleImport], reason: str
) -> dict[str, Borehole]:
    named = {name_key(borehole.name): borehole for borehole in target.boreholes.all()}
    for borehole in boreholes:
        if name_key(borehole.name) not in named:
            details = {name: getattr(borehole, name) for name in ("name", "kind", "ground_level", "position")}
            twin = Borehole(project=target, imported_with=imports.get(borehole.imported_with_id), **details)
            named[name_key(borehole.name)] = recorder.save(actor, twin, reason)
    return named


def _holders_after(
    actor: User, samples: Sequence[Sample], field: str, target: Project, reason: str
) -> dict[int | None, Any]:
    """A receipt or an import is of one project. It goes with its samples if they all go, and otherwise is split."""
    groups: defaultdict[int, list[Sample]] = defaultdict(list)
    for sample in samples:
        if key := getattr(sample, f"{field}_id"):
            groups[key].append(sample)
    after: dict[int | None, Any] = {}
    for key, group in groups.items():
        after[key] = holder = copy(getattr(group[0], field))
        if samples_in(holder).count() > len(group):
            holder.pk, holder._state.adding = None, True
            if isinstance(holder, Delivery):
                [holder.number] = Counter.take(DELIVERY_SERIES)
        holder.project = target
        recorder.save(actor, holder, reason)
    return after


def _save(samples: Sequence[Sample]) -> None:
    names = ("project_id", "borehole_id", "layer_id", "delivery_id", "imported_with_id")
    alike = defaultdict(list)
    for sample in samples:
        alike[tuple(getattr(sample, name) for name in names)].append(sample.pk)
    for values, ids in alike.items():
        for batch in bulk.batches(ids):
            Sample.objects.filter(pk__in=batch).update(**dict(zip(names, values, strict=True)))
    search.index(samples)


def _changes(source: Project, old: Sample, new: Sample) -> list[Change]:
    return [Change("project", str(source), str(new.project)), *recorder.differences(old, new, {"layer", "delivery"})]
