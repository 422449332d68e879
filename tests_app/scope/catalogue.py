"""The declared methods and the laboratory's twins, each with its place in the scope."""

from dataclasses import dataclass

from labsite.models import Laboratory
from tests_app import methods
from tests_app.methods.core.method import Method, Test
from tests_app.methods.twins import designated, is_twin
from tests_app.models import Adoption, ScopeEntry

from .proposals import proposed_for
from .rules import needs_adoption, rules_of, same_value


@dataclass(frozen=True)
class Listed:
    method: Method
    in_use: bool
    adoption: Adoption | None = None

    @property
    def name(self) -> str:
        return " · ".join(filter(None, (self.method.standard, str(self.method.title))))

    @property
    def awaits_adoption(self) -> bool:
        return self.adoption is None and needs_adoption(self.method)

    @property
    def rules(self) -> dict[str, str]:
        return rules_of(self.method, self.adoption)

    @property
    def own_rules(self) -> dict[str, str]:
        """Those that differ from their proposals."""
        proposed = self.method.proposed_rules
        return {name: value for name, value in self.rules.items() if not same_value(value, proposed.get(name))}


def catalogue() -> dict[str, Listed]:
    """In the order of their tests."""
    proposed = proposed_for(Laboratory.objects.values_list("kind_of_work", flat=True).first() or "")
    listed = {each.id: Listed(each, each.id in proposed) for each in methods.methods().values()}
    for entry in ScopeEntry.objects.select_related("adoption"):
        method = designated(entry.method_id, entry.adoption.designation if entry.adoption else "")
        listed[method.id] = Listed(method, entry.in_use, entry.adoption)
    return dict(sorted(listed.items(), key=lambda item: (item[1].method.test.position, is_twin(item[0]))))


def known_methods() -> dict[str, Method]:
    """Every method that a record can have, hidden ones and twins too."""
    return {method_id: each.method for method_id, each in catalogue().items()}


def methods_in_use() -> dict[str, Method]:
    """What lists offer."""
    return {method_id: each.method for method_id, each in catalogue().items() if each.in_use}


def tests_in_use() -> dict[str, Test]:
    return {method.test.id: method.test for method in methods_in_use().values()}
