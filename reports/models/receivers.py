"""
Keeps the lists of outdated reports and unissued records, as the rows that reports print are saved.

The lower apps cannot call this one, hence signals. Code that changes printed details by `update` or `bulk_update`,
which send none, must call `review_samples` itself.
"""

from typing import Any

from django.db.models import Q
from django.db.models.signals import post_save
from django.dispatch import receiver

from labsite.models import Client
from samples.models import Borehole, Layer, Project, Sample
from tests_app.models import Record, State

from .flags import review_project, review_samples, review_tables
from .reports import Inclusion, Report, Status, Unissued
from .tables import TableSettings

__all__ = ["review_samples"]


@receiver(post_save, sender=Report)
def _report_saved(instance: Report, raw: bool, **kwargs: Any) -> None:
    lapsed = instance.pk if instance.state == Status.WITHDRAWN else instance.replaces_id
    if lapsed and not raw:
        volumes = Report.objects.current().filter(project=instance.project_id, record=None, parts=lapsed)
        volumes.update(outdated=True)


@receiver(post_save, sender=Record)
def _record_saved(instance: Record, raw: bool, **kwargs: Any) -> None:
    if instance.approved_id is None or raw:
        return
    review_samples([instance.sample_id])
    if instance.state != State.APPROVED:
        return
    # A sheet that was withdrawn is not asked for again until the record is amended.
    sheets = Inclusion.objects.filter(revision__record=instance, report__sample__isnull=False)
    if not sheets.filter(Q(report__state=Status.ISSUED) | Q(revision=instance.approved_id)).exists():
        Unissued.objects.get_or_create(record=instance)


@receiver(post_save, sender=Sample)
@receiver(post_save, sender=Borehole)
@receiver(post_save, sender=Layer)
def _sample_details_saved(instance: Sample | Borehole | Layer, created: bool, raw: bool, **kwargs: Any) -> None:
    if created or raw:
        return
    review_samples([instance.pk] if isinstance(instance, Sample) else instance.samples.all())
    if not isinstance(instance, Sample):
        review_tables(instance.project_id)


@receiver(post_save, sender=TableSettings)
def _table_settings_saved(instance: TableSettings, raw: bool, **kwargs: Any) -> None:
    if not raw:
        review_project(instance.project_id)


@receiver(post_save, sender=Project)
@receiver(post_save, sender=Client)
def _project_details_saved(instance: Project | Client, created: bool, raw: bool, **kwargs: Any) -> None:
    if created or raw:
        return
    for project in [instance] if isinstance(instance, Project) else instance.projects.all():
        review_project(project.pk)
