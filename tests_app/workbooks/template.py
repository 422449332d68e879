"""The workbook to fill in: a worksheet for each method, holding whatever its records hold now."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby

from labsite.numbers import NotANumber, parse_number
from labsite.text import Text, local_number
from samples.models import Project
from tests_app.methods.core import series, units
from tests_app.methods.core.fields import Choice, Flag, Numeric, Repeated
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Typed
from tests_app.methods.core.series import LongRows
from tests_app.models import Record
from tests_app.services.orders import starting_readings
from tests_app.sheets import grid, paths

from .columns import BOREHOLE, DATE, DEPTH, FIELD_NUMBER, IDENTITY, NUMBER, RECORD, Column, columns_of
from .writing import BOXED, HEADING, TITLE, Book, Page

TICK = "x"
HEADING_ROW = 2
LONGEST_SERIES = 500  # a longer one came from a logger, and is not for editing
# A cell formatted as text keeps 15,20 as typed, in any regional settings.
TYPED = BOXED | {"num_format": "@"}
GIVEN = TYPED | {"bg_color": "#F3F5F7"}
BANDS = ("#E9EEF3", "#D5E3F0")
ADVICE = Text(
    "Type in the white cells, and x for a tick. For one more tin or reading, insert a row under its sample. "
    "Do not change the headings."
)

Line = dict[Column, str]


@dataclass
class _Worksheet:
    method: Method
    unit: units.StressUnit
    blocks: list[list[Line]] = field(default_factory=list)


def template(records: Iterable[Record], blank: Iterable[Method] = (), project: Project | None = None) -> bytes:
    """Each method in `blank` gets a worksheet even if it has no record, as a new sheet of the `project` would start."""
    worksheets: dict[tuple[str, str], _Worksheet] = {}

    def add(method: Method, typed: Typed, block: list[Line]) -> None:
        unit = units.of(typed)  # headings name it, so each has a worksheet of its own
        worksheets.setdefault((method.id, unit.id), _Worksheet(method, unit)).blocks.append(block)

    for record in records:
        add(record.revision.method, record.revision.typed, _block(record))
    for method in blank:
        if all(each.method.id != method.id for each in worksheets.values()):
            typed = starting_readings(method, project) if project else method.starter
            add(method, typed, lines_of(method, typed))
    book = Book()
    ordered = sorted(worksheets.values(), key=lambda each: each.method.test.position)
    pages = [book.add_page(each.method.test.name) for each in ordered]
    choices = _Choices(book.add_page(Text("Choices")))
    for page, each in zip(pages, ordered, strict=True):
        _draw(page, each, choices)
    return book.finish()


def _block(record: Record) -> list[Line]:
    sample, revision = record.sample, record.revision
    lines = [
        line | {NUMBER: sample.number, RECORD: str(record.pk)} for line in lines_of(revision.method, revision.typed)
    ]
    lines[0] |= {BOREHOLE: sample.borehole.name, FIELD_NUMBER: sample.field_number, DEPTH: sample.depth}
    lines[0][DATE] = f"{revision.tested_on:%d/%m/%Y}" if revision.tested_on else ""
    return lines


def lines_of(method: Method, typed: Typed) -> list[Line]:
    """A line has an entry, perhaps empty, for each column where something may be typed."""
    lines: defaultdict[int, Line] = defaultdict(dict, {0: dict.fromkeys((*IDENTITY, DATE), "")})
    long = [path for path in paths.flatten(typed) if series.is_packed(paths.value_at(typed, path))]
    left_out = {path: None for path in long if series.length(paths.value_at(typed, path)) > LONGEST_SERIES}
    typed = series.unpacked(paths.with_values(typed, left_out))
    cells, columns = paths.flatten(typed), columns_of(method.id).values()

    def count(path: str) -> int:
        declared, _ = paths.trace(method.readings, path)[-1]
        if isinstance(declared, LongRows):
            return len(paths.value_at(typed, path) or [{}])
        assert isinstance(declared, Repeated)
        return grid.rows_shown(declared, typed, path)

    for column in columns:
        if column.field and not column.table:
            lines[0][column] = _shown(column, cells.get(column.path(), ""))
    for table in dict.fromkeys(column.table for column in columns if column.table):
        top = 0
        for row in range(count(table)):
            height = 1
            for column in (each for each in columns if each.table == table):
                down = count(f"{table}.{row}{column.inner.removeprefix(table)}") if column.inner else 1
                height = max(height, down)
                for line in range(down):
                    text = cells.get(column.path(row, line), "")
                    lines[top + line][column] = str(row + 1) if column.numbers_rows else _shown(column, text)
            top += height
    return [lines[number] for number in sorted(lines)]


def _shown(column: Column, text: str) -> str:
    if isinstance(column.field, Choice):
        return str(column.field.choices.get(text, text))
    if isinstance(column.field, Numeric):
        with suppress(NotANumber):
            return local_number(f"{parse_number(text):f}")
    return TICK if text and isinstance(column.field, Flag) else text


class _Choices:
    """A hidden worksheet of the drop-down lists, since a list given in place cannot hold a comma."""

    def __init__(self, page: Page) -> None:
        self.page, self.used = page, 0
        page.sheet.hide()

    def range_of(self, field: Choice) -> str:
        for row, label in enumerate(field.choices.values(), self.used):
            self.page.put(row, 0, label, {})
        first, self.used = self.used + 1, self.used + len(field.choices)
        return f"='{self.page.sheet.name}'!$A${first}:$A${self.used}"


def _draw(page: Page, worksheet: _Worksheet, choices: _Choices) -> None:
    method, blocks = worksheet.method, worksheet.blocks
    columns, sheet = list(columns_of(method.id).values()), page.sheet
    page.put(0, 0, " · ".join(filter(None, (str(method.title), method.standard, f"[{method.id}]"))), TITLE)
    page.put(1, 0, ADVICE, {"font_color": "#55606B"})
    row = HEADING_ROW
    for block in blocks:
        for line in block:
            row += 1
            edge = {"top": 2} if line is block[0] else {}
            for at, column in enumerate(columns):
                given = (column in IDENTITY and line.get(NUMBER)) or not (column in line or column.table)
                page.put(row, at, line.get(column), (GIVEN if given else TYPED) | edge)
    for at, (column, colour) in enumerate(_banded(columns)):
        page.put(HEADING_ROW, at, column.heading_in(worksheet.unit), HEADING | {"bg_color": colour, "font_size": 9})
        wide = column.field is not None and column.field.widget in ("words", "choice")
        sheet.set_column(at, at, 22 if wide else 13, page.book.format({"num_format": "@"}))
        if isinstance(column.field, Choice):
            source = choices.range_of(column.field)
            sheet.data_validation(HEADING_ROW + 1, at, row, at, {"validate": "list", "source": source})
    page.set_lines(HEADING_ROW, 6)
    sheet.freeze_panes(HEADING_ROW + 1, 3)
    sheet.repeat_rows(HEADING_ROW)
    sheet.repeat_columns(0)
    page.set_up_printing(landscape=True, across=0)


def _banded(columns: list[Column]) -> Iterator[tuple[Column, str]]:
    """Neighbouring tables take different colours."""
    for number, (_, group) in enumerate(groupby(columns, key=lambda column: column.table)):
        yield from ((column, BANDS[number % 2]) for column in group)
