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
from typing import Any

from django.utils import translation

from labsite.text import LANGUAGES, Text, folded
from tests_app import methods
from tests_app.methods.core import layout
from tests_app.methods.core.fields import Numbers
from tests_app.methods.core.readings import Field, join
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
        unit = f" ({self.field.unit})" if self.field and self.field.unit else ""
        return " › ".join(map(str, self.labels)) + unit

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
    blocks = (block for section in methods.methods()[method_id].layout for block in section.blocks)
    found = (column for block in blocks for column in _of_block(block))
    readings = (each for each in found if not (each.field and (each.field.judgement or each.field.setting)))
    return {column.key: column for column in (*IDENTITY, DATE, *readings)}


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
            yield Column(join(owner, cell.name), (*labels, cell.label), cell)


def _of_table(block: layout.Table, table: str) -> Iterator[Column]:
    if any(isinstance(each, layout.Table) for each in block.columns):
        yield Column(f"{table}:row", (block.rows.label, ROW_NUMBER), None, table)
    for each in block.columns:
        if isinstance(each, layout.Table):
            inner = join(table, each.rows.name)
            cells = (cell for cell in each.columns if isinstance(cell, Field))
            yield from (Column(join(inner, c.name), (each.rows.label, c.label), c, table, inner) for c in cells)
        elif isinstance(each, Field):
            yield Column(join(table, each.name), (block.rows.label, each.label), each, table)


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
            for column in columns_of(method_id).values():
                whole[bare(column.heading)].add(column)
                label, unit = column.labels[-1], column.field.unit if column.field else ""
                for form in (" ".join(map(str, column.labels)), f"{label} {unit}", str(label)):
                    short[bare(form)].add(column)
    return {heading: next(iter(found)) for heading, found in (short | whole).items() if heading and len(found) == 1}
