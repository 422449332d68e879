"""
The printed table's columns: how wide, in what type, and in how many panels.

WeasyPrint's time goes on the number of cells, so plain figures that stand side by side share one, set at tab stops, and
the lines between columns are one picture behind the whole table. Widths are in CSS pixels, since a tab stop must be a
whole number of them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, groupby, pairwise
from math import ceil
from urllib.parse import quote

from django.utils import translation

from labsite.text import Text

from .table import Cell, Column, Group, Row, Table

TABLE_WIDTH = 1496
TYPE_SIZES = (10, 9, 8)  # 7.5 to 6 pt. A table that would need less is cut into panels instead.
HEADING_TYPE, HEADING_HEIGHT = 8, 104  # of the names, which stand upright
WIDEST_FIGURE, WIDEST_WORDS, NAME_WIDTHS = 34, 110, (200, 520)
DIGITS_AT_A_STOP = 4  # more would overrun it, and push the rest of the row under the wrong headings
WIDEST_RUN = 220  # WeasyPrint draws each tab 2.4 % too wide, which adds up
FIGURE_SPACE = "\u2007"


@dataclass(frozen=True)
class Panel:
    """The samples' identity, and the table's columns from `start` to `stop`."""

    table: Table
    start: int
    stop: int
    size: int
    widths: list[int]

    @cached_property
    def groups(self) -> list[Group]:
        return _groups(self.table, self.start, self.stop)

    @cached_property
    def columns(self) -> list[Column]:
        return [column for group in self.groups for column in group.columns]

    @cached_property
    def tab(self) -> int:
        """The width of an ordinary column of figures."""
        return min(
            (width for column, width in zip(self.columns, self.widths, strict=True) if column.measure), default=0
        )

    @property
    def indent(self) -> int:
        return self.tab - 3 - round(2.24 * self.size)

    @cached_property
    def runs(self) -> list[int | None]:
        """For each column, if it is an ordinary one of figures."""
        pairs = enumerate(zip(self.columns, self.widths, strict=True))
        return [run_of(at, self.tab) if each.measure and width == self.tab else None for at, (each, width) in pairs]

    @property
    def width(self) -> int:
        return sum(self.widths)

    @property
    def lines(self) -> str:
        return lines(self.widths)

    def cells(self, row: Row) -> Iterator[Cell]:
        """No cell lies across a panel's edge."""
        identity = len(self.table.groups[0].columns)
        starts = accumulate((cell.span for cell in row.cells), initial=0)
        return (
            cell for cell, at in zip(row.cells, starts, strict=False) if at < identity or self.start <= at < self.stop
        )


def panels(table: Table) -> list[Panel]:
    """As few as will fit the page, in the largest type that keeps them so few."""
    identity = len(table.groups[0].columns)
    best: list[Panel] = []
    with translation.override("vi"):
        lengths = _longest(table)
        for size in TYPE_SIZES:
            columns = ((group, column) for group in table.groups for column in group.columns)
            least = [_width(table, *each, length, size) for each, length in zip(columns, lengths, strict=True)]
            edges = _edges(table, least)
            if not best or len(edges) - 1 < len(best):
                best = [
                    Panel(table, start, stop, size, _spread(table, start, stop, least[:identity] + least[start:stop]))
                    for start, stop in pairwise(edges)
                ]
    return best


def widths(table: Table) -> list[int]:
    """Of each of the table's columns."""
    first, *others = panels(table)
    return [*first.widths, *(width for panel in others for width in panel.widths[len(table.groups[0].columns) :])]


def lines(column_widths: list[int]) -> str:
    """As a data: URI, to be stretched over the table."""
    edges = "".join(f"M{max(edge - 0.2, 0.2):g} 0v1" for edge in accumulate(column_widths, initial=0))
    return "data:image/svg+xml," + quote(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {sum(column_widths)} 1" preserveAspectRatio="none">'
        f'<path d="{edges}" stroke="#555" stroke-width="0.4"/></svg>'
    )


def run_of(column: int, tab: int = 31) -> int:
    """Only figures of one run share a cell."""
    return column // (WIDEST_RUN // tab)


def at_a_stop(cell: Cell, column: int, runs: Sequence[int | None] | None = None) -> str | None:
    """Padded to end where the others do. None if it needs a cell of its own."""
    words = str(cell)
    if (runs and runs[column] is None) or cell.span > 1 or cell.marks or not re.fullmatch("[0-9]+(,[0-9]+)?|–", words):
        return None
    room = DIGITS_AT_A_STOP - len(words.replace(",", ""))
    return None if room < 0 else FIGURE_SPACE * room + ("" if "," in words else " ") + words


