"""A property of a sample. The folder that gives one lists it in `DECLARED`, and pages, tables and exports follow."""

from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import NamedTuple

from labsite.numbers import AsGiven, Rounding
from labsite.text import Text

from .work import Figure

DENSITY = "g/cm³"


class AgsHeading(NamedTuple):
    """Its group is the part of `name` before the underscore. A `type` of "" takes the printed decimal places."""

    name: str
    unit: str = ""
    type: str = ""

    @property
    def group(self) -> str:
        return self.name.partition("_")[0]


@dataclass(frozen=True)
class Family:
    """Properties that stand under one heading of the summary table, in columns of this relative width."""

    title: Text
    width: float = 1


PHYSICAL = Family(Text("Physical properties"), width=1.15)


@dataclass(frozen=True)
class Property:
    """
    `position` places it in lists, and `family` in the summary table. A method may print it to other digits.

    Within `usual_scatter` of the rest of its layer, a value is never an outlier. With None it is never judged.
    A test that gives it has a row in the group of its first `ags` heading. It fills the others where a row exists.
    """

    name: str
    label: Text
    symbol: str = ""
    unit: str = ""
    usual_scatter: Decimal | None = None
    _: KW_ONLY
    position: int = 0
    rounding: Rounding = field(default_factory=AsGiven)
    family: Family | None = None
    ags: tuple[AgsHeading, ...] = ()

    def figure(self, *, optional: bool = False) -> Figure:
        """As a result on a sheet."""
        return Figure(self.name, self.label, self.rounding, self.unit, self.symbol, optional)
