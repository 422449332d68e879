"""Issuing, listing, downloading and withdrawing reports."""

from datetime import datetime
from typing import Annotated, Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import AliasPath, Field

from labsite.access import Request
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import download
from reports import archive, files
from reports.models import Kind, Report, Status
from reports.services import issued, sheets
from tests_app.models import Record

from .access import FOR_SUPERVISORS, FOR_USERS, named
from .errors import Invalid
from .ground import Metres
from .paging import Listing, Page, page
from .values import UNSENT, Given, Shown, Whole, Words, one_of

reports = Router(tags=["reports"], auth=FOR_USERS)

PDF = {"description": "OK", "content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}


class Subject(Shown):
    """The sample of a result sheet, in words, since a client's token cannot look samples up."""

    sample_number: str = Field(validation_alias="number")
    borehole_name: str = Field(validation_alias=AliasPath("borehole", "name"))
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
    subject: Subject | None
    state: str
    issued_at: datetime
    sha256: str = Field(description="Of the file that is downloaded.")
    replaces: int | None
    withdrawal_reason: str
    outdated: bool | None = Field(description="What it prints has changed since. Always null for clients.")


class NewReport(Given):
    record: Whole
    version: Whole
    replaces: Whole | None = Field(None, description="The current report that you mean to replace.")
    reason: Words = Field("", description="Needed to replace a report that is up to date.")


class Withdrawal(Given):
    reason: Words


class ReportListing(Listing):
    project: Whole = UNSENT
    record: Whole = UNSENT
    number: Words = UNSENT
    kind: Annotated[str, one_of(Kind.values)] = UNSENT
    state: Annotated[str, one_of(state for state in Status.values if state != Status.RESERVED)] = UNSENT


@reports.get("", response=Page[ReportOut])
def list_reports(request: Request, asked: Query[ReportListing]) -> Any:
    rows = Report.objects.visible_to(request.user).for_lists()
    return page(request, asked, rows, lambda report: _shown(report, request.user))


@reports.post("", response={201: ReportOut}, auth=FOR_SUPERVISORS)
def issue_sheet(request: Request, given: NewReport) -> ReportOut:
    """The result sheet of an approved record. It replaces the record's current one, if there is one."""
    user = request.user
    record = named("record", Record.objects.visible_to(user), pk=given.record)
    replacing = named("replaces", Report.objects.visible_to(user), pk=given.replaces) if given.replaces else None
    return _shown(sheets.issue_sheet(user, record, given.reason, version=given.version, replacing=replacing), user)


@reports.get("/{int:id}", response=ReportOut)
def get_report(request: Request, id: int) -> ReportOut:
    return _shown(_find(request, id), request.user)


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
        subject=Subject.model_validate(report.record.sample) if report.record else None,
        state=report.state,
        issued_at=report.issued_at,
        sha256=report.delivered_sha256,
        replaces=report.replaces_id,
        withdrawal_reason=report.withdrawal_reason,
        outdated=report.outdated if user.is_staff else None,
    )
