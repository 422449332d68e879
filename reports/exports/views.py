from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from labsite.access import STAFF, USERS, Request, allow
from labsite.services import Refused
from labsite.text import Text, current_language
from labsite.web.pages import download
from reports.models import Kind, Report, withdrawn_revisions
from reports.services.issuing import verified
from reports.summary.building import build, table_of
from samples.models import Project
from tests_app.models import Record, State
from tests_app.scope import known_methods, methods_in_use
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
        "open_methods": [(method, counts[method.id]) for method in known_methods().values() if method.id in counts],
        "methods": methods_in_use().values(),
    }
    return render(request, "exports/project.html", context)


@allow(USERS)
def project_summary(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    if STAFF.admits(request.user):
        table, designed = build(project, approved_only="provisional" not in request.GET), True
    else:
        scope = scope_of(request.user, project)
        table = table_of(scope.project, scope.derived, approved_only=True, settings=scope.settings)
        designed = scope.with_design_values
    content = summary_xlsx.render(table, with_design_values=designed)
    return download(content, f"{table.project.code} - {Text('Summary table')}.xlsx", XLSX)


@allow(USERS)
def project_ags(request: Request, pk: int) -> HttpResponse:
    scope = scope_of(request.user, _project(request, pk))
    return download(ags.render(scope), f"{scope.project.code}.ags", "text/plain; charset=us-ascii")


@allow(USERS)
def project_list(request: Request, pk: int, name: str) -> HttpResponse:
    project, (title, lines) = _project(request, pk), lists.LISTS[name]
    decimal_mark = request.GET.get("decimal") or ("comma" if current_language() == "vi" else "point")
    if decimal_mark not in lists.SEPARATORS:
        raise Http404
    scope = scope_of(request.user, project)
    return download(
        lists.as_csv(lines(scope), decimal_mark), f"{scope.project.code} - {title}.csv", "text/csv; charset=utf-8"
    )


@allow(STAFF)
def record_sheet(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    approved = record.state == State.APPROVED and record.approved_id not in withdrawn_revisions(record.project_id)
    assessment = verified(record.revision) if approved else standing(record)
    numbers = [report.number for report in Report.objects.current().filter(record=record, revisions=record.revision)]
    content = sheet_xlsx.render(assessment, record.project, record.sample, approved=approved, numbers=numbers)
    draft = "" if approved else f" ({Text('Draft')})"
    return download(content, f"{record.sample.number} {record.test_name}{draft}.xlsx", XLSX)


@allow(USERS)
def report_sheet(request: Request, pk: int) -> HttpResponse:
    """The revisions that a current result sheet or sample sheet prints, whatever has become of their records since."""
    reports = Report.objects.visible_to(request.user).current().filter(kind__in=[Kind.SHEET, Kind.SAMPLE], pk=pk)
    report = get_object_or_404(reports)
    if report.carries_withdrawn:
        raise Refused(Text("{number} holds a result that was withdrawn, so it has no workbook.", number=report))
    scope = issued(report.project, reports)
    [sample] = scope.samples
    revisions = sorted(
        (source.revision for source in scope.given[sample.pk]), key=lambda each: each.method.test.position
    )
    assessments = [verified(revision) for revision in revisions]
    content = sheet_xlsx.render_all(assessments, scope.project, sample, approved=True, numbers=[report.number])
    return download(content, f"{report.number}.xlsx", XLSX)
