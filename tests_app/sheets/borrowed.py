"""
Copies of other tests' values. An open sheet fills itself from its source, and follows it. One that is submitted or
approved keeps its copy, which is flagged once the source differs.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from labsite.text import Text, local_number
from samples.models import Sample
from tests_app.methods.core.fields import Group, Rows
from tests_app.methods.core.readings import Field, Readings, Typed, is_blank, join
from tests_app.models import Borrowing, Record, Revision

from . import offers, paths
from .offers import Offer


def takes_offers(sheet: type[Readings]) -> bool:
    fields = sheet.fields.values()
    return any(each.offered or (isinstance(each, Group | Rows) and takes_offers(each.of)) for each in fields)


def copies_for(record: Record, others: list[Record] | None = None) -> dict[str, Borrowing]:
    """By path, those that the current revision should have now. The new ones are not saved."""
    revision = record.revision
    if not takes_offers(revision.method.readings):
        return {}
    held = {each.path: each for each in revision.borrowings.all()}
    if record.in_review:
        return held
    others = offers.siblings(record) if others is None else others
    copies = {}
    for path, field, row in _offered_cells(revision):
        old = held.get(path)
        if not is_blank(typed := row.get(field.name)):
            if old and old.value == typed:
                copies[path] = old
        elif not (field.unless and field.unless(row)):
            offer = offers.best_offer(others, field.offered, record, old.source_id if old else None)
            if old and _stands(old, offer):
                copies[path] = old
            elif offer:
                copies[path] = copy_of(offer, revision, path, field)
    return copies


def copy_of(offer: Offer, revision: Revision, path: str, field: Field[Any]) -> Borrowing:
    return Borrowing(
        revision=revision,
        path=path,
        source=offer.source,
        sample_property=field.offered,
        value=offer.value,
        source_value=offer.value,
    )


def _offered_cells(revision: Revision) -> Iterator[tuple[str, Field[Any], Typed]]:
    """Not those of a part that no one has begun, since a value would make it look begun."""
    for sheet, row, path in paths.rows_of(revision.method.readings, revision.typed):
        if not (path and is_blank(row)):
            yield from ((join(path, name), field, row) for name, field in sheet.fields.items() if field.offered)


def _stands(copy: Borrowing, offer: Offer | None) -> bool:
    if copy.kept_reason:
        return copy.source_value == (offer.value if offer else "")
    return offer is not None and (offer.source.pk, offer.value) == (copy.source_id, copy.value)


@dataclass(frozen=True)
class Compared:
    """A copy, beside what the sample gives for its cell `now`, which is blank if it gives nothing."""

    copy: Borrowing
    field: Field[Any]
    now: str

    @property
    def outdated(self) -> bool:
        accepted = (self.copy.value, self.copy.source_value)
        return all(_number(self.now) != _number(value) for value in accepted)

    @property
    def change(self) -> Text:
        values = {"cell": self.field.label, "old": _with_unit(self.copy.value, self.field)}
        if not self.now:
            return Text("{cell}: {old} is no longer given by any test of the sample.", **values)
        return Text("{cell}: {old} has been corrected to {new}.", new=_with_unit(self.now, self.field), **values)


def _with_unit(printed: str, field: Field[Any]) -> Text | Decimal:
    return Text("{value} {unit}", value=Decimal(printed), unit=field.unit) if field.unit else Decimal(printed)


def _number(printed: str) -> Decimal | None:
    return Decimal(printed) if printed else None


def compare(record: Record, copies: Iterable[Borrowing], others: list[Record]) -> list[Compared]:
    compared = []
    for copy in copies:
        if field := paths.cell_field(record.revision.method.readings, copy.path):
            offer = offers.best_offer(others, field.offered or copy.sample_property, record, copy.source_id)
            compared.append(Compared(copy, field, offer.value if offer else ""))
    return compared


def as_signed(record: Record, revision: Revision, others: list[Record]) -> list[Compared]:
    """An approved sheet is held against approved values, and one in review against its sources as they stand."""
    if revision.pk == record.approved_id:
        record, others = offers.in_force(record), [offers.in_force(other) for other in others]
    return compare(record, revision.borrowings.all(), others)


def outdated_on(sample: Sample) -> list[tuple[Record, list[Compared]]]:
    """The sample's submitted and approved sheets whose sources, amendments included, now give other values."""
    records = list(Record.objects.filter(sample=sample).live().select_related("current", "sample"))
    found = []
    for record in records:
        if not record.editable and takes_offers(record.revision.method.readings):
            others = [other for other in records if other != record]
            compared = compare(record, record.revision.borrowings.all(), others)
            if outdated := [each for each in compared if each.outdated]:
                found.append((record, outdated))
    return found


def stale_objection(revisions: Iterable[Revision]) -> Text | None:
    """Why these revisions cannot be issued: one holds a copy that is neither updated nor kept with a reason."""
    stale = Borrowing.objects.filter(revision__in=[revision.pk for revision in revisions], source_changed=True)
    copy = stale.select_related("revision__record__sample", "source").first()
    if copy is None:
        return None
    return Text(
        "{record}: “{cell}” = {value} was taken from “{source}”, which has changed since. "
        "Update it, or keep it with a reason.",
        record=copy.revision.record,
        cell=paths.describe(copy.revision.method.readings, copy.path),
        value=local_number(copy.value),
        source=copy.source.test_name,
    )


def kept_copies(revisions: Iterable[Revision]) -> dict[int, list[Text]]:
    """By revision's key, what a report says of each copy that was kept."""
    by_key = {revision.pk: revision for revision in revisions}
    notes: dict[int, list[Text]] = {}
    for copy in Borrowing.objects.filter(revision__in=by_key, source_changed=False).exclude(kept_reason=""):
        steps = paths.trace(by_key[copy.revision_id].method.readings, copy.path)
        notes.setdefault(copy.revision_id, []).append(_kept(steps[-1][0], copy))
    return notes


def _kept(field: Field[Any], copy: Borrowing) -> Text:
    values = {"cell": field.label, "value": _with_unit(copy.value, field), "reason": copy.kept_reason}
    if not copy.source_value:
        return Text(
            "{cell}: {value} is kept, although the test it came from no longer gives it. Reason: {reason}", **values
        )
    return Text(
        "{cell}: {value} is kept, although the sample's result is now {now}. Reason: {reason}",
        now=_with_unit(copy.source_value, field),
        **values,
    )
