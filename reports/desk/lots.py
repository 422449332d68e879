"""Issuing many result sheets. A sheet takes about a second to make, so the worker does it."""

from collections.abc import Sequence
from functools import partial

from django.utils import timezone
from django_tasks import task

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.services import Refused, require, service, writing
from labsite.text import Text
from reports.models import Lot, LotItem, Report, Status
from reports.services.sheets import issue_sheet
from reports.task_support import LOT_PRIORITY, attempt, failure
from tests_app.desk import bulk
from tests_app.desk.doubts import Doubt, Kind, doubts_of
from tests_app.models import Record
from tests_app.properties.derived import derive
from tests_app.services.storing import fresh


def holds_on(records: Sequence[Record]) -> dict[int, list[Doubt]]:
    """What keeps approved records out of a lot. The doubts that their approver saw and accepted do not."""
    found = doubts_of(records, Kind.SOURCE | Kind.CALIBRATION)
    samples = derive([record.sample for record in records], approved_only=True)
    for record, derived in zip(records, samples, strict=True):
        if record in derived.awaiting_choice:
            found[record.pk].append(Doubt(Kind.REPEATED, Text("Choose which of the repeats counts.")))
        elif any(source.record == record for source in derived.count.set_aside) and not record.pair_id:
            found[record.pk].append(Doubt(Kind.REPEATED, Text("Another result of this test counts for the sample.")))
    return found


def approve_and_issue(actor: User, seen: bulk.Seen) -> Lot:
    items = [
        LotItem(record=record, version=record.version, approved=not refusal, refusal=refusal and failure(refusal))
        for record, refusal in bulk.review(actor, seen, "approve")
    ]
    return _start(actor, items)


def issue(actor: User, seen: bulk.Seen) -> Lot:
    require(SUPERVISORS, actor)
    bulk.require_a_lot(seen)
    records = Record.objects.visible_to(actor).filter(pk__in=list(seen))
    return _start(actor, [LotItem(record=record, version=seen[record.pk]) for record in records])


@service(SUPERVISORS)
def resume(actor: User, lot: Lot) -> None:
    """For a lot whose worker was stopped halfway."""
    if Lot.objects.get(pk=lot.pk).stalled:
        Lot.objects.filter(pk=lot.pk).update(moved_at=timezone.now())
        issue_lot.enqueue(lot.pk)


@service(SUPERVISORS)
def _start(actor: User, items: list[LotItem]) -> Lot:
    lot = Lot.objects.create(asked_by=actor, finished=all(item.refusal for item in items))
    for item in items:
        item.lot = lot
    LotItem.objects.bulk_create(items)
    if not lot.finished:
        issue_lot.enqueue(lot.pk)
    return lot


@task(priority=LOT_PRIORITY)
def issue_lot(lot_id: int) -> None:
    """Client by client, so that each one's reports follow closely enough to be announced in one message."""
    waiting = LotItem.objects.filter(lot=lot_id, report=None, refusal__isnull=True)
    ordered = waiting.select_related("lot__asked_by", "record").order_by("record__project__client_id", "record_id")
    while item := ordered.first():
        outcome = _issued_before_a_crash(item) or attempt(partial(_issue, item), item)
        with writing():
            # A success always wins, should two workers meet on a resumed lot.
            settled = LotItem.objects.filter(pk=item.pk, report=None)
            if isinstance(outcome, Report):
                settled.update(report=outcome, refusal=None)
            else:
                settled.update(refusal=outcome)
            Lot.objects.filter(pk=lot_id).update(moved_at=timezone.now())
    with writing():
        Lot.objects.filter(pk=lot_id).update(finished=True)


def _issue(item: LotItem) -> Report:
    record = fresh(item.record, item.version)
    if issued := next(iter(record.reports.filter(state=Status.ISSUED).order_by()), None):
        raise Refused(Text("It already has the report {number}.", number=issued))
    if holds := holds_on([record])[record.pk]:
        raise Refused(Text("It must be opened. {reasons}", reasons=[hold.message for hold in holds]))
    return issue_sheet(item.lot.asked_by, record, version=item.version)


def _issued_before_a_crash(item: LotItem) -> Report | None:
    """A worker that died between issuing a sheet and noting it leaves one that no lot has claimed."""
    own = item.record.reports.filter(issued_by=item.lot.asked_by, issued_at__gte=item.lot.asked_at, replaces=None)
    unclaimed = own.exclude(pk__in=LotItem.objects.filter(record=item.record, report__isnull=False).values("report"))
    return next(iter(unclaimed.order_by()), None)
