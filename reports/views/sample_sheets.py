"""Previewing and issuing sample sheets, one by one or many at once."""

from dataclasses import dataclass

from django.contrib import messages
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import download, page_of
from reports.desk import lots
from reports.models import Kind, Report, awaiting_issue
from reports.services import sample_sheets
from samples.models import Project, Sample
from tests_app.desk.bulk import MOST_AT_ONCE
from tests_app.models import Record
from tests_app.parameters import whole_number
from tests_app.properties.derived import derive


@dataclass(frozen=True)
class Waiting:
    sample: Sample
    approved: int
    ordered: int
    outdated: Report | None
    obstacle: Text | None


def revisions_seen(request: HttpRequest) -> set[int]:
    return {whole_number(each) for each in request.POST.getlist("revision")}


@allow(STAFF)
def preview(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.visible_to(request.user), pk=pk)
    with translation.override("vi"):
        name = f"{Text('Draft')} {sample}.pdf"
    return download(sample_sheets.preview(sample), name, "application/pdf", inline=True)


@allow(SUPERVISORS)
@require_POST
def issue(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.visible_to(request.user), pk=pk)
    report = sample_sheets.issue_sample_sheet(request.user, sample, seen=revisions_seen(request))
    messages.success(request, str(Text("{number} is issued.", number=report)))
    return redirect(report)


@allow(SUPERVISORS)
def to_issue(request: Request, pk: int | None = None) -> HttpResponse:
    """A project's page lists every sample that could have a sheet. The laboratory's lists only undelivered work."""
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk) if pk else None
    if request.method == "POST":
        return redirect(lots.issue_samples(request.user, map(whole_number, request.POST.getlist("sample"))))
    samples = Sample.objects.visible_to(request.user).select_related("borehole", "project")
    sheets = Report.objects.current().filter(kind=Kind.SAMPLE)
    if project:
        approved = Record.objects.filter(sample=OuterRef("pk"), approved__isnull=False)
        right = sheets.filter(sample=OuterRef("pk"), outdated=False)
        samples = samples.filter(Exists(approved), ~Exists(right), project=project)
    else:
        outdated = Report.objects.needing_reissue().filter(kind=Kind.SAMPLE).order_by().values("sample")
        unissued = awaiting_issue(request.user).order_by().values("sample")
        samples = samples.filter(pk__in=unissued.union(outdated))  # with OR, PostgreSQL would read every sample
    page = page_of(request, samples.order_by("project", *Sample._meta.ordering or ()), MOST_AT_ONCE)
    lines = _waiting(list(page.rows), sheets)
    context = {"title": Text("Sample sheets to issue"), "project": project, "page": page, "lines": lines}
    return render(request, "reports/samples_to_issue.html", context)


def _waiting(samples: list[Sample], sheets: QuerySet[Report]) -> list[Waiting]:
    records = Record.objects.live().filter(sample__in=samples).order_by().values_list("sample")
    counts = {pk: both for pk, *both in records.annotate(Count("approved"), Count("pk"))}
    # With their projects, SQLite does not start from the index of every current report.
    theirs = sheets.filter(project__in={sample.project_id for sample in samples}, sample__in=samples)
    current = {sheet.sample_id: sheet for sheet in theirs}
    obstacles = sample_sheets.obstacles(derive(samples, approved_only=True))
    lines = []
    for sample in samples:
        approved, ordered = counts.get(sample.pk, (0, 0))
        obstacle = obstacles.get(sample.pk) if approved else sample_sheets.nothing_approved(sample)
        lines.append(Waiting(sample, approved, ordered, current.get(sample.pk), obstacle))
    return lines
