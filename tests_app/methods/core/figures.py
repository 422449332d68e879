"""A calculated value, and how it is printed."""

from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal
from functools import cache

from labsite.numbers import Rounding
from labsite.text import Text

from .units import StressUnit


@dataclass(frozen=True)
class Figure:
    """
    A calculated value: a worked column, or a result. An `optional` result is left off the sheet when it is None.
    One in kPa has two more decimals in kG/cm², unless `kg_rounding` says otherwise.
    """

    name: str
    label: Text
    rounding: Rounding
    unit: str = ""
    symbol: str = ""
    optional: bool = False
    _: KW_ONLY
    kg_rounding: Rounding | None = None

    @property
    def prompt(self) -> Text:
        return self.label

    def rounding_in(self, unit: StressUnit) -> Rounding:
        if self.kg_rounding and unit.converts(self.unit):
            return self.kg_rounding
        return unit.rounding(self.rounding, self.unit)

    def in_unit(self, unit: StressUnit) -> "Figure":
        """As a heading has it."""
        return _headed(self, unit) if unit.converts(self.unit) or self.rounding.writes_unit else self

    def shown(self, value: float, unit: StressUnit) -> Decimal:
        """A result as a page or a table in that unit prints it."""
        return self.rounding_in(unit).shown(unit.from_declared(value, self.unit))


@cache
def _headed(figure: Figure, unit: StressUnit) -> Figure:
    symbol = "" if figure.rounding.writes_unit else unit.symbol(figure.unit)
    return replace(figure, unit=symbol, rounding=figure.rounding_in(unit))
