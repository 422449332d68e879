from functools import partial

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from labsite.access import STAFF, Request, allow
from labsite.services import Refused, Stale
from labsite.tables import LARGEST_MB
from labsite.text import Text
from labsite.web.pages import download, errors_on, form_page, posted
from samples.importing import uploads
from samples.importing.dates import DATE_ORDERS
from samples.importing.services import Source
from samples.models import Project
from samples.views.projects import project_of
from tests_app.models import Record
from tests_app.models.records import EDITABLE
from tests_app.scope import known_methods, methods_in_use

from .forms import ConsentForm, ReadingsUploadForm, choices_in
from .plan import MOST_RECORDS, Plan, plan_import
from .services import import_readings
from .template import template
from .worksheets import LEFT_OUT
from .writing import XLSX

ERRORS_A_PAGE = 200


def open_records(project: Project) -> QuerySet[Record]:
    return project.records.filter(state__in=EDITABLE)


def _record(request: Request, pk: int) -> Record:
    records = Record.objects.visible_to(request.user).select_related("project", "current", "sample__borehole")
    return get_object_or_404(records, pk=pk)


@allow(STAFF)
def record_template(request: Request, pk: int) -> HttpResponse:
    record = _record(request, pk)
    return download(template([record]), f"{record.sample.number} {record.test_name} - {Text('Readings')}.xlsx", XLSX)


@allow(STAFF)
def project_template(request: Request, pk: int) -> HttpResponse:
    """Of every open record, or of one `method`."""
    project = project_of(request, pk)
    records = open_records(project).select_related("current", "sample__borehole")
    wanted = []
    if method_id := request.GET.get("method"):
        if not (method := known_methods().get(method_id)):
            raise Http404
        wanted, records = [method], records.filter(current__method_id=method_id)
    listed = list(records.order_by("sample", "pk"))
    content = template(listed, wanted if wanted or listed else methods_in_use().values(), project)
    return download(content, f"{project.code} - {wanted[0].test.name if wanted else Text('Readings')}.xlsx", XLSX)


@allow(STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def record_workbook(request: Request, pk: int) -> HttpResponse:
    record = _record(request, pk)
    return _import(request, record.project, record, back=record.get_absolute_url())


@allow(STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def project_workbook(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    return _import(request, project, None, back=reverse("project-data", args=[pk]))


def _import(request: Request, project: Project, record: Record | None, back: str) -> HttpResponse:
    context = {"project": project, "record": record, "largest_mb": LARGEST_MB, "most_records": MOST_RECORDS}
    if "upload" not in request.GET:
        keep = partial(uploads.keep, request)
        form, title = ReadingsUploadForm(**posted(request)), Text("Readings from Excel")
        return form_page(
            request, form, keep, title=title, back=back, done=None, template="workbooks/upload.html", **context
        )
    if (content := uploads.fetch(request)) is None:
        return redirect(request.path)
    date_order = order if (order := request.GET.get("date_order", "")) in DATE_ORDERS else ""
    plan = plan_import(content, project, record, choices_in(request.GET), date_order)
    consent = ConsentForm(**posted(request))
    if consent.is_valid():
        with errors_on(consent):
            _require_consent(plan, **consent.cleaned_data)
            saved = import_readings(request.user, plan, Source.of(request.GET.get("name", ""), content))
            messages.success(request, str(Text("Sheets filled in from the file: {count}.", count=len(saved))))
            return redirect(back)
    shown = {
        "title": Text("Check before importing"),
        "back": back,
        "plan": plan,
        "errors": Paginator(plan.errors, ERRORS_A_PAGE).get_page(request.GET.get("errors")),
        "consent": consent,
        "date_order": date_order,
        "methods": (
            methods_in_use() | {each.method.id: each.method for each in plan.worksheets if each.method}
        ).values(),
        "left_out": LEFT_OUT,
    }
    return render(request, "workbooks/preview.html", context | shown)


def _require_consent(plan: Plan, seen: str, overwrite: bool) -> None:
    # With nothing left to change, the same form was sent twice.
    if plan.entries and seen != plan.fingerprint:
        raise Stale(Text("A sheet has changed since the preview, so nothing was imported. Look at it again."))
    if plan.overwrites and not overwrite:
        raise Refused(Text("Tick the box to agree that the readings listed are overwritten."))
