"""The series that a laboratory may number in its own way."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import permutations
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from labsite.models import Counter
from labsite.number_patterns import MOST_DIGITS, Pattern
from labsite.text import Text
from reports.models import Kind, Report
from reports.services.issuing import SERIES as REPORT_PREFIXES
from samples.custody import DELIVERY_SERIES
from samples.models import Sample
from samples.services import SAMPLE_SERIES

LARGEST_START = 10**MOST_DIGITS - 1


@dataclass(frozen=True)
class Series:
    """`prefix` is that of its usual pattern, and names it. `kind` is blank for samples."""

    prefix: str
    label: Any
    kind: str = ""

    @property
    def longest(self) -> int:
        return 30 if self.kind else 20  # a sample's must fit its label

    @property
    def numbered(self) -> QuerySet[Any]:
        return Report.objects.all() if self.kind else Sample.with_voided.all()

    def highest_used(self, pattern: Pattern) -> int:
        """Whichever pattern gave it, since a number is never given twice."""
        form = pattern.matcher(timezone.localdate())
        numbers = self.numbered.filter(number__regex=f"^{form.pattern}$").values_list("number", flat=True)
        return max((int(found[1]) for number in numbers.order_by() if (found := form.fullmatch(number))), default=0)


SAMPLES = Series(SAMPLE_SERIES, Text("Samples"))
SERIES = (SAMPLES, *(Series(REPORT_PREFIXES[kind], kind.label, kind) for kind in Kind))


def next_count(pattern: Pattern) -> int:
    counter = Counter.objects.filter(series=pattern.series(timezone.localdate())).first()
    return 1 + (counter.last if counter else 0)


def objections(patterns: Mapping[Series, Pattern]) -> Iterator[tuple[Series, Text]]:
    """Kinds of report may share a pattern, and then share its count. Nothing else may."""
    today = timezone.localdate()
    malformed = {series: fault for series, pattern in patterns.items() if (fault := pattern.objection(series.longest))}
    yield from malformed.items()
    if malformed:
        return
    receipts = Series(DELIVERY_SERIES, Text("Deliveries"))
    every = {**patterns, receipts: Counter.pattern(DELIVERY_SERIES)}
    for (series, pattern), (other, others) in permutations(every.items(), 2):
        shared = pattern == others and series.kind and other.kind
        if series != receipts and not shared and _confusable(pattern, others, today):
            yield series, Text("This is too like the pattern of “{other}”. Add a letter or two.", other=other.label)


def _confusable(one: Pattern, other: Pattern, day: date) -> bool:
    pairs = ((one, other), (other, one))
    alike = (first.matcher(day).fullmatch(second.number(LARGEST_START, day)) for first, second in pairs)
    return one.series(day) == other.series(day) or any(alike)
