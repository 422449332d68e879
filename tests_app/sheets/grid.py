"""A layout, filled in. The screen, the PDF and the workbook each draw this one structure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, ClassVar

from labsite.numbers import NotANumber, parse_number, plain
from labsite.text import Text
from tests_app.methods.core import layout, series
from tests_app.methods.core.fields import Choice, Flag, Numbers, Numeric, Repeated, Rows
from tests_app.methods.core.method import Procedure
from tests_app.methods.core.readings import Field, Typed, join
from tests_app.methods.core.work import Figure, Shown, Tabulation, Work

from .paths import flatten, value_at

SPARE_ROWS = 4  # a series that is being typed keeps at least so many ahead of the typist
NOT_RECORDED = Text("not recorded")


@dataclass
class Cell:
    """`supplied` came from a calibration, and stands in while nothing is `typed`. A figure has `calculated` instead."""

    path: str
    declared: Field[Any] | Figure
    typed: str = ""
    supplied: str = ""
    calculated: Shown | None = None
    rowspan: int = 1
    order: int = 0  # in which readings are taken

    @property
    def widget(self) -> str:
        return "figure" if isinstance(self.declared, Figure) else self.declared.widget

    @property
    def default(self) -> str:
        default = getattr(self.declared, "default", None)
        return default if isinstance(default, str) else "" if default is None else plain(default)

    @property
    def filled(self) -> bool:
        return bool(self.typed or self.supplied) or self.calculated is not None

    @property
    def required(self) -> bool:
        """Whether a report clause asks for it, so that it is printed even when blank."""
        return bool(self.path) and isinstance(self.declared, Field) and self.declared.printed == "always"

    @property
    def prints(self) -> bool:
        """Whether it gives a report reason to print its section or its column."""
        return (self.filled or self.required) and self.printed is not None

    @property
    def printed(self) -> Shown | None:
        """What a report prints. A default of 0 stands for nothing weighed, and is no reading."""
        if isinstance(self.declared, Field) and self.declared.printed == "never":
            return None
        if self.filled or self.default not in ("", "0"):
            return self.value
        return NOT_RECORDED if self.required else None

    @property
    def value(self) -> Shown | None:
        """What it holds: a number with the digits that were typed, or words."""
        text = self.typed or self.supplied or self.default
        if not text:
            return self.calculated
        if isinstance(self.declared, Choice):
            return self.declared.choices.get(text, text)
        if isinstance(self.declared, Numeric):
            try:
                return parse_number(text)
            except NotANumber:
                return text
        return "✓" if isinstance(self.declared, Flag) else text

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, Decimal)


@dataclass
class Entries:
    kind: ClassVar[str] = "entries"
    cells: list[Cell]
    growable: list[tuple[str, Repeated[Any]]]  # the path and declaration of each list that can take one more

    @property
    def judgements(self) -> list[str]:
        return [cell.path for cell in self.cells if isinstance(cell.declared, Field) and cell.declared.judgement]


@dataclass
class Row:
    """It has several lines if it holds a table of its own. The first line then has the cells that span them all."""

    path: str
    number: int
    lines: list[list[Cell]]
    used: bool
    left_out: bool
    growable: list[tuple[str, Repeated[Any]]]
    seldom: bool = False


@dataclass
class Table:
    kind: ClassVar[str] = "table"
    path: str
    declared: Rows[Any]
    columns: list[Field[Any] | Figure]
    rows: list[Row]

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for line in row.lines for cell in line]

    @property
    def used(self) -> bool:
        return any(row.used for row in self.rows)

    @property
    def full(self) -> bool:
        return len(self.rows) >= self.declared.most


@dataclass
class Curve:
    """One row's series. It has a `table` while it is short enough to type."""

    path: str
    number: int
    length: int
    table: Table | None
    columns: list[Field[Any]]
    stored: Any
    load: Cell | None  # the stress that its row is known by


@dataclass
class Curves:
    kind: ClassVar[str] = "curves"
    declared: layout.Curves
    curves: list[Curve]

    @property
    def cells(self) -> list[Cell]:
        return [cell for curve in self.curves if curve.table for cell in curve.table.cells]

    @property
    def used(self) -> bool:
        return any(curve.length for curve in self.curves)


@dataclass
class Calculated:
    kind: ClassVar[str] = "calculated"
    name: str
    tabulation: Tabulation | None


@dataclass
class Fixed:
    """A remark or preset buttons, which no reading changes."""

    kind: str
    declared: layout.Remark | layout.Presets


Block = Entries | Table | Curves | Calculated | Fixed


@dataclass
class Section:
    declared: layout.Section
    blocks: list[Block]

    @property
    def cells(self) -> list[Cell]:
        return [cell for block in self.blocks if isinstance(block, Entries | Table | Curves) for cell in block.cells]

    @property
    def judged(self) -> bool:
        """Whether it has cells for the supervisor's judgement."""
        return any(isinstance(cell.declared, Field) and cell.declared.judgement for cell in self.cells)

    @property
    def used(self) -> bool:
        return any(cell.filled for cell in self.cells) or any(
            (isinstance(block, Calculated) and block.tabulation) or (isinstance(block, Curves) and block.used)
            for block in self.blocks
        )


@dataclass
class Grid:
    sections: list[Section]
    results: list[Cell]

    @property
    def curves(self) -> list[Curve]:
        blocks = (block for section in self.sections for block in section.blocks)
        return [curve for block in blocks if isinstance(block, Curves) for curve in block.curves]

    @property
    def cells(self) -> Iterator[Cell]:
        return (cell for section in self.sections for cell in section.cells)

    @property
    def inputs(self) -> dict[str, Field[Any]]:
        """The declaration of each cell that takes a reading, by path."""
        return {cell.path: cell.declared for cell in self.cells if cell.path and isinstance(cell.declared, Field)}


