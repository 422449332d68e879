"""The series of a sheet that a file is to fill, and the units in which it takes each column."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from labsite.numbers import plain
from tests_app.methods.core import units
from tests_app.methods.core.fields import Numeric
from tests_app.methods.core.readings import Problem, Readings, Typed, Unavailable, join
from tests_app.methods.core.series import LongRows
from tests_app.sheets import paths

from .headings import DIVISIONS, UNITS


@dataclass
class Target:
    """`readings` are the sheet's, with whatever the register supplies."""

    sheet: type[Readings]
    readings: Typed
    path: str
    series: LongRows

    @classmethod
    def at(cls, sheet: type[Readings], readings: Typed, path: str) -> "Target | None":
        declared, index = steps[-1] if (steps := paths.trace(sheet, path)) else (None, None)
        return cls(sheet, readings, path, declared) if isinstance(declared, LongRows) and index is None else None

    @property
    def name(self) -> str:
        return paths.describe(self.sheet, self.path)

    @property
    def row_path(self) -> str:
        return self.path.rpartition(".")[0]

    @cached_property
    def unit(self) -> units.StressUnit:
        return units.of(self.readings)

    def own_unit(self, column: Numeric[Any]) -> str:
        """The one that it is typed in."""
        return DIVISIONS if column.per_division else self.unit.symbol(column.unit)

    def units_for(self, column: Numeric[Any]) -> list[str]:
        return list(dict.fromkeys([self.own_unit(column), *UNITS.get(_measure(column), ())]))

    def multiplier(self, column: Numeric[Any], unit: str) -> Decimal | None:
        """From a file's unit to the sheet's. None while the sheet lacks the size of a division."""
        if unit == self.own_unit(column):
            return Decimal(1)
        size = self._division(column.per_division.factor) if column.per_division else self.unit.size(column.unit)
        return UNITS[_measure(column)][unit] / Decimal(plain(size)) if size else None

    def pinned(self, column: Numeric[Any], unit: str) -> dict[str, str]:
        """
        The factor by which a file's column becomes divisions, to be typed in its cell. Left to a default or to the
        register, it could change later, and take every measured value with it.
        """
        factor = column.per_division.factor if column.per_division and unit != DIVISIONS else ""
        if not (owner := self._owner_of(factor)):
            return {}
        size = self.unit.from_declared(vars(owner)[factor], owner.fields[factor].unit)
        return {join(owner.path, factor): owner.typed.get(factor) or plain(size)}

    def _division(self, factor: str) -> float | None:
        return vars(owner)[factor] if (owner := self._owner_of(factor)) else None

    def _owner_of(self, factor: str) -> Readings | None:
        """The row's own factor goes before the sheet's."""
        return next((owner for owner in self._owners() if vars(owner).get(factor)), None)

    def _owners(self) -> Iterator[Readings]:
        sheet = self.sheet(self.readings, "", [])
        rows = vars(sheet).get(self.path.partition(".")[0])
        yield from (row for row in (rows if isinstance(rows, list) else ()) if row.path == self.row_path)
        yield sheet

    def problems_of(self, rows: list[Typed]) -> list[Problem]:
        """Their paths start at the row's index."""
        problems: list[Problem] = []
        with units.using(self.unit), suppress(Unavailable):
            self.series.read(rows, "", problems)
        return problems

    def beside(self, facts: dict[str, Decimal | None]) -> dict[str, str]:
        """Those of a specimen's facts that its row has a cell for, as they would be typed, by path."""
        cells = {}
        for name, value in facts.items():
            if declared := paths.cell_field(self.sheet, path := join(self.row_path, name)):
                cells[path] = "" if value is None else plain(self.unit.from_declared(float(value), declared.unit))
        return cells


def _measure(column: Numeric[Any]) -> str:
    return column.per_division.unit if column.per_division else column.unit
