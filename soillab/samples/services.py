"""Writes to clients, projects and samples. Each takes a new or changed instance."""

from soillab.labsite import audit
from soillab.labsite.access import STAFF, SUPERVISORS
from soillab.labsite.models import Client, Counter, Laboratory, User
from soillab.labsite.services import service

from . import storage
from .models import Borehole, Layer, Project, Sample

SAMPLE_SERIES = "M"  # mẫu


@service(SUPERVISORS)
def save_client(actor: User, client: Client) -> Client:
    return audit.save(actor, client)


@service(SUPERVISORS)
def save_project(actor: User, project: Project) -> Project:
    return audit.save(actor, project)


@service(STAFF)
def save_borehole(actor: User, borehole: Borehole) -> Borehole:
    return audit.save(actor, borehole)


@service(SUPERVISORS)
def save_layer(actor: User, layer: Layer) -> Layer:
    return audit.save(actor, layer)


@service(STAFF)
def save_sample(actor: User, sample: Sample) -> Sample:
    sample.full_clean(exclude=["number", "storage_deadline"])
    if not sample.pk:
        [sample.number] = Counter.take(SAMPLE_SERIES)
    set_storage_deadline(sample, Laboratory.current())
    return audit.save(actor, sample)


def set_storage_deadline(sample: Sample, laboratory: Laboratory) -> None:
    sample.storage_deadline = sample.sampled_on and storage.deadline(
        sample.sampled_on, sample.keeping, controlled_store=laboratory.controlled_store
    )
