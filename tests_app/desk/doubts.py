"""Why a submitted record must be opened before it is approved. Nothing here writes."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntFlag
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.functional import lazy

from labsite.models import Event
from labsite.text import Text, current_language, local_number
from tests_app.methods.core import units
from tests_app.methods.core.fields import Item
from tests_app.models import Borrowing, Comment, ItemUse, Record, Revision
from tests_app.properties.counting import count
from tests_app.properties.crosschecks import cross_checks
from tests_app.properties.derived import Derived, sources_by_sample
from tests_app.properties.layers import far_from_layers
from tests_app.sheets import pairs, paths, register

from . import corrections

MOST_NAMED = 4
# A laboratory need not register every tin, and one that does not would read this on every line.
HARMLESS_NOTES = {"unknown_item"}

# The queue stores each message in every language, so none is put into words before it is read.
_in_words = lazy(lambda stored: stored[current_language()], str)
_number = lazy(local_number, str)
_describe = lazy(paths.describe, str)


class Kind(IntFlag):
    """`Record.doubt` is the sum of a record's kinds, so the gravest sort first. The values are stored."""

    NOTE = 1  # no longer a doubt
    AMENDMENT = 2
    RETURNED = 4
    COMMENT = 8
    REPEATED = 16
    WARNING = 32
    OVERRIDE = 64
    CORRECTED = 128
    OUTLIER = 256
    CROSS_CHECK = 512
    SOURCE = 1024
    EQUIPMENT = 2048
    CALIBRATION = 4096
    CALCULATION = 8192
    DEVIATION = 16384


EVERY_KIND = ~Kind(0)
GRAVE = Kind.SOURCE | Kind.EQUIPMENT | Kind.CALIBRATION | Kind.CALCULATION | Kind.DEVIATION
LABELS = {
    Kind.NOTE: Text("Advice"),
    Kind.AMENDMENT: Text("Amendment"),
    Kind.RETURNED: Text("Returned before"),
    Kind.COMMENT: Text("Open comment"),
    Kind.REPEATED: Text("Repeated test"),
    Kind.WARNING: Text("Warning"),
    Kind.OVERRIDE: Text("Differs from the register"),
    Kind.CORRECTED: Text("Changed after entry"),
    Kind.OUTLIER: Text("Far from its layer"),
    Kind.CROSS_CHECK: Text("Cross-check"),
    Kind.SOURCE: Text("Source changed"),
    Kind.EQUIPMENT: Text("Equipment"),
    Kind.CALIBRATION: Text("Calibration changed"),
    Kind.CALCULATION: Text("Calculation"),
    Kind.DEVIATION: Text("Deviation"),
}
KIND_OF_LEVEL = {"fail": Kind.DEVIATION, "warning": Kind.WARNING, "note": Kind.NOTE}


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    message: Text | str

    @classmethod
    def stored(cls, kind: int, message: dict[str, str]) -> "Doubt":
        return cls(Kind(kind), _in_words(message))

    @property
    def label(self) -> Text:
        return LABELS[self.kind]

    @property
    def level(self) -> str:
        return "fail" if self.kind & GRAVE else "warning"


Found = Iterator[tuple[int, Doubt]]
"""Each doubt with its record's id."""


def doubts_of(records: Sequence[Record], kinds: Kind = EVERY_KIND) -> dict[int, list[Doubt]]:
    """By record id, the gravest first, in a fixed number of queries. Load the records `with_sheet`."""
    found: dict[int, list[Doubt]] = {record.pk: [] for record in records}
    for finds, judge in JUDGES if records else ():
        for record_id, doubt in judge(records) if finds & kinds else ():
            if doubt.kind & kinds:
                found[record_id].append(doubt)
    return {pk: sorted(doubts, key=lambda doubt: -doubt.kind) for pk, doubts in found.items()}


def notes_on(revision: Revision) -> list[str]:
    """Advice that a reviewer may like to read. It keeps no sheet from being approved in bulk."""
    notes = (check for check in revision.checks if check["level"] == "note" and check["code"] not in HARMLESS_NOTES)
    return [note["message"][current_language()] for note in notes]


def _on_the_sheet(records: Sequence[Record]) -> Found:
    for record in records:
        revision = record.revision
        for check in revision.checks:
            if check["level"] != "note":
                kind = Kind.EQUIPMENT if check["code"] == "equipment_overdue" else KIND_OF_LEVEL[check["level"]]
                yield record.pk, Doubt.stored(kind, check["message"])
        if revision.results is None:
            yield record.pk, Doubt(Kind.CALCULATION, Text("The sheet has an error. Correct it, or return the sheet."))
        elif revision.calculation_version != revision.method.version:
            message = Text("The calculation has been corrected since this sheet was saved.")
            yield record.pk, Doubt(Kind.CALCULATION, message)
        if revision.amendment_reason:
            yield record.pk, Doubt(Kind.AMENDMENT, revision.amendment_reason)


def _in_the_history(records: Sequence[Record]) -> Found:
    histories = defaultdict(list)
    events = Event.objects.filter(subject_type=Record._meta.label_lower, subject_id__in=[each.pk for each in records])
    for event in events.filter(action__in=corrections.ACTIONS).only("subject_id", "at", "action", "changes", "note"):
        histories[event.subject_id].append(event)
    for record in records:
        history = corrections.of_this_revision(histories[record.pk])
        changes = [
            Text("{place}: {old} → {new}", place=_place(record.revision, path), old=old, new=new or "—")
            for path, old, new in corrections.changed_after_entry(record.revision.method.readings, history)
        ]
        if changes:
            yield record.pk, Doubt(Kind.CORRECTED, _first_few(changes))
        if reasons := [event.note for event in history if event.action == corrections.RETURNED]:
            yield record.pk, Doubt(Kind.RETURNED, reasons[-1])


