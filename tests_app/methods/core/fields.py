"""The kinds of field that readings are declared with."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, NamedTuple, NoReturn, Self, TypeVar

from labsite.numbers import LONGEST, NotANumber, as_thousands, parse_number
from labsite.text import Text, folded

from . import units
from .quantities import Quantity
from .readings import Field, Problem, Readings, Typed, Unavailable, as_text, is_blank, join

T = TypeVar("T")
R = TypeVar("R", bound=Readings)

LONGEST_CELL = 2000
SMALLEST = 1e-6  # no instrument here reads finer: less is a 0 with binary noise, and dividing by it overflows
MISSING = Text("This is needed.")


def _stop(problems: list[Problem], problem: Problem) -> NoReturn:
    problems.append(problem)
    raise Unavailable(problem.field)


def thousands_hint(message: Text, typed: Any) -> Text:
    """Name the likely cause where `1.985` was read as a decimal and proved too small."""
    meant = None if is_blank(typed) else as_thousands(as_text(typed))
    if meant is None:
        return message
    return Text(
        "{message} A single separator is read as a decimal mark: if you meant {meant}, type it without one.",
        message=message,
        meant=meant,
    )


def _fits_a_cell(typed: Any) -> bool:
    if isinstance(typed, str):
        # Neither database stores a NUL or half a surrogate pair.
        return len(typed) <= LONGEST_CELL and not any(c == "\0" or "\ud800" <= c <= "\udfff" for c in typed)
    if isinstance(typed, bool) or not isinstance(typed, int | float | Decimal):
        return False
    return abs(Decimal(typed).adjusted()) <= 10 * LONGEST


class Cell(Field[T]):
    """A field that is one typed value."""

    def read(self, typed: Any, path: str, problems: list[Problem]) -> T:
        if typed is not None and not _fits_a_cell(typed):
            message = Text("This must be one number, or plain text of up to {most} characters.", most=LONGEST_CELL)
            _stop(problems, Problem(path, message, "malformed"))
        if is_blank(typed):
            return self.when_blank(path, problems)
        return self.convert(as_text(typed), path, problems)

    def when_blank(self, path: str, problems: list[Problem]) -> T:
        raise NotImplementedError

    def convert(self, text: str, path: str, problems: list[Problem]) -> T:
        raise NotImplementedError

    def tidy(self, typed: Any) -> str:
        return "" if is_blank(typed) else as_text(typed)


class PerDivision(NamedTuple):
    """One division of a dial is as much, in `unit`, as the field named `factor` says."""

    factor: str
    unit: str


class Numeric(Cell[T]):
    """
    `advice` is added to the message for a value outside the range.
    A dial's reading has `per_division`, so that a logger's millimetres or newtons can be converted to it.
    """

    widget = "number"

    def __init__(
        self,
        label: Text,
        quantity: Quantity,
        *,
        advice: Text | None = None,
        per_division: PerDivision | None = None,
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.quantity = quantity
        self.unit = quantity.unit
        self.advice = advice
        self.per_division = per_division
        self._in_units: dict[units.StressUnit, Self] = {}

    def in_unit(self, unit: units.StressUnit) -> Self:
        if not unit.converts(self.unit):
            return self
        if unit not in self._in_units:
            shown = copy(self)
            shown.quantity, shown.unit = unit.quantity(self.quantity), unit.symbol(self.unit)
            if default := getattr(self, "default", None):
                vars(shown)["default"] = unit.from_declared(default, self.unit)
            self._in_units[unit] = shown
        return self._in_units[unit]

    def convert(self, text: str, path: str, problems: list[Problem]) -> Any:
        try:
            value = float(parse_number(text))
        except NotANumber as error:
            _stop(problems, Problem(path, error.message))
        if abs(value) < SMALLEST:
            value = 0.0
        unit = units.current()
        quantity = unit.quantity(self.quantity)
        objection = quantity.objection(value)
        if objection is None:
            return unit.to_declared(value, self.unit)
        if quantity.objection(value * 1000) is None:
            objection = thousands_hint(objection, text)
        if self.advice:
            objection = Text("{message} {advice}", message=objection, advice=self.advice)
        _stop(problems, Problem(path, objection))


class Number(Numeric[float]):
    """Needed, unless it has a default."""

    def __init__(self, label: Text, quantity: Quantity, *, default: float | None = None, **options: Any) -> None:
        super().__init__(label, quantity, **options)
        self.default = default

    def when_blank(self, path: str, problems: list[Problem]) -> float:
        if self.default is None:
            _stop(problems, Problem(path, MISSING, "missing"))
        return self.default


class OptionalNumber(Numeric[float | None]):
    def when_blank(self, path: str, problems: list[Problem]) -> None:
        return None


class Words(Cell[str]):
    """Descriptive text, never needed."""

    widget = "words"

    def when_blank(self, path: str, problems: list[Problem]) -> str:
        return ""

    def convert(self, text: str, path: str, problems: list[Problem]) -> str:
        return text


Supply = Callable[[Mapping[str, Any], Typed], Typed]
"""From a calibration's results and the row as typed, the values for the row's other cells."""


@dataclass(frozen=True)
class _Copies:
    result_for_cell: Mapping[str, str]

    def __call__(self, calibration: Mapping[str, Any], row: Typed) -> Typed:
        return {cell: calibration.get(result) for cell, result in self.result_for_cell.items()}


def copies(**result_for_cell: str) -> Supply:
    return _Copies(result_for_cell)


class Item(Words):
    """
    The number of an item in the equipment register, whose calibration may fill other cells of the same row.
    One that holds soil for days is in use until the cell named by `busy_until` is filled.
    """

    widget = "item"

    def __init__(
        self, label: Text, kind: str, supply: Supply | None = None, *, busy_until: str = "", **options: Any
    ) -> None:
        super().__init__(label, **options)
        self.kind = kind
        self.busy_until = busy_until
        self.supply = supply or copies()

    @property
    def fills(self) -> list[str]:
        """The cells that any calibration supplies, as far as that is known beforehand."""
        return list(self.supply.result_for_cell) if isinstance(self.supply, _Copies) else []


class Choice(Cell[str]):
    """Needed, unless it has a default. A default of "" leaves it optional."""

    widget = "choice"

    def __init__(self, label: Text, choices: Mapping[str, Text], *, default: str | None = None, **options: Any) -> None:
        super().__init__(label, **options)
        self.choices = choices
        self.default = default

    def when_blank(self, path: str, problems: list[Problem]) -> str:
        if self.default is None:
            _stop(problems, Problem(path, MISSING, "missing"))
        return self.default

    def convert(self, text: str, path: str, problems: list[Problem]) -> str:
        for value in self.choices:
            if value.casefold() == text.casefold():
                return value
        _stop(problems, Problem(path, Text("Choose one of: {values}.", values=list(self.choices))))

    def tidy(self, typed: Any) -> str:
        text = super().tidy(typed)
        return next((value for value in self.choices if value.casefold() == text.casefold()), text)


class Flag(Field[bool]):
    widget = "flag"
    YES = frozenset({"true", "on", "yes", "1", "x", "co"})
    NO = frozenset({"false", "no", "0", "khong"})

    def read(self, typed: Any, path: str, problems: list[Problem]) -> bool:
        if typed is not None and folded(str(typed)) not in {"", *self.YES, *self.NO}:
            _stop(problems, Problem(path, Text("This must be true or false."), "malformed"))
        return self.tidy(typed)

    def tidy(self, typed: Any) -> bool:
        return folded(str(typed)) in self.YES


class Group(Field[R]):
    """Readings that belong together under one name."""

    def __init__(self, label: Text, of: type[R], **options: Any) -> None:
        super().__init__(label, **options)
        self.of = of

    def read(self, typed: Any, path: str, problems: list[Problem]) -> R:
        return _read_row(self.of, typed, path, problems)

    def tidy(self, typed: Any) -> Typed:
        return self.of.tidy(typed or {})


def _read_row(of: type[R], typed: Any, path: str, problems: list[Problem]) -> R:
    if typed is not None and not isinstance(typed, dict):
        _stop(problems, Problem(path, Text("This must be a set of named readings."), "malformed"))
    return of(typed or {}, path, problems)


class Repeated(Field[list[T]]):
    """A sheet shows `start` of them at first, needs `least` and holds at most `most`. Blank ones are passed over."""

    def __init__(self, label: Text, *, start: int = 2, least: int = 0, most: int = 12, **options: Any) -> None:
        super().__init__(label, **options)
        self.start = start
        self.least = least
        self.most = most

    def entries(self, typed: Any, path: str, problems: list[Problem]) -> list[tuple[str, Any]]:
        if typed is not None and not isinstance(typed, list):
            _stop(problems, Problem(path, Text("This must be a list."), "malformed"))
        if len(typed or []) > self.most:
            _stop(problems, Problem(path, Text("There can be at most {most} rows.", most=self.most), "malformed"))
        used = [(join(path, index), entry) for index, entry in enumerate(typed or []) if self.is_used(entry)]
        if len(used) < self.least:
            problems.append(Problem(path, Text("Fill in {least} or more rows.", least=self.least), "missing"))
        return used

    def is_used(self, entry: Any) -> bool:
        return entry is not None and not (isinstance(entry, str) and is_blank(entry))


class Rows(Repeated[R], Generic[R]):
    """
    A table. A row is blank while it has only its `prefilled` cells, such as a planned reading time.
    Enter passes over the rows, as typed, that are `seldom` used, unless typing starts among them.
    """

    def __init__(
        self,
        label: Text,
        of: type[R],
        *,
        prefilled: tuple[str, ...] = (),
        seldom: Callable[[Typed], bool] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.of = of
        self.prefilled = prefilled
        self.seldom = seldom

    def is_used(self, entry: Any) -> bool:
        if not isinstance(entry, dict):
            return entry is not None
        # A row that is malformed is read, so that it is refused and never stored.
        problems: list[Problem] = []
        filled = any(not is_blank(value) for name, value in entry.items() if name not in self.prefilled)
        if not filled:
            self.of(entry, "", problems)
        return filled or any(problem.kind == "malformed" for problem in problems)

    def read(self, typed: Any, path: str, problems: list[Problem]) -> list[R]:
        rows = []
        for row_path, entry in self.entries(typed, path, problems):
            with suppress(Unavailable):
                rows.append(_read_row(self.of, entry, row_path, problems))
        if len(rows) < self.least:
            raise Unavailable(path)
        return rows

    def tidy(self, typed: Any) -> list[Typed]:
        return [self.of.tidy(row or {}) for row in typed or []]


class Numbers(Repeated[float]):
    """A list of plain numbers, such as repeated weighings."""

    def __init__(self, label: Text, quantity: Quantity, **options: Any) -> None:
        super().__init__(label, **options)
        self.item = Number(label, quantity, symbol=self.symbol, prompt=self.prompt)
        self.unit = quantity.unit

    def read(self, typed: Any, path: str, problems: list[Problem]) -> list[float]:
        entries, values = self.entries(typed, path, problems), []
        for item_path, entry in entries:
            with suppress(Unavailable):
                values.append(self.item.read(entry, item_path, problems))
        if len(values) < max(len(entries), self.least):
            raise Unavailable(path)
        return values

    def tidy(self, typed: Any) -> list[str]:
        return [] if is_blank(typed) else [self.item.tidy(entry) for entry in typed]
