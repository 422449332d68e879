"""What every kind of file is read into: sheets of cells, counted from 1 as people count them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal

from labsite.text import Text, composed

LARGEST_MB = 20
LARGEST_UNPACKED_MB = 100
MOST_ROWS = 50_000
MOST_COLUMNS = 1_000
MOST_CELLS = 1_000_000
MOST_SHEETS = 500

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]"
    r"|(?<![\u2600-\U0010ffff])\u200d"  # the joiner means something only between emoji
)


class Unreadable(Exception):
    """The file as a whole cannot be read."""

    def __init__(self, message: Text, row: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.row = row


class PastTheEdge(Unreadable):
    """A sheet has a cell past the last row or column that is read."""


@dataclass(frozen=True)
class Fault:
    """A cell that shows an error such as #REF!, or a formula saved without its result. It is not an empty cell."""

    shown: str

    def __str__(self) -> str:
        return self.shown

    @property
    def message(self) -> Text:
        return Text(
            "The formula in this cell has no result ({shown}). Mend it, or type the value, and save again.",
            shown=self.shown[:40],
        )


Value = str | Decimal | date | time | Fault


@dataclass
class Sheet:
    """Only cells that hold something are kept. A merged range has its value in its first cell."""

    name: str = ""
    hidden: bool = False
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged_into: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    # Text files only: how many fields each row had, with the empty ones.
    widths: dict[int, int] = field(default_factory=dict)
    refusal: Unreadable | None = None  # why it was not read

    @contextmanager
    def refused_alone(self) -> Iterator[None]:
        """Wrap the reading of one sheet in this, so that its size does not spoil the others."""
        try:
            yield
        except PastTheEdge as refusal:
            self.rows, self.refusal = {}, self.refusal or refusal

    def value(self, row: int, column: int) -> Value:
        """What a reader sees there, looking through merges; "" if nothing."""
        row, column = self.merged_into.get((row, column), (row, column))
        return self.rows.get(row, {}).get(column, "")

    def text(self, row: int, column: int) -> str:
        return as_text(self.value(row, column))


@dataclass
class Book:
    """`notes` says what was assumed in reading it. `separator` is set for text files only."""

    sheets: list[Sheet] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    separator: str = ""
    cell_count: int = 0

    def add_sheet(self, name: str, hidden: bool = False) -> Sheet:
        if len(self.sheets) == MOST_SHEETS:
            raise Unreadable(Text("The workbook is over the limit of {most} sheets.", most=MOST_SHEETS))
        self.sheets.append(Sheet(name, hidden))
        return self.sheets[-1]

    def raise_refusal(self) -> None:
        for sheet in self.sheets:
            if sheet.refusal:
                raise sheet.refusal

    def put(self, sheet: Sheet, row: int, column: int, value: Value) -> None:
        if isinstance(value, str):
            value = tidy(value)
        if value != "":
            check_position(row, column)
            self._count(1)
            sheet.rows.setdefault(row, {})[column] = value

    def merge(self, sheet: Sheet, top: int, left: int, bottom: int, right: int) -> None:
        """Call it once the cells are in."""
        if left not in sheet.rows.get(top, {}):
            return
        rows, columns = range(top, min(bottom, MOST_ROWS) + 1), range(left, min(right, MOST_COLUMNS) + 1)
        self._count(len(rows) * len(columns))
        first = (top, left)
        for row in rows:
            for column in columns:
                if (row, column) != first:
                    sheet.merged_into[row, column] = first
                    # A merge hides what these cells held before it; nobody can see or mend that.
                    if row in sheet.rows:
                        sheet.rows[row].pop(column, None)

    def _count(self, cells: int) -> None:
        self.cell_count += cells
        if self.cell_count > MOST_CELLS:
            raise Unreadable(Text("The file is over the limit of {most} cells. Split it.", most=MOST_CELLS))


def check_size(content: bytes) -> None:
    if len(content) > LARGEST_MB * 2**20:
        raise Unreadable(Text("The file is over the limit of {most} MB. Split it.", most=LARGEST_MB))


def check_position(row: int, column: int) -> None:
    if row > MOST_ROWS:
        message = Text(
            "Row {row} is past the limit of {most} rows. Split the file, or delete stray cells far below the table.",
            row=row,
            most=MOST_ROWS,
        )
        raise PastTheEdge(message, row)
    if column > MOST_COLUMNS:
        message = Text(
            "Cell {cell} is past the limit of {most} columns. Delete stray cells far to the right of the table.",
            cell=f"{column_letters(column)}{row}",
            most=MOST_COLUMNS,
        )
        raise PastTheEdge(message, row)


def tidy(text: str) -> str:
    """Without what cannot be seen."""
    return composed(_INVISIBLE.sub("", text))


def as_text(value: Value) -> str:
    """On one line. A number has a decimal point, and a date is in ISO order.

    >>> as_text(Decimal("1.80")), as_text(date(2026, 3, 14)), as_text("Sét\\npha")
    ('1.80', '2026-03-14', 'Sét pha')
    """
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, datetime):
        return value.isoformat(" ")
    return " ".join(str(value).split())


def column_letters(column: int) -> str:
    """
    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """
    >>> column_number("AB")
    28
    """
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))
