"""Saves a listing into a project: all of it or none, and never a sample twice."""

import hashlib
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Self

from django.db.models import Model

from labsite import bulk, search
from labsite.access import STAFF
from labsite.history import recorder
from labsite.models import Counter, Laboratory, User
from labsite.services import Refused, require, writing
from labsite.tables.grid import tidy
from labsite.text import Text, name_key
from samples.importing.listing import ListedBorehole, ListedSample, Listing
from samples.importing.plan import plan_import
from samples.layering import place_in_layers
from samples.models import Borehole, Project, Sample, SampleImport
from samples.services import SAMPLE_SERIES, require_current, set_storage_deadline

IMPORTED = recorder.Action("imported", Text("Imported from a file"))
LIST_IMPORTED = recorder.Action("samples-imported", Text("Sample list imported"))
SET_UNDER_THE_LOCK = {"number", "borehole", "layer", "imported_with", "storage_deadline"}


class Source(NamedTuple):
    """The file, as the history names it."""

    name: str
    sha256: str

    @classmethod
    def of(cls, name: str, content: bytes) -> Self:
        return cls(tidy(name)[:200], hashlib.sha256(content).hexdigest())


class _Draft(NamedTuple):
    """A sample and its history's lines, as far as they can be made before the lock is taken."""

    sample: Sample
    changes: list[recorder.Change]


def import_samples(actor: User, project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    """Returns the samples that were new."""
    require(STAFF, actor)
    return _import(actor, project, listing, source, received_on)


def import_from_command_line(project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    """Whoever has the server's console has no login, so the history names no one rather than the wrong person."""
    return _import(None, project, listing, source._replace(name=f"soillab import {source.name}"), received_on)


def _import(actor: User | None, project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    drafts = {listed: _draft(project, listed, received_on) for listed in listing.samples}
    with writing():
        require_current(project)
        plan = plan_import(project, listing, received_on)
        if plan.errors:
            raise Refused(Text("Nothing was imported. {cause}", cause=plan.errors[0].message))
        if not (plan.new or plan.new_boreholes):
            return []
        imported = SampleImport.objects.create(project=project, file_name=source.name, imported_by=actor)
        added = [_borehole(imported, hole) for hole in plan.new_boreholes]
        _save(actor, Borehole, [(hole, recorder.differences(None, hole)) for hole in added], source)

        laboratory = Laboratory.current()
        boreholes = {name_key(borehole.name): borehole for borehole in project.boreholes.order_by("-pk")}
        numbers = Counter.take(SAMPLE_SERIES, len(plan.new))
        new = [drafts[listed] for listed in plan.new]
        for listed, number, (sample, _changes) in zip(plan.new, numbers, new, strict=True):
            sample.number, sample.borehole = number, boreholes[name_key(listed.borehole)]
            sample.imported_with = imported
            set_storage_deadline(sample, laboratory)
        place_in_layers([draft.sample for draft in new])
        for sample, changes in new:
            changes[:0] = recorder.differences(None, sample, only=SET_UNDER_THE_LOCK)
        _save(actor, Sample, new, source)

        span = " – ".join(dict.fromkeys(numbers[:1] + numbers[-1:]))
        note = " · ".join(filter(None, (source.name, listing.sheet, span, f"SHA-256 {source.sha256}")))
        recorder.log(actor, LIST_IMPORTED, project, note=note)
    return [draft.sample for draft in new]


def _draft(project: Project, listed: ListedSample, received_on: date) -> _Draft:
    sample = Sample(
        project=project,
        field_number=listed.sample,
        depth_from=listed.depth_from,
        depth_to=listed.depth_to,
        type=listed.type,
        sampled_on=listed.sampled_on,
        description=listed.description,
        received_on=received_on,
    )
    return _Draft(sample, recorder.differences(None, sample))


def _borehole(imported: SampleImport, listed: ListedBorehole) -> Borehole:
    axes = (("E", listed.easting), ("N", listed.northing))
    return Borehole(
        project=imported.project,
        imported_with=imported,
        name=listed.name,
        kind=Borehole.Kind.PIT if listed.is_pit else Borehole.Kind.BOREHOLE,
        ground_level=None if listed.ground_level is None else listed.ground_level.quantize(Decimal("0.01")),
        position="; ".join(f"{axis} {metres:f}" for axis, metres in axes if metres is not None),
    )


def _save(
    actor: User | None, model: type[Model], rows: Sequence[tuple[Model, list[recorder.Change]]], source: Source
) -> None:
    for batch in bulk.batches(rows):
        instances = [instance for instance, _ in batch]
        bulk.create(model, instances)
        recorder.log_many(actor, IMPORTED, batch, source.name)
        search.index(instances)
