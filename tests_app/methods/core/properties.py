"""A property of a sample. The folder that gives one lists it in `DECLARED`, and pages, tables and exports follow."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from statistics import fmean
from typing import Any

from labsite.numbers import Angle, AsGiven, Rounding, Scientific, Thousandths, parse_number
from labsite.text import Text

from . import units
from .ags import AgsHeading as AgsHeading
from .figures import Figure
from .rules import digits_rule

DENSITY = "g/cm³"


@dataclass(frozen=True)
class Family:
    """Properties that stand under one heading of the summary table, in columns of this relative width."""

    title: Text
    width: float = 1


PHYSICAL = Family(Text("Physical properties"), width=1.15)


@dataclass(frozen=True)
class AtLoad:
    """One of the values of a property that has one for each load, in kPa."""

    load: float
    value: float


@dataclass(frozen=True)
class Property:
    """
    `position` places it in lists, and `family` in the summary table. A method may print it to other digits.

    Within `usual_scatter` of the rest of its layer, a value is never an outlier. With None it is never judged.
    A test that gives it has a row in the group of its first `ags` heading. It fills the others where a row exists.

    One `by_load` is a list of `AtLoad`. `condition` names a result whose words must be printed with the value.
    With `only_if`, a result's name and value, only the tests that have that result give it.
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
    kg_rounding: Rounding | None = None
    by_load: bool = False
    condition: str = ""
    note: Text | None = None  # printed under a table that has it
    only_if: tuple[str, str] | None = None

    def figure(self, *, optional: bool = False, name: str = "") -> Figure:
        """As a result on a sheet, where it may go by another `name`."""
        described = (self.label, self.rounding, self.unit, self.symbol, optional)
        return Figure(name or self.name, *described, kg_rounding=self.kg_rounding)

    def renamed(self, name: str, position: int, **changes: Any) -> "Property":
        """The same quantity, as another test gives it."""
        return replace(self, name=name, position=position, **changes)

    @property
    def converts(self) -> bool:
        """Whether people read it in another unit or notation than results have. If so, print it with `text`."""
        return units.KG_CM2.converts(self.unit) or isinstance(self.rounding, Angle | Scientific | Thousandths)

    def unit_in(self, unit: str = units.KPA.id) -> str:
        return self.figure().in_unit(units.named(unit)).unit

    def printed(
        self, exact: float, unit: str = units.KPA.id, rules: Mapping[str, Any] | None = None, result: str = ""
    ) -> Decimal:
        """In that unit of stress. With a sheet's `rules`, and the name of its `result`, it has that sheet's digits."""
        stress, figure = units.named(unit), self.figure(name=result)
        rounding, rule = figure.rounding_in(stress), digits_rule(figure, stress)
        if rule and rules and (digits := rules.get(rule.name)) not in (None, ""):
            rounding = rounding.with_precision(int(parse_number(str(digits))))
        return rounding.shown(stress.from_declared(exact, self.unit))

    def text(self, exact: float, unit: str = units.KPA.id) -> str:
        return f"{self.printed(exact, unit):f}"

    def holds_for(self, results: Mapping[str, Any] | None) -> bool:
        """A test that does not say, such as values from elsewhere, names the property itself."""
        name, wanted = self.only_if or ("", "")
        return bool((results or {}).get(name, wanted) == wanted)

    def condition_of(self, results: Mapping[str, Any]) -> dict[str, str] | None:
        """By language."""
        return results.get(self.condition)

    @staticmethod
    def at_loads(stored: Iterable[Mapping[str, float]] | None) -> dict[float, float]:
        """Lightest first. Where a load was repeated, the mean.

        >>> Property.at_loads([{"load": 200, "value": 70}, {"load": 100, "value": 40}, {"load": 200, "value": 74}])
        {100: 40.0, 200: 72.0}
        """
        values = defaultdict(list)
        for each in stored or ():
            values[each["load"]].append(each["value"])
        return {load: fmean(values[load]) for load in sorted(values)}
