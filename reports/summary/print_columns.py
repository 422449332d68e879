"""
The printed table's columns. WeasyPrint's time goes on the number of cells, so plain figures that stand side by side
share one, set at tab stops, and the lines between columns are one picture behind the whole table.
"""

import re
from itertools import accumulate
from urllib.parse import quote

from . import columns
from .table import Cell, Table

# In CSS pixels, since a tab stop must be a whole number of them.
TABLE_WIDTH = 1496
FIGURE_WIDTH = 31
WORDS_WIDTH = 29  # for each unit of a column's own width
DIGITS_AT_A_STOP = 4  # more would overrun it, and push the rest of the row under the wrong headings
STOPS_A_CELL = 7  # WeasyPrint draws each tab 2.4 % too wide, which adds up
FIGURE_SPACE = "\u2007"
FIGURES = range(len(columns.IDENTITY.columns), len(columns.IDENTITY.columns) + len(columns.SCATTER))


def widths(table: Table) -> list[int]:
    """The soil's name takes what the others leave."""
    own = [
        FIGURE_WIDTH if place in FIGURES else round(WORDS_WIDTH * column.width)
        for place, column in enumerate(table.columns)
    ]
    own[own.index(max(own))] += TABLE_WIDTH - sum(own)
    return own


def lines(column_widths: list[int]) -> str:
    """As a data: URI, to be stretched over the table."""
    edges = "".join(f"M{max(edge - 0.2, 0.2):g} 0v1" for edge in accumulate(column_widths, initial=0))
    return "data:image/svg+xml," + quote(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {TABLE_WIDTH} 1" preserveAspectRatio="none">'
        f'<path d="{edges}" stroke="#555" stroke-width="0.4"/></svg>'
    )


def run_of(column: int) -> int:
    """Only figures of one run share a cell."""
    return (column - FIGURES.start) // STOPS_A_CELL


def at_a_stop(cell: Cell, column: int) -> str | None:
    """Padded to end where the others do. None if it needs a cell of its own."""
    words = str(cell)
    if column not in FIGURES or cell.span > 1 or cell.marks or not re.fullmatch("[0-9]+(,[0-9]+)?|–", words):
        return None
    room = DIGITS_AT_A_STOP - len(words.replace(",", ""))
    return None if room < 0 else FIGURE_SPACE * room + ("" if "," in words else " ") + words
