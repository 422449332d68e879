"""
A series of readings, such as load against displacement: a few rows typed by hand, or thousands from a logger.

A short one is stored like any table. A long one is stored packed, as `{"packed": text}` with a line of names and a
line for each row, so that copying, comparing and reading it cost little.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn, TypeGuard

import numpy as np
from numpy.typing import NDArray

from labsite.numbers import LONGEST, NotANumber, parse_number
from labsite.text import Text

from . import units
from .fields import MISSING, SMALLEST, Number, Numeric, Rows
from .readings import Field, Problem, Readings, Typed, Unavailable, is_blank, join

MOST_ROWS = 20_000
MOST_TYPED = 60
PACKED = "packed"
_NUMBER = rf"-?[0-9]{{1,{LONGEST}}}(?:\.[0-9]{{1,{10 * LONGEST}}})?"
_PLAIN = re.compile(_NUMBER)
_PACKED_CELLS = re.compile(r"[0-9.\t\n-]*")
NOT_A_SERIES = Text("This must be a list.")

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Columns:
    """A series as a calculation gets it: `curve[Row.load]` is an array, with NaN where an optional cell is blank."""

    path: str
    arrays: Mapping[str, Array]
    indices: Sequence[int]  # of each row on the sheet, where some may be blank

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, column: Field[Any]) -> Array:
        return self.arrays[column.name]

    def sorted_by(self, column: Field[Any]) -> "Columns":
        """Equal values keep their order."""
        order = np.argsort(self[column], kind="stable")
        arrays = {name: values[order] for name, values in self.arrays.items()}
        return Columns(self.path, arrays, np.asarray(self.indices, dtype=int)[order].tolist())

    def place(self, row: int, column: Field[Any]) -> str:
        """The path of one cell, for `work.refuse_at`."""
        return join(join(self.path, self.indices[row]), column.name)


class LongRows(Field[Columns]):
    """Every field of its rows is a number. The first is the one that the others are drawn against."""

    widget = "series"

    def __init__(
        self,
        label: Text,
        of: type[Readings],
        *,
        least: int = 0,
        start: int = 3,
        prefilled: tuple[str, ...] = (),
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.of = of
        self.columns = {name: cell for name, cell in of.fields.items() if isinstance(cell, Numeric)}
        self.least = least
        self.short: Rows[Any] = Rows(label, of, start=start, least=least, most=MOST_TYPED, prefilled=prefilled)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = self.short.name = name

    def read(self, typed: Any, path: str, problems: list[Problem]) -> Columns:
        if not is_long(typed):
            return self._read_short(typed, path, problems)
        try:
            return self._read_long(typed[PACKED] if is_packed(typed) else self._pack(typed), path)
        except _Fault as fault:
            problems.append(Problem(join(path, fault.place) if fault.place else path, fault.message, fault.kind))
            raise Unavailable(path) from None

    def tidy(self, typed: Any) -> list[Typed] | dict[str, str]:
        if is_packed(typed):
            return typed
        return self.packed(typed) if is_long(typed) else self.short.tidy(typed)

    def packed(self, rows: list[Typed]) -> dict[str, str]:
        return {PACKED: self._pack(rows)}

    def _read_short(self, typed: Any, path: str, problems: list[Problem]) -> Columns:
        known = len(problems)
        rows = self.short.read(typed, path, problems)
        if len(problems) > known:  # half a curve would have another peak
            raise Unavailable(path)
        arrays = {name: np.array([getattr(row, name) for row in rows], dtype=float) for name in self.columns}
        return Columns(path, arrays, [row.position - 1 for row in rows])

    def _pack(self, rows: list[Any]) -> str:
        if len(rows) > MOST_ROWS:
            raise _Fault("", Text("There can be at most {most} rows.", most=MOST_ROWS))
        lines = ["\t".join(self.columns)]
        for index, row in enumerate(rows):
            row = {} if row is None else row
            if not isinstance(row, dict):
                raise _Fault(str(index), Text("This must be a set of named readings."))
            if unknown := row.keys() - self.columns.keys():
                message = Text("There is no such field. The fields here are: {names}.", names=list(self.columns))
                raise _Fault(join(str(index), min(unknown)), message)
            lines.append("\t".join([self._digits(row.get(name), index, name) for name in self.columns]))
        return "\n".join(lines)

    def _digits(self, typed: Any, index: int, name: str) -> str:
        """A long series has no cell in which to mend a slip, so one is refused outright."""
        if type(typed) in (str, float) and _PLAIN.fullmatch(text := str(typed)):
            return text
        problems: list[Problem] = []
        with suppress(Unavailable):
            self.columns[name].read(typed, "", problems)
        if not problems or problems[0].kind != "malformed":
            with suppress(NotANumber):
                return "" if is_blank(typed) else f"{parse_number(self.columns[name].tidy(typed)):f}"
        raise _Fault(join(str(index), name), problems[0].message)

    def _read_long(self, text: str, path: str) -> Columns:
        names, table = _table(text)
        if not set(names) <= self.columns.keys():
            raise _Fault("", NOT_A_SERIES)
        measured = [name not in self.short.prefilled for name in names]
        indices = np.flatnonzero(~np.isnan(table[:, measured]).all(axis=1))
        if len(indices) < self.least:
            raise _Fault("", Text("Fill in {least} or more rows.", least=self.least), "missing")
        given = dict(zip(names, table[indices].T, strict=True))
        blank = np.full(len(indices), np.nan)
        arrays = {name: _checked(cell, given.get(name, blank), indices) for name, cell in self.columns.items()}
        return Columns(path, arrays, indices.tolist())


class _Fault(Exception):
    def __init__(self, place: str, message: Text, kind: Any = "malformed") -> None:
        self.place, self.message, self.kind = place, message, kind


def _table(text: str) -> tuple[list[str], Array]:
    heading, _, body = text.partition("\n")
    names, count = heading.split("\t"), body.count("\n") + 1
    if count > MOST_ROWS:
        raise _Fault("", Text("There can be at most {most} rows.", most=MOST_ROWS))
    try:
        if _PACKED_CELLS.fullmatch(body):
            cells = body.replace("\n", "\t").split("\t")
            return names, np.array([cell or "nan" for cell in cells], dtype=float).reshape(count, len(names))
    except ValueError:
        pass
    raise _Fault("", NOT_A_SERIES)


def _checked(cell: Numeric[Any], values: Array, indices: NDArray[np.intp]) -> Array:
    """A column, held to the same range as a typed cell, and in its declared unit."""

    def stop(row: np.intp, message: Text) -> NoReturn:
        raise _Fault(join(str(indices[row]), cell.name), message, "bad")

    unit, blank = units.current(), np.isnan(values)
    values = np.where(np.abs(values) < SMALLEST, 0.0, values)
    for row in () if blank.all() else (np.nanargmin(values), np.nanargmax(values)):
        if objection := unit.quantity(cell.quantity).objection(float(values[row])):
            stop(row, objection)
    if unit.converts(cell.unit):
        values = np.round(values * unit.size(cell.unit), 10)
    if isinstance(cell, Number) and blank.any():
        if cell.default is None:
            stop(blank.argmax(), MISSING)
        values = np.where(blank, cell.default, values)
    return values


def is_packed(typed: Any) -> TypeGuard[dict[str, str]]:
    return isinstance(typed, dict) and len(typed) == 1 and isinstance(typed.get(PACKED), str)


def is_long(typed: Any) -> bool:
    return is_packed(typed) or (isinstance(typed, list) and len(typed) > MOST_TYPED)


def length(typed: Any) -> int:
    """The rows of a series as stored."""
    return typed[PACKED].count("\n") if is_packed(typed) else sum(not is_blank(row) for row in typed or ())


def as_typed(packed: Mapping[str, str]) -> dict[str, Array]:
    """The columns of a stored long series, in the sheet's own units and whatever their range."""
    names, table = _table(packed[PACKED])
    return dict(zip(names, table.T, strict=True))


