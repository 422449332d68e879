"""What becomes of reports when a test or a sample is voided, moved or corrected, or a copied value goes stale."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.dispatch import receiver

from labsite.bulk import batches
from labsite.history.recorder import Change
from labsite.models import User
from labsite.services import Refused
from labsite.text import Text
from samples.models import Borehole, Project, Sample
from samples.signals import (
    layers_changed,
    project_moved,
    ranges_changed,
    sample_changed,
    samples_moved,
    samples_restored,
    samples_voided,
)
from tests_app.models import Record
from tests_app.services.storing import copies_changed, record_voided

from .models import Inclusion, Report, Status, Unissued
from .models.flags import review_project, review_samples, review_tables
from .withdrawing import strike

IN_A_ROW = {"borehole", "field_number", "depth_from", "depth_to"}


def _strike_all(actor: User, reports: Iterable[Report], reason: str) -> None:
    for report in list(reports):
        strike(actor, report, reason)


@receiver(record_voided)
def _record_voided(actor: User, record: Record, reason: str, **kwargs: Any) -> None:
    _strike_all(actor, record.reports.current(), reason)
    Unissued.objects.get_or_create(record=record)  # it is listed only while approved, so again if reinstated
    review_samples([record.sample_id])


@receiver(copies_changed)
def _copies_changed(record: Record, **kwargs: Any) -> None:
    review_samples([record.sample_id])


@receiver(sample_changed)
def _sample_changed(sample: Sample, changes: Sequence[Change], **kwargs: Any) -> None:
    if any(change.field in IN_A_ROW for change in changes):
        review_tables(sample.project_id)


@receiver(layers_changed)
def _layers_changed(samples: Sequence[Sample], **kwargs: Any) -> None:
    for project_id in {sample.project_id for sample in samples}:
        review_tables(project_id)


@receiver(ranges_changed)
def _ranges_changed(borehole: Borehole, **kwargs: Any) -> None:
    review_tables(borehole.project_id)


@receiver(samples_voided)
def _samples_voided(actor: User, samples: Sequence[Sample], project: Project, reason: str, **kwargs: Any) -> None:
    current = Report.objects.current().filter(project=project)
    if project.voided:
        _strike_all(actor, current, reason)
        return
    for some in batches(samples):
        _strike_all(actor, current.filter(sample__in=some), reason)
    review_project(project.pk)


@receiver(samples_restored)
def _samples_restored(project: Project, **kwargs: Any) -> None:
    review_project(project.pk)


@receiver(samples_moved)
def _samples_moved(samples: Sequence[Sample], source: Project, **kwargs: Any) -> None:
    for some in batches(samples):
        printed = Inclusion.objects.filter(revision__record__sample__in=some, report__state=Status.ISSUED)
        if first := printed.select_related("report", "revision__record__sample").first():
            raise Refused(
                Text(
                    "{sample} cannot be moved, because its results are in the report {number}. Withdraw that first.",
                    sample=first.revision.record.sample,
                    number=first.report,
                )
            )
    review_project(source.pk)


@receiver(project_moved)
def _project_moved(project: Project, **kwargs: Any) -> None:
    """Even a withdrawn report would show the new client the old one's results."""
    if report := project.reports.published().first():
        raise Refused(
            Text("The project cannot go to another client, because {number} was issued to this one.", number=report)
        )
