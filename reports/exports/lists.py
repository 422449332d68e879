"""Lists as CSV that Excel opens by a double click."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.utils import timezone

from labsite.text import Text
from reports import details
from reports.details import LABELS
from reports.models import Report
from reports.summary.columns import column_of
from reports.summary.table import Cell, Measure
from samples.models import Sample
from samples.models.samples import metres
from tests_app.methods.core import units
from tests_app.properties.counting import Source
from tests_app.properties.values import PROPERTIES
from tests_app.workbooks.writing import FORMULA_SIGNS

from .scope import Scope

Item = Decimal | date | Text | str | None
Lines = Iterator[Sequence[Item]]

SEPARATORS = {"comma": ";", "point": ","}
"""By the decimal mark of the reader's Windows, from which Excel takes both."""

PLACE = (LABELS["number"], LABELS["borehole"], LABELS["field_number"], Text("Depth from (m)"), Text("Depth to (m)"))
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_MISREAD = re.compile(rf"true|false|(?=.*\d)(?:[\d.,/:%() -]|{_MONTH}|(?<=\d)e[+-]?(?=\d)| [ap]m?$)+", re.IGNORECASE)
# Opened with the other separator, a field would start here.
_INNER_FORMULA = re.compile(r'([,;])(?="*[=+@-])')


def as_csv(lines: Lines, decimal_mark: str) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file, delimiter=SEPARATORS[decimal_mark])
    writer.writerows([_field(item, decimal_mark) for item in line] for line in lines)
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes the PC's code page


def _field(item: Item, decimal_mark: str) -> str:
    """
    >>> [_field(item, "comma") for item in (Decimal("-0.10"), "=1+1", "007", "1-2", "HK1.2")]
    ['-0,10', "'=1+1", '="007"', '="1-2"', 'HK1.2']
    """
    if isinstance(item, Decimal):
        return f"{Decimal(item):f}".replace(".", "," if decimal_mark == "comma" else ".")
    if isinstance(item, date):
        return item.isoformat()
    text = _INNER_FORMULA.sub(r"\1 ", " ".join(str(item or "").split()))
    if text.startswith(FORMULA_SIGNS):
        return f"'{text}"
    is_whole_number = re.fullmatch("[1-9][0-9]{0,10}", text)
    return f'="{text}"' if len(text) <= 60 and _MISREAD.fullmatch(text) and not is_whole_number else text


def _place(sample: Sample) -> tuple[Item, ...]:
    ends = (sample.depth_from, sample.depth_to)
    depths = (None if end is None else metres(end) for end in ends)
    return sample.number, sample.borehole.name, sample.field_number, *depths


def samples(scope: Scope) -> Lines:
    named = ("layer", "type", "description", "condition", "sampled_by", "sampled_on", "received_on")
    yield *PLACE, *(LABELS[name] for name in named)
    for sample in scope.samples:
        said = (details.shown("type", sample.type), sample.description, sample.condition, sample.sampled_by)
        layer = sample.layer.name if sample.layer else None
        yield *_place(sample), layer, *said, sample.sampled_on, sample.received_on


def results(scope: Scope) -> Lines:
    """A line for each printed result of each test, repeats included."""
    test = (Text("Test"), Text("Standard"), Text("Date tested"))
    result = (Text("Quantity measured"), Text("Symbol"), Text("Value"), Text("Unit"))
    yield *PLACE, *test, *result, Text("Counts in the summary table"), Text("Deviation"), Text("Report no.")
    for derived in scope.derived:
        for source in scope.sources.get(derived.sample.pk, ()):
            revision = source.revision
            about = (*_place(derived.sample), revision.method.title, revision.method.standard, revision.tested_on)
            counts = Text("Yes") if source in derived.count.counting else Text("No")
            deviation = revision.deviation_reason if revision.failures else ""
            numbers = ", ".join(scope.report_numbers.get(revision.pk, ()))
            for figure in _figures(source):
                yield *about, *figure, counts, deviation, numbers


def _figures(source: Source) -> Lines:
    unit = units.of(source.revision.readings)
    for figure in source.revision.method.figures:
        if (printed := source.revision.reported.get(figure.name)) is not None:
            yield figure.label, figure.symbol, Decimal(printed), unit.symbol(figure.unit)
    rules = source.revision.readings.get("rules")
    for declared in (each for name, each in PROPERTIES.items() if each.by_load and name in source.gives):
        for load, exact in declared.at_loads(source.result(declared.name)).items():
            column = column_of(Measure(declared.name, load), Cell(), unit.id)
            yield column.meaning, column.heading, declared.printed(exact, unit.id, rules), column.unit
    if source.result("non_plastic"):
        yield Text("Non-plastic"), "", "NP", ""


def reports(scope: Scope) -> Lines:
    yield Text("Report no."), Text("Contents"), *PLACE, Text("Date of issue"), Text("State"), "SHA-256"
    for report in scope.reports.select_related("record").order_by("pk"):
        issued_on, state = timezone.localdate(report.issued_at), report.get_state_display()
        if report.is_current and report.carries_withdrawn:
            state = str(Text("Holds a withdrawn result"))
        yield report.number, report.title, *_place_as_printed(report), issued_on, state, report.delivered_sha256


def _place_as_printed(report: Report) -> tuple[Item, ...]:
    if not (printed := report.sample_details):
        return (None,) * len(PLACE)
    return printed["number"], printed["borehole"], printed["field_number"], *details.depths(printed)


LISTS: dict[str, tuple[Text, Callable[[Scope], Lines]]] = {
    "samples": (Text("Samples"), samples),
    "results": (Text("Results"), results),
    "reports": (Text("Reports"), reports),
}
