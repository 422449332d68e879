"""The result sheet of any method."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from math import ceil
from typing import Any, NamedTuple

from django.utils import translation
from django.utils.html import format_html, format_html_join

from labsite.bulk import batches
from labsite.charts import to_svg
from labsite.charts.description import Chart
from labsite.text import Text
from reports import details
from tests_app.methods.core import units
from tests_app.models import Calibration, Revision
from tests_app.sheets import grid, paths
from tests_app.sheets.assessment import Assessment
from tests_app.sheets.borrowed import kept_copies

from . import blocks, notes, trimming
from .frame import Fact, Frame
from .languages import Voice

ROOMY_LINES, DENSE_LINES = 24, 39  # a sheet of more is set in smaller type, and then smaller again
CHART_LINES = 12
USUAL_IDENTITY = 4  # rows
ALWAYS_ASKED = ("type", "condition")  # by ISO/IEC 17025, 7.8
CHART_WIDTH = 104  # mm, as in body.css
FURTHER_CHARTS = {2: (91, 50), 3: (60, 48)}  # mm, by how many stand side by side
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


class Drawn(NamedTuple):
    title: str
    svg: str
    width: float


def html(frame: Frame, assessment: Assessment) -> str:
    revision, say = assessment.revision, frame.voice
    with translation.override("vi"):
        kept = kept_copies([revision])
        remarks = [*notes.of_test(assessment, kept, say), *notes.basis(assessment, say), *_typist(revision, say)]
        identity = _identity(frame, revision)
        taken = 3 * bool(frame.replacement) + max(0, len(identity) - USUAL_IDENTITY) + (frame.room_to_sign() - 6) // 3
        filled = body(assessment, say, remarks, taken)
        own_code: dict[str, Any] = {"form_code": revision.form_code} if revision.form_code else {}
        return frame.html(
            "reports/print/sheet.html",
            Text("Test result sheet"),
            revisions=[revision],
            identity=identity,
            body=filled,
            **own_code,
        )


def body(
    assessment: Assessment, say: Voice, remarks: Sequence[Fact] = (), taken: int = 0, *, series: bool = True
) -> dict[str, Any]:
    """
    For reports/print/body.html: the readings, results and charts. Other things have `taken` lines of the page.
    Without `series`, readings that are drawn as curves are not listed too.
    """
    revision, work, filled = assessment.revision, assessment.outcome.work, assessment.grid()
    sections = trimming.sections(filled)
    drawn_too = [each for each in sections if any(isinstance(block, grid.Curves) for block in each.blocks)]
    if not series:
        sections = [each for each in sections if each not in drawn_too or _has_a_table(each)]
    beside_entries, other_equipment = _equipment(revision, sections, say)
    bands = blocks.bands(sections, beside_entries, say, numbered=bool(drawn_too or _finds_fault(revision)))
    remarks = [*remarks, *_sources(revision, say), *other_equipment]
    if work.unit is not units.KPA:
        remarks.append(Fact(say(Text("Unit")), say(units.CONVERSION_RULING)))
    lines = taken + sum(max(section.height for section in band) for band in bands)
    lines += sum(ceil(blocks.lines_of(note.label, note.value)) for note in remarks)
    results = [] if assessment.problems else list(_results(revision, filled.results, say))
    first, others = work.charts[:1], work.charts[1:]
    across = 3 if len(others) == 3 else 2  # the rest come in pairs
    lines += CHART_LINES * ceil(len(others) / across)
    return {
        "title": say(revision.method.title_as_done(work)),
        "headings": {name: say(text) for name, text in HEADINGS.items()},
        "bands": bands,
        "results": results,
        "chart": first and drawn(first[0], CHART_WIDTH, _chart_height(lines, len(results)), say),
        "more_charts": list(batches((drawn(each, *FURTHER_CHARTS[across], say) for each in others), across)),
        "notes": remarks,
        "density": _density(lines + CHART_LINES * len(first)),
    }


def _has_a_table(section: grid.Section) -> bool:
    return any(isinstance(block, grid.Table) for block in section.blocks)


def _finds_fault(revision: Revision) -> bool:
    """A printed check may name a row by its number."""
    return any(check["level"] != "note" for check in revision.checks)


def drawn(chart: Chart, width: float, height: float, say: Voice) -> Drawn:
    svg = to_svg.draw(chart, width / CHART_SCALE, height / CHART_SCALE, bilingual=say.bilingual)
    return Drawn(say(chart.title), svg, width)


def _density(lines: int) -> str:
    return "" if lines <= ROOMY_LINES else "dense" if lines <= DENSE_LINES else "dense tight"


def _chart_height(lines: int, results: int) -> float:
    """In mm. The chart takes what the tables leave of the page, and no less than the results beside it."""
    return min(max(160 - 3.8 * lines, 3.4 * results, 48), 76)


def _identity(frame: Frame, revision: Revision) -> list[list[Fact]]:
    say, method = frame.voice, revision.method
    own = [
        Fact(say(Text("Date tested")), say(details.day(revision.tested_on) or grid.NOT_RECORDED)),
        Fact(say(Text("Standard")), say(method.standard or "—")),
    ]
    return frame.sample_rows(revision.record.sample, {*ALWAYS_ASKED, *method.form_items}, own)


def _results(revision: Revision, cells: list[grid.Cell], say: Voice) -> Iterator[dict[str, Any]]:
    for cell in cells:
        if revision.approved_at and cell.declared.name not in revision.reported:
            continue  # a later release added it, so no one approved it
        if (value := cell.value) is not None or not getattr(cell.declared, "optional", False):
            label = cell.declared.label
            yield {
                "label": say.stacked(label) if blocks.lines_of(say(label)) > LONG_LABEL else say(label),
                "symbol": cell.declared.symbol,
                "unit": cell.declared.unit if isinstance(value, Decimal | None) else "",
                "value": say("—" if value is None else value),
            }


def _typist(revision: Revision, say: Voice) -> Iterator[Fact]:
    if revision.entered_by_id not in (None, revision.tested_by_id):
        yield Fact(say(Text("Readings entered by")), say(revision.typist_name))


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