def summary(packed: Mapping[str, str]) -> str:
    """Stands for a long series in the history, and wherever sheets are compared cell by cell."""
    return f"{length(packed)} × #{hashlib.sha256(packed[PACKED].encode()).hexdigest()[:12]}"


def unpacked(typed: Any) -> Any:
    """Readings with each long series as a list of rows again, as the API and the workbook give them.

    >>> unpacked({"curve": {"packed": "time\\tload\\n0\\t\\n1\\t2.50"}})
    {'curve': [{'time': '0'}, {'time': '1', 'load': '2.50'}]}
    """
    if is_packed(typed):
        names, *rows = (line.split("\t") for line in typed[PACKED].split("\n"))
        return [_row(names, row) for row in rows]
    if isinstance(typed, dict):
        return {name: unpacked(part) for name, part in typed.items()}
    return [unpacked(part) for part in typed] if isinstance(typed, list) else typed


def _row(names: Iterable[str], cells: Iterable[str]) -> Typed:
    return {name: cell for name, cell in zip(names, cells, strict=False) if cell}


def thinned(x: Array, y: Array, most: int = 160) -> tuple[tuple[float, float], ...]:
    """Points to draw. Each stretch keeps its highest and lowest, so that no peak is lost.

    >>> points = thinned(np.arange(5000.0), np.where(np.arange(5000) == 1234, 9.0, 1.0))
    >>> len(points) <= 160, (1234.0, 9.0) in points
    (True, True)
    """
    known = ~(np.isnan(x) | np.isnan(y))
    x, y = x[known], y[known]
    if len(x) > most:
        width = -(-len(x) // (most // 2 - 1))
        starts = np.arange(0, len(x), width)
        stretches = np.pad(y, (0, -len(x) % width), mode="edge").reshape(-1, width)
        ends = [0, len(x) - 1]
        kept = np.unique(np.concatenate([ends, starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)]))
        x, y = x[kept], y[kept]
    return tuple(zip(x.tolist(), y.tolist(), strict=True))
