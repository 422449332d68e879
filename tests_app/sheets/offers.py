"""Values that a sheet may take from the other tests of its sample."""

from dataclasses import dataclass

from tests_app.models import Record, State


@dataclass(frozen=True)
class Offer:
    source: Record
    value: str  # as printed, so that a reader finds the same digits on both sheets


def value_of(source: Record, sample_property: str) -> str | None:
    name = source.revision.result_for(sample_property)
    return None if source.struck_out else source.revision.reported.get(name)


def siblings(record: Record) -> list[Record]:
    others = Record.objects.filter(sample_id=record.sample_id).exclude(pk=record.pk)
    return list(others.select_related("current"))


def best_offer(others: list[Record], sample_property: str) -> Offer | None:
    """The one that the supervisor chose, else an approved one, else the latest."""
    offers = [Offer(other, value) for other in others if (value := value_of(other, sample_property))]
    return max(
        offers, key=lambda each: (each.source.chosen, each.source.state == State.APPROVED, each.source.pk), default=None
    )
