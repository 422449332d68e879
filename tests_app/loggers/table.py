"""Finding the readings in a logger's file, under whatever it writes above them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from labsite.tables import Book, Sheet, Value, as_text, column_letters, read_book

from . import headings
from .numbers import is_number

ROWS_SEARCHED = 300
MOST_STAGES = 200

_SPACED = re.compile(rb" *[-+.,0-9eE]*[0-9](?: +[-+.,0-9eE]*[0-9])+ *")

Cells = Mapping[int, Value]


@dataclass
class Log:
    sheet: Sheet
    headings: dict[int, str]  # blank for a column that has none
    heading_row: int
    rows: list[int]

    @property
    def has_headings(self) -> bool:
        return any(self.headings.values())

    @property
    def numeric_columns(self) -> list[int]:
        return [column for column, value in self.sheet.rows[self.rows[0]].items() if is_number(value)]

    @property
    def names(self) -> dict[int, str]:
        return {at: " · ".join(filter(None, (column_letters(at), text))) for at, text in self.headings.items()}

    @cached_property
    def stages(self) -> dict[str, list[int]]:
        """The rows of each stage, where saturation, consolidation and shear share one file."""
        stages: dict[str, list[int]] = {}
        if column := headings.best_column("stage", self.headings):
            stage = ""
            for row in self.rows:
                if _has_readings(self.sheet.rows[row]):
                    stage = self.sheet.text(row, column) or stage
                stages.setdefault(stage, []).append(row)
        return stages if 1 < len(stages) <= MOST_STAGES else {}


def read(content: bytes) -> Book:
    """Raises Unreadable. With no headings to go by, the commas of `0,5 12,3` would pass for separators."""
    lines = [line for line in content[:2000].splitlines()[:20] if line.strip()]
    if lines and all(map(_SPACED.fullmatch, lines)):
        content = re.sub(rb" +", b"\t", re.sub(rb"(?m)^ +", b"", content))
    return read_book(content, is_heading=headings.is_heading)


def find_log(sheet: Sheet) -> Log | None:
    """The readings start under the likeliest headings, or else with the first run of numbers."""
    top = dict(islice(sheet.rows.items(), ROWS_SEARCHED))
    numeric = [row for row, cells in top.items() if _has_readings(cells)]
    known = {row: _known_headings(cells) for row, cells in top.items() if row not in numeric}
    candidates = [row for row in known if known[row] > 1]
    named = max(candidates, key=lambda row: (known[row], row + 1 in numeric or row + 2 in numeric), default=0)
    if not (below := [row for row in numeric if row > named]):
        return None
    first = below[0] if named else _start_of_run(top, below)
    above = [row for row in top if row < first]
    tiers = [row for row in above if row >= named] if named else [row for row in above[-1:] if len(top[row]) > 1]
    rows = [row for row in sheet.rows if row >= first and not any(sheet.rows[row] == top[tier] for tier in tiers)]
    if tiers and _numbers_the_columns(sheet.rows[first]):
        rows = rows[1:]
    columns = sorted({column for row in (*tiers, *rows[:ROWS_SEARCHED]) for column in sheet.rows[row]})
    found = {column: " ".join(dict.fromkeys(sheet.text(row, column) for row in tiers)).strip() for column in columns}
    return Log(sheet, found, tiers[0] if tiers else 0, rows) if rows else None


def _has_readings(cells: Cells) -> bool:
    return len(list(islice(filter(is_number, cells.values()), 2))) == 2


def _known_headings(cells: Cells) -> int:
    return sum(headings.is_heading(as_text(value)) for value in cells.values())


def _start_of_run(top: Mapping[int, Cells], numeric: list[int]) -> int:
    """A line such as “Height 76 Diameter 38” has numbers too, but has as many words."""
    mostly = (row for row in numeric if 2 * sum(map(is_number, top[row].values())) > len(top[row]))
    return next(mostly, numeric[0])


def _numbers_the_columns(cells: Cells) -> bool:
    return len(cells) > 2 and [as_text(value) for value in cells.values()] == [str(n + 1) for n in range(len(cells))]
