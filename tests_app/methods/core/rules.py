"""A method's limits and printed digits, which a laboratory may set when it adopts the method."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from typing import Any

from labsite.numbers import Rounding, parse_number
from labsite.text import Text

from . import units
from .fields import Group, OptionalNumber
from .figures import Figure
from .quantities import Quantity
from .readings import Problem, Readings, as_text

NAME = "rules"
DECIMALS = Quantity("", 0, 6, whole=True)
SIGNIFICANT = Quantity("", 1, 6, whole=True)


@dataclass(frozen=True)
class Rule:
    """`proposal` is written as it is printed, such as "2.0". With None, the rule applies only once it is set."""

    name: str
    label: Text
    quantity: Quantity
    proposal: str | None
    hint: Text | None = None

    def proposing(self, proposal: str | None) -> "Rule":
        """The same rule, for a method with another limit."""
        return replace(self, proposal=proposal)


@cache
def digits_rule(figure: Figure, unit: units.StressUnit) -> Rule | None:
    """The rule for a result's printed digits. A stress has one for each unit."""
    rounding: Rounding = figure.rounding_in(unit)
    if rounding.precision is None:
        return None
    name = f"{figure.name}_digits_kg" if unit.converts(figure.unit) else f"{figure.name}_digits"
    what: Text = figure.label
    if units.KG_CM2.converts(figure.unit):
        what = Text("{label}, in {unit}", label=what, unit=unit.symbol(figure.unit))
    if rounding.counts_decimals:
        return Rule(name, Text("Decimals printed: {what}", what=what), DECIMALS, str(rounding.precision))
    return Rule(name, Text("Significant digits printed: {what}", what=what), SIGNIFICANT, str(rounding.precision))


def digits_rules(figures: Iterable[Figure]) -> Iterator[Rule]:
    for figure in figures:
        for unit in units.UNITS.values() if units.KG_CM2.converts(figure.unit) else [units.KPA]:
            if rule := digits_rule(figure, unit):
                yield rule


class Rules(Group[Readings]):
    """The object `rules` among a sheet's readings. It has no cells: a record's comes from the method's adoption."""

    def __init__(self, rules: tuple[Rule, ...]) -> None:
        cells = {rule.name: OptionalNumber(rule.label, rule.quantity, hint=rule.hint) for rule in rules}
        super().__init__(Text("The laboratory's rules"), type("Rules", (Readings,), cells))
        self.rules = rules

    @property
    def is_typed(self) -> bool:
        return False

    def read(self, typed: Any, path: str, problems: list[Problem]) -> Readings:
        with units.using(units.KPA):  # a rule is the same on every sheet, whatever its unit
            return super().read(typed, path, problems)


@cache
def with_rules(sheet: type[Readings], rules: tuple[Rule, ...]) -> type[Readings]:
    """The same readings, taking these rules among them, or none."""
    plain = sheet.__bases__[0] if isinstance(vars(sheet).get(NAME), Rules) else sheet
    return type(plain.__name__, (plain,), {NAME: Rules(rules), "__module__": plain.__module__}) if rules else plain


def in_force(rules: Iterable[Rule], sheet: Readings) -> dict[str, Decimal | None]:
    """A rule that is missing takes its proposal. So does a bad one, whose problem withholds the results."""
    given = vars(sheet).get(NAME)
    values = {rule.name: None if rule.proposal is None else Decimal(rule.proposal) for rule in rules}
    good = (name for name in values if given and vars(given).get(name) is not None)
    return values | {name: parse_number(as_text(sheet.typed[NAME][name])) for name in good}
