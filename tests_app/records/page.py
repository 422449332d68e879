"""One page serves the bench and the review, so that both see the same sheet."""

from typing import Any, NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from labsite import history
from labsite.access import STAFF, Request, allow
from labsite.history import recorder
from labsite.models import User
from labsite.text import Text
from tests_app.desk.queue import queue_of
from tests_app.methods.core.method import Method
from tests_app.models import Record
from tests_app.scope import methods_in_use
from tests_app.services import next_sheet, orders, transfers
from tests_app.services.workflow import TRANSITIONS, Transition
from tests_app.sheets.assessment import replay, standing

from . import record_history
from .forms import AssignmentForm
from .notices import notices
from .sheet import Sheet


class Move(NamedTuple):
    transition: Transition
    objection: Text | None
    is_self_approval: bool = False


def find(request: Request, pk: int) -> Record:
    records = Record.objects.visible_to(request.user).select_related("current", "project", "sample__borehole")
    return get_object_or_404(records, pk=pk)


def next_in_queue(user: User, record: Record) -> Record | None:
    """The one after this, or the first again at the end, so that passing over a sheet never loops on it."""
    others = queue_of(user).exclude(pk=record.pk)
    later = others.filter(doubt=record.doubt, state_since__gte=record.state_since).first()
    return later or others.filter(doubt__lt=record.doubt).first() or others.first()


@allow(STAFF)
def record_page(request: Request, pk: int) -> HttpResponse:
    return show(request, find(request, pk))


def show(request: Request, record: Record, **extra: Any) -> HttpResponse:
    revisions = list(record.revisions.select_related("adoption"))
    wanted = request.GET.get("revision", str(record.revision.number))
    revision = next((each for each in revisions if str(each.number) == wanted), None)
    if revision is None:
        raise Http404
    sheet = Sheet(record, standing(record) if revision == record.revision else replay(revision), request.user)
    events = recorder.history_of(record)
    comments = list(record.comments.filter(resolved=False).select_related("author"))
    changed = record_history.since_reopened(events) if sheet.is_current and record.in_review else None
    following = next_in_queue(request.user, record) if request.user.supervises and record.in_review else None
    context = {
        "record": record,
        "revision": revision,
        "revisions": revisions,
        "sheet": sheet,
        "state": sheet.state(),
        "pinned": {
            "comments": [{"path": each.path, "text": f"{each.author}: {each.text}"} for each in comments if each.path],
            "changed": [change.field for change in changed or () if change.new],
        },
        "methods": _methods(record) if sheet.editable else [],
        "moves": _moves(request.user, record) if sheet.is_current else {},
        "next_address": following.get_absolute_url() if following else reverse("my-work"),
        "changes": None if changed is None else [record_history.describe(record, change) for change in changed],
        "has_next_sheet": sheet.editable and next_sheet.next_open(request.user, record) is not None,
        "can_transfer": sheet.is_current and transfers.has_readings(record),
        "comments": [(record_history.label_of(record, each.path), each) for each in comments],
        "cell_labels": {path: record_history.label_of(record, path) for path in sheet.grid.inputs},
        "possible_pairs": orders.possible_pairs(record) if sheet.editable else [],
        "assignment": AssignmentForm(initial={"assignee": record.assignee_id, "due_on": record.due_on}),
        "entries": history.entries(record, events),
    }
    context |= notices(record, sheet.assessment)
    return render(request, "records/record.html", context | extra, status=409 if "refusal" in extra else 200)


def _methods(record: Record) -> list[Method]:
    """Those in use, and the sheet's own even if it has been hidden."""
    offered = methods_in_use() | {record.revision.method_id: record.revision.method}
    return [method for method in offered.values() if method.test.id == record.test]


def _moves(user: User, record: Record) -> dict[str, Move]:
    return {
        name: Move(transition, transition.guard(user, record), transition.is_self_approval(user, record))
        for name, transition in TRANSITIONS.items()
        if transition.audience.admits(user) and transition.open_to(record)
    }
