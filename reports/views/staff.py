"""The laboratory's own pages about reports."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import download, form_page, page_of, posted
from reports import changes, files
from reports.forms import Filters, ReasonForm, SignedCopyForm
from reports.models import Inclusion, Report, awaiting_issue
from reports.models.reports import ReportQuerySet
from reports.repeats import mark_set_aside
from reports.services import issued, issuing, sample_sheets, sheets
from reports.services.obstacles import objection
from reports.volumes.plan import Plan
from reports.volumes.status import ISSUE_PAGES, changes_on_reissue, later_results
from samples.models import Project
from tests_app.models import Record, Revision
from tests_app.parameters import whole_number

from .sample_sheets import revisions_seen

MOST_AWAITING_SHOWN = 20


def _reports(request: Request) -> ReportQuerySet:
    return Report.objects.visible_to(request.user).for_lists()


def _current(request: Request, pk: int) -> Report:
    report = get_object_or_404(_reports(request), pk=pk)
    if not report.is_current:
        raise issuing.no_longer_current(report)
    return report


def _version_seen(request: Request) -> int:
    return whole_number(request.POST.get("version", ""))


def _listing(request: Request, **within: Project) -> dict[str, Any]:
    filters = Filters(request.GET)
    awaiting = awaiting_issue(request.user).filter(**within).select_related("sample__borehole", "project")
    first = list(awaiting[: MOST_AWAITING_SHOWN + 1])
    return {
        "title": Text("Reports"),
        "filters": filters,
        "page": page_of(request, filters.narrowed(_reports(request).filter(**within))),
        "awaiting": first[:MOST_AWAITING_SHOWN],
        "more_awaiting": len(first) > MOST_AWAITING_SHOWN,
        **within,
    }


@allow(STAFF)
def reports(request: Request) -> HttpResponse:
    return render(request, "reports/reports.html", _listing(request))


@allow(STAFF)
def project_reports(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    return render(request, "reports/project_reports.html", _listing(request, project=project))


@allow(STAFF)
def report(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(_reports(request), pk=pk)
    later = later_results(report) if report.is_current and not report.sample else 0
    mark_set_aside([report])
    context = {
        "title": report.number,
        "report": report,
        "since": _since(report),
        "later": later,
        "obstacle": _obstacle(report),
    }
    return render(request, "reports/report.html", context)


def _since(report: Report) -> list[Text]:
    if not report.outdated:
        return []
    if not report.sample:
        return changes_on_reissue(Plan(report.project), report)
    return changes.since(report, report.project, _next_revisions(report))


def _next_revisions(sheet: Report) -> list[Revision]:
    """Those that a sheet's replacement would print."""
    if sheet.record:
        return [sheet.record.approved] if sheet.record.approved else []
    return sample_sheets.standing(sheet.sample)[0] if sheet.sample else []


def _obstacle(report: Report) -> Text | None:
    if not (report.outdated and report.sample):
        return None
    if not (revisions := _next_revisions(report)):
        return Text("No approved result is left to replace it with. Withdraw it, or wait for a new test.")
    return objection(report.kind, report.project_id, revisions)


@allow(STAFF)
def record_preview(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    with translation.override("vi"):
        name = f"{Text('Draft')} {record.sample}.pdf"
    return download(sheets.preview(record), name, "application/pdf", inline=True)


@allow(SUPERVISORS)
@require_POST
def record_issue(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    report = sheets.issue_sheet(request.user, record, version=_version_seen(request))
    messages.success(request, str(Text("{number} is issued.", number=report)))
    return redirect(report)


@allow(SUPERVISORS)
def reissue(request: Request, pk: int) -> HttpResponse:
    report = _current(request, pk)
    if not (sample := report.sample):
        return redirect(ISSUE_PAGES[report.kind], report.project_id)
    form, since = ReasonForm(**posted(request)), _since(report)
    revisions = _next_revisions(report)
    form.initial["reason"] = changes.amendment_reasons(report, revisions)

    def save(form: ReasonForm) -> str:
        user, reason = request.user, form.cleaned_data["reason"]
        if report.record:
            made = sheets.issue_sheet(user, report.record, reason, version=_version_seen(request), replacing=report)
        else:
            made = sample_sheets.issue_sample_sheet(
                user, sample, reason, replacing=report, seen=revisions_seen(request)
            )
        return made.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title=Text("Replace {number}", number=report),
        back=report.get_absolute_url(),
        done=Text("The replacement is issued."),
        template="reports/reissue.html",
        button=Text("Issue the replacement"),
        since=since,
        obstacle=_obstacle(report),
        version=report.record and report.record.version,
        revisions=revisions,
    )


@allow(SUPERVISORS)
def withdraw(request: Request, pk: int) -> HttpResponse:
    report = _current(request, pk)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda form: issued.withdraw(request.user, report, form.cleaned_data["reason"]).get_absolute_url(),
        title=Text("Withdraw {number}", number=report),
        back=report.get_absolute_url(),
        done=Text("The report is withdrawn."),
        button=Text("Withdraw"),
        introduction=Text(
            "This cannot be undone. The client will see your reason, and the QR page will say that it is withdrawn."
        ),
        template="reports/withdraw.html",
        report=report,
        others=_others_printing(report),
    )


def _others_printing(sheet: Report) -> list[Report]:
    if not sheet.sample:
        return []
    printing = Inclusion.objects.filter(revision__in=sheet.inclusions.values("revision")).values("report")
    return list(Report.objects.current().filter(pk__in=printing, record=None).exclude(pk=sheet.pk))


@allow(SUPERVISORS)
def countersign(request: Request, pk: int) -> HttpResponse:
    report = _current(request, pk)
    return form_page(
        request,
        SignedCopyForm(len(files.sealed(report)), **posted(request)),
        lambda form: issued.countersign(request.user, report, form.cleaned_data["file"]).get_absolute_url(),
        title=Text("Sign {number} with a USB token", number=report),
        back=report.get_absolute_url(),
        done=Text("The signature is accepted. The client now gets the signed copy."),
        template="reports/countersign.html",
        button=Text("Upload the signed copy"),
        report=report,
    )
