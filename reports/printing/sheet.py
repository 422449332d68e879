"""The result sheet of any method."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from math import ceil
from typing import Any

from django.utils import translation
from django.utils.html import format_html, format_html_join

from labsite.charts import to_svg
from labsite.text import Text
from reports import details
from tests_app.models import Calibration, Revision
from tests_app.sheets import grid, paths
from tests_app.sheets.assessment import Assessment

from . import blocks, trimming
from .frame import Fact, Frame, Signature, in_rows
from .languages import Voice

ROOMY_LINES, DENSE_LINES = 24, 39  # a sheet of more is set in smaller type, and then smaller again
CHART_LINES = 12
CHART_WIDTH = 104  # mm, as in sheet.html
CHART_SCALE = 0.88  # which sets its words in the size of the tables'
LONG_LABEL = 0.4  # of a line
DUE = Text("Calibration due")
HEADINGS = {
    "results": Text("Results"),
    "quantity": Text("Quantity measured"),
    "symbol": Text("Symbol"),
    "unit": Text("Unit"),
    "value": Text("Value"),
    "incomplete": Text("The sheet is not complete, so there are no results yet."),
}


def html(frame: Frame, assessment: Assessment) -> str:
    revision, say = assessment.revision, frame.voice
    with translation.override("vi"):
        filled, chart = assessment.grid(), assessment.outcome.work.chart
        sections = trimming.sections(filled)
        beside_entries, other_equipment = _equipment(revision, sections, say)
        bands = blocks.bands(sections, beside_entries, say)
        notes = [*_checks(revision, say), *_sources(revision, say), *other_equipment]
        lines = sum(max(section.height for section in band) for band in bands)
        lines += sum(ceil(blocks.lines_of(note.label, note.value)) for note in notes)
        lines += 3 * bool(frame.replacement)
        results = [] if assessment.problems else list(_results(filled.results, say))
        height = _chart_height(lines, len(results))
        return frame.html(
            "reports/print/sheet.html",
            Text("Test result sheet"),
            _signatures(revision),
            subtitle=say(revision.method.title),
            headings={name: say(text) for name, text in HEADINGS.items()},
            identity=_identity(frame, revision),
            bands=bands,
            results=results,
            chart=chart
            and to_svg.draw(chart, CHART_WIDTH / CHART_SCALE, height / CHART_SCALE, bilingual=say.bilingual),
            chart_title=chart and say(chart.title),
            notes=notes,
            density=_density(lines + CHART_LINES * bool(chart)),
        )


def _density(lines: int) -> str:
    return "" if lines <= ROOMY_LINES else "dense" if lines <= DENSE_LINES else "dense tight"


def _chart_height(lines: int, results: int) -> float:
    """In mm. The chart takes what the tables leave of the page, and no less than the results beside it."""
    return min(max(163 - 3.8 * lines, 3.4 * results, 54), 80)


def _identity(frame: Frame, revision: Revision) -> list[list[Fact]]:
    printed, say = details.of_sample(revision.record.sample), frame.voice
    named = ("number", "borehole", "field_number", "depth", "sampled_by", "sampled_on", "received_on")
    facts = [
        *frame.facts(printed, dict.fromkeys(named, 2)),
        Fact(say(Text("Date tested")), say(details.day(revision.tested_on) or "—"), 2),
        Fact(say(Text("Standard")), say(revision.method.standard or "—"), 2),
        *frame.facts(printed, {"type": 2, "condition": 4, "description": 6}),
    ]
    return in_rows(facts, 6)


def _results(cells: list[grid.Cell], say: Voice) -> Iterator[dict[str, Any]]:
    for cell in cells:
        if (value := cell.value) is not None or not getattr(cell.declared, "optional", False):
            label = cell.declared.label
            yield {
                "label": say.stacked(label) if blocks.lines_of(say(label)) > LONG_LABEL else say(label),
                "symbol": cell.declared.symbol,
                "unit": cell.declared.unit if isinstance(value, Decimal | None) else "",
                "value": say("—" if value is None else value),
            }


def _checks(revision: Revision, say: Voice) -> Iterator[Fact]:
    """Notes are advice for staff, and are never printed."""

    def cited(label: Text, level: str) -> Iterator[Fact]:
        for check in revision.checks:
            if check["level"] == level:
                clause = check["clause"] and f" ({check['clause']})"
                yield Fact(say(label), format_html("{}{}", say(check["message"]), clause))

    yield from cited(Text("Deviation"), "fail")
    if revision.failures and revision.deviation_reason:
        yield Fact(say(Text("Reason for accepting it")), say(revision.deviation_reason))
    yield from cited(Text("Caution"), "warning")


def _sources(revision: Revision, say: Voice) -> Iterator[Fact]:
    for borrowing in revision.borrowings.select_related("source__current"):
        [*_, (declared, _index)] = paths.trace(revision.method.readings, borrowing.path)
        source = Text("from this sample's test “{test}”", test=borrowing.source.revision.method.test.name)
        yield Fact(say(declared.label), say(source))


def _equipment(revision: Revision, sections: list[grid.Section], say: Voice) -> tuple[dict[str, str], list[Fact]]:
    """An item's due date stands beside its entry, by path. A table has no room for it, so those items get a note."""
    uses = revision.item_uses.select_related("calibration__equipment")
    calibrations = {use.path: use.calibration for use in uses if use.calibration}
    entries = (block for section in sections for block in section.blocks if isinstance(block, grid.Entries))
    entered = {cell.path for block in entries for cell in block.cells}
    beside: dict[str, str] = {
        path: format_html("{} {}", say(DUE), details.day(each.due_on))
        for path, each in calibrations.items()
        if path in entered
    }
    others = [each for path, each in calibrations.items() if path not in entered]
    return beside, [Fact(say(DUE), _due_dates(others, say))] if others else []


def _due_dates(calibrations: Iterable[Calibration], say: Voice) -> str:
    numbers: dict[tuple[Text, str], dict[str, None]] = defaultdict(dict)
    for each in calibrations:
        numbers[each.equipment.kind.name, details.day(each.due_on)][each.equipment.number] = None
    items = ((say(kind), ", ".join(alike), due) for (kind, due), alike in numbers.items())
    return format_html_join("; ", "{} {} ({})", items)


def _signatures(revision: Revision) -> Iterator[Signature]:
    yield Signature(Text("Tested by"), revision.tested_by, revision.submitted_at)
    if revision.checked_by:
        yield Signature(Text("Checked by"), revision.checked_by, revision.checked_at)
    yield Signature(Text("Approved by"), revision.approved_by, revision.approved_at)
