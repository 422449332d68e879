"""The review queue's page."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from labsite.access import SUPERVISORS, Request, allow
from labsite.models import Laboratory
from labsite.text import Text
from labsite.web.pages import page_of
from tests_app.methods.core import units
from tests_app.methods.core.work import Figure
from tests_app.models import Record, State
from tests_app.models.records import IN_REVIEW

from . import bulk
from .doubts import Doubt
from .forms import QueueFilters, ticked
from .queue import own_work, queue_of
from .queue_index import last_found, mark_of
from .worklists import capped_count, for_lists

HEADLINE = 3
NOT_LISTED = ("current__readings", "current__results")
OUTCOME = "bulk_outcome"  # in the session, until the queue has shown it


class Line(NamedTuple):
    record: Record
    doubts: list[Doubt]
    results: list[tuple[Figure, str]]
    own: bool = False  # the reviewer had a hand in it, and so must give a reason


@allow(SUPERVISORS)
def queue(request: Request) -> HttpResponse:
    filters, mine, laboratory = QueueFilters(request.GET), queue_of(request.user), Laboratory.current()
    listed = for_lists(filters.narrowed(mine)).select_related("current").defer(*NOT_LISTED)
    page = page_of(request, listed, bulk.MOST_AT_ONCE)
    doubts = last_found(page.rows)
    for record in page.rows:
        record.doubt = mark_of(doubts[record.pk])
    records = sorted(page.rows, key=lambda record: (-record.doubt, record.state_since))
    own = own_work(request.user, records) if laboratory.self_approval else set()
    clean = [record for record in records if not record.doubt and record.pk not in own]
    two_steps = laboratory.two_step_review
    to_check = [record for record in clean if two_steps and record.state == State.SUBMITTED]
    context = {
        "title": Text("Review"),
        "today": timezone.localdate(),
        "filters": filters,
        "page": page,
        "lines": [Line(record, doubts[record.pk], headline(record), record.pk in own) for record in records],
        "two_steps": two_steps,
        "may_check": bool(to_check),
        "may_approve": len(clean) > len(to_check),
        "for_others": capped_count(Record.objects.filter(state__in=IN_REVIEW).exclude(pk__in=mine.values("pk"))),
        "outcome": _last_outcome(request),
    }
    return render(request, "desk/queue.html", context)


def headline(record: Record) -> list[tuple[Figure, str]]:
    revision = record.revision
    unit = units.of(revision.typed)
    chief = [each for each in revision.method.figures if revision.reported.get(each.name) and not each.optional]
    headed = (figure.in_unit(unit) for figure in chief[:HEADLINE])
    return [(figure, f"{figure.rounding.written(Decimal(revision.reported[figure.name])):f}") for figure in headed]


@allow(SUPERVISORS)
@require_POST
def review_ticked(request: Request) -> HttpResponse:
    transition = request.POST.get("move", "")
    outcomes = bulk.review(request.user, ticked(request), transition)
    request.session[OUTCOME] = {
        "checked": transition == "check",
        "refusals": [(record.pk, refusal and str(refusal)) for record, refusal in outcomes],
    }
    kept = request.GET.copy()
    kept.pop("page", None)
    return redirect(reverse("queue", query=kept))


def _last_outcome(request: Request) -> dict[str, Any] | None:
    if not (outcome := request.session.pop(OUTCOME, None)):
        return None
    refusals = dict(outcome["refusals"])
    records = Record.objects.visible_to(request.user).filter(pk__in=refusals).select_related("sample")
    return {
        "checked": outcome["checked"],
        "done": [record for record in records if not refusals[record.pk]],
        "refused": [(record, refusals[record.pk]) for record in records if refusals[record.pk]],
    }
