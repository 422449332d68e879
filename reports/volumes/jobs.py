"""Has the worker issue a summary table or a volume."""

import time
from collections.abc import Callable, Sequence
from functools import partial

from django_tasks import task

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.server import heartbeats
from labsite.services import prose, service, writing
from labsite.text import Text
from reports.models import Job, Kind, Report, Stage
from reports.models.jobs import Contents
from reports.services.issuing import overtaken
from reports.task_support import JOB_PRIORITY, Failure, attempt, failure
from samples.models import Project

from .issuing import issue_summary, issue_volume
from .plan import current

SECONDS_BETWEEN_NOTES = 1  # each takes the write lock, which technicians are waiting for
ABANDONED = Text("The background worker stopped each time it tried this. The server may be short of memory.")


@service(SUPERVISORS)
def ask(
    actor: User,
    project: Project,
    kind: Kind,
    reason: str = "",
    replacing: Report | None = None,
    contents: str = Contents.TESTS,
    sections: Sequence[str] | None = None,
) -> Job:
    """
    If that report is already being made, this is its job. `replacing` is the current report that the user saw.
    `contents` and `sections` are a volume's.
    """
    if job := project.jobs.filter(kind=kind, report=None, failure__isnull=True).first():
        if not abandoned(job):
            return job
        _fail(job, failure(ABANDONED))
    if current(project, kind) != replacing:
        raise overtaken()
    job = Job.objects.create(project=project, kind=kind, replacing=replacing, reason=prose(reason), asked_by=actor)
    job.contents, job.sections = contents, None if sections is None else list(sections)
    job.task_id = run.enqueue(job.pk).id
    job.save()
    return job


def abandoned(job: Job) -> bool:
    # The job is read again, as it may have ended in the ordinary way since it was loaded.
    return job.is_open and not heartbeats.is_pending(job.task_id) and Job.objects.get(pk=job.pk).is_open


@task(priority=JOB_PRIORITY)
def run(job_id: int) -> None:
    """Safe to run again after a crash at any point, and beside a worker that was wrongly taken for dead."""
    job = Job.objects.select_related("project", "asked_by", "replacing").get(pk=job_id)
    if not job.is_open:
        return
    outcome = _issued_since(job) or attempt(partial(_issue, job), job)
    with writing():
        if report := _issued_since(job):
            Job.objects.filter(pk=job.pk).update(report=report, failure=None)
        else:
            _fail(job, failure(overtaken().message) if isinstance(outcome, Report) else outcome)


def _issued_since(job: Job) -> Report | None:
    report = current(job.project, job.kind)
    return None if report == job.replacing else report


def _issue(job: Job) -> Report:
    volume = partial(issue_volume, contents=job.contents, sections=job.sections)
    issue: Callable[..., Report] = issue_summary if job.kind == Kind.SUMMARY else volume
    return issue(job.asked_by, job.project, job.reason, replacing=job.replacing, progress=_Notes(job))


def _fail(job: Job, why: Failure) -> None:
    Job.objects.filter(pk=job.pk, report=None).update(failure=why)


class _Notes:
    def __init__(self, job: Job) -> None:
        self.job, self.due = job, 0.0

    def __call__(self, stage: Stage, done: int, steps: int) -> None:
        if done == 0 or time.monotonic() >= self.due:
            with writing():
                Job.objects.filter(pk=self.job.pk).update(stage=stage, done=done, steps=steps)
            self.due = time.monotonic() + SECONDS_BETWEEN_NOTES
