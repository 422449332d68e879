"""Issuing many result sheets or sample sheets. A sheet takes about a second to make, so the worker does it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from django.db.models import Exists, OuterRef
from django.db.models.functions import Coalesce
from django.utils import timezone
from django_tasks import task

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.services import Refused, require, service, writing
from labsite.text import Text
from reports.models import Kind as ReportKind
from reports.models import Lot, LotItem, Report, Status
from reports.printing.renderers import Renderers
from reports.services import sample_sheets
from reports.services.issuing import Prepared
from reports.services.sheets import prepare_sheet
from reports.task_support import LOT_PRIORITY, Failure, attempt, failure
from samples.models import Sample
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


def issue_samples(actor: User, sample_ids: Iterable[int]) -> Lot:
    """Each gets its sample sheet, or a new one in place of one that is outdated."""
    require(SUPERVISORS, actor)
    if not 0 < len(wanted := set(sample_ids)) <= bulk.MOST_AT_ONCE:
        raise Refused(Text("Tick from 1 to {most} samples.", most=bulk.MOST_AT_ONCE))
    return _start(actor, [LotItem(sample=each) for each in Sample.objects.visible_to(actor).filter(pk__in=wanted)])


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
    client = Coalesce("record__project__client_id", "sample__project__client_id")
    items = list(waiting.select_related("lot__asked_by", "record", "sample").order_by(client, "record_id", "pk"))
    with Renderers(len(items)) as pool:
        for (item, prepared), pages in pool.each(_prepared(items), lambda each: each[1].html):
            _settle(item, attempt(partial(_complete, prepared, pages), item))
    with writing():
        Lot.objects.filter(pk=lot_id).update(finished=True)


def _prepared(items: list[LotItem]) -> Iterator[tuple[LotItem, Prepared]]:
    for item in items:
        if issued := _issued_before_a_crash(item):
            _settle(item, issued)
        elif isinstance(outcome := attempt(partial(_prepare, item), item), Prepared):
            yield item, outcome
        else:
            _settle(item, outcome)


def _complete(prepared: Prepared, pages: Callable[[], bytes]) -> Report:
    return prepared.complete(pages())


def _settle(item: LotItem, outcome: Report | Failure) -> None:
    with writing():
        # A success always wins, should two workers meet on a resumed lot.
        settled = LotItem.objects.filter(pk=item.pk, report=None)
        if isinstance(outcome, Report):
            settled.update(report=outcome, refusal=None)
        else:
            settled.update(refusal=outcome)
        Lot.objects.filter(pk=item.lot_id).update(moved_at=timezone.now())


def _prepare(item: LotItem) -> Prepared:
    actor, subject = item.lot.asked_by, item.subject
    if isinstance(subject, Sample):
        if obstacle := sample_sheets.obstacles(derive([subject], approved_only=True)).get(subject.pk):
            raise Refused(obstacle)
        return sample_sheets.prepare_sample_sheet(actor, subject)
    record = fresh(subject, item.version)
    if issued := next(iter(record.reports.filter(state=Status.ISSUED).order_by()), None):
        raise Refused(Text("It already has the report {number}.", number=issued))
    if holds := holds_on([record])[record.pk]:
        raise Refused(Text("It must be opened. {reasons}", reasons=[hold.message for hold in holds]))
    return prepare_sheet(actor, record, version=item.version)


def _issued_before_a_crash(item: LotItem) -> Report | None:
    """A worker that died between issuing a sheet and noting it leaves one that no lot has claimed."""
    sheets = item.subject.reports.filter(issued_by=item.lot.asked_by, issued_at__gte=item.lot.asked_at)
    own = sheets.filter(replaces=None) if item.record else sheets.filter(kind=ReportKind.SAMPLE)
    unclaimed = own.exclude(Exists(LotItem.objects.filter(report=OuterRef("pk"))))
    return next(iter(unclaimed.order_by()), None)
