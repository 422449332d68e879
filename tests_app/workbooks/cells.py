"""One record's lines as the cells of its sheet, laid over what the sheet holds already."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from labsite.numbers import NotANumber, parse_number
from labsite.tables import Value
from labsite.text import Text, folded
from samples.importing import values
from samples.importing.dates import DateReader
from samples.importing.values import BadValue
from tests_app.methods.core import series
from tests_app.methods.core.fields import LONGEST_CELL, Choice, Flag, Numeric, Repeated, Rows
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Field, Typed, is_blank
from tests_app.sheets import paths

from .columns import DATE, Column, columns_of, key_of
from .worksheets import Problem, Worksheet

TICKS = {*Flag.YES, "v", "✓", "✔", "dung"}
NO_TICKS = {*Flag.NO, "sai"}


class Given(NamedTuple):
    text: str
    row: int
    column: Column


@dataclass
class Block:
    """Reads the lines of one record into `given`, by path."""

    worksheet: Worksheet
    method: Method
    read_date: DateReader
    given: dict[str, Given] = field(default_factory=dict)
    errors: list[Problem] = field(default_factory=list)

    def read(self, rows: Sequence[int]) -> None:
        tables = defaultdict(list)
        for column in self.worksheet.places:
            if column.field or column is DATE:
                tables[column.table].append(column)
        for table, columns in tables.items():
            for row, index, inner_index, numbered in self._positions(table, rows):
                for column in columns:
                    try:
                        self._take(row, column, column.path(index, inner_index), may_repeat=numbered)
                    except BadValue as error:
                        self.errors.append(self.worksheet.problem(error.message, row, column))

    def _positions(self, table: str, rows: Sequence[int]) -> Iterator[tuple[int, int, int, bool]]:
        """Each line's row of the table, its line within that row, and whether the line itself said so."""
        numbering = columns_of(self.method.id).get(f"{table}:row")
        if numbering not in self.worksheet.places:
            yield from ((row, index, 0, True) for index, row in enumerate(rows))
            return
        index, lines = 0, defaultdict[int, int](int)
        for row in rows:
            if said := str(self.worksheet.value(row, numbering)):
                if not (said.isascii() and said.isdecimal() and len(said) < 4 and int(said)):
                    message = Text("A row's number must be 1, 2, 3 and so on.")
                    self.errors.append(self.worksheet.problem(message, row, numbering))
                    continue
                index = int(said) - 1
            yield row, index, lines[index], bool(said)
            lines[index] += 1

    def _take(self, row: int, column: Column, path: str, *, may_repeat: bool) -> None:
        if (value := self.worksheet.value(row, column)) == "":
            return
        text = self.read_date(value).isoformat() if column.field is None else _text(column.field, value)
        if column.field and not paths.trace(self.method.readings, path):
            declared, _ = paths.trace(self.method.readings, column.table)[-1]
            if column.inner and paths.trace(self.method.readings, inner := path.rsplit(".", 2)[0]):
                declared, _ = paths.trace(self.method.readings, inner)[-1]
            assert isinstance(declared, Repeated)
            raise BadValue(Text("There can be at most {most} rows.", most=declared.most))
        first = self.given.setdefault(path, Given(text, row, column))
        if first.row != row and (first.text != text or not (may_repeat or self.worksheet.is_merged(row, column))):
            raise BadValue(
                Text(
                    "Row {row} gives this reading already. If this line starts another sample or row, number it.",
                    row=first.row,
                )
            )

    def check_gaps(self, rows: Sequence[int], typed: Typed) -> None:
        """Where lines join rows that the sheet has, an empty line may be a row or only a space."""
        filled = {each.column for each in self.given.values()}
        stored = (columns_of(self.method.id).get(key_of(path)) for path in paths.flatten(typed))
        joined = {column.table for column in stored if column and column.table and column not in filled}
        last = max((each.row for each in self.given.values() if each.column.table in joined), default=0)
        for above, row in pairwise(rows):
            if above + 1 < row <= last and above + 1 not in self.worksheet.sheet.rows:
                message = Text("This line is empty. Delete it, or give it the laboratory number to keep its place.")
                self.errors.append(self.worksheet.problem(message, above + 1))

    @property
    def tested_on(self) -> date | None:
        return date.fromisoformat(self.given[DATE.key].text) if DATE.key in self.given else None

    def place_of(self, path: str) -> Given | None:
        """The cell, or else the first one that was given of the nearest row or table around it."""
        while path and path not in self.given:
            if near := next((each for at, each in self.given.items() if at.startswith(f"{path}.")), None):
                return near
            path = path.rpartition(".")[0]
        return self.given.get(path)


