"""Saves a listing into a project: all of it or none, and never a sample twice."""

import hashlib
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Self

from soillab.labsite import audit, search
from soillab.labsite.access import STAFF
from soillab.labsite.models import Counter, Laboratory, User
from soillab.labsite.services import Refused, service, writing
from soillab.labsite.tables.grid import tidy
from soillab.labsite.text import Text
from soillab.samples.importing.listing import ListedBorehole, Listing, name_key
from soillab.samples.importing.plan import plan_import
from soillab.samples.models import Borehole, Project, Sample
from soillab.samples.services import SAMPLE_SERIES, set_storage_deadline

IMPORTED = audit.Action("imported", Text("Imported from a file"))
LIST_IMPORTED = audit.Action("samples-imported", Text("Sample list imported"))
BATCH = 500


class Source(NamedTuple):
    """The file, as the history names it."""

    name: str
    sha256: str

    @classmethod
    def of(cls, name: str, content: bytes) -> Self:
        return cls(tidy(name)[:200], hashlib.sha256(content).hexdigest())


@service(STAFF)
def import_samples(actor: User, project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    """Returns the samples that were new."""
    return _import(actor, project, listing, source, received_on)


def import_from_command_line(project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    """Whoever has the server's console has no login, so the history names no one rather than the wrong person."""
    with writing():
        return _import(None, project, listing, source._replace(name=f"soillab import {source.name}"), received_on)


def _import(actor: User | None, project: Project, listing: Listing, source: Source, received_on: date) -> list[Sample]:
    plan = plan_import(project, listing, received_on)
    if plan.errors:
        raise Refused(Text("Nothing was imported. {cause}", cause=plan.errors[0].message))
    added = Borehole.objects.bulk_create([_borehole(project, hole) for hole in plan.new_boreholes], BATCH)
    _log_each(actor, added, source)

    boreholes = {name_key(borehole.name): borehole for borehole in project.boreholes.reverse()}
    numbers = Counter.take(SAMPLE_SERIES, len(plan.new))
    samples = [
        Sample(
            project=project,
            number=number,
            borehole=boreholes[name_key(listed.borehole)],
            field_number=listed.sample,
            depth_from=listed.depth_from,
            depth_to=listed.depth_to,
            type=listed.type,
            sampled_on=listed.sampled_on,
            description=listed.description,
            received_on=received_on,
        )
        for listed, number in zip(plan.new, numbers, strict=True)
    ]
    laboratory = Laboratory.current()
    for sample in samples:
        set_storage_deadline(sample, laboratory)
    _log_each(actor, Sample.objects.bulk_create(samples, BATCH), source)
    search.index([*added, *samples])

    if samples or added:
        span = " – ".join(dict.fromkeys(numbers[:1] + numbers[-1:]))
        note = " · ".join(filter(None, (source.name, listing.sheet, span, f"SHA-256 {source.sha256}")))
        audit.log(actor, LIST_IMPORTED, project, note=note)
    return samples


def _borehole(project: Project, listed: ListedBorehole) -> Borehole:
    axes = (("E", listed.easting), ("N", listed.northing))
    return Borehole(
        project=project,
        name=listed.name,
        kind=Borehole.Kind.PIT if listed.is_pit else Borehole.Kind.BOREHOLE,
        ground_level=None if listed.ground_level is None else listed.ground_level.quantize(Decimal("0.01")),
        position="; ".join(f"{axis} {metres:f}" for axis, metres in axes if metres is not None),
    )


def _log_each(actor: User | None, rows: list[Borehole] | list[Sample], source: Source) -> None:
    for start in range(0, len(rows), BATCH):
        subjects = ((row, audit.differences(None, row)) for row in rows[start : start + BATCH])
        audit.log_many(actor, IMPORTED, subjects, source.name)
