from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from labsite.access import SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import page_of
from reports.models import Lot, awaiting_issue
from tests_app.desk.bulk import MOST_AT_ONCE
from tests_app.desk.forms import Filters, ticked
from tests_app.desk.review import Line, headline
from tests_app.desk.worklists import for_lists

from . import lots

RECENT_LOTS = 5


@allow(SUPERVISORS)
def to_issue(request: Request) -> HttpResponse:
    if request.method == "POST":
        return redirect(lots.issue(request.user, ticked(request)))
    filters = Filters(request.GET)
    records = for_lists(filters.narrowed(awaiting_issue(request.user))).select_related("current__tested_by")
    page = page_of(request, records.order_by("state_since", "pk"), MOST_AT_ONCE)
    holds = lots.holds_on(page.rows)
    context = {
        "title": Text("Approved, not yet issued"),
        "today": timezone.localdate(),
        "filters": filters,
        "page": page,
        "lines": [Line(record, holds[record.pk], headline(record)) for record in page.rows],
        "may_issue": not all(holds.values()),
        "lots": Lot.objects.visible_to(request.user).select_related("asked_by")[:RECENT_LOTS],
    }
    return render(request, "desk/to_issue.html", context)


@allow(SUPERVISORS)
@require_POST
def approve_and_issue(request: Request) -> HttpResponse:
    return redirect(lots.approve_and_issue(request.user, ticked(request)))


@allow(SUPERVISORS)
def lot(request: Request, pk: int) -> HttpResponse:
    lot = get_object_or_404(Lot.objects.visible_to(request.user).select_related("asked_by"), pk=pk)
    if request.method == "POST":
        lots.resume(request.user, lot)
        return redirect(lot)
    items = list(
        lot.items.select_related(
            "record__sample__borehole", "record__sample__project", "sample__borehole", "sample__project", "report"
        )
    )
    issued, refused = sum(bool(item.report) for item in items), sum(bool(item.refusal) for item in items)
    context = {
        "title": Text("Issuing in bulk"),
        "lot": lot,
        "items": sorted(items, key=lambda item: not item.refusal),
        "issued": issued,
        "refused": refused,
        "settled": issued + refused,
    }
    return render(request, "desk/lot.html", context)
