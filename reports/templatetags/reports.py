from typing import Any

from django import template
from django.db.models import Count, Q

from labsite.models import User
from reports.models import Kind, Report
from reports.services import sample_sheets
from reports.withdrawn import Withdrawn
from samples.models import Project, Sample
from tests_app.models import Record
from tests_app.properties import listing
from tests_app.properties.derived import Derived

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
def withdrawn_from(derived: Derived) -> dict[str, Any]:
    """The sample's tests whose figures were withdrawn, and the values that no client is given for that reason."""
    withdrawn = Withdrawn(derived.sample.project)
    if (cleared := withdrawn.cleared(derived)) is derived:
        return {}
    standing = {result.key for group in listing.groups(cleared) for result in group.results}
    values = {result.key for group in listing.groups(derived) for result in group.results} - standing
    return {"revisions": withdrawn.revisions, "results": values}


@register.simple_tag
def sample_sheet_counts(project: Project) -> dict[str, int]:
    sheets = project.reports.current().filter(kind=Kind.SAMPLE)
    counts = sheets.aggregate(issued=Count("pk"), outdated=Count("pk", filter=Q(outdated=True)))
    return counts | {"samples": project.samples.count()}
