"""What a calculation writes down besides its results: worked cells, checks, problems and charts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NoReturn, TypeVar

from labsite.charts.description import Chart
from labsite.numbers import Rounding, as_thousands
from labsite.text import Text

from .checks import Check as Check
from .checks import Level as Level
from .fields import MISSING, thousands_hint
from .figures import Figure as Figure
from .quantities import Quantity
from .readings import Field, Problem, Readings, Unavailable, join
from .rules import Rule, digits_rule
from .units import KPA, StressUnit

T = TypeVar("T")
R = TypeVar("R", bound=Readings)

Shown = Decimal | Text | str
"""A number as printed, or words."""


@dataclass(frozen=True)
class Tabulation:
    """A calculated table whose shape depends on the readings. Each row starts with its heading."""

    headings: Sequence[Shown]
    rows: Sequence[Sequence[Shown]]


class _FirstChart:
    """`work.chart`, for the many sheets that have only one."""

    def __get__(self, work: "Work | None", owner: type) -> Chart | None:
        return work.charts[0] if work and work.charts else None

    def __set__(self, work: "Work", chart: Chart | None) -> None:
        work.charts[:1] = [chart] if chart else []


@dataclass
class Work:
    """`variant` names what was really done, where the method's own name leaves a choice."""

    problems: list[Problem] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    cells: dict[str, Shown] = field(default_factory=dict)
    tabulations: dict[str, Tabulation] = field(default_factory=dict)
    left_out: set[str] = field(default_factory=set)
    roundings: dict[Figure, Rounding] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list, kw_only=True)
    chart: _FirstChart = _FirstChart()
    variant: Text | None = None
    version: int = 1
    unit: StressUnit = KPA
    rules: Mapping[str, Decimal | None] = field(default_factory=dict)
    results: tuple[Figure, ...] = ()  # the figures whose digits are rules

    def rule(self, rule: Rule) -> Decimal:
        """The laboratory's value, else the method's proposal, else the rule's own."""
        value = self.optional_rule(rule)
        assert value is not None, f"{rule.name} has no proposal"
        return value

    def optional_rule(self, rule: Rule) -> Decimal | None:
        return self.rules.get(rule.name, None if rule.proposal is None else Decimal(rule.proposal))

    def show(self, row: Readings, figure: Figure, value: float | None) -> None:
        if value is not None:
            self.cells[join(row.path, figure.name)] = self.printed(figure, value)

    def printed(self, figure: Figure, value: float) -> Decimal:
        """A value in the figure's declared unit, as this sheet prints it: for messages, charts and tabulations."""
        return self.rounding(figure).shown(self.unit.from_declared(value, figure.unit))

    def say(self, row: Readings, figure: Figure, words: Text | str) -> None:
        """Put words, such as NP, where a figure would stand."""
        self.cells[join(row.path, figure.name)] = words

    def leave_out(self, row: Readings) -> None:
        """Mark a row that stays on the sheet but not in the result."""
        self.left_out.add(row.path)

    def round_as(self, rounding: Rounding, *figures: Figure) -> None:
        """For figures whose printed digits depend on the readings."""
        self.roundings.update(dict.fromkeys(figures, rounding))

    def rounding(self, figure: Figure) -> Rounding:
        """Of the value in the sheet's unit. Digits that the laboratory chose go before any others."""
        declared = figure.rounding_in(self.unit)
        rule = digits_rule(figure, self.unit) if figure in self.results else None
        if rule and (chosen := int(self.rule(rule))) != declared.precision:
            return declared.with_precision(chosen)
        return self.roundings.get(figure, declared)

    def fail(self, code: str, clause: str, message: Text, advice: Text | None = None) -> None:
        """The standard says to repeat or add a test."""
        self.checks.append(Check(code, "fail", clause, message, advice))

    def warn(self, code: str, clause: str, message: Text, advice: Text | None = None) -> None:
        """Allowed, but the report's reader must know."""
        self.checks.append(Check(code, "warning", clause, message, advice))

    def note(self, code: str, clause: str, message: Text, advice: Text | None = None) -> None:
        """Advice for staff only."""
        self.checks.append(Check(code, "note", clause, message, advice))

    def refuse(self, row: Readings, cell: Field[Any] | None, message: Text, *, too_small: bool = False) -> NoReturn:
        """Stop at an impossible value. With no cell, the row as a whole is at fault."""
        if cell and too_small:
            message = thousands_hint(message, row.typed.get(cell.name))
        self._stop(Problem(join(row.path, cell.name) if cell else row.path, message))

    def refuse_at(self, path: str, message: Text) -> NoReturn:
        """The same, at a cell of a series."""
        self._stop(Problem(path, message))

    def judged(
        self, row: Readings, *cells: Field[float | None], reason: Field[str] | None = None
    ) -> tuple[float, ...] | None:
        """The values that a supervisor set by eye, or None if the automatic ones stand. They come all together."""
        if all(getattr(row, cell.name) is None for cell in cells):
            return None
        together = Text("A value set by eye needs all its parts. Fill them in, or reset it.")
        with self.attempt():
            if reason and not getattr(row, reason.name):  # the figures follow meanwhile, but are not final
                self.lack(row, reason, Text("Give a reason."))
        return tuple(self.need(row, cell, together) for cell in cells)

    def need(self, row: Readings, cell: Field[T | None], message: Text = MISSING) -> T:
        """The value of an optional field that the other readings make necessary."""
        value: T | None = getattr(row, cell.name)
        if value is None:
            self.lack(row, cell, message)
        return value

    def lack(self, row: Readings, cell: Field[Any], message: Text = MISSING) -> NoReturn:
        """Stop at a reading that is yet to be typed."""
        self._stop(Problem(join(row.path, cell.name), message, "missing"))

    def possible(self, row: Readings, cell: Field[Any] | None, what: Text, quantity: Quantity, value: float) -> float:
        """Hold a calculated value to the same range as a typed one."""
        if objection := quantity.objection(value):
            message = Text("{what}: {objection} Check the readings.", what=what, objection=objection)
            self.refuse(row, cell, thousands_hint(message, _implausibly_small(row)))
        return value

    def attempt(self) -> suppress:
        """A step that the rest can go on without, so that one sheet gives all its errors at once."""
        return suppress(Unavailable)

    def each(self, rows: Iterable[R], step: Callable[[R], T]) -> dict[R, T]:
        """The step's value for each row that has one. Any other row has left a problem, which withholds the results."""
        values = {}
        for row in rows:
            with self.attempt():
                values[row] = step(row)
        return values

    def every(self, rows: Sequence[R], step: Callable[[R], T]) -> list[T]:
        """Like `each`, where even a provisional answer needs all the rows."""
        values = self.each(rows, step)
        if len(values) < len(rows):
            raise Unavailable
        return list(values.values())

    def _stop(self, problem: Problem) -> NoReturn:
        if problem.field not in (known.field for known in self.problems):
            self.problems.append(problem)
        raise Unavailable(problem.field)


def _implausibly_small(row: Readings) -> str | None:
    """The row's first mass or volume that was typed like `1.985`."""
    typed = (str(row.typed.get(name)).strip() for name, cell in row.fields.items() if cell.unit in ("g", "cm³"))
    return next((text for text in typed if 0 < (as_thousands(text) or 0) < 10_000), None)
