"""The pages that a volume prints itself: cover, contents, soil names and charts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from labsite.bulk import batches
from labsite.charts import to_svg
from labsite.charts.description import Chart
from labsite.text import Text
from reports.printing.binding import Entry
from reports.printing.frame import Frame
from reports.summary.columns import IDENTITY
from reports.summary.table import Mark, Row
from tests_app.properties.charts import depth_charts, grading_charts, layer_title, plasticity_chart
from tests_app.properties.layers import by_layer

from .plan import Plan

TITLE = Text("Report of soil test results")
CONTENTS = Text("Table of contents")
NAMES = Text("List of soil names")
CHARTS = Text("Charts")
SHEETS = Text("Result sheets")
COUNTS = {
    "samples": Text("Number of samples"),
    "sheets": Text("Number of result sheets"),
    "pages": Text("Number of pages"),
}

LINES_A_PAGE = 44
NAMES_A_PART = 500  # WeasyPrint holds a whole document in memory
CHART_PAGES_A_PART = 10
DEPTH_CHART, WIDE_CHART = (90, 112), (184, 112)  # mm: four, or two, to a page


class Line(NamedTuple):
    entry: Entry
    level: int


class ChartPage(NamedTuple):
    title: str
    charts: Sequence[Chart]
    size: tuple[int, int]
    captioned: bool = True


def contents(sections: Sequence[Entry]) -> list[Sequence[Line]]:
    """Page by page, down to the samples. Single sheets are left to the bookmarks."""

    def lines(entries: Sequence[Entry], level: int) -> Iterator[Line]:
        for entry in entries:
            yield Line(entry, level)
            if level < 3:
                yield from lines(entry.children, level + 1)

    return list(batches(lines(sections, 1), LINES_A_PAGE))


def front(frame: Frame, lines: list[Sequence[Line]], length: int, counts: Mapping[str, int]) -> str:
    return frame.html(
        "volumes/print/front.html",
        TITLE,
        counts=[(frame.voice(COUNTS[name]), count) for name, count in counts.items()],
        heading=frame.voice.stacked(CONTENTS),
        contents=[[(entry.title, level, length + entry.page + 1) for entry, level in page] for page in lines],
    )


def names(frame: Frame, plan: Plan) -> Iterator[str]:
    """The summary table's own cells, down each borehole instead of by layer."""
    columns = [*IDENTITY.columns, *plan.table.groups[-1].columns]
    width = sum(column.width for column in columns)
    by_sample = {row.sample: row for block in plan.table.blocks for row in block.rows}
    rows = [
        Row("sample", (*row.figures[: len(IDENTITY.columns)], *row.cells[len(row.figures) :]), sample=row.sample)
        for row in (by_sample[derived.sample] for derived in plan.samples)
    ]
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


def charts(frame: Frame, plan: Plan) -> Iterator[tuple[str, list[str]]]:
    """Documents, each with the titles of its pages."""
    say = frame.voice
    for part in batches(list(_chart_pages(frame, plan)), CHART_PAGES_A_PART):
        drawn = [
            (
                page,
                [(say(each.title), to_svg.draw(each, *page.size, bilingual=say.bilingual)) for each in page.charts],
            )
            for page in part
        ]
        yield frame.html("volumes/print/charts.html", CHARTS, pages=drawn), [page.title for page in part]


def _chart_pages(frame: Frame, plan: Plan) -> Iterator[ChartPage]:
    say = frame.voice.plain
    for borehole, profiles in depth_charts(plan.samples).items():
        yield ChartPage(say(Text("{borehole}: depth profiles", borehole=borehole.name)), profiles, DEPTH_CHART)
    layers = by_layer(derived for derived in plan.samples if derived.curve)
    for pair in batches(zip(layers, grading_charts(plan.samples), strict=True), 2):
        title = Text("Grading curves: {layers}", layers=[layer_title(layer) for layer, _chart in pair])
        yield ChartPage(say(title), [chart for _layer, chart in pair], WIDE_CHART)
    if plasticity := plasticity_chart(plan.samples):
        yield ChartPage(say(plasticity.title), [plasticity], (184, 150), captioned=False)
