"""Ordering a test, entering its readings, and moving it through review."""

from typing import Annotated, Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from labsite.access import Request
from labsite.models import Event, User
from labsite.services import Refused, require
from labsite.text import Text
from samples.models import Sample
from tests_app import methods
from tests_app.models import Record, State
from tests_app.ordering.services import order_missing
from tests_app.services import orders, readings, workflow

from . import record_shapes as shapes
from .access import FOR_SUPERVISORS, named
from .errors import Invalid
from .paging import Listing, Page, page
from .record_shapes import SIGNERS, EventOut, RecordDetailOut, RecordOut, RevisionOut
from .values import UNSENT, Day, Flag, Given, Readings, Whole, Words, one_of

records = Router(tags=["records"])


class NewRecord(Given):
    sample: Whole
    method: Annotated[str, one_of(methods.methods())]
    assignee: Words | None = Field(None, description="A username.")
    due_on: Day | None = None
    beside_other_methods: Flag = Field(False, description="Order it even if the sample has the test by another method.")


class NewReadings(Given):
    version: Whole
    readings: Readings
    tested_on: Day | None = Field(None, description="If left out, it stays as it is, or else becomes today.")


class NewTransition(Given):
    transition: Annotated[str, one_of(workflow.TRANSITIONS)]
    version: Whole
    reason: Words = ""


class RecordListing(Listing):
    project: Whole = UNSENT
    sample: Whole = UNSENT
    test: Annotated[str, one_of(methods.tests())] = UNSENT
    state: Annotated[str, one_of(State.values)] = UNSENT


@records.get("", response=Page[RecordOut])
def list_records(request: Request, asked: Query[RecordListing]) -> Any:
    return page(request, asked, _visible(request), shapes.of_record)


@records.post("", response={201: RecordDetailOut}, auth=FOR_SUPERVISORS)
def order_test(request: Request, given: NewRecord) -> Any:
    """The same order given twice is refused, so it is safe to send again."""
    sample = named("sample", Sample.objects.visible_to(request.user), pk=given.sample)
    assignee = named("assignee", User.objects.staff(), username=given.assignee) if given.assignee else None
    if given.due_on and given.due_on < timezone.localdate():
        raise Invalid(("due_on", Text("This day has already passed.")))
    method = methods.methods()[given.method]
    ordered = order_missing(
        request.user, [sample], [method], assignee, given.due_on, beside_other_methods=given.beside_other_methods
    )
    if ordered.disposed_of:
        raise Refused(Text("Sample {sample} has been disposed of.", sample=sample))
    if ordered.already:
        raise Refused(Text("“{test}” is already ordered on {sample}.", test=method.test.name, sample=sample))
    return shapes.in_detail(ordered.records[0], request.user)


@records.get("/{int:id}", response=RecordDetailOut)
def get_record(request: Request, id: int) -> Any:
    return shapes.in_detail(_find(request, id), request.user)


@records.put("/{int:id}/readings", response=RecordDetailOut)
def put_readings(request: Request, id: int, given: NewReadings) -> Any:
    """Replaces the whole sheet. Readings that are missing or bad are kept as a draft, and listed in `problems`."""
    saved = readings.replace_readings(request.user, _find(request, id), given.readings, given.version, given.tested_on)
    return shapes.in_detail(saved, request.user)


@records.post("/{int:id}/transitions", response=RecordDetailOut)
def make_transition(request: Request, id: int, given: NewTransition) -> Any:
    """`return`, `amend`, `abandon` and `cancel` need a reason, and so does `submit` when a check has failed."""
    record, transition = _find(request, id), workflow.TRANSITIONS[given.transition]
    require(transition.audience, request.user)
    if transition.needs_reason and not given.reason:
        raise Invalid(("reason", Text("Give a reason.")))
    moved = workflow.move(request.user, record, given.transition, given.version, given.reason)
    return shapes.in_detail(moved, request.user)


@records.post("/{int:id}/retest", response={201: RecordDetailOut})
def repeat_test(request: Request, id: int) -> Any:
    """A new, empty record of the same method on the same sample. Each call makes another."""
    return shapes.in_detail(orders.retest(request.user, _find(request, id)), request.user)


@records.post("/{int:id}/choose", response=RecordDetailOut, auth=FOR_SUPERVISORS)
def choose_repeat(request: Request, id: int) -> Any:
    """Of a test that was repeated, make this approved record the one that counts."""
    return shapes.in_detail(orders.choose(request.user, _find(request, id)), request.user)


@records.get("/{int:id}/revisions", response=Page[RevisionOut])
def list_revisions(request: Request, id: int, asked: Query[Listing]) -> Any:
    return page(request, asked, _find(request, id).revisions.select_related(*SIGNERS), shapes.of_revision)


@records.get("/{int:id}/history", response=Page[EventOut])
def list_history(request: Request, id: int, asked: Query[Listing]) -> Any:
    events = Event.objects.filter(subject_type=Record._meta.label_lower, subject_id=_find(request, id).pk)
    return page(request, asked, events.select_related("actor"), shapes.of_event)


def _visible(request: Request) -> QuerySet[Record]:
    signers = (f"current__{name}" for name in SIGNERS)
    return Record.objects.visible_to(request.user).select_related("assignee", "approved", *signers)


def _find(request: Request, id: int) -> Record:
    return get_object_or_404(_visible(request), pk=id)
