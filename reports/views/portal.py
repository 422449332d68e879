"""What is seen from outside: the client's pages, downloads, and the public page behind a QR code."""

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from labsite.access import PUBLIC, STAFF, USERS, Request, allow
from labsite.text import Text
from labsite.web.pages import download, page_of
from reports import archive, files
from reports.forms import ClientFilters
from reports.models import Inclusion, Report, Status
from reports.repeats import mark_set_aside
from samples.models import Project, Sample
from tests_app.models import Record

PROJECTS_A_PAGE = 20


def _progress(projects: list[Project]) -> list[dict[str, object]]:
    """Counts of what was received, ordered and issued. They tell nothing of work that is not yet issued."""

    def counted(rows: QuerySet[Sample] | QuerySet[Record] | QuerySet[Report]) -> dict[int, int]:
        return dict(rows.filter(project__in=projects).order_by().values_list("project").annotate(Count("pk")))

    printed = Inclusion.objects.filter(revision__record=OuterRef("pk"), withdrawn=False)
    on_a_sheet = printed.filter(report__state=Status.ISSUED, report__sample__isnull=False)
    counts = {
        "samples": counted(Sample.objects.all()),
        "ordered": counted(Record.objects.live()),
        "reported": counted(Record.objects.live().filter(Exists(on_a_sheet))),
        "reports": counted(Report.objects.current()),
    }
    return [{"project": each} | {name: found.get(each.pk, 0) for name, found in counts.items()} for each in projects]


@allow(USERS)
def portal(request: Request) -> HttpResponse:
    page = page_of(request, Project.objects.visible_to(request.user).select_related("client"), PROJECTS_A_PAGE)
    context = {
        "title": Text("My projects"),
        "page": page,
        "progress": _progress(list(page.rows)),
        "several_clients": len(request.user.client_ids) != 1,
    }
    return render(request, "reports/portal.html", context)


@allow(USERS)
def portal_project(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    reports = Report.objects.visible_to(request.user).filter(project=project).for_lists()
    whole = list(reports.current().of_whole_projects().order_by("-kind"))  # the volume, then the table
    filters = ClientFilters(request.GET)
    listed = filters.narrowed(reports) if filters.has_changed() else reports.exclude(pk__in=[each.pk for each in whole])
    page = page_of(request, listed)
    mark_set_aside(page.rows)
    context = {
        "title": project.name,
        "project": project,
        "progress": _progress([project])[0],
        "whole": whole,
        "filters": filters,
        "page": page,
        "has_withdrawn": reports.filter(carries_withdrawn=True).exists(),
    }
    return render(request, "reports/portal_project.html", context)


@allow(USERS)
def project_zip(request: Request, pk: int) -> StreamingHttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    reports = list(Report.objects.visible_to(request.user).current().filter(project=project).for_lists().order_by("pk"))
    disposition = content_disposition_header(True, f"{archive.plain_name(project.code) or project.pk}.zip")
    headers = {"Content-Disposition": disposition}
    return StreamingHttpResponse(archive.zipped(reports), content_type="application/zip", headers=headers)


@allow(USERS)
def report_download(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(Report.objects.visible_to(request.user), pk=pk)
    return download(files.delivered(report), archive.file_name(report), "application/pdf", inline="view" in request.GET)


@allow(STAFF)
def report_original(request: Request, pk: int) -> HttpResponse:
    """As issued, without any countersignature."""
    report = get_object_or_404(Report.objects.visible_to(request.user), pk=pk)
    return download(files.sealed(report), archive.file_name(report), "application/pdf")


@allow(PUBLIC)
def report_check(request: HttpRequest, token: str) -> HttpResponse:
    found = Report.objects.published().filter(token=token).values("number", "state", "carries_withdrawn").first()
    response = render(request, "reports/check.html", {"found": found}, status=200 if found else 404)
    response["X-Robots-Tag"] = "noindex"
    return response
