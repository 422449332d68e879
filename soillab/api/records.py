"""Ordering a test, entering its readings, and moving it through review."""

from collections.abc import Callable
from typing import Annotated, Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from labsite.access import STAFF, Request
from labsite.models import Event, User
from labsite.services import Refused, require, writing
from labsite.text import Text
from samples.models import Sample
from tests_app import methods
from tests_app.models import Record, State
from tests_app.ordering.services import order_missing
from tests_app.scope import known_methods
from tests_app.services import dependants, orders, readings, transfers, workflow

from . import record_shapes as shapes
from .access import FOR_SUPERVISORS, named
from .errors import Invalid
from .paging import Listing, Page, page
from .record_shapes import SIGNERS, EventOut, RecordDetailOut, RecordOut, RevisionOut
from .values import UNSENT, Day, Flag, Given, Readings, Whole, Words, one_of

records = Router(tags=["records"])


class NewRecord(Given):
    sample: Whole
    method: Words = Field(description="The id of one of those that `scope` lists.")
    assignee: Words | None = Field(None, description="A username.")
    due_on: Day | None = None
    beside_other_methods: Flag = Field(False, description="Order it even if the sample has the test by another method.")


class NewReadings(Given):
    version: Whole
    readings: Readings
    tested_on: Day | None = Field(None, description="If left out, it stays as it is, or else becomes today.")
    tested_by: Words | None = Field(None, description="The username of who did the test, if that was not you.")


class KeptCopy(Given):
    field: Words
    reason: Words


class Transfer(Given):
    version: Whole
    other: Whole = Field(description="The record of the same test on the other sample.")
    other_version: Whole
    reason: Words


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
    if (method := known_methods().get(given.method)) is None:
        raise Invalid(("method", Text("Choose one of: {values}.", values=list(known_methods()))))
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
    record, staff = _find(request, id), User.objects.filter(role__in=STAFF.roles)
    tester = named("tested_by", staff, username=given.tested_by) if given.tested_by else None
    with writing():
        saved = readings.replace_readings(request.user, record, given.readings, given.version, given.tested_on)
        saved = readings.set_particulars(request.user, saved, tester=tester) if tester else saved
    return shapes.in_detail(saved, request.user)


@records.post("/{int:id}/transitions", response=RecordDetailOut)
def make_transition(request: Request, id: int, given: NewTransition) -> Any:
    """
    `return`, `amend`, `abandon`, `cancel`, `void` and `reinstate` need a reason. So does `submit` when a check has
    failed, and so do `check` and `approve` where the laboratory lets you review your own work.
    """
    record, transition = _find(request, id), workflow.TRANSITIONS[given.transition]
    require(transition.audience, request.user)
    if transition.needs_reason:
        _require_reason(given.reason)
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


@records.post("/{int:id}/update-dependants", response=Page[RecordOut], auth=FOR_SUPERVISORS)
def update_dependants(request: Request, id: int) -> Any:
    """Each signed sheet of this record's sample that holds an outdated copy takes the new value, for approval."""
    done = dependants.update_dependants(request.user, _find(request, id).sample)
    keys = [record.pk for record in (*done.submitted, *(record for record, _ in done.left_open))]
    return {"items": [shapes.of_record(record) for record in _visible(request).filter(pk__in=keys)], "next": None}


@records.post("/{int:id}/keep-copy", response=RecordDetailOut, auth=FOR_SUPERVISORS)
def keep_copy(request: Request, id: int, given: KeptCopy) -> Any:
    """Keeps one of its `copies` that is stale. Reports print the reason."""
    _require_reason(given.reason)
    readings.keep_borrowed(request.user, _find(request, id), given.field, given.reason)
    return shapes.in_detail(_find(request, id), request.user)


@records.post("/{int:id}/move-readings", response=RecordDetailOut)
def move_readings(request: Request, id: int, given: Transfer) -> Any:
    """To an empty sheet of another sample, which is the answer. If this record was approved, it is voided."""
    return _transfer(request, id, given, transfers.move_readings)


@records.post("/{int:id}/swap-readings", response=RecordDetailOut)
def swap_readings(request: Request, id: int, given: Transfer) -> Any:
    """Both sheets must be submitted again. An approved one is voided, and a new record takes its place."""
    return _transfer(request, id, given, transfers.swap_readings)


def _transfer(request: Request, id: int, given: Transfer, service: Callable[..., Record]) -> dict[str, Any]:
    record, other = _find(request, id), named("other", _visible(request), pk=given.other)
    _require_reason(given.reason)
    done = service(request.user, record, other, (given.version, given.other_version), given.reason)
    return shapes.in_detail(done, request.user)


def _require_reason(reason: str) -> None:
    if not reason:
        raise Invalid(("reason", Text("Give a reason.")))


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
