"""The summary table as a workbook, cell for cell as on screen."""

from collections.abc import Sequence
from decimal import Decimal

from labsite.models import Laboratory
from labsite.text import Text
from reports import details
from reports.summary.printing import NOTES, TITLE
from reports.summary.table import Column, Row, Table, marks_in
from tests_app.workbooks import writing
from tests_app.workbooks.writing import BOXED, HEADING, Book, Page

from .notices import COPY, WARNING

HEADING_ROW = 5
FIGURE_WIDTH = 7  # letters
LOOKS: dict[str, writing.Style] = {
    "sample": BOXED,
    "statistic": BOXED | {"bg_color": "#F6F8FA"},
    "mean": BOXED | {"bg_color": "#F6F8FA", "bold": True},
}
PROVISIONAL = Text("Draft: this table includes results that are not approved yet.")


def render(table: Table) -> bytes:
    book = Book()
    page, columns = book.add_page(Text("Summary table")), table.columns
    notice = COPY if table.approved_only else PROVISIONAL
    _head(page, table, notice)
    widths = [FIGURE_WIDTH * column.width * (0.7 if column.width > 4 else 1) for column in columns]
    row = HEADING_ROW + 2
    for block in table.blocks:
        description = f": {block.layer.description}" if block.layer and block.layer.description else ""
        look = BOXED | {"bold": True, "bg_color": "#E9EEF3"}
        page.put(row, 0, f"{block.title}{description}", look, across=len(columns))
        for each in (*block.rows, *block.statistics):
            row += 1
            _row(page, row, each, widths)
        row += 1
    notes = [*(f"{mark.sign}  {mark.meaning}" for mark in marks_in(table.blocks)), *map(str, NOTES)]
    if table.awaiting_choice:
        waiting = Text("Left out until one of the repeated tests is chosen: {samples}.", samples=table.awaiting_choice)
        notes.append(str(waiting))
    for at, note in enumerate(notes, row + 1):
        page.put(at, 0, note, {"font_size": 9})
    for at, width in enumerate(widths):
        page.sheet.set_column(at, at, width)
    page.sheet.freeze_panes(HEADING_ROW + 2, len(table.groups[0].columns))
    page.sheet.repeat_rows(HEADING_ROW, HEADING_ROW + 1)
    page.set_up_printing(landscape=True, paper=writing.A3, header=notice)
    return book.finish()


def _head(page: Page, table: Table, notice: Text) -> None:
    laboratory, printed = Laboratory.current(), details.of_project(table.project)
    facts = (f"{details.LABELS[name]}: {printed[name]}" for name in ("project", "work_item", "client") if printed[name])
    page.put(0, 0, " · ".join(filter(None, (laboratory.organisation, laboratory.name, laboratory.las_code))), {})
    page.put(1, 0, TITLE, writing.TITLE | {"valign": "vcenter"})
    page.set_lines(1, 2)
    page.put(2, 0, " · ".join(facts), {})
    page.put(3, 0, notice, {"italic": True} if table.approved_only else WARNING)
    at = 0
    for group in table.groups:
        page.put(HEADING_ROW, at, group.heading, HEADING, across=len(group.columns))
        at += len(group.columns)
    for at, column in enumerate(table.columns):
        page.put(HEADING_ROW + 1, at, _heading(column), HEADING | {"font_size": 8})
    page.set_lines(HEADING_ROW + 1, 5)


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
