"""Which adoption a sheet follows, and the rules that it takes from it."""

from labsite.numbers import NotANumber, parse_number
from labsite.text import Text
from tests_app.methods.core.method import Basis, Method
from tests_app.methods.core.readings import Problem, Typed, as_text, is_blank, join
from tests_app.methods.core.rules import NAME as RULES
from tests_app.models import Adoption, Revision

from .proposals import FIRST_RELEASE


def needs_adoption(method: Method) -> bool:
    return method.basis is Basis.PRACTICE and method.id not in FIRST_RELEASE


def awaits_adoption(revision: Revision) -> bool:
    return needs_adoption(revision.method) and adoption_for(revision) is None


def latest_adoption(method_id: str) -> Adoption | None:
    return Adoption.objects.filter(entry__method_id=method_id).last()


def adoption_for(revision: Revision) -> Adoption | None:
    """A sheet keeps the one that it was first saved under."""
    return revision.adoption or latest_adoption(revision.method_id)


def newer_adoption(revision: Revision) -> Adoption | None:
    latest = latest_adoption(revision.method_id) if revision.adoption_id else None
    return latest if latest and latest.pk != revision.adoption_id else None


def rules_of(method: Method, adoption: Adoption | None) -> dict[str, str]:
    """A rule that a later release added takes its proposal. Nothing where the standard's text fixes them."""
    if RULES not in method.readings.fields:
        return {}
    given = method.proposed_rules | (adoption.rules if adoption else {})
    return {rule.name: given[rule.name] for rule in method.all_rules if rule.name in given}


def rules_under(method: Method, adoption: Adoption | None) -> Typed:
    """To put among a sheet's readings."""
    rules = rules_of(method, adoption)
    return {RULES: rules} if rules else {}


def differences(revision: Revision, readings: Typed) -> list[Problem]:
    """A program may send a record's rules back with its readings, but it cannot set them."""
    if not (sent := readings.get(RULES)):
        return []
    in_force = rules_of(revision.method, adoption_for(revision))
    message = Text("A record's rules come from the laboratory's adoption of its method. Leave this out.")
    return [
        Problem(join(RULES, name), message)
        for name, value in sent.items()
        if not is_blank(value) and not same_value(as_text(value), in_force.get(name))
    ]


def same_value(one: str | None, other: str | None) -> bool:
    try:
        return bool(one and other and parse_number(one) == parse_number(other)) or not (one or other)
    except NotANumber:
        return False