def named_together(columns: Sequence[Column]) -> list[list[Column]]:
    """Neighbours with one name, such as τ at each load, stand under it together."""
    alike = groupby(enumerate(columns), lambda each: str(each[1].meaning or each[0]))
    return [[column for _at, column in own] for _name, own in alike]


@lru_cache(maxsize=5000)
def _ems(words: str) -> float:
    """A little over the truth, for Source Sans Pro."""
    return sum(0.28 if each in " ,.-()′°/" else 0.66 if each.isupper() or each in "mwγ%" else 0.54 for each in words)


def _longest(table: Table) -> list[float]:
    lengths = [0.0] * len(table.columns)
    for block in table.blocks:
        for row in (*block.rows, *block.statistics):
            for cell, at in zip(row.cells, accumulate((cell.span for cell in row.cells), initial=0), strict=False):
                if cell.span == 1:
                    lengths[at] = max(lengths[at], _ems(str(cell)) + 0.4 * len(cell.marks))
    return lengths


def _width(table: Table, group: Group, column: Column, length: float, size: int) -> int:
    def said(words: Text | str | None) -> list[str]:
        if not isinstance(words, Text):
            return [words or ""]
        return [words.in_language(each) for each in (("vi", "en") if table.project.bilingual else ("vi",))]

    def longest_word(*texts: str) -> float:
        return max((_ems(word) for text in texts for word in text.split()), default=0)

    if column.key == "name":
        return NAME_WIDTHS[0]
    if not column.measure:
        return ceil(max(min(length * size, WIDEST_WORDS), longest_word(*said(column.heading)) * HEADING_TYPE)) + 5
    needs = [(DIGITS_AT_A_STOP * 0.54 + 0.68) * size + 2, length * size + 3]
    if len(group.columns) == 1:  # its group's heading is then set in small type
        needs.append(longest_word(*said(group.heading)) * HEADING_TYPE * 0.92)
    if column.meaning:
        needs += [longest_word(*said(column.heading)) * size, longest_word(column.unit) * HEADING_TYPE * 0.9]
        if column.measure.load is None:
            upright = sum(ceil(_ems(each) * HEADING_TYPE * 0.95 / HEADING_HEIGHT) for each in said(column.meaning))
            needs.append(upright * HEADING_TYPE + 1)
    return ceil(max(needs))


def _edges(table: Table, least: list[int]) -> list[int]:
    """Where panels start and end. They part between groups, and within one only if it is wider than a page."""
    ends = list(accumulate(len(group.columns) for group in table.groups))
    room, edges = TABLE_WIDTH - sum(least[: ends[0]]), [ends[0]]
    for start, stop in pairwise(ends):
        if sum(least[edges[-1] : stop]) > room and start > edges[-1]:
            edges.append(start)
        for at in range(start + 1, stop):
            if sum(least[edges[-1] : at + 1]) > room:
                edges.append(at)
    return [*edges, ends[-1]]


def _groups(table: Table, start: int, stop: int) -> list[Group]:
    found, at = [table.groups[0]], 0
    for group in table.groups:
        if own := group.columns[max(start - at, 0) : max(stop - at, 0)]:
            found.append(replace(group, columns=own))
        at += len(group.columns)
    return found


def _spread(table: Table, start: int, stop: int, least: list[int]) -> list[int]:
    """Of the room that is left, the soil's name takes the first share, and the figures the rest."""
    columns = [column for group in _groups(table, start, stop) for column in group.columns]
    figures = [at for at, column in enumerate(columns) if column.measure]
    name = next((at for at, column in enumerate(columns) if column.key == "name"), None)
    found = list(least)
    if name is not None:
        found[name] += min(TABLE_WIDTH - sum(found), 100)
    for tab in range(min((found[at] for at in figures), default=WIDEST_FIGURE), WIDEST_FIGURE + 1):
        wider = [max(width, tab) if at in figures else width for at, width in enumerate(found)]
        if sum(wider) <= TABLE_WIDTH:
            found = wider
    if name is not None:
        found[name] = min(found[name] + TABLE_WIDTH - sum(found), NAME_WIDTHS[1])
    return found
