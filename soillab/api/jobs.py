"""Having the worker issue a summary table or a volume, and following its progress."""

from datetime import datetime
from typing import Annotated, Any, Literal

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from labsite.access import Request
from labsite.services import Refused
from labsite.text import Text, current_language
from reports.models import Job, Kind, Report
from reports.models.jobs import Contents
from reports.volumes.jobs import ABANDONED, abandoned, ask
from reports.volumes.plan import Plan, Section, sections_of
from reports.volumes.status import Standing, changes_on_reissue
from samples.models import Project

from .access import FOR_SUPERVISORS, named
from .errors import Invalid
from .paging import Listing, Page, page
from .values import UNSENT, Given, Shown, Whole, Words, one_of

jobs = Router(tags=["jobs"])

JobKind = Annotated[str, one_of([Kind.SUMMARY.value, Kind.VOLUME.value])]
JobContents = Annotated[str, one_of(Contents.values)]
JobSection = Annotated[str, one_of(Section.values)]


class JobOut(Shown):
    id: int
    project: int
    kind: str
    contents: str | None = Field(description="Of a volume.")
    sections: list[str] | None = Field(description="Of a volume.")
    state: Literal["open", "issued", "failed"]
    stage: str = Field(description="The last one that it reached. It is `waiting` until a worker takes it up.")
    percent: int
    report: int | None = Field(description="Once it is issued.")
    failure: str | None
    replaces: int | None
    asked_by: str
    asked_at: datetime


class NewJob(Given):
    project: Whole
    kind: JobKind
    replaces: Whole | None = Field(None, description="The project's current report of that kind, if it has one.")
    reason: Words = Field("", description="Needed to replace a report that is up to date.")
    contents: JobContents = Field(
        Contents.TESTS.value, description="A volume's sheets: one for each of its `samples`, or of its `tests`."
    )
    sections: list[JobSection] | None = Field(
        None,
        max_length=len(Section),
        description="What a volume holds before its sheets. Unless given: `summary`, `charts`, and `design` with "
        "sample sheets or `names` with the tests' sheets.",
    )


class JobListing(Listing):
    project: Whole = UNSENT
    kind: JobKind = UNSENT


@jobs.get("", response=Page[JobOut])
def list_jobs(request: Request, asked: Query[JobListing]) -> Any:
    return page(request, asked, Job.objects.visible_to(request.user).select_related("asked_by"), _shown)


@jobs.post("", response={202: JobOut}, auth=FOR_SUPERVISORS)
def start_job(request: Request, given: NewJob) -> JobOut:
    """While that report is being made, the answer is the job under way, so it is safe to send again."""
    user, kind = request.user, Kind(given.kind)
    project = named("project", Project.objects.visible_to(user), pk=given.project)
    replacing = named("replaces", Report.objects.visible_to(user), pk=given.replaces) if given.replaces else None
    standing = Standing.of(project, kind)
    if standing.job and standing.under_way:
        return _shown(standing.job)
    if kind == Kind.SUMMARY and (unwanted := sorted(given.model_fields_set & {"contents", "sections"})):
        raise Invalid((unwanted[0], Text("Only a volume has this.")))
    plan, old = Plan(project, given.contents, given.sections), standing.report
    plan.require_clear(kind)
    if old and not replacing:
        raise Refused(Text("{number} is already issued. To replace it, send its id as “replaces”.", number=old))
    if old and old == replacing and not (given.reason or changes_on_reissue(plan, old)):
        raise Invalid(("reason", Text("Give a reason.")))
    return _shown(ask(user, project, kind, given.reason, replacing, given.contents, given.sections))


@jobs.get("/{int:id}", response=JobOut)
def get_job(request: Request, id: int) -> JobOut:
    return _shown(get_object_or_404(Job.objects.visible_to(request.user), pk=id))


def _shown(job: Job) -> JobOut:
    failure = job.failure[current_language()] if job.failure else str(ABANDONED) if abandoned(job) else None
    return JobOut(
        id=job.pk,
        project=job.project_id,
        kind=job.kind,
        contents=job.contents if job.kind == Kind.VOLUME else None,
        sections=sections_of(job.contents, job.sections) if job.kind == Kind.VOLUME else None,
        state="issued" if job.report_id else "failed" if failure else "open",
        stage=job.stage,
        percent=job.percent,
        report=job.report_id,
        failure=failure,
        replaces=job.replacing_id,
        asked_by=job.asked_by.username,
        asked_at=job.asked_at,
    )
