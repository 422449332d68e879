"""Issuing, listing, downloading and withdrawing reports."""

from datetime import datetime
from typing import Annotated, Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from labsite.access import Request
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import download
from reports import archive, details, files
from reports.models import Kind, Report, Status
from reports.repeats import mark_set_aside
from reports.services import issued, sample_sheets, sheets
from samples.models import Sample
from tests_app.models import Record

from .access import FOR_SUPERVISORS, FOR_USERS, named
from .errors import Invalid
from .ground import Metres
from .paging import Listing, Page, page
from .values import UNSENT, Given, Shown, Whole, Words, one_of

reports = Router(tags=["reports"], auth=FOR_USERS)

OF_A_RECORD = ("record", "version")
PDF = {"description": "OK", "content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}


class Subject(Shown):
    """The sample of a result sheet or a sample sheet, as it was printed."""

    sample_number: str
    borehole_name: str
    field_number: str
    depth_from: Metres
    depth_to: Metres | None


class ReportOut(Shown):
    id: int
    number: str
    kind: str
    title: str
    project: int
    record: int | None
    sample: int | None
    subject: Subject | None
    state: str
    issued_at: datetime
    sha256: str = Field(description="Of the file that is downloaded.")
    replaces: int | None
    withdrawal_reason: str
    outdated: bool | None = Field(description="What it prints has changed since. Always null for clients.")
    carries_withdrawn: bool = Field(description="It prints a result that has since been withdrawn or voided.")
    set_aside: bool = Field(description="It is the sheet of a repeat, and another result counts for the sample.")


class NewReport(Given):
    """Give a `record` with its `version` for a result sheet, or a `sample` for a sample sheet."""

    record: Whole = UNSENT
    version: Whole = UNSENT
    sample: Whole = UNSENT
    replaces: Whole | None = Field(None, description="The current report that you mean to replace.")
    reason: Words = Field("", description="Needed to replace a report that is up to date.")


class Withdrawal(Given):
    reason: Words


class ReportListing(Listing):
    project: Whole = UNSENT
    record: Whole = UNSENT
    sample: Whole = UNSENT
    number: Words = UNSENT
    kind: Annotated[str, one_of(Kind.values)] = UNSENT
    state: Annotated[str, one_of(state for state in Status.values if state != Status.RESERVED)] = UNSENT


@reports.get("", response=Page[ReportOut])
def list_reports(request: Request, asked: Query[ReportListing]) -> Any:
    rows = Report.objects.visible_to(request.user).for_lists()
    found = page(request, asked, rows)
    mark_set_aside(found["items"])
    return found | {"items": [_shown(report, request.user) for report in found["items"]]}


@reports.post("", response={201: ReportOut}, auth=FOR_SUPERVISORS)
def issue_sheet(request: Request, given: NewReport) -> ReportOut:
    """
    The result sheet of an approved record, or the sample sheet of a sample's approved results.
    It replaces the current one, if there is one.
    """
    user, sent = request.user, given.sent()
    if "sample" in sent:
        faults = [(name, Text("A sample sheet takes only a sample.")) for name in OF_A_RECORD if name in sent]
    else:
        faults = [(name, Text("This is needed.")) for name in OF_A_RECORD if name not in sent]
    if faults:
        raise Invalid(*faults)
    replacing = named("replaces", Report.objects.visible_to(user), pk=given.replaces) if given.replaces else None
    if "sample" in sent:
        sample = named("sample", Sample.objects.visible_to(user), pk=given.sample)
        return _shown(sample_sheets.issue_sample_sheet(user, sample, given.reason, replacing=replacing), user)
    record = named("record", Record.objects.visible_to(user), pk=given.record)
    return _shown(sheets.issue_sheet(user, record, given.reason, version=given.version, replacing=replacing), user)


@reports.get("/{int:id}", response=ReportOut)
def get_report(request: Request, id: int) -> ReportOut:
    mark_set_aside([report := _find(request, id)])
    return _shown(report, request.user)


@reports.get("/{int:id}/pdf", openapi_extra={"responses": {200: PDF}})
def download_report(request: Request, id: int) -> HttpResponse:
    report = _find(request, id)
    return download(files.delivered(report), archive.file_name(report), "application/pdf")


@reports.post("/{int:id}/withdraw", response=ReportOut, auth=FOR_SUPERVISORS)
def withdraw_report(request: Request, id: int, given: Withdrawal) -> ReportOut:
    report = _find(request, id)
    if not given.reason:
        raise Invalid(("reason", Text("Give a reason.")))
    return _shown(issued.withdraw(request.user, report, given.reason), request.user)


def _find(request: Request, id: int) -> Report:
    return get_object_or_404(Report.objects.visible_to(request.user).for_lists(), pk=id)


def _shown(report: Report, user: User) -> ReportOut:
    assert report.issued_at
    return ReportOut(
        id=report.pk,
        number=report.number,
        kind=report.kind,
        title=report.title,
        project=report.project_id,
        record=report.record_id,
        sample=report.sample_id,
        subject=_subject(report.sample_details) if report.sample_details else None,
        state=report.state,
        issued_at=report.issued_at,
        sha256=report.delivered_sha256,
        replaces=report.replaces_id,
        withdrawal_reason=report.withdrawal_reason,
        outdated=report.outdated if user.is_staff else None,
        carries_withdrawn=report.carries_withdrawn,
        set_aside=report.set_aside,
    )


def _subject(printed: details.Details) -> Subject:
    top, bottom = details.depths(printed)
    names = {"sample_number": printed["number"], "borehole_name": printed["borehole"]}
    return Subject.model_validate(printed | names | {"depth_from": top, "depth_to": bottom})
