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
from samples.models import Project

from . import jobs
from .issuing import preview_summary
from .plan import Plan, named
from .status import Standing, changes_on_reissue

TITLES = {Kind.SUMMARY: Text("Issue the summary table"), Kind.VOLUME: Text("Issue the project volume")}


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


@allow(SUPERVISORS)
def issue(request: Request, pk: int, kind: Kind) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    standing = Standing.of(project, kind)
    if standing.job and standing.under_way:
        return redirect(standing.job)
    plan, old = Plan(project), standing.report
    since = changes_on_reissue(plan, old) if old else []

    def save(form: IssueForm) -> str:
        plan.require_clear(kind)
        reason, replacing = form.cleaned_data.get("reason", ""), form.cleaned_data["replacing"]
        return jobs.ask(request.user, project, kind, reason, replacing).get_absolute_url()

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
        is_volume=kind == Kind.VOLUME,
        obstacles=list(plan.obstacles(kind)),
        to_issue=named(plan.to_issue) if kind == Kind.VOLUME else [],
        old=old,
        since=named(since),
    )


@allow(STAFF)
def job(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.visible_to(request.user).select_related("project", "asked_by", "report"), pk=pk)
    if request.method == "POST":
        return redirect(jobs.ask(request.user, job.project, Kind(job.kind), job.reason, job.replacing))
    context = {
        "title": job.get_kind_display(),
        "job": job,
        "abandoned": jobs.ABANDONED if jobs.abandoned(job) else None,
        "no_worker": not heartbeats.a_worker_is_running(),
    }
    return render(request, "volumes/job.html", context)
