"""The timer's page, and what `clock.js` asks of the server. Moments travel as milliseconds since 1970."""

from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, get_args

from django.db.models import Q, QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field

from labsite.access import STAFF, Request, allow
from labsite.text import Text
from labsite.web.pages import json_body
from tests_app.methods.core.method import Method
from tests_app.models import Record, Stopwatch
from tests_app.scope import known_methods
from tests_app.sheets import grid, paths
from tests_app.sheets.assessment import standing

from .batch import bench_state
from .picker import MOST_RECORDS, asked_for, open_records, picker, records_of
from .stopwatch import LONGEST_RUN, Moment, set_moment

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MILLISECOND = timedelta(milliseconds=1)
Milliseconds = Annotated[int, Field(ge=0, lt=10**14)]


class Setting(BaseModel):
    user: int
    moment: Moment
    at: Milliseconds | None
    seen: Milliseconds | None


def _timed_methods() -> dict[str, Method]:
    return {method.id: method for method in known_methods().values() if method.timer}


def _milliseconds(at: datetime | None) -> int | None:
    return None if at is None else (at - EPOCH) // MILLISECOND


def _datetime(milliseconds: int | None) -> datetime | None:
    return None if milliseconds is None else EPOCH + milliseconds * MILLISECOND


def _moments(stopwatch: Stopwatch | None) -> dict[str, int | None]:
    return {moment: _milliseconds(getattr(stopwatch, moment, None)) for moment in get_args(Moment)}


def _on_the_bench(request: Request) -> QuerySet[Record]:
    """Everyone's running clocks, and the records asked for."""
    running = Stopwatch.objects.filter(started_at__gt=timezone.now() - LONGEST_RUN, stopped_at=None)
    wanted = Q(pk__in=running.values("record")) | Q(pk__in=asked_for(request).values("pk"))
    timed = open_records(request.user).filter(wanted, current__method_id__in=_timed_methods())
    return timed.select_related("stopwatch")[:MOST_RECORDS]


def _cylinder(record: Record) -> dict[str, Any]:
    timer, assessment = record.revision.method.timer, standing(record)
    assert timer is not None
    rows = [
        f"{timer.rows.name}.{index}"
        for index in range(grid.rows_shown(timer.rows, assessment.readings, timer.rows.name))
    ]
    plan = {"times": timer.times, "stirring": timer.stirring, "restirAfter": timer.restir_after}
    return {
        "record": record,
        "timer": timer,
        "vessel": timer.vessel and paths.value_at(assessment.readings, timer.vessel),
        "columns": (timer.time, timer.reading, *timer.beside),
        "rows": rows,
        "state": bench_state(record, assessment)
        | {"plan": plan, "moments": _moments(getattr(record, "stopwatch", None))},
    }


@allow(STAFF)
def timer(request: Request) -> HttpResponse:
    records = list(_on_the_bench(request))
    context = picker(request, _timed_methods().values()) | {
        "cylinders": [_cylinder(record) for record in records],
        "chosen": [record.pk for record in records],
        "now": _milliseconds(timezone.now()),
    }
    return render(request, "bench/timer.html", context)


@allow(STAFF)
def clocks(request: Request) -> JsonResponse:
    records = {
        record.pk: {"version": record.version, "moments": _moments(getattr(record, "stopwatch", None))}
        for record in _on_the_bench(request)
    }
    return JsonResponse({"now": _milliseconds(timezone.now()), "records": records})


@allow(STAFF)
@require_POST
def set_clock(request: Request, pk: int) -> JsonResponse:
    record = get_object_or_404(records_of(request.user), pk=pk)
    setting = json_body(request, Setting)
    if setting.user != request.user.pk:
        return JsonResponse({"message": str(Text("Your login has expired."))}, status=401)
    stopwatch = set_moment(request.user, record, setting.moment, _datetime(setting.at), _datetime(setting.seen))
    return JsonResponse({"moments": _moments(stopwatch)})
