"""The buttons of a record's page."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.services import Refused
from labsite.text import Text
from tests_app.models import Record
from tests_app.parameters import whole_number
from tests_app.services import comments, dependants, next_sheet, orders, readings, workflow
from tests_app.services.defaults import set_defaults
from tests_app.sheets.defaults import key_of

from . import defaults
from .forms import AssignmentForm
from .page import find, next_in_queue, show


def on_record(act: Callable[[Request, Record], str | None]) -> Callable[[Request, int], HttpResponse]:
    """Goes on to the address that `act` returns, or back to the record. A refusal keeps what was written."""

    @require_POST
    @wraps(act)
    def view(request: Request, pk: int) -> HttpResponse:
        record = find(request, pk)
        try:
            return redirect(act(request, record) or record)
        except Refused as refusal:
            return show(request, find(request, pk), refusal=refusal, written=request.POST)

    return view


def _number(request: Request, name: str) -> int:
    return whole_number(request.POST.get(name, ""))


@allow(STAFF)
@on_record
def move(request: Request, record: Record) -> str | None:
    name, _, onward = request.POST.get("move", "").partition(":")
    following = next_in_queue(request.user, record) if onward and record.in_review and request.user.supervises else None
    # The bar's other box is for returning, and what stands there must not pass for a reason to approve.
    box = "own_reason" if name != "return" and "own_reason" in request.POST else "reason"
    moved = workflow.move(request.user, record, name, _number(request, "version"), request.POST.get(box, ""))
    messages.success(request, f"{moved}: {workflow.TRANSITIONS[name].logged_as.label}")
    if not onward:
        return None
    if name == "submit":
        return _next_sheet(request, moved)
    return following.get_absolute_url() if following else "queue"


def _next_sheet(request: Request, done: Record) -> str | None:
    following = next_sheet.next_open(request.user, done)
    if following is None:
        return None
    return next_sheet.carry_over(request.user, done, following).get_absolute_url()


@allow(STAFF)
@on_record
def comment(request: Request, record: Record) -> None:
    if "resolve" in request.POST:
        comments.resolve(request.user, get_object_or_404(record.comments, pk=_number(request, "resolve")))
    else:
        comments.comment(request.user, record, request.POST.get("text", ""), request.POST.get("path", ""))


@allow(STAFF)
@on_record
def pair(request: Request, record: Record) -> None:
    other = get_object_or_404(Record.objects.visible_to(request.user), pk=_number(request, "other"))
    orders.declare_pair(request.user, record, other)


@allow(SUPERVISORS)
@on_record
def assign(request: Request, record: Record) -> None:
    form = AssignmentForm(request.POST)
    if not form.is_valid():
        raise Refused(" ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()))
    orders.assign(request.user, record, **form.cleaned_data)
    messages.success(request, str(Text("Saved.")))


@allow(SUPERVISORS)
@on_record
def keep_borrowed(request: Request, record: Record) -> None:
    readings.keep_borrowed(request.user, record, request.POST.get("path", ""), request.POST.get("reason", ""))


@allow(SUPERVISORS)
@on_record
def update_dependants(request: Request, record: Record) -> str:
    done = dependants.update_dependants(request.user, record.sample)
    if done.submitted:
        names = [each.test_name for each in done.submitted]
        messages.success(request, str(Text("Updated, and submitted for approval: {tests}.", tests=names)))
    for each, why in done.left_open:
        message = Text("“{test}” is updated, but not yet submitted. {why}", test=each.test_name, why=why)
        messages.warning(request, str(message))
    return [*done.submitted, *(each for each, _ in done.left_open)][0].get_absolute_url()


@allow(STAFF)
@on_record
def take_latest_rules(request: Request, record: Record) -> None:
    readings.take_latest_rules(request.user, record, record.version)


@allow(STAFF)
@on_record
def keep_as_defaults(request: Request, record: Record) -> None:
    project = None if "laboratory" in request.POST else record.project
    values = {key_of(record.test, name): value for name, value in defaults.worth_keeping(record).items()}
    if not set_defaults(request.user, project, values):
        raise Refused(Text("This sheet has no item that is not a default already."))
    messages.success(request, str(Text("Saved. Other sheets that leave these items blank now get them.")))