def fill(procedure: Procedure, typed: Typed, readings: Typed, work: Work) -> Grid:
    """`readings` is `typed` with what calibrations supply, and `work` is what running them wrote down."""
    filler = _Filler(readings, flatten(typed), flatten(readings), work)
    sections = [Section(each, [filler.block(block) for block in each.blocks]) for each in procedure.layout]
    return Grid(sections, [filler.cell("", figure) for figure in procedure.figures])


def rows_shown(declared: Repeated[Any], readings: Typed, path: str) -> int:
    return max(len(value_at(readings, path) or ()), declared.start)


@dataclass
class _Filler:
    readings: Typed
    typed: dict[str, str]
    effective: dict[str, str]
    work: Work
    made: int = field(default=0, init=False)

    def block(self, block: layout.Block) -> Block:
        if isinstance(block, layout.Calculated):
            return Calculated(block.name, self.work.tabulations.get(block.name))
        if isinstance(block, layout.Remark | layout.Presets):
            return Fixed("remark" if isinstance(block, layout.Remark) else "presets", block)
        if isinstance(block, layout.Curves):
            count = rows_shown(block.rows, self.readings, block.rows.name)
            return Curves(block, [self.curve(block, index) for index in range(count)])
        within = block.within.name if block.within else ""
        return self.entries(block, within) if isinstance(block, layout.Entries) else self.table(block, within)

    def cell(self, owner: str, declared: Field[Any] | Figure, name: str | int | None = None) -> Cell:
        path = join(owner, declared.name if name is None else name)
        declared = declared.in_unit(self.work.unit)
        if isinstance(declared, Figure):
            return Cell(path, declared, calculated=self.work.cells.get(path))
        self.made += 1
        typed = self.typed.get(path, "")
        return Cell(path, declared, typed, "" if typed else self.effective.get(path, ""), order=self.made)

    def entries(self, block: layout.Entries, owner: str) -> Entries:
        filled = Entries([], [])
        for declared in block.cells:
            if isinstance(declared, Numbers):
                path = join(owner, declared.name)
                count = rows_shown(declared, self.readings, path)
                filled.cells += [self.cell(path, declared.item, index) for index in range(count)]
                filled.growable += [(path, declared)] if count < declared.most else []
            else:
                filled.cells.append(self.cell(owner, declared))
        return filled

    def table(self, block: layout.Table, owner: str, least_rows: int = 0) -> Table:
        path = join(owner, block.rows.name)
        count = max(rows_shown(block.rows, self.readings, path), least_rows)
        rows = [self.row(block, path, index) for index in range(count)]
        return Table(path, block.rows, self.columns(block), rows)

    def columns(self, block: layout.Table) -> list[Field[Any] | Figure]:
        return [column.in_unit(self.work.unit) for column in _columns(block.columns)]

    def curve(self, block: layout.Curves, index: int) -> Curve:
        owner = join(block.rows.name, index)
        path = join(owner, block.series.name)
        stored = value_at(self.readings, path)
        cells = layout.Table(block.series.short, *block.series.columns.values())
        length = series.length(stored)
        begun = 0 if series.is_long(stored) else sum(map(block.series.short.is_used, stored or ()))
        spare = min((begun // SPARE_ROWS + 2) * SPARE_ROWS, series.MOST_TYPED) if begun else 0
        table = None if series.is_long(stored) else self.table(cells, owner, spare)
        columns: list[Field[Any]] = [column.in_unit(self.work.unit) for column in block.series.columns.values()]
        load = next((self.cell(owner, each) for each in block.rows.of.fields.values() if each.unit == "kPa"), None)
        return Curve(path, index + 1, length, table, columns, stored, load)

    def row(self, block: layout.Table, table_path: str, index: int) -> Row:
        path = join(table_path, index)
        inner = {join(path, each.rows.name): each.rows for each in block.columns if isinstance(each, layout.Table)}
        counts = {inner_path: rows_shown(rows, self.readings, inner_path) for inner_path, rows in inner.items()}
        lines: list[list[Cell]] = [[] for _ in range(max(counts.values(), default=1))]
        for column in block.columns:
            if isinstance(column, layout.Table):
                inner_path = join(path, column.rows.name)
                for number, line in enumerate(lines):
                    line += [
                        self.cell(join(inner_path, number), each) if number < counts[inner_path] else _gap(each)
                        for each in self.columns(column)
                    ]
            else:
                lines[0].append(self.cell(path, column))
                lines[0][-1].rowspan = len(lines)
        growable: list[tuple[str, Repeated[Any]]] = [(at, rows) for at, rows in inner.items() if counts[at] < rows.most]
        typed = value_at(self.readings, path)
        seldom = bool(typed and block.rows.seldom and block.rows.seldom(typed))
        return Row(path, index + 1, lines, block.rows.is_used(typed), path in self.work.left_out, growable, seldom)


def _gap(column: Field[Any] | Figure) -> Cell:
    """Stands where one of a row's own tables has fewer lines than another."""
    return Cell("", column)


def _columns(columns: Sequence[Field[Any] | Figure | layout.Table]) -> list[Field[Any] | Figure]:
    return [leaf for each in columns for leaf in (_columns(each.columns) if isinstance(each, layout.Table) else [each])]
