from typing import Any

from django import template
from django.db.models import Count, Q

from labsite.models import User
from reports.models import Kind, Report
from reports.services import sample_sheets
from samples.models import Project, Sample
from tests_app.models import Record

register = template.Library()


@register.simple_tag
def reports_of(record: Record, user: User) -> dict[str, Any]:
    reports = list(Report.objects.visible_to(user).filter(record=record))
    on_sample_sheet = Report.objects.current().filter(
        sample=record.sample_id, kind=Kind.SAMPLE, revisions=record.approved_id or 0
    )
    return {
        "all": reports,
        "current": next((report for report in reports if report.is_current), None),
        "sample_sheet": on_sample_sheet.first(),
    }


@register.simple_tag
def sheets_of(sample: Sample, user: User) -> dict[str, Any]:
    reports = list(Report.objects.visible_to(user).filter(sample=sample, kind=Kind.SAMPLE))
    revisions, obstacle = sample_sheets.standing(sample)
    return {
        "all": reports,
        "current": next((report for report in reports if report.is_current), None),
        "revisions": [revision.pk for revision in revisions],
        "obstacle": obstacle,
        "unfinished": Record.objects.live().filter(sample=sample, approved=None).exists(),
    }


@register.simple_tag
def sample_sheet_counts(project: Project) -> dict[str, int]:
    sheets = project.reports.current().filter(kind=Kind.SAMPLE)
    counts = sheets.aggregate(issued=Count("pk"), outdated=Count("pk", filter=Q(outdated=True)))
    return counts | {"samples": project.samples.count()}
