"""Has the worker issue a summary table or a volume."""

import logging
import time

from django.core.exceptions import PermissionDenied
from django_tasks import task

from soillab.labsite import background
from soillab.labsite.access import SUPERVISORS
from soillab.labsite.models import User
from soillab.labsite.services import Refused, Stale, prose, service, writing
from soillab.labsite.text import LANGUAGES, Text
from soillab.reports.models import Job, Kind, Report, Stage
from soillab.samples.models import Project

from .issuing import issue_summary, issue_volume
from .plan import current

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_NOTES = 1  # each takes the write lock, which technicians are waiting for
ABANDONED = Text("The background worker stopped each time it tried this. The server may be short of memory.")


@service(SUPERVISORS)
def ask(actor: User, project: Project, kind: Kind, reason: str = "", replacing: Report | None = None) -> Job:
    """If that report is already being made, this is its job. `replacing` is the current report that the user saw."""
    if job := project.jobs.filter(kind=kind, report=None, failure__isnull=True).first():
        if not abandoned(job):
            return job
        _fail(job, ABANDONED)
    if current(project, kind) != replacing:
        raise Stale(Text("Someone else has just issued or withdrawn this report. Look at it again."))
    job = Job.objects.create(project=project, kind=kind, replacing=replacing, reason=prose(reason), asked_by=actor)
    job.task_id = run.enqueue(job.pk).id
    job.save()
    return job


def abandoned(job: Job) -> bool:
    # The job is read again, as it may have ended in the ordinary way since it was loaded.
    return job.is_open and not background.is_pending(job.task_id) and Job.objects.get(pk=job.pk).is_open


@task(priority=-10)  # after mail, which is quick
def run(job_id: int) -> None:
    """Safe to run again after a crash at any point, and beside a worker that was wrongly taken for dead."""
    job = Job.objects.select_related("project", "asked_by", "replacing").get(pk=job_id)
    if not job.is_open:
        return
    failure = None if _issued_since(job) else _attempt(job)
    with writing():
        if report := _issued_since(job):
            Job.objects.filter(pk=job.pk).update(report=report, failure=None)
        else:
            _fail(job, failure or Text("Someone else has just issued or withdrawn this report. Look at it again."))


def _issued_since(job: Job) -> Report | None:
    report = current(job.project, job.kind)
    return None if report == job.replacing else report


def _attempt(job: Job) -> Text | str | None:
    issue = issue_summary if job.kind == Kind.SUMMARY else issue_volume
    try:
        issue(job.asked_by, job.project, job.reason, replacing=job.replacing, progress=_Notes(job))
    except Refused as refusal:
        return refusal.message
    except PermissionDenied:
        return Text("The person who asked for this may no longer issue reports.")
    except Exception:  # whatever it was, the page must say that the job has ended
        logger.exception("Job %s failed", job.pk)
        return Text("The report could not be made. The server's log has the cause.")
    return None


def _fail(job: Job, why: Text | str) -> None:
    stored = why.in_every_language() if isinstance(why, Text) else dict.fromkeys(LANGUAGES, why)
    Job.objects.filter(pk=job.pk, report=None).update(failure=stored)


class _Notes:
    def __init__(self, job: Job) -> None:
        self.job, self.due = job, 0.0

    def __call__(self, stage: Stage, done: int, steps: int) -> None:
        if done == 0 or time.monotonic() >= self.due:
            with writing():
                Job.objects.filter(pk=self.job.pk).update(stage=stage, done=done, steps=steps)
            self.due = time.monotonic() + SECONDS_BETWEEN_NOTES
