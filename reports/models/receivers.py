"""
Keeps the lists of outdated reports and unissued records, as the rows that reports print are saved.

The lower apps cannot call this one, hence signals. Code that changes printed details by `update` or `bulk_update`,
which send none, must call `review_samples` itself.
"""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.lookups import Exact
from django.db.models.signals import post_save
from django.dispatch import receiver

from labsite.models import Client
from reports import details
from samples.models import Borehole, Layer, Project, Sample
from tests_app.models import Record, State

from .reports import Inclusion, Kind, Report, Status, Unissued
from .tables import TableSettings

WITH_SAMPLE = ("revision__record__sample__borehole", "revision__record__sample__layer")


def review_samples(samples: QuerySet[Sample]) -> None:
    _review(Inclusion.objects.filter(revision__record__sample__in=samples))


def _review(inclusions: QuerySet[Inclusion]) -> None:
    turned = []
    # Excluding the other states keeps the database from starting at every current report.
    live = inclusions.exclude(report__state__in=[Status.REPLACED, Status.WITHDRAWN])
    for inclusion in live.select_related(*WITH_SAMPLE).annotate(set_aside=_set_aside()):
        record = inclusion.revision.record
        changed = inclusion.set_aside or any(
            details.differences(inclusion.sample_details, details.of_sample(record.sample))
        )
        if inclusion.outdated != (changed or record.approved_id != inclusion.revision_id):
            inclusion.outdated = not inclusion.outdated
            turned.append(inclusion)
    if turned:
        Inclusion.objects.bulk_update(turned, ["outdated"], batch_size=500)
        _flag(Report.objects.filter(pk__in={inclusion.report_id for inclusion in turned}))


def _set_aside() -> Exists:
    """Whether it is in a summary table, and a repeat that the table lacks has since been chosen over it."""
    chosen = Record.objects.filter(
        sample=OuterRef("revision__record__sample"), test=OuterRef("revision__record__test"), chosen=True
    )
    printed = Inclusion.objects.filter(report=OuterRef(OuterRef("report")), revision__record=OuterRef("pk"))
    return Exists(chosen.filter(Exact(OuterRef("report__kind"), Kind.SUMMARY), ~Exists(printed)).exclude(approved=None))


def _review_project(project_id: int) -> None:
    now = details.of_table(Project.objects.select_related("client").get(pk=project_id))
    reports, turned = Report.objects.current().filter(project=project_id), []
    for report in reports.only("project_details", "project_changed"):
        if report.project_changed != any(details.differences(report.project_details, now)):
            report.project_changed = not report.project_changed
            turned.append(report)
    if turned:
        Report.objects.bulk_update(turned, ["project_changed"], batch_size=500)
        _flag(reports)


def _flag(reports: QuerySet[Report]) -> None:
    amended = Inclusion.objects.filter(report=OuterRef("pk"), outdated=True)
    parts = Report.parts.through.objects.filter(from_report=OuterRef("pk"))
    lapsed = parts.exclude(to_report__state=Status.ISSUED, to_report__outdated=False)
    outdated = Q(project_changed=True) | Exists(amended) | Exists(lapsed)
    reports.update(outdated=outdated)
    # Then the volumes, which follow their parts.
    volumes = Report.objects.current().filter(project__in=reports.values("project"), kind=Kind.VOLUME)
    volumes.update(outdated=outdated)


@receiver(post_save, sender=Report)
def _report_saved(instance: Report, raw: bool, **kwargs: Any) -> None:
    lapsed = instance.pk if instance.state == Status.WITHDRAWN else instance.replaces_id
    if lapsed and not raw:
        volumes = Report.objects.current().filter(project=instance.project_id, record=None, parts=lapsed)
        volumes.update(outdated=True)


@receiver(post_save, sender=Record)
def _record_saved(instance: Record, raw: bool, update_fields: frozenset[str] | None, **kwargs: Any) -> None:
    if instance.approved_id is None or raw:
        return
    if instance.state == State.APPROVED or "chosen" in (update_fields or ()):
        repeats = {"revision__record__sample": instance.sample_id, "revision__record__test": instance.test}
        if (printed := Inclusion.objects.filter(**repeats)).exists():  # seldom, and the review's query is dear
            _review(printed)
    if instance.state != State.APPROVED:
        return
    # A sheet that was withdrawn is not asked for again until the record is amended.
    if not instance.reports.filter(Q(state=Status.ISSUED) | Q(inclusions__revision=instance.approved_id)).exists():
        Unissued.objects.get_or_create(record=instance)


@receiver(post_save, sender=Sample)
@receiver(post_save, sender=Borehole)
@receiver(post_save, sender=Layer)
def _sample_details_saved(instance: Sample | Borehole | Layer, created: bool, raw: bool, **kwargs: Any) -> None:
    if created or raw:
        return
    review_samples(Sample.objects.filter(pk=instance.pk) if isinstance(instance, Sample) else instance.samples.all())
    if isinstance(instance, Layer):
        _review_project(instance.project_id)


@receiver(post_save, sender=TableSettings)
def _table_settings_saved(instance: TableSettings, raw: bool, **kwargs: Any) -> None:
    if not raw:
        _review_project(instance.project_id)


@receiver(post_save, sender=Project)
@receiver(post_save, sender=Client)
def _project_details_saved(instance: Project | Client, created: bool, raw: bool, **kwargs: Any) -> None:
    if created or raw:
        return
    for project in [instance] if isinstance(instance, Project) else instance.projects.all():
        _review_project(project.pk)
