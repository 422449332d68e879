"""The shipped cases, run again as a laboratory has adopted their method: under its own designation and rules."""

from dataclasses import replace
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from tests_app.methods.core import units
from tests_app.methods.core.cases import Case
from tests_app.methods.core.rules import DECIMALS, digits_rule
from tests_app.methods.core.rules import NAME as RULES
from tests_app.scope.catalogue import Listed


def as_adopted(case: Case, listed: Listed) -> Case:
    """A figure whose digits were changed is expected as the case's own unrounded value, rounded to those digits."""
    readings = case.readings | {RULES: listed.rules}
    if case.expect is None:
        return replace(case, readings=readings)
    unit, reported = units.of(case.readings), dict(case.expect.get("reported", {}))
    for figure in listed.method.figures:
        rule = digits_rule(figure, unit)
        if rule and rule.name in listed.own_rules and reported.get(figure.name) is not None:
            exact = case.expect.get("results", {}).get(figure.name)
            del reported[figure.name]
            if exact is not None:
                value, digits = unit.from_declared(exact, figure.unit), int(Decimal(listed.rules[rule.name]))
                reported[figure.name] = _rounded(Decimal(str(value)), digits, decimals=rule.quantity == DECIMALS)
    return replace(case, readings=readings, expect=case.expect | {"reported": reported})


def _rounded(value: Decimal, digits: int, *, decimals: bool) -> str:
    if not decimals:
        value = Context(digits, ROUND_HALF_UP).create_decimal(value)
        digits -= value.adjusted() + 1
    rounded = value.quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP)
    return f"{rounded if rounded else abs(rounded):f}"


def rules_in_words(listed: Listed) -> list[dict[str, Any]]:
    """Its limits, and any printed digits that it has changed."""
    method, rules = listed.method, listed.rules
    shown = [rule for rule in method.all_rules if rule in method.rules or rule.name in listed.own_rules]
    return [
        {"rule": rule, "value": rules.get(rule.name), "own": rule.name in listed.own_rules} for rule in shown if rules
    ]
