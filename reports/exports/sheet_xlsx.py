"""The result sheet of any method as a workbook, drawn from the same grid as the screen and the PDF."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from labsite.models import Laboratory
from labsite.numbers import NotANumber, parse_number
from labsite.text import Text, current_language
from reports import details
from reports.printing import trimming
from reports.printing.blocks import LEFT_OUT
from reports.printing.frame import PROJECT_FACTS
from reports.printing.notes import KEPT, SELF_APPROVED
from samples.models import Project, Sample
from tests_app.methods.core import layout, series
from tests_app.methods.core.checks import finding_of
from tests_app.methods.core.readings import Field
from tests_app.methods.core.units import StressUnit
from tests_app.methods.core.work import Figure, Tabulation
from tests_app.sheets import grid
from tests_app.sheets.assessment import Assessment
from tests_app.sheets.borrowed import kept_copies
from tests_app.workbooks.writing import BOXED, HEADING, TITLE, WRAPPED, Book, Content, Page, Style, lines_needed

from .notices import COPY, DRAFT, WARNING

LABEL_COLUMNS, LEAST_COLUMNS, COLUMN_WIDTH = 4, 9, 11
CENTRED = BOXED | {"align": "center", "text_wrap": True}
NUMBER: Style = {"align": "right", "valign": "top"}
UNIT: Style = {"align": "left", "indent": 1, "valign": "top"}


def render(
    assessment: Assessment, project: Project, sample: Sample, *, approved: bool, numbers: Sequence[str]
) -> bytes:
    """`numbers` are those of the current reports that print it."""
    return render_all([assessment], project, sample, approved=approved, numbers=numbers)


def render_all(
    assessments: Sequence[Assessment], project: Project, sample: Sample, *, approved: bool, numbers: Sequence[str]
) -> bytes:
    """A worksheet for each of a sample's tests, and one more for each test's series of readings."""
    book = Book()
    for assessment in assessments:
        _add(book, assessment, project, sample, approved, numbers)
    return book.finish()


def _add(
    book: Book, assessment: Assessment, project: Project, sample: Sample, approved: bool, numbers: Sequence[str]
) -> None:
    revision, filled = assessment.revision, assessment.grid()
    sections = trimming.sections(filled)
    blocks = [block for section in sections for block in section.blocks]
    sheet = _Sheet(book, revision.method.test.name, max([LEAST_COLUMNS, *map(_width, blocks)]))
    notice = COPY if approved else DRAFT
    sheet.head(revision.method.title_as_done(assessment.outcome.work), notice)
    printed = details.of_project(project) | details.of_sample(sample, with_layer=False)
    for name in dict.fromkeys((*PROJECT_FACTS, *printed)):
        sheet.fact(details.LABELS[name], details.shown(name, printed[name]))
    sheet.fact(Text("Date tested"), details.day(revision.tested_on))
    sheet.fact(Text("Standard"), revision.method.standard)
    sheet.fact(Text("Report no."), ", ".join(numbers))
    sheet.title(Text("Results"))
    if assessment.problems:
        sheet.words(Text("The sheet is not complete, so there are no results yet."))
    else:
        sheet.entries(filled.results)
    for section in sections:
        sheet.title(section.declared.title)
        for block in section.blocks:
            sheet.block(block, captioned=sum(isinstance(each, grid.Table) for each in section.blocks) > 1)
    sheet.ending(assessment)
    sheet.page.set_up_printing(landscape=sheet.width > 13, header=notice)
    for block in blocks:
        if isinstance(block, grid.Curves) and block.used:
            _series(book.add_page(block.declared.series.label), block, assessment.outcome.work.unit)


def _series(page: Page, block: grid.Curves, unit: StressUnit) -> None:
    """Whole, however long, and side by side."""
    columns, at = block.declared.series.columns, 0
    for curve in (each for each in block.curves if each.length):
        rows = [row for row in series.unpacked(curve.stored) if row]
        used = [name for name in columns if any(name in row for row in rows)]
        page.put(0, at, f"{block.declared.rows.label} {curve.number}", HEADING, across=len(used))
        for column, name in enumerate(used, at):
            page.put(1, column, _heading(columns[name].in_unit(unit)), HEADING)
            for line, row in enumerate(rows, 2):
                page.put(line, column, _reading(row.get(name)), {})
        at += len(used) + 1
    page.set_lines(1, 4)
    page.sheet.set_column(0, at, COLUMN_WIDTH + 2)
    page.sheet.freeze_panes(2, 0)


def _reading(typed: object) -> Content:
    """A draft may hold a slip, which stays as it was typed."""
    try:
        return parse_number(str(typed)) if typed not in (None, "") else None
    except NotANumber:
        return str(typed)


def _width(block: grid.Block) -> int:
    if isinstance(block, grid.Table):
        return len(columns) + 1 if (columns := trimming.columns(block)) else 0
    return len(block.tabulation.headings) if isinstance(block, grid.Calculated) and block.tabulation else 0


def _heading(column: Field[Any] | Figure) -> str:
    return "\n".join(str(part) for part in (column.label, column.symbol, column.unit and f"({column.unit})") if part)


def _lines(content: Content, columns: int) -> int:
    return lines_needed(content, COLUMN_WIDTH * columns)


class _Sheet:
    def __init__(self, book: Book, name: Text, width: int) -> None:
        self.page, self.width, self.row = book.add_page(name), width, 0
        self.page.sheet.set_column(0, width - 1, COLUMN_WIDTH)

    def line(self, *cells: tuple[Content, Style, int]) -> None:
        """Each cell with its look, and how many columns it takes."""
        at = 0
        for content, style, across in cells:
            self.page.put(self.row, at, content, style, across=across)
            at += across
        self.page.set_lines(self.row, max(_lines(content, across) for content, _, across in cells))
        self.row += 1

    def words(self, content: Content, style: Style = WRAPPED) -> None:
        self.line((content, WRAPPED | style, self.width))

    def title(self, text: Text) -> None:
        self.row += 1
        self.words(text, {"bold": True, "font_color": "#1F4E79"})

    def fact(self, label: Text | str, value: Content) -> None:
        if value:
            self.line((label, WRAPPED, LABEL_COLUMNS), (value, WRAPPED, self.width - LABEL_COLUMNS))

    def head(self, title: Text, notice: Text) -> None:
        laboratory = Laboratory.current()
        self.words(" · ".join(filter(None, (laboratory.organisation, laboratory.name, laboratory.las_code))))
        self.words(f"{Text('Test result sheet')} · {title}", TITLE)
        self.page.set_lines(self.row - 1, 3)
        self.words(notice, WARNING if notice is DRAFT else {"italic": True})
        self.page.sheet.freeze_panes(self.row, 0)
        self.page.sheet.repeat_rows(0, self.row - 1)
        self.row += 1

    def block(self, block: grid.Block, *, captioned: bool) -> None:
        if isinstance(block, grid.Entries):
            self.entries(block.cells)
        elif isinstance(block, grid.Table) and _width(block):
            if captioned:
                self.words(block.declared.label, {"italic": True})
            self.table(block)
        elif isinstance(block, grid.Curves) and block.used:
            self.words(Text("The readings are on the worksheet “{name}”.", name=block.declared.series.label))
        elif isinstance(block, grid.Calculated) and block.tabulation:
            self.tabulation(block.tabulation)
        elif isinstance(block, grid.Fixed) and isinstance(block.declared, layout.Remark) and block.declared.printed:
            self.words(block.declared.text)

    def entries(self, cells: Iterable[grid.Cell]) -> None:
        for cell in cells:
            declared, value = cell.declared, cell.printed
            label = f"{declared.label}, {declared.symbol}" if declared.symbol else declared.label
            if isinstance(value, Decimal) and isinstance(declared, Figure) and declared.rounding.writes_unit:
                written = f"° ({value:f})"  # beside a number that still adds up
                self.line((label, WRAPPED, LABEL_COLUMNS), (Decimal(value), NUMBER, 1), (written, UNIT, 2))
            elif isinstance(value, Decimal):
                self.line((label, WRAPPED, LABEL_COLUMNS), (value, NUMBER, 1), (declared.unit, UNIT, 1))
            else:
                self.fact(label, value)

    def table(self, table: grid.Table) -> None:
        kept = trimming.columns(table)
        self.line((Text("No."), HEADING, 1), *((_heading(table.columns[at]), HEADING, 1) for at in kept))
        self.page.set_lines(self.row - 1, 1 + max(_lines(_heading(table.columns[at]), 1) for at in kept))
        for row in trimming.rows(table):
            lines, look = trimming.lines(row), CENTRED | {"font_strikeout": row.left_out}
            self.page.put(self.row, 0, Decimal(row.number), look, down=len(lines))
            for number, line in enumerate(lines):
                for column, at in enumerate(kept, 1):
                    if cell := line.get(at):
                        down = 1 if at in lines[-1] else len(lines)
                        self.page.put(self.row + number, column, cell.printed if cell.path else None, look, down=down)
            self.row += len(lines)
        if any(row.left_out for row in table.rows):
            self.words(LEFT_OUT)

    def tabulation(self, tabulation: Tabulation) -> None:
        self.line(*((heading, HEADING, 1) for heading in tabulation.headings))
        for row in tabulation.rows:
            self.line(*((value, CENTRED, 1) for value in row))

    def ending(self, assessment: Assessment) -> None:
        """Notes are advice for staff, and are left out as they are in print."""
        revision = assessment.revision
        self.row += 1
        for level, label in (("fail", Text("Deviation")), ("warning", Text("Caution"))):
            for check in (each for each in assessment.checks if each["level"] == level):
                clause = f" ({check['clause']})" if check["clause"] else ""
                self.fact(label, finding_of(check, assessment.outcome.work.checks)[current_language()] + clause)
        self.fact(Text("Reason for accepting it"), revision.deviation_reason if revision.failures else "")
        for note in kept_copies([revision]).get(revision.pk, ()):
            self.fact(KEPT, note)
        self.fact(SELF_APPROVED, revision.self_approval_reason)
        self.fact(Text("Tested by"), revision.tester_name)
        self.fact(Text("Checked by"), revision.checker_name)
        self.fact(Text("Approved by"), revision.approver_name)
