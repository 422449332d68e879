"""Setting the moments that a timed test counts from."""

from datetime import datetime, timedelta
from typing import Literal

from django.utils import timezone

from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import User
from labsite.services import Refused, Stale, service
from labsite.text import Text
from tests_app.models import Record, Stopwatch
from tests_app.services.storing import fresh, require_editable

Moment = Literal["started_at", "restarted_at", "stopped_at"]

LONGEST_RUN = timedelta(days=7)
FURTHEST_AHEAD = timedelta(minutes=10)  # a start is set when its stirring begins
LOGGED_AS: dict[Moment, Action] = {
    "started_at": Action("record.timer_started", Text("Timer: end of the first stirring")),
    "restarted_at": Action("record.timer_restarted", Text("Timer: end of the second stirring")),
    "stopped_at": Action("record.timer_stopped", Text("Timer: end of timing")),
}


@service(STAFF)
def set_moment(actor: User, record: Record, moment: Moment, at: datetime | None, seen: datetime | None) -> Stopwatch:
    """`seen` is what the user's page held. Sending the same moment twice does no harm."""
    record = fresh(record)
    if not record.revision.method.timer:
        raise Refused(Text("This method has no timed readings."))
    stopwatch = Stopwatch.objects.filter(record=record).first() or Stopwatch(record=record)
    stored = getattr(stopwatch, moment)
    if stored == at:
        return stopwatch
    require_editable(record)
    if stored != seen:
        raise Stale(Text("Someone else has set this clock meanwhile, and theirs stands. Check the times of readings."))
    if at and not -LONGEST_RUN < at - timezone.now() < FURTHEST_AHEAD:
        raise Refused(Text("This moment is too far from now. Check the computer's clock."))
    setattr(stopwatch, moment, at)
    if stopwatch.restarted_at and not (stopwatch.started_at and stopwatch.started_at < stopwatch.restarted_at):
        raise Refused(Text("The second stirring must come after the first."))
    stopwatch.save()
    recorder.log(
        actor, LOGGED_AS[moment], record, note=f"{_printed(stored)} → {_printed(at)}" if stored else _printed(at)
    )
    return stopwatch


def _printed(at: datetime | None) -> str:
    return f"{timezone.localtime(at):%d/%m/%Y %H:%M:%S}" if at else "—"
