"""The review queue's page."""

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
from tests_app.methods.core.work import Figure
from tests_app.models import Record, State
from tests_app.models.records import IN_REVIEW

from . import bulk
from .doubts import Doubt
from .forms import QueueFilters, ticked
from .queue import queue_of
from .queue_index import judge
from .worklists import capped_count, for_lists

HEADLINE = 3
OUTCOME = "bulk_outcome"  # in the session, until the queue has shown it


class Line(NamedTuple):
    record: Record
    doubts: list[Doubt]
    results: list[tuple[Figure, str]]


@allow(SUPERVISORS)
def queue(request: Request) -> HttpResponse:
    filters, mine = QueueFilters(request.GET), queue_of(request.user)
    listed = for_lists(filters.narrowed(mine)).select_related("current__tested_by")
    page = page_of(request, listed, bulk.MOST_AT_ONCE)
    doubts = judge(page.rows)
    records = sorted(page.rows, key=lambda record: (-record.doubt, record.state_since))
    clean = [record for record in records if not record.doubt]
    two_steps = Laboratory.current().two_step_review
    to_check = [record for record in clean if two_steps and record.state == State.SUBMITTED]
    context = {
        "title": Text("Review"),
        "today": timezone.localdate(),
        "filters": filters,
        "page": page,
        "lines": [Line(record, doubts[record.pk], headline(record)) for record in records],
        "two_steps": two_steps,
        "may_check": bool(to_check),
        "may_approve": len(clean) > len(to_check),
        "for_others": capped_count(Record.objects.filter(state__in=IN_REVIEW).exclude(pk__in=mine.values("pk"))),
        "outcome": _last_outcome(request),
    }
    return render(request, "desk/queue.html", context)


def headline(record: Record) -> list[tuple[Figure, str]]:
    revision = record.revision
    printed = ((figure, revision.reported.get(figure.name)) for figure in revision.method.figures)
    return [(figure, text) for figure, text in printed if text and not figure.optional][:HEADLINE]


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
