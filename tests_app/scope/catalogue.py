"""The declared methods and the laboratory's twins, each with its place in the scope."""

from dataclasses import dataclass

from tests_app import methods
from tests_app.methods.core.method import Method, Test
from tests_app.methods.twins import designated, is_twin
from tests_app.models import Adoption, ScopeEntry

from .proposals import FIRST_RELEASE


@dataclass(frozen=True)
class Listed:
    method: Method
    in_use: bool
    adoption: Adoption | None = None


def catalogue() -> dict[str, Listed]:
    """In the order of their tests."""
    listed = {each.id: Listed(each, each.id in FIRST_RELEASE) for each in methods.methods().values()}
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
