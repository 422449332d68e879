"""What the status page watches of reports: the worker's failures, and the sealing certificate."""

from datetime import timedelta

from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from labsite.models import Laboratory
from labsite.services import Refused
from labsite.text import Text, current_language
from labsite.upkeep.findings import MOST_DETAILS, RECENT, Finding, moment, watch

from .models import Job, LotItem
from .services import keys

NOTICE = timedelta(days=30)


@watch(Text("Failed jobs"))
def failed_jobs(laboratory: Laboratory) -> Finding:
    since, language = timezone.now() - RECENT, current_language()
    jobs = Job.objects.filter(asked_at__gte=since, failure__isnull=False).select_related("project")
    items = LotItem.objects.filter(lot__asked_at__gte=since, refusal__isnull=False).select_related("lot")
    tasks = DBTaskResult.objects.filter(status=TaskResultStatus.FAILED, enqueued_at__gte=since)
    failures = [
        *((job.asked_at, f"{job}: {(job.failure or {})[language]}") for job in jobs[:MOST_DETAILS]),
        *((item.lot.asked_at, f"{item}: {(item.refusal or {})[language]}") for item in items.reverse()[:MOST_DETAILS]),
        *(
            (task.enqueued_at, f"{task.task_path}: {task.exception_class_path}")
            for task in tasks.order_by("-enqueued_at")[:MOST_DETAILS]
        ),
    ]
    if not failures:
        return Finding("good", Text("None in the last seven days."))
    failures.sort(reverse=True)
    details = [f"{moment(at)} · {words}" for at, words in failures[:MOST_DETAILS]]
    return Finding("warning", Text("Background jobs failed in the last seven days."), details, key=str(failures[0][0]))


@watch(Text("Sealing certificate"))
def certificate(laboratory: Laboratory) -> Finding:
    try:
        in_use = keys.certificate()
    except Refused as refusal:
        return Finding("fail", refusal.message, page="certificate")
    if in_use is None:
        return Finding("good", Text("None is uploaded, so reports get a self-signed seal."), page="certificate")
    left, day = in_use.valid_until - timezone.now(), f"{timezone.localtime(in_use.valid_until):%d/%m/%Y}"
    if left < timedelta():
        return Finding(
            "fail", Text("The certificate expired on {day}. No report can be issued.", day=day), page="certificate"
        )
    message = Text("The certificate is valid until {day}.", day=day)
    return Finding("warning" if left < NOTICE else "good", message, page="certificate")
