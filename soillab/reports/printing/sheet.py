"""The result sheet of any method."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.html import format_html

from soillab.labsite import chart_svg
from soillab.labsite.text import Text
from soillab.reports import details
from soillab.tests_app.models import Revision
from soillab.tests_app.sheets import grid, paths
from soillab.tests_app.sheets.assessment import Assessment

from . import blocks
from .frame import Fact, Frame, Signature, in_rows
from .voice import Voice

ROOMY_LINES = 24  # a sheet of more is set in smaller type
CHART_LINES = 12
CHART_WIDTH = 118  # mm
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
        bands = blocks.bands(filled.sections, say)
        notes = [*_checks(revision, say), *_sources(revision, say)]
        lines = sum(max(section.height for section in band) for band in bands) + len(notes)
        height = _chart_height(lines + 3 * bool(frame.replacement))
        return frame.html(
            "reports/print/sheet.html",
            Text("Test result sheet"),
            _signatures(revision),
            subtitle=say(revision.method.title),
            headings={name: say(text) for name, text in HEADINGS.items()},
            identity=_identity(frame, revision),
            bands=bands,
            results=[] if assessment.problems else list(_results(filled.results, say)),
            chart=chart and chart_svg.draw(chart, CHART_WIDTH, height, bilingual=say.bilingual),
            chart_title=chart and say(chart.title),
            notes=notes,
            dense=lines + CHART_LINES * bool(chart) > ROOMY_LINES,
        )


def _chart_height(lines: int) -> float:
    """In mm. The chart takes what the tables leave of the page."""
    return min(max(178 - 3.5 * lines, 52), 85)


def _identity(frame: Frame, revision: Revision) -> list[list[Fact]]:
    printed, say = details.of_sample(revision.record.sample), frame.voice
    named = ("number", "borehole", "field_number", "depth", "sampled_on", "received_on")
    facts = [
        *frame.facts(printed, dict.fromkeys(named, 1)),
        Fact(say(Text("Date tested")), say(details.day(revision.tested_on) or "—")),
        *frame.facts(printed, {"sampled_by": 1, "type": 2, "condition": 2, "description": 2}),
        Fact(say(Text("Test standard")), say(revision.method.standard or "—"), 2),
    ]
    return in_rows(facts, 4)


def _results(cells: list[grid.Cell], say: Voice) -> Iterator[dict[str, Any]]:
    for cell in cells:
        if (value := cell.value) is not None or not getattr(cell.declared, "optional", False):
            yield {
                "label": say(cell.declared.label),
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
    numbers: dict[tuple[Text, str], dict[str, None]] = defaultdict(dict)
    for use in revision.item_uses.select_related("equipment", "calibration"):
        if use.equipment and use.calibration:
            numbers[use.equipment.kind.name, details.day(use.calibration.due_on)][use.equipment.number] = None
    items = [
        Text("{kind} {numbers} ({day})", kind=kind, numbers=", ".join(each), day=due)
        for (kind, due), each in numbers.items()
    ]
    if items:
        yield Fact(say(Text("Equipment (calibration due)")), say(Text("{items}", items=items)))


def _signatures(revision: Revision) -> Iterator[Signature]:
    yield Signature(Text("Tested by"), revision.tested_by, revision.submitted_at)
    if revision.checked_by:
        yield Signature(Text("Checked by"), revision.checked_by, revision.checked_at)
    yield Signature(Text("Approved by"), revision.approved_by, revision.approved_at)