def _against_the_register(records: Sequence[Record]) -> Found:
    revisions = {record.current_id: record.revision for record in records}
    uses = ItemUse.objects.filter(revision__in=list(revisions), calibration__isnull=False)
    overrides: defaultdict[int, list[Text]] = defaultdict(list)
    for use in uses.select_related("calibration"):
        revision = revisions[use.revision_id]
        overrides[revision.record_id] += _overrides(revision, use)
    yield from ((pk, Doubt(Kind.OVERRIDE, _first_few(typed))) for pk, typed in overrides.items() if typed)


def _changed_calibrations(records: Sequence[Record]) -> Found:
    ids = {record.current_id: record.pk for record in records}
    uses = ItemUse.objects.flagged().filter(revision__in=list(ids)).select_related("equipment")
    for record_id, item in dict.fromkeys((ids[use.revision_id], use.equipment) for use in uses):
        message = Text("{item}: the calibration that this sheet used has been voided or replaced.", item=item)
        yield record_id, Doubt(Kind.CALIBRATION, message)


def _overrides(revision: Revision, use: ItemUse) -> Iterator[Text]:
    item = paths.cell_field(revision.method.readings, use.path)
    if not (isinstance(item, Item) and use.calibration):
        return
    row_path = use.path.rpartition(".")[0]
    row = paths.value_at(revision.typed, row_path) or {}
    with units.using(units.of(revision.typed)):
        registered = paths.flatten(register.as_typed(item.supply(use.calibration.results, row)), row_path)
    for path, typed in paths.flatten(row, row_path).items():
        if path in registered and not corrections.same_reading(typed, registered[path]):
            values = {"typed": typed, "registered": _number(registered[path])}
            yield Text("{place}: {typed} typed, {registered} registered", place=_place(revision, path), **values)


def _changed_sources(records: Sequence[Record]) -> Found:
    revisions = {record.current_id: record.revision for record in records}
    for borrowing in Borrowing.objects.filter(revision__in=list(revisions), source_changed=True):
        revision = revisions[borrowing.revision_id]
        message = Text(
            "{place}: {value} was taken from a test that has changed since.",
            place=_place(revision, borrowing.path),
            value=_number(borrowing.value),
        )
        yield revision.record_id, Doubt(Kind.SOURCE, message)


def _against_the_sample(records: Sequence[Record]) -> Found:
    sources = sources_by_sample([record.sample for record in records], approved_only=False)
    for record in records:
        counted = count(sources[record.sample_id], favoured=record)
        for finding in cross_checks(Derived(record.sample, counted)):
            if record in finding.records:
                yield record.pk, Doubt(Kind.CROSS_CHECK, finding.message)
        own = next((source for source in counted.counting if source.record == record), None)
        if own and any(own.rivals(other) and other.record.pk != record.pair_id for other in counted.set_aside):
            yield record.pk, Doubt(Kind.REPEATED, Text("The sample has another result of this test."))


def _against_the_pair(records: Sequence[Record]) -> Found:
    prefetch_related_objects([record for record in records if record.pair_id], "pair__current", "pair__pair__current")
    for record in records:
        if message := pairs.outdated_verdict(record):
            yield record.pk, Doubt(Kind.SOURCE, message)
        if message := pairs.outdated_partner(record):
            yield record.pk, Doubt(Kind.CROSS_CHECK, message)


def _against_the_layer(records: Sequence[Record]) -> Found:
    for record_id, outliers in far_from_layers(records).items():
        yield from ((record_id, Doubt(Kind.OUTLIER, outlier.message)) for outlier in outliers)


def _open_comments(records: Sequence[Record]) -> Found:
    for comment in Comment.objects.filter(record__in=records, resolved=False).select_related("author"):
        yield comment.record_id, Doubt(Kind.COMMENT, f"{comment.author}: {comment.text}")


def _place(revision: Revision, path: str) -> Any:
    return _describe(revision.method.readings, path)


def _first_few(items: list[Text]) -> Text:
    if len(items) <= MOST_NAMED:
        return Text("{items}", items=items)
    return Text("{items}; and {count} more", items=items[:MOST_NAMED], count=len(items) - MOST_NAMED)


JUDGES: tuple[tuple[Kind, Callable[[Sequence[Record]], Found]], ...] = (
    (Kind.DEVIATION | Kind.WARNING | Kind.EQUIPMENT | Kind.CALCULATION | Kind.AMENDMENT, _on_the_sheet),
    (Kind.CORRECTED | Kind.RETURNED, _in_the_history),
    (Kind.OVERRIDE, _against_the_register),
    (Kind.CALIBRATION, _changed_calibrations),
    (Kind.SOURCE, _changed_sources),
    (Kind.SOURCE | Kind.CROSS_CHECK, _against_the_pair),
    (Kind.CROSS_CHECK | Kind.REPEATED, _against_the_sample),
    (Kind.OUTLIER, _against_the_layer),
    (Kind.COMMENT, _open_comments),
)
