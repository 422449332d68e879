"""
Keeps `Record.doubt`, its `StoredDoubt`s and `Record.awaits_choice`, so that lists can be read by index.

They only order, find and list records. Whatever decides about a record judges it afresh.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from labsite.bulk import batches
from labsite.services import writing
from labsite.text import LANGUAGES, speaking
from samples.models import Sample
from samples.signals import layers_changed, samples_moved
from tests_app.models import Record, State, StoredDoubt
from tests_app.models.records import IN_REVIEW
from tests_app.properties.derived import derive_one
from tests_app.services.storing import copies_changed, copies_flagged, record_changed, with_sheet

from .doubts import EVERY_KIND, Doubt, Kind, doubts_of

FROM_SIBLINGS = Kind.CROSS_CHECK | Kind.REPEATED | Kind.SOURCE
MOST_NEIGHBOURS = 100
NOT_IN_REVIEW = [state for state in State if state not in IN_REVIEW]


def judge(records: Sequence[Record], kinds: Kind = EVERY_KIND) -> dict[int, list[Doubt]]:
    """The records' doubts of these kinds. Their places in the queue are put right, where that is needed."""
    found = doubts_of(records, kinds)
    stored = _stored(records)
    moved, rows = [], []
    for record in records:
        kept = [(kind, message) for kind, message in stored[record.pk] if not kind & kinds]
        judged = [(int(doubt.kind), _in_every_language(doubt)) for doubt in found[record.pk]]
        doubts = sorted(kept + judged, key=lambda each: -each[0])
        mark = int(Kind(record.doubt) & ~kinds) + sum({kind for kind, _ in judged})
        if (mark, doubts) != (record.doubt, stored[record.pk]):
            record.doubt = mark
            moved.append(record)
            rows += [StoredDoubt(record=record, kind=kind, message=message) for kind, message in doubts]
    if moved:
        with writing():
            Record.objects.bulk_update(moved, ["doubt"])
            StoredDoubt.objects.filter(record__in=moved).delete()
            StoredDoubt.objects.bulk_create(rows)
    return found


def last_found(records: Sequence[Record]) -> dict[int, list[Doubt]]:
    """The doubts to list. Only a record that an earlier release indexed is judged again."""
    stored = _stored([record for record in records if record.doubt])
    found = {record.pk: [Doubt.stored(*each) for each in stored[record.pk]] for record in records}
    if outdated := [record.pk for record in records if not _is_indexed(record, found[record.pk])]:
        found |= judge(list(with_sheet(Record.objects.filter(pk__in=outdated))))
    return found


def mark_of(doubts: Sequence[Doubt]) -> int:
    return sum({doubt.kind for doubt in doubts})


def _is_indexed(record: Record, doubts: list[Doubt]) -> bool:
    corrected_since = record.revision.calculation_version != record.revision.method.version
    return record.doubt == mark_of(doubts) and not (corrected_since and not record.doubt & Kind.CALCULATION)


def _stored(records: Sequence[Record]) -> defaultdict[int, list[tuple[int, dict[str, str]]]]:
    found = defaultdict(list)
    rows = StoredDoubt.objects.filter(record__in=[record.pk for record in records])
    for record_id, kind, message in rows.values_list("record", "kind", "message"):
        found[record_id].append((kind, message))
    return found


def _in_every_language(doubt: Doubt) -> dict[str, str]:
    words = {}
    for language in LANGUAGES:
        with speaking(language):
            words[language] = str(doubt.message)
    return words


@receiver(record_changed)
def _record_changed(record: Record, **signal: Any) -> None:
    siblings = with_sheet(Record.objects.filter(sample=record.sample_id)).exclude(pk=record.pk)
    # The states are excluded, not matched, so that the database starts from the sample.
    waiting = list(siblings.exclude(state__in=NOT_IN_REVIEW))
    judge([record, *waiting] if record.in_review else waiting, FROM_SIBLINGS)
    if record.in_review:
        judge([record], ~(FROM_SIBLINGS | Kind.OUTLIER))
        judge([record, *_neighbours(record)], Kind.OUTLIER)
    elif record.struck_out:
        judge(_neighbours(record), Kind.OUTLIER)
    if (record.approved_id and not record.editable) or record.state == State.VOIDED:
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


@receiver(copies_changed)
def _copies_changed(record: Record, **signal: Any) -> None:
    judge(list(with_sheet(Record.objects.filter(pk=record.pk, state__in=IN_REVIEW))), Kind.SOURCE)


@receiver(copies_flagged)
def _copies_flagged(**signal: Any) -> None:
    judge(list(with_sheet(Record.objects.filter(state__in=IN_REVIEW)).order_by()), Kind.CALIBRATION)


@receiver([layers_changed, samples_moved])
def _layers_changed(samples: Sequence[Sample], **signal: Any) -> None:
    """The layers that they left have changed too, so all that waits in their projects is judged."""
    waiting = Record.objects.filter(state__in=IN_REVIEW, project__in={sample.project_id for sample in samples})
    for records in batches(waiting.order_by()):
        judge(records, Kind.OUTLIER)
