"""The unit in which a sheet's stresses are typed and printed. Calculations and results are always in kPa."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from labsite.numbers import Places, Rounding
from labsite.text import Text

from .quantities import Quantity


class Conversion(NamedTuple):
    symbol: str
    size: float  # in the declared unit
    more_places: int


@dataclass(frozen=True, eq=False)
class StressUnit:
    """
    It converts whatever is declared in one of the units of its `conversions`, and leaves the rest alone.

    >>> KG_CM2.symbol(), KG_CM2.from_declared(150), KG_CM2.to_declared(0.07), KG_CM2.from_declared(4, "1/MPa")
    ('kG/cm²', 1.5, 7.0, 0.4)
    >>> KG_CM2.symbol("mm"), KPA.from_declared(150)
    ('mm', 150)
    """

    id: str
    conversions: Mapping[str, Conversion]

    def converts(self, unit: str) -> bool:
        return unit in self.conversions

    def symbol(self, unit: str = "kPa") -> str:
        return self.conversions[unit].symbol if self.converts(unit) else unit

    def size(self, unit: str = "kPa") -> float:
        return self.conversions[unit].size if self.converts(unit) else 1

    def from_declared(self, value: float, unit: str = "kPa") -> float:
        return float(f"{value / self.size(unit):.14g}") if self.converts(unit) else value

    def to_declared(self, value: float, unit: str = "kPa") -> float:
        return float(f"{value * self.size(unit):.14g}") if self.converts(unit) else value

    def quantity(self, declared: Quantity) -> Quantity:
        if not self.converts(unit := declared.unit):
            return declared
        low, high = self.from_declared(declared.low, unit), self.from_declared(declared.high, unit)
        return replace(declared, unit=self.symbol(unit), low=low, high=high)

    def rounding(self, declared: Rounding, unit: str = "kPa") -> Rounding:
        if self.converts(unit) and isinstance(declared, Places):
            return replace(declared, places=declared.places + self.conversions[unit].more_places)
        return declared

    def __reduce__(self) -> tuple[Any, ...]:
        return named, (self.id,)


KPA = StressUnit("kPa", {})
KG_CM2 = StressUnit("kG/cm2", {"kPa": Conversion("kG/cm²", 100, 2), "1/MPa": Conversion("cm²/kG", 10, 0)})
UNITS = {unit.id: unit for unit in (KPA, KG_CM2)}
CONVERSION_RULING = Text("1 kG/cm² is taken as 100 kPa.")

_current: ContextVar[StressUnit] = ContextVar("stress_unit", default=KPA)


def named(name: Any) -> StressUnit:
    """kPa, unless the name is another's."""
    wanted = name.strip().casefold() if isinstance(name, str) else ""
    return next((unit for unit in UNITS.values() if unit.id.casefold() == wanted), KPA)


def of(typed: Mapping[str, Any]) -> StressUnit:
    """The unit of a whole sheet's readings."""
    return named(typed.get("unit"))


def current() -> StressUnit:
    """The unit of the sheet that is being read, for the rows within it."""
    return _current.get()


@contextmanager
def using(unit: StressUnit) -> Iterator[None]:
    before = _current.set(unit)
    try:
        yield
    finally:
        _current.reset(before)
