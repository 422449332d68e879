"""
Keeps `Record.doubt` and `Record.awaits_choice`, so that lists can be read by index.

They only order and find records. Whatever decides about a record judges it afresh.
"""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from labsite.services import writing
from tests_app.models import Record, State
from tests_app.models.records import IN_REVIEW
from tests_app.properties.derived import derive_one
from tests_app.services.storing import copies_flagged, record_changed, with_sheet

from .doubts import EVERY_KIND, Doubt, Kind, doubts_of

FROM_SIBLINGS = Kind.CROSS_CHECK | Kind.REPEATED | Kind.SOURCE
MOST_NEIGHBOURS = 100
NOT_IN_REVIEW = [state for state in State if state not in IN_REVIEW]


def judge(records: Sequence[Record], kinds: Kind = EVERY_KIND) -> dict[int, list[Doubt]]:
    """The records' doubts of these kinds. Their places in the queue are put right, where that is needed."""
    found = doubts_of(records, kinds)
    moved = []
    for record in records:
        doubt = int(Kind(record.doubt) & ~kinds) + sum({each.kind for each in found[record.pk]})
        if doubt != record.doubt:
            record.doubt = doubt
            moved.append(record)
    if moved:
        with writing():
            Record.objects.bulk_update(moved, ["doubt"])
    return found


@receiver(record_changed)
def _record_changed(record: Record, **signal: Any) -> None:
    siblings = with_sheet(Record.objects.filter(sample=record.sample_id)).exclude(pk=record.pk)
    # The states are excluded, not matched, so that the database starts from the sample.
    waiting = list(siblings.exclude(state__in=NOT_IN_REVIEW))
    judge([record, *waiting] if record.in_review else waiting, FROM_SIBLINGS)
    if record.in_review:
        judge([record], ~(FROM_SIBLINGS | Kind.OUTLIER))
        judge([record, *_neighbours(record)], Kind.OUTLIER)
    if record.approved_id and not record.editable:
        _mark_repeats(record)


def _neighbours(record: Record) -> list[Record]:
    """They are judged again, because the first sheets of a batch had nothing to be compared with."""
    if record.sample.layer_id is None:
        return []
    alike = Record.objects.filter(state__in=IN_REVIEW, test=record.test, sample__layer=record.sample.layer_id)
    return list(alike.exclude(pk=record.pk).order_by("state_since")[:MOST_NEIGHBOURS])  # their sheets are not read


def _mark_repeats(record: Record) -> None:
    runs = Record.objects.filter(sample=record.sample_id, test=record.test)
    if runs.count() > 1:
        awaiting = [each.pk for each in derive_one(record.sample, approved_only=True).awaiting_choice]
        runs.update(awaits_choice=False)
        runs.filter(pk__in=awaiting).update(awaits_choice=True)
        record.awaits_choice = record.pk in awaiting


@receiver(copies_flagged)
def _copies_flagged(**signal: Any) -> None:
    judge(list(with_sheet(Record.objects.filter(state__in=IN_REVIEW)).order_by()), Kind.CALIBRATION)
