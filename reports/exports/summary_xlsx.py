"""The summary table and the design values as a workbook, cell for cell as on screen."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from labsite.models import Laboratory
from labsite.text import Text
from reports import details
from reports.design import layers
from reports.summary import legend
from reports.summary.printing import TITLE
from reports.summary.table import Cell, Column, Row, Table, marks_in
from tests_app.workbooks import writing
from tests_app.workbooks.writing import BOXED, HEADING, Book, Page

from .notices import COPY, WARNING

HEADING_ROW = 5
FIGURE_WIDTH, WIDEST = 7, 24  # letters
LOOKS: dict[str, writing.Style] = {
    "sample": BOXED,
    "statistic": BOXED | {"bg_color": "#F6F8FA"},
    "mean": BOXED | {"bg_color": "#F6F8FA", "bold": True},
}
LAYER = BOXED | {"bold": True, "bg_color": "#E9EEF3"}
PROVISIONAL = Text("Draft: this table includes results that are not approved yet.")


def render(table: Table, *, with_design_values: bool = False) -> bytes:
    book = Book()
    page, columns = book.add_page(Text("Summary table")), table.columns
    notice = COPY if table.approved_only else PROVISIONAL
    _head(page, table, TITLE, notice)
    _headings(page, table)
    widths = _widths(table)
    row = HEADING_ROW + 2
    for block in table.blocks:
        description = f": {block.layer.description}" if block.layer and block.layer.description else ""
        page.put(row, 0, f"{block.title}{description}", LAYER, across=len(columns))
        for each in (*block.rows, *block.statistics):
            row += 1
            _row(page, row, each, widths)
        row += 1
    notes = [*(f"{mark.sign}  {mark.meaning}" for mark in marks_in(table.blocks)), *map(str, legend.notes(table))]
    if table.awaiting_choice:
        waiting = Text("Left out until one of the repeated tests is chosen: {samples}.", samples=table.awaiting_choice)
        notes.append(str(waiting))
    if table.withdrawn:
        notes.append(str(Text("Left out because their sheets were withdrawn: {samples}.", samples=table.withdrawn)))
    for at, note in enumerate(notes, row + 1):
        page.put(at, 0, note, {"font_size": 9})
    for at, width in enumerate(widths):
        page.sheet.set_column(at, at, width)
    page.sheet.freeze_panes(HEADING_ROW + 2, len(table.groups[0].columns))
    page.sheet.repeat_rows(HEADING_ROW, HEADING_ROW + 1)
    page.set_up_printing(landscape=True, paper=writing.A3, header=notice)
    if with_design_values and (found := layers.designs(table)):
        _design_values(book.add_page(Text("Design values")), table, found, notice)
    return book.finish()


def _widths(table: Table) -> list[float]:
    """Excel shows a number that is too wide for its column as ####, and a short name should not break."""
    widths = [FIGURE_WIDTH * column.width * (0.7 if column.width > 4 else 1) for column in table.columns]
    for row in (row for block in table.blocks for row in (*block.rows, *block.statistics)):
        for cell, at in zip(row.figures, accumulate((cell.span for cell in row.figures), initial=0), strict=False):
            if cell.span == 1:
                widths[at] = max(widths[at], min(1.15 * len(f"{cell}{cell.signs}") + 1, WIDEST))
    return widths


def _design_values(page: Page, table: Table, designs: list[layers.Design], notice: Text) -> None:
    _head(page, table, layers.TITLE, notice)
    headings, row = layers.headings(table), HEADING_ROW
    widths = [36, 9, 9, *[13] * (len(headings) - 3)]

    def across(words: Text | str, look: writing.Style) -> None:
        nonlocal row
        row += 1
        page.put(row, 0, words, look | {"text_wrap": True}, across=len(headings))
        page.set_lines(row, writing.lines_needed(words, sum(widths)))

    for at, heading in enumerate(headings):
        page.put(row, at, heading, HEADING)
        page.sheet.set_column(at, at, widths[at])
    page.set_lines(row, 3)
    for design in designs:
        across(": ".join(filter(None, (str(design.title), design.layer.description))), LAYER)
        for part in design.parts:
            if part.scheme:
                across(part.scheme, BOXED | {"italic": True})
            for line in part.lines:
                row += 1
                described = (Cell(line.label), Cell(line.symbol), Cell(line.unit))
                _row(page, row, Row("sample", (*described, *line.figures)), widths)
        for note in design.notes:
            across(note, {"font_size": 9})
    for note in layers.notes(table):
        across(note, {"font_size": 9})
    page.set_up_printing(landscape=True, header=notice)


def _head(page: Page, table: Table, title: Text, notice: Text) -> None:
    laboratory, printed = Laboratory.current(), details.of_project(table.project)
    facts = (f"{details.LABELS[name]}: {printed[name]}" for name in ("project", "work_item", "client") if printed[name])
    page.put(0, 0, " · ".join(filter(None, (laboratory.organisation, laboratory.name, laboratory.las_code))), {})
    page.put(1, 0, title, writing.TITLE | {"valign": "vcenter"})
    page.set_lines(1, 2)
    page.put(2, 0, " · ".join(facts), {})
    page.put(3, 0, notice, {"italic": True} if table.approved_only else WARNING)


def _headings(page: Page, table: Table) -> None:
    at = 0
    for group in table.groups:
        page.put(HEADING_ROW, at, group.heading, HEADING, across=len(group.columns))
        at += len(group.columns)
    for at, column in enumerate(table.columns):
        page.put(HEADING_ROW + 1, at, _heading(column), HEADING | {"font_size": 8})
    page.set_lines(HEADING_ROW, 2)
    page.set_lines(HEADING_ROW + 1, 7)


def _heading(column: Column) -> str:
    return "\n".join(str(part) for part in (column.meaning, column.heading, column.unit and f"({column.unit})") if part)


def _row(page: Page, row: int, line: Row, widths: Sequence[float]) -> None:
    at, lines = 0, 1
    for cell in line.cells:
        look = LOOKS[line.kind]
        if cell.is_words and cell.content != "NP":
            look = look | {"text_wrap": True}
            lines = max(lines, writing.lines_needed(cell.content, sum(widths[at : at + cell.span])))
        else:
            look = look | {"align": "center" if cell.span > 1 or not isinstance(cell.content, Decimal) else "right"}
        page.put(row, at, "–" if cell.content is None else cell.content, look, across=cell.span, signs=cell.signs)
        at += cell.span
    page.set_lines(row, lines)
