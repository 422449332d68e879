"""Tells a client's users of new reports, from the worker, so that a mail failure cannot undo an issue."""

from datetime import timedelta

from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django_tasks import task

from labsite.models import Laboratory, User
from labsite.services import writing
from labsite.text import Text

from .models import Report

QUIET_SPELL = timedelta(minutes=2)
MOST_LISTED = 50


def announce_soon(report: Report) -> None:
    announce.using(run_after=timezone.now() + QUIET_SPELL).enqueue(report.pk)


@task()
def announce(report_id: int) -> None:
    """Only the task of a client's newest report writes, and it lists them all: one message for a bulk issue."""
    client_id = Report.objects.values_list("project__client", flat=True).get(pk=report_id)
    waiting = Report.objects.filter(to_announce=True, project__client=client_id).for_lists()
    reports = list(waiting.order_by("issued_at", "pk"))
    if not reports or reports[-1].pk != report_id:
        return
    users = User.objects.filter(client=client_id, is_active=True).exclude(email="")
    if current := [report for report in reports if report.is_current]:
        _send(current, [user.email for user in users])
    for report in reports:
        report.to_announce = False
    with writing():
        Report.objects.bulk_update(reports, ["to_announce"], batch_size=500)


def _send(reports: list[Report], addresses: list[str]) -> None:
    laboratory = Laboratory.current()
    context = {
        "laboratory": laboratory,
        "reports": reports[:MOST_LISTED],
        "more": len(reports[MOST_LISTED:]),
        "address": laboratory.link(reverse("portal")),
    }
    bodies = []
    for language in ("vi", "en") if any(report.project.bilingual for report in reports) else ("vi",):
        with translation.override(language):
            bodies.append(render_to_string("reports/announcement.txt", context).strip())
    subject = Text("{laboratory}: new reports ({count})", laboratory=laboratory, count=len(reports)).in_language("vi")
    send_mail(" ".join(subject.split()), "\n\n———\n\n".join(bodies), None, addresses)
