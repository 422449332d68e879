"""Values that a sheet may take from the other tests of its sample."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass

from tests_app.models import Record
from tests_app.properties.offering import offered_value


@dataclass(frozen=True)
class Offer:
    source: Record
    value: str  # as printed, so that a reader finds the same digits on both sheets


def value_of(source: Record, sample_property: str, records: Iterable[Record] | None = None) -> str | None:
    """`records` are all those of the sample, if they are at hand."""
    if source.struck_out:
        return None
    return offered_value(source, sample_property, [source, *siblings(source)] if records is None else records)


def siblings(record: Record) -> list[Record]:
    others = Record.objects.filter(sample_id=record.sample_id).exclude(pk=record.pk)
    return list(others.select_related("current"))


def best_offer(
    others: list[Record], sample_property: str, borrower: Record | None = None, present: int | None = None
) -> Offer | None:
    """The one that the supervisor chose, else an approved one, else the `present` source, else the latest."""
    records = [*others, borrower] if borrower else others
    offers = [Offer(other, value) for other in others if (value := value_of(other, sample_property, records))]

    def rank(offer: Offer) -> tuple[bool, bool, bool, int]:
        return offer.source.chosen, offer.source.approved_id is not None, offer.source.pk == present, offer.source.pk

    return max(offers, key=rank, default=None)


def in_force(record: Record) -> Record:
    """The record as reports know it: an amendment that is under way has changed nothing yet."""
    if record.approved_id in (None, record.current_id):
        return record
    before = copy(record)
    before.current = record.approved
    return before
