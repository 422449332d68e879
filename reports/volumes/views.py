from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.server import heartbeats
from labsite.text import Text
from labsite.web.pages import download, form_page, posted
from reports.forms import ReasonForm
from reports.models import Job, Kind, Report
from reports.models.jobs import Contents
from samples.models import Project

from . import jobs
from .issuing import contents_of, preview_summary, preview_volume
from .plan import Plan, Section, named
from .status import Standing, changes_on_reissue

TITLES = {Kind.SUMMARY: Text("Issue the summary table"), Kind.VOLUME: Text("Issue the project volume")}
CHOICE = {"class": "form-check-input", "data-submit-on-change": True}


class ContentsForm(forms.Form):
    """What a volume is to hold. It travels in the address, so that the page can show what each choice would issue."""

    contents = forms.ChoiceField(choices=Contents, widget=forms.RadioSelect(attrs=CHOICE))
    sections = forms.MultipleChoiceField(
        choices=Section, required=False, widget=forms.CheckboxSelectMultiple(attrs=CHOICE)
    )


def _plan(request: Request, project: Project, old: Report | None) -> Plan:
    """As chosen on the page, or else as the volume that it replaces, or else of sample sheets."""
    chosen = ContentsForm(request.GET)
    if chosen.is_valid():
        return Plan(project, **chosen.cleaned_data)
    return Plan(project, *contents_of(old)) if old else Plan(project, Contents.SAMPLES)


class IssueForm(ReasonForm):
    def __init__(self, project: Project, old: Report | None, *, changed: bool, **options: Any) -> None:
        super().__init__(initial={"replacing": old}, **options)
        self.fields["replacing"] = forms.ModelChoiceField(
            project.reports.all(), required=False, widget=forms.HiddenInput
        )
        if old is None:
            del self.fields["reason"]
        elif changed:
            self.fields["reason"].required = False
            self.fields["reason"].help_text = _("If you leave this blank, the amendments' own reasons are printed.")


@allow(STAFF)
def summary_preview(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    name = f"{Text('Draft').in_language('vi')} {project.code}.pdf"
    return download(preview_summary(project), name, "application/pdf", inline=True)


@allow(STAFF)
def volume_preview(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    name = f"{Text('Draft').in_language('vi')} {project.code}.pdf"
    return download(preview_volume(_plan(request, project, None)), name, "application/pdf", inline=True)


@allow(SUPERVISORS)
def issue(request: Request, pk: int, kind: Kind) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    standing = Standing.of(project, kind)
    if standing.job and standing.under_way:
        return redirect(standing.job)
    old, is_volume = standing.report, kind == Kind.VOLUME
    plan = _plan(request, project, old) if is_volume else Plan(project)
    chosen = {"contents": plan.contents, "sections": plan.sections}
    to_issue = [*plan.to_issue, *(derived.sample for derived in plan.samples_to_issue)] if is_volume else []
    since = changes_on_reissue(plan, old) if old else []

    def save(form: IssueForm) -> str:
        plan.require_clear(kind)
        reason, replacing = form.cleaned_data.get("reason", ""), form.cleaned_data["replacing"]
        return jobs.ask(request.user, project, kind, reason, replacing, plan.contents, plan.sections).get_absolute_url()

    return form_page(
        request,
        IssueForm(project, old, changed=bool(since), **posted(request)),
        save,
        title=TITLES[kind],
        back=reverse("project-reports", args=[pk]),
        done=None,
        template="volumes/issue.html",
        project=project,
        plan=plan,
        is_volume=is_volume,
        choice=ContentsForm(initial=chosen),
        preview=reverse("volume-preview", args=[pk], query=chosen)
        if is_volume
        else reverse("summary-preview", args=[pk]),
        new_table=is_volume and Section.SUMMARY in plan.sections and not plan.summary_to_bind,
        obstacles=list(plan.obstacles(kind)),
        to_issue=named(to_issue),
        number_to_issue=len(to_issue),
        old=old,
        since=named(since),
    )


@allow(STAFF)
def job(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.visible_to(request.user).select_related("project", "asked_by", "report"), pk=pk)
    if request.method == "POST":
        again = (Kind(job.kind), job.reason, job.replacing, job.contents, job.sections)
        return redirect(jobs.ask(request.user, job.project, *again))
    context = {
        "title": job.get_kind_display(),
        "job": job,
        "abandoned": jobs.ABANDONED if jobs.abandoned(job) else None,
        "no_worker": not heartbeats.a_worker_is_running(),
    }
    return render(request, "volumes/job.html", context)
