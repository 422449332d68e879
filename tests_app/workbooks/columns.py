"""
A method's sheet as the columns of one flat table, which any spreadsheet or CSV file can hold.

A record takes a block of lines. Its single readings stand on the first, and its tables run down side by side. Where a
table's rows hold tables of their own, such as a point's tins, a column of row numbers says which lines belong together.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from django.utils import translation

from labsite.text import LANGUAGES, Text, folded
from tests_app import methods
from tests_app.methods.core import layout, units
from tests_app.methods.core.fields import Numbers
from tests_app.methods.core.readings import Field, join
from tests_app.methods.twins import origin_id
from tests_app.sheets.paths import TESTED_ON

ROW_NUMBER = Text("No.")


@dataclass(frozen=True, eq=False)
class Column:
    """`key` is its cells' path without row numbers. `table` and `inner` are the keys of the tables that it lies in."""

    key: str
    labels: tuple[Text, ...]
    field: Field[Any] | None
    table: str = ""
    inner: str = ""

    @property
    def heading(self) -> str:
        return self.heading_in(units.KPA)

    def heading_in(self, stress_unit: units.StressUnit) -> str:
        unit = self.unit_in(stress_unit)
        return " › ".join(map(str, self.labels)) + (unit and f" ({unit})")

    def unit_in(self, stress_unit: units.StressUnit) -> str:
        return stress_unit.symbol(self.field.unit) if self.field else ""

    def unit_named_by(self, heading: str) -> units.StressUnit | None:
        """For a column of stresses, the unit that its heading in a file ends with."""
        named = (unit for unit in units.UNITS.values() if bare(heading).endswith(bare(self.unit_in(unit))))
        return next(named, None) if self.field and units.KG_CM2.converts(self.field.unit) else None

    @property
    def numbers_rows(self) -> bool:
        return bool(self.table) and self.field is None

    def path(self, row: int = 0, inner_row: int = 0) -> str:
        """
        >>> Column("points.tins.wet", (), None, table="points", inner="points.tins").path(2, 1)
        'points.2.tins.1.wet'
        """
        path = self.key
        for table, index in ((self.inner, inner_row), (self.table, row)):
            if table:
                path = f"{table}.{index}{path.removeprefix(table)}"
        return path


# No path has a colon, so these never clash with a reading.
NUMBER = Column(":number", (Text("Laboratory no."),), None)
BOREHOLE = Column(":borehole", (Text("Borehole"),), None)
FIELD_NUMBER = Column(":sample", (Text("Sample no."),), None)
DEPTH = Column(":depth", (Text("Depth (m)"),), None)
RECORD = Column(":record", (Text("Test ID"),), None)
IDENTITY = (NUMBER, BOREHOLE, FIELD_NUMBER, DEPTH, RECORD)
DATE = Column(TESTED_ON, (Text("Date tested"),), None)


def key_of(path: str) -> str:
    """
    >>> key_of("points.2.tins.0.wet")
    'points.tins.wet'
    """
    return ".".join(part for part in path.split(".") if not part.isdecimal())


@cache
def columns_of(method_id: str) -> Mapping[str, Column]:
    """By key, in the order of the sheet. A supervisor's judgements and the laboratory's settings are not readings."""
    blocks = [block for section in methods.methods()[origin_id(method_id)].layout for block in section.blocks]
    curves = [block for block in blocks if isinstance(block, layout.Curves)]
    found = (column for block in blocks for column in _of_block(_with_series(block, curves)))
    readings = (each for each in found if not (each.field and (each.field.judgement or each.field.setting)))
    return {column.key: column for column in (*IDENTITY, DATE, *readings)}


def _with_series(block: layout.Block, curves: list[layout.Curves]) -> layout.Block:
    """In a workbook, a row's series is a table within it like any other."""
    if not isinstance(block, layout.Table):
        return block
    own = (each.series for each in curves if each.rows is block.rows)
    inner = [layout.Table(series.short, *series.columns.values()) for series in own]
    return layout.Table(block.rows, *block.columns, *inner, within=block.within)


def _of_block(block: layout.Block) -> Iterator[Column]:
    if not isinstance(block, layout.Entries | layout.Table):
        return
    owner, labels = (block.within.name, (block.within.label,)) if block.within else ("", ())
    if isinstance(block, layout.Table):
        yield from _of_table(block, join(owner, block.rows.name))
        return
    for cell in block.cells:
        if isinstance(cell, Numbers):
            yield Column(key := join(owner, cell.name), (*labels, cell.label), cell.item, table=key)
        elif isinstance(cell, Field):
            yield Column(join(owner, cell.name), (*labels, cell.prompt), cell)


def _of_table(block: layout.Table, table: str) -> Iterator[Column]:
    if any(isinstance(each, layout.Table) for each in block.columns):
        yield Column(f"{table}:row", (block.rows.label, ROW_NUMBER), None, table)
    for each in block.columns:
        if isinstance(each, layout.Table):
            inner = join(table, each.rows.name)
            cells = (cell for cell in each.columns if isinstance(cell, Field))
            yield from (Column(join(inner, c.name), (each.rows.label, c.prompt), c, table, inner) for c in cells)
        elif isinstance(each, Field):
            yield Column(join(table, each.name), (block.rows.label, each.prompt), each, table)


def bare(heading: str) -> str:
    """Without the case, accents and signs that get lost as a file is passed around."""
    return re.sub(r"[^a-z0-9]", "", folded(heading[:300]))


@cache
def known_headings(method_id: str) -> Mapping[str, Column]:
    """Each column's heading in every language, and the shorter forms that can mean no other column."""
    whole: defaultdict[str, set[Column]] = defaultdict(set)
    short: defaultdict[str, set[Column]] = defaultdict(set)
    for language in LANGUAGES:
        with translation.override(language):
            for column, unit in product(columns_of(method_id).values(), units.UNITS.values()):
                whole[bare(column.heading_in(unit))].add(column)
                for form in _shorter_headings(column, column.unit_in(unit)):
                    short[bare(form)].add(column)
    return {heading: next(iter(found)) for heading, found in (short | whole).items() if heading and len(found) == 1}


def _shorter_headings(column: Column, unit: str) -> Iterator[str]:
    within = " ".join(map(str, column.labels[:-1]))
    for label in {column.labels[-1], column.field.label if column.field else column.labels[-1]}:
        yield from (f"{within} {label} {unit}", f"{within} {label}", f"{label} {unit}", str(label))