def _text(declared: Field[Any], value: Value) -> str:
    if not isinstance(value, str) or declared.widget != "words":
        text = values.name_of(value) if isinstance(declared, Numeric) else values.text_of(value, LONGEST_CELL)
    else:
        values.text_of(value, LONGEST_CELL)
        text = value  # with its line breaks
    if isinstance(declared, Flag):
        if folded(text) not in TICKS | NO_TICKS:
            raise BadValue(Text("Type x for a tick, or 0 for none."))
        return paths.TICKED if folded(text) in TICKS else ""
    if isinstance(declared, Choice):
        return _choice(declared, text)
    return text.removesuffix("%").strip() or text if declared.unit == "%" else text


def _choice(declared: Choice, text: str) -> str:
    for value, label in declared.choices.items():
        spellings = (value, *label.in_every_language().values())
        if folded(text).replace(",", ".") in (folded(each).replace(",", ".") for each in spellings):
            return value
    raise BadValue(Text("Choose one of: {values}.", values=list(declared.choices.values())))


def laid_over(method: Method, typed: Typed, given: Mapping[str, Given]) -> Typed:
    """
    A column that has something replaces the sheet's. An empty one changes nothing, so a file that is older than the
    sheet, or that holds only the second weighing, erases nothing. Nor does a file that leaves out a long series.
    """
    stored, typed = typed, series.unpacked(typed)
    old, columns = paths.flatten(typed), columns_of(method.id)
    long = (f"{path}." for path in paths.flatten(stored) if path not in old)
    left_out = tuple(start for start in long if not any(path.startswith(start) for path in given))
    filled = {each.column for each in given.values() if each.column.field}
    tables = {column.table for column in filled if column.table}
    for table in tables:
        if _only_planned(method, table, filled, typed):
            filled = {column for column in filled if column.table != table}
    kept = {
        path: text for path, text in old.items() if path.startswith(left_out) or columns.get(key_of(path)) not in filled
    }
    taken = {
        path: _as_stored(each.column, each.text, old.get(path, ""))
        for path, each in given.items()
        if each.column in filled
    }
    if paths.flatten(merged := paths.with_values({}, kept | taken)) == old:
        return stored
    for table in tables:
        # A line inserted for one table leaves a gap in its neighbours. Closing it must not part a row's cells.
        if not any(path.startswith(f"{table}.") for path in kept):
            rows, before = _closed_up(paths.value_at(merged, table)), paths.value_at(typed, table)
            merged = paths.with_values(merged, {table: before if _alike(method, table, rows, before) else rows})
    return merged


def _only_planned(method: Method, table: str, filled: set[Column], typed: Typed) -> bool:
    """An untouched template's sieve sizes must not be put beside masses that were typed since."""
    declared, _ = paths.trace(method.readings, table)[-1]
    return (
        isinstance(declared, Rows)
        and all(each.field.name in declared.prefilled for each in filled if each.field and each.table == table)
        and any(declared.is_used(row) for row in paths.value_at(typed, table) or ())
    )


def _closed_up(typed: Any) -> Any:
    if isinstance(typed, list):
        return [_closed_up(row) for row in typed if not is_blank(row)]
    return {name: _closed_up(part) for name, part in typed.items()} if isinstance(typed, dict) else typed


def _alike(method: Method, table: str, rows: Any, before: Any) -> bool:
    new, old = paths.flatten(rows, table), paths.flatten(_closed_up(before), table)
    columns = columns_of(method.id)
    return new.keys() == old.keys() and all(_as_stored(columns[key_of(at)], new[at], old[at]) == old[at] for at in new)


def _as_stored(column: Column, text: str, stored: str) -> str:
    """The stored text stands if the file only spells it differently, or has lost its last zeros."""
    if isinstance(column.field, Numeric):
        with suppress(NotANumber):
            new, old = parse_number(text), parse_number(stored)
            return stored if new == old and len(f"{new:f}") <= len(f"{old:f}") else text
    return stored if text.split() == stored.split() else text
