"""The steps of a withdrawal, which a supervisor asks for or a voiding sets off. Call them inside a write."""

from collections.abc import Iterable

from django.conf import settings
from django.utils import timezone

from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.text import Text

from . import tasks
from .models import Report, Status, review_samples

WITHDRAWN = Action("report.withdrawn", Text("Report withdrawn"))


def strike(actor: User, report: Report, reason: str) -> None:
    """Withdraws a current report, flags whatever else carries its figures, and tells the client."""
    report.state, report.outdated, report.carries_withdrawn = Status.WITHDRAWN, False, False
    report.withdrawn_by, report.withdrawn_at, report.withdrawal_reason = actor, timezone.now(), reason
    report.to_announce = settings.MAIL_IS_SET_UP
    report.save()
    log(actor, WITHDRAWN, report, reason)
    if report.sample_id:
        review_samples([report.sample_id])
    if report.to_announce:
        tasks.announce_soon(report)


def log(actor: User, action: Action, report: Report, note: str = "", changed: Iterable[Change] = ()) -> None:
    """Into the report's history and, for a sheet, its record's or its sample's."""
    recorder.log(actor, action, report, changed, note)
    if subject := report.record or report.sample:
        recorder.log(actor, action, subject, note=f"{report.number}: {note}" if note else report.number)
