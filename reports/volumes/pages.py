"""The pages that a volume prints itself: cover, contents, soil names and design values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.template.loader import render_to_string

from labsite.bulk import batches
from labsite.charts import to_svg
from labsite.text import Text
from reports.design import layers
from reports.printing.binding import Entry
from reports.printing.frame import Frame
from reports.summary.columns import IDENTITY, identity_cells
from reports.summary.table import Mark, Row
from tests_app.models import Revision

from .charts import CHARTS, ChartPage, charts
from .plan import Plan

__all__ = ["CHARTS", "ChartPage", "charts"]

TITLE = Text("Report of soil test results")
CONTENTS = Text("Table of contents")
NAMES = Text("List of soil names")
SHEETS = Text("Result sheets")
SAMPLE_SHEETS = Text("Sample sheets")
COUNTS = {
    "samples": Text("Number of samples"),
    "sheets": Text("Number of result sheets"),
    "pages": Text("Number of pages"),
}
SHORTENED = Text("A preview shows only the start of each part, so its page numbers are not the volume's.")

LINES_A_PAGE = 44
LINES_ON_THE_COVER = 14
NAMES_A_PART = 500  # WeasyPrint holds a whole document in memory
LONGEST_UNBROKEN, LETTERS_A_UNIT = 18, 4.4  # of a column's width
SHEAR_CHART = (58, 46)  # mm


class Line(NamedTuple):
    entry: Entry
    level: int


def contents(sections: Sequence[Entry]) -> list[Sequence[Line]]:
    """Page by page, down to the samples. Single sheets are left to the bookmarks."""

    def lines(entries: Sequence[Entry], level: int) -> Iterator[Line]:
        for entry in entries:
            yield Line(entry, level)
            if level < 3:
                yield from lines(entry.children, level + 1)

    return list(batches(lines(sections, 1), LINES_A_PAGE))


def front(
    frame: Frame,
    lines: list[Sequence[Line]],
    length: int,
    counts: Mapping[str, int],
    revisions: Sequence[Revision] = (),
    on_the_cover: bool = False,
) -> str:
    """The cover, which those who worked on the `revisions` sign, and the contents."""
    return frame.html(
        "volumes/print/front.html",
        TITLE,
        revisions=revisions,
        counts=[(frame.voice(COUNTS[name]), count) for name, count in counts.items()],
        heading=frame.voice(CONTENTS) if on_the_cover else frame.voice.stacked(CONTENTS),
        contents=[[(entry.title, level, length + entry.page + 1) for entry, level in page] for page in lines],
        on_the_cover=on_the_cover,
        shortened="" if frame.report else frame.voice(SHORTENED),
    )


def names(frame: Frame, plan: Plan) -> Iterator[str]:
    """The summary table's own cells, down each borehole instead of by layer."""
    by_sample = {row.sample: row for row in plan.table.rows}
    rows = [
        Row("sample", identity_cells(derived.sample, IDENTITY), by_sample[derived.sample].naming, derived.sample)
        for derived in plan.samples
    ]
    columns = [
        *IDENTITY.columns,
        *(each for group in plan.table.groups[1:] for each in group.columns if not each.measure),
    ]
    for at, column in enumerate(IDENTITY.columns):  # so that a borehole's name stays on one line
        letters = max(len(str(row.figures[at])) for row in rows)
        columns[at] = replace(column, width=max(column.width, min(letters, LONGEST_UNBROKEN) / LETTERS_A_UNIT))
    width = sum(column.width for column in columns)
    for part in batches(rows, NAMES_A_PART):
        used = {mark for row in part for cell in row.cells for mark in cell.marks}
        yield frame.html(
            "volumes/print/names.html",
            NAMES,
            columns=[
                (frame.voice.stacked(each.heading), each.unit, f"{100 * each.width / width:.2f}") for each in columns
            ],
            rows=part,
            marks=[(mark.sign, frame.voice(mark.meaning)) for mark in Mark if mark in used],
        )


def design_values(frame: Frame, plan: Plan) -> Iterator[str]:
    """One document, or none if no layer has what they are worked from."""
    say = frame.voice

    def drawn(design: layers.Design) -> list[tuple[str, str]]:
        return [(say(part.scheme), to_svg.draw(part.chart, *SHEAR_CHART)) for part in design.parts if part.chart]

    if found := layers.designs(plan.table):
        yield frame.html(
            "volumes/print/design.html",
            layers.TITLE,
            designs=[(design, say(design.title), drawn(design)) for design in found],
            headings=layers.headings(plan.table),
            notes=[say(note) for note in layers.notes(plan.table)],
            bilingual=say.bilingual,
        )


def set_aside(frame: Frame, parallel: bool) -> str:
    """A strip to lay over the top margin of a sheet whose results do not count."""
    words = Text("Repeated test: these results are not used in the summary table.")
    if parallel:
        words = Text("Parallel test: the summary table has its pair's results.")
    return render_to_string("volumes/print/set_aside.html", {"words": frame.voice(words)})
