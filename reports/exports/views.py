from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from labsite.access import STAFF, USERS, Request, allow
from labsite.text import Text, current_language
from labsite.web.pages import download
from reports.models import Kind, Report
from reports.services.issuing import verified
from reports.summary.building import build, table_of
from samples.models import Project
from tests_app import methods
from tests_app.models import Record, State
from tests_app.sheets.assessment import standing
from tests_app.workbooks.views import open_records
from tests_app.workbooks.writing import XLSX

from . import ags, lists, sheet_xlsx, summary_xlsx
from .scope import issued, scope_of


def _project(request: Request, pk: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(request.user).select_related("client"), pk=pk)


@allow(STAFF)
def project_data(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    counts = dict(open_records(project).order_by().values_list("current__method_id").annotate(Count("pk")))
    context = {
        "title": Text("Import and export"),
        "project": project,
        "open_methods": [(method, counts[method.id]) for method in methods.methods().values() if method.id in counts],
        "methods": methods.methods().values(),
    }
    return render(request, "exports/project.html", context)


@allow(USERS)
def project_summary(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    if "provisional" in request.GET and STAFF.admits(request.user):
        table = build(project, approved_only=False)
    else:
        table = table_of(project, scope_of(request.user, project).derived, approved_only=True)
    return download(summary_xlsx.render(table), f"{project.code} - {Text('Summary table')}.xlsx", XLSX)


@allow(USERS)
def project_ags(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    return download(ags.render(scope_of(request.user, project)), f"{project.code}.ags", "text/plain; charset=us-ascii")


@allow(USERS)
def project_list(request: Request, pk: int, name: str) -> HttpResponse:
    project, (title, lines) = _project(request, pk), lists.LISTS[name]
    decimal_mark = request.GET.get("decimal") or ("comma" if current_language() == "vi" else "point")
    if decimal_mark not in lists.SEPARATORS:
        raise Http404
    content = lists.as_csv(lines(scope_of(request.user, project)), decimal_mark)
    return download(content, f"{project.code} - {title}.csv", "text/csv; charset=utf-8")


@allow(STAFF)
def record_sheet(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    approved = record.state == State.APPROVED
    assessment = verified(record.revision) if approved else standing(record)
    numbers = [report.number for report in Report.objects.current().filter(record=record, revisions=record.revision)]
    content = sheet_xlsx.render(assessment, record.project, record.sample, approved=approved, numbers=numbers)
    draft = "" if approved else f" ({Text('Draft')})"
    return download(content, f"{record.sample.number} {record.test_name}{draft}.xlsx", XLSX)


@allow(USERS)
def report_sheet(request: Request, pk: int) -> HttpResponse:
    """The revision that a current result sheet prints, whatever has become of its record since."""
    reports = Report.objects.visible_to(request.user).current().filter(kind=Kind.SHEET, pk=pk)
    report = get_object_or_404(reports)
    scope = issued(report.project, reports)
    [sample] = scope.samples
    [source] = scope.sources[sample.pk]
    assessment = verified(source.revision)
    content = sheet_xlsx.render(assessment, scope.project, sample, approved=True, numbers=[report.number])
    return download(content, f"{report.number}.xlsx", XLSX)
