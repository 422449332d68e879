"""The sample sheet: all of a sample's results on one page, fitted to what the sample has."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from django.utils import translation

from labsite.text import Text
from tests_app.properties.derived import Derived
from tests_app.sheets.assessment import Assessment

from . import measuring, sheet
from .frame import Fact, Frame
from .measuring import MM_PER_POINT, PAGE_HEIGHT, PAGE_WIDTH
from .sample_contents import Contents, Line, Panel

TITLE = Text("Soil sample test results")
HEADINGS = {
    "physical": Text("Physical properties"),
    "grading": Text("Particle size"),
    "others": Text("Other results"),
    "test": Text("Test"),
    "standard": Text("Standard"),
    "day": Text("Date"),
    "tester": Text("Tested by"),
    "continued": Text("Continued on the next page"),
}
COMPACT_IDENTITY = 7  # points
# The rest are in mm, and follow sample_sheet.css.
GAP = 4
LIST_WIDTH = 88  # of the properties, beside the grading curve
FIGURES_WIDTH = 30  # of a property's symbol, unit and value
NAME_WIDTH = 142
TEST_WIDTH, TESTER_WIDTH = 94, 40
LEAST_CHART = 34
TALLEST_PANEL_CHART, TALLEST_CURVE = 62, 100
SAFETY = 8
# In order of preference: sizes of type, the least height of a chart, whether annexed results are listed, and compact.
ATTEMPTS = (
    ((9, 8.5, 8, 7.6), 48, True, False),
    ((7.6, 7.2), 40, True, False),
    ((8, 7.6, 7.2), 40, False, False),
    ((7.6, 7.2, 6.8), 40, False, True),
    ((6.8, 6.4, 6), LEAST_CHART, False, True),
)


def html(frame: Frame, derived: Derived, assessments: Sequence[Assessment]) -> str:
    say = frame.voice
    with translation.override("vi"):
        contents = Contents(derived, assessments, say)
        asked = {*sheet.ALWAYS_ASKED, *(item for each in assessments for item in each.revision.method.form_items)}
        identity = frame.sample_rows(derived.sample, asked)
        page = _fitted(contents, frame, identity)
        return frame.html(
            "reports/print/sample_sheet.html",
            TITLE,
            revisions=[each.revision for each in assessments],
            headings={name: say(text) for name, text in HEADINGS.items()},
            identity=identity,
            sample=derived.sample,
            contents=contents,
            annexes=[
                sheet.body(each, say, series=False) | {"standard": each.revision.method.standard}
                for each in contents.annexed
            ],
            **page.context(),
        )


def _fitted(contents: Contents, frame: Frame, identity: list[list[Fact]]) -> "Page":
    """The most generous page that fits. What has a page of its own is the first to be left off."""
    rooms = {False: frame.height(identity), True: frame.height(identity, COMPACT_IDENTITY)}
    for sizes, chart, annexed, compact in ATTEMPTS:
        for size in sizes:
            page = Page(
                contents, contents.others(annexed=annexed), size, PAGE_HEIGHT - SAFETY - rooms[compact], compact
            )
            if page.spare(chart) >= 0:
                return page
    return page


@dataclass(frozen=True)
class Page:
    """
    The first page in type of one `size`. Charts take whatever `room` the words leave.
    On a `compact` one, the grading curve stands in one row with the other charts.
    """

    contents: Contents
    others: list[Line]
    size: float
    room: float
    compact: bool

    @property
    def in_a_row(self) -> bool:
        return bool(self.compact and self.contents.grading_chart and self.contents.panels)

    @property
    def beside(self) -> bool:
        """Whether the curve stands beside the properties. With no panels below, it has the whole width."""
        contents = self.contents
        crowded = contents.panels or self.size < 8
        return bool(contents.grading_chart and contents.physical and crowded and not self.in_a_row)

    @property
    def panel_width(self) -> float:
        count = max(2, len(self.contents.panels) + self.in_a_row)
        return (PAGE_WIDTH - GAP * (count - 1)) / count

    def spare(self, chart: float) -> float:
        """With charts of that height."""
        contents = self.contents
        words = (
            sum(self._words(name.value, NAME_WIDTH, 1.08) + 0.4 for name in contents.names)
            + 3 * bool(contents.names)
            + self._section(self._list(self.others, 2))
            + self._tests()
            + self._facts(contents.remarks, PAGE_WIDTH, self.size * 0.92)
        )
        return self.room - words - self._index_tests(chart + 8) - self._panels(chart)

    def context(self) -> dict[str, Any]:
        contents, say = self.contents, self.contents.say
        tallest = TALLEST_PANEL_CHART if contents.panels else TALLEST_CURVE
        chart = next((each for each in range(tallest, LEAST_CHART, -1) if self.spare(each) >= 0), LEAST_CHART)
        curve, bands = contents.grading_chart, contents.bands
        width: float = PAGE_WIDTH - LIST_WIDTH - GAP if self.beside else PAGE_WIDTH
        height = max(chart + 8, self._list(contents.physical, 1) if self.beside else 0)
        if self.in_a_row:
            width, height = self.panel_width, chart
        return {
            "compact": self.compact,
            "overflows": self.spare(LEAST_CHART) < -SAFETY,
            "in_a_row": self.in_a_row,
            "alone": self._alone,
            "size": f"{self.size}pt",
            "beside": self.beside,
            "physical": [contents.physical] if self.beside else _halves(contents.physical),
            "curve": curve and sheet.drawn(curve, width, height, say),
            "bands": bands and [[say(each) for each in row] for row in (bands.headings, *bands.rows)],
            "panels": [
                (panel, panel.chart and sheet.drawn(panel.chart, self.panel_width, chart, say))
                for panel in contents.panels
            ],
            "others": _halves(self.others),
        }

    def _index_tests(self, curve: float) -> float:
        contents = self.contents
        curve *= bool(contents.grading_chart and not self.in_a_row)
        grading = self._row("") * 2.1 + 2 + (0 if self.in_a_row else self._sizes(PAGE_WIDTH))
        grading *= bool(contents.bands)
        if self.beside:
            return self._section(max(self._list(contents.physical, 1), curve)) + grading
        return self._section(self._list(contents.physical, 2)) + (
            grading if self.in_a_row else self._section(curve + grading)
        )

    def _panels(self, chart: float) -> float:
        curve = self._section(chart + self._sizes(self.panel_width * 0.7)) if self.in_a_row else 0
        return max([curve, *(self._panel(each, chart) for each in self.contents.panels)])

    def _sizes(self, width: float) -> float:
        lines = self.contents.grading
        return self._words(
            " · ".join(f"{each.symbol or each.label} = {each.value} {each.unit}" for each in lines), width
        )

    @property
    def _alone(self) -> bool:
        """A single panel has its chart beside its figures."""
        return len(self.contents.panels) == 1 and not self.in_a_row

    def _panel(self, panel: Panel, chart: float) -> float:
        width, chart = self.panel_width, chart * bool(panel.chart)
        heading = self._words(panel.title, width, 1.1) - self._words("", width, 1.1)
        heading += self._words(panel.condition, width, 0.88) * bool(panel.condition)
        tables = 2 * self._row("") + 2 + sum(self._row(each.label, width - FIGURES_WIDTH) for each in panel.lines)
        return heading + self._section(max(tables, chart) if self._alone else tables + chart)

    def _tests(self) -> float:
        rows = [
            max(self._words(test.title, TEST_WIDTH, 0.92), self._words(test.tester, TESTER_WIDTH, 0.92)) + 0.5
            for test in self.contents.tests
        ]
        return sum(rows) + 6 if rows else 0

    def _list(self, lines: list[Line], columns: int) -> float:
        parts = _halves(lines) if columns == 2 else [lines]
        width = (LIST_WIDTH if columns == 1 else (PAGE_WIDTH - GAP) / 2) - FIGURES_WIDTH
        return max((sum(self._row(line.label, width) for line in part) for part in parts), default=0)

    def _section(self, height: float) -> float:
        """With its heading."""
        return height and height + 2.2 * self.size * MM_PER_POINT

    def _row(self, label: str, width: float = PAGE_WIDTH) -> float:
        return self._words(label, width) + 0.36 * self.size * MM_PER_POINT + 0.15

    def _words(self, html: str, width: float, scale: float = 1) -> float:
        return measuring.height(html, width, self.size * scale)

    @staticmethod
    def _facts(facts: Sequence[Fact], width: float, size: float) -> float:
        return sum(measuring.height(fact.label + fact.value, width, size) for fact in facts)


def _halves(lines: list[Line]) -> list[list[Line]]:
    """One or two lines are not worth two columns. A heading stays with its lines."""
    half = ceil(len(lines) / 2) if len(lines) > 2 else 2
    if headings := [place for place, line in enumerate(lines) if not line.value]:
        half = min(headings, key=lambda place: abs(place - half))
    return [part for part in (lines[:half], lines[half:]) if part]
