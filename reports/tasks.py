"""Tells a client's users of new and withdrawn reports, from the worker, so that a mail failure cannot undo an issue."""

from datetime import timedelta

from django.core.mail import send_mail
from django.db.models.functions import Coalesce
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django_tasks import task

from labsite.bulk import batches
from labsite.models import Laboratory, User
from labsite.services import writing
from labsite.text import Text

from .models import Report, Status

QUIET_SPELL = timedelta(minutes=2)
MOST_LISTED = 50
ANNOUNCED = (Status.ISSUED, Status.WITHDRAWN)


def announce_soon(report: Report) -> None:
    announce.using(run_after=timezone.now() + QUIET_SPELL).enqueue(report.pk)


@task()
def announce(report_id: int) -> None:
    """Only the task of a client's newest report writes, and it lists them all: one message for a bulk issue."""
    client_id = Report.objects.values_list("project__client", flat=True).get(pk=report_id)
    waiting = Report.objects.filter(to_announce=True, project__client=client_id).for_lists()
    reports = list(waiting.order_by(Coalesce("withdrawn_at", "issued_at"), "pk"))
    if not reports or reports[-1].pk != report_id:
        return
    users = User.objects.serving(client_id).filter(is_active=True).exclude(email="")
    issued, withdrawn = ([each for each in reports if each.state == state] for state in ANNOUNCED)
    if issued or withdrawn:
        _send(issued, withdrawn, [user.email for user in users])
    with writing():
        # One that was withdrawn while this message went out is still to be announced.
        for state in Status:
            for some in batches(report.pk for report in reports if report.state == state):
                Report.objects.filter(pk__in=some, state=state).update(to_announce=False)


def _send(issued: list[Report], withdrawn: list[Report], addresses: list[str]) -> None:
    laboratory, reports = Laboratory.current(), [*issued, *withdrawn]
    affected = Report.objects.current().filter(project__in={each.project_id for each in withdrawn})
    context = {
        "laboratory": laboratory,
        "reports": issued[:MOST_LISTED],
        "more": len(issued[MOST_LISTED:]),
        "withdrawn": withdrawn,
        "carrying": list(affected.filter(carries_withdrawn=True).for_lists()),
        "address": laboratory.link(reverse("portal")),
    }
    bodies = []
    for language in ("vi", "en") if any(report.project.bilingual for report in reports) else ("vi",):
        with translation.override(language):
            bodies.append(render_to_string("reports/announcement.txt", context).strip())
    subject = Text("{laboratory}: new reports ({count})", laboratory=laboratory, count=len(issued))
    if withdrawn:
        subject = Text("{laboratory}: reports withdrawn ({count})", laboratory=laboratory, count=len(withdrawn))
    send_mail(" ".join(subject.in_language("vi").split()), "\n\n———\n\n".join(bodies), None, addresses)
