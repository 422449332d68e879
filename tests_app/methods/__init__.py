"""One folder a test. Each lists its methods, other calculations, kinds of equipment and properties in `DECLARED`."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, TypeVar

from labsite.text import Text

from .core.method import Kind, Method, Outcome, Procedure, Test
from .core.properties import Property
from .core.readings import Problem
from .core.work import Work

T = TypeVar("T")


def _declared(kind: type[T]) -> list[T]:
    folders = (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__) if found.ispkg)
    return [each for folder in folders for each in getattr(folder, "DECLARED", ()) if isinstance(each, kind)]


@cache
def procedures() -> Mapping[str, Procedure]:
    """All that `soillab calc` answers."""
    return {procedure.id: procedure for procedure in _declared(Procedure) if not isinstance(procedure, Kind)}


@cache
def methods() -> Mapping[str, Method]:
    return {method.id: method for method in sorted(_declared(Method), key=lambda method: method.test.position)}


@cache
def tests() -> Mapping[str, Test]:
    return {method.test.id: method.test for method in methods().values()}


@cache
def equipment_kinds() -> Mapping[str, Kind]:
    return {kind.id: kind for kind in _declared(Kind)}


@cache
def properties() -> Mapping[str, Property]:
    return {each.name: each for each in sorted(_declared(Property), key=lambda each: each.position)}


def answer(sheet: Any) -> dict[str, Any]:
    """Calculate one `{"method", "readings"}` from outside, whatever its shape."""
    if problems := _envelope_problems(sheet):
        return Outcome(None, {}, Work(problems)).as_json()
    return procedures()[sheet["method"]].run(sheet["readings"]).as_json()


def _envelope_problems(sheet: Any) -> list[Problem]:
    shape = Text("A sheet is an object with “method” and “readings”, and nothing else.")
    if not isinstance(sheet, dict):
        return [Problem("", shape)]
    problems = [Problem(name, shape) for name in sheet if name not in ("method", "readings")]
    if not isinstance(sheet.get("method"), str) or sheet["method"] not in procedures():
        problems.append(Problem("method", Text("Choose one of: {values}.", values=list(procedures()))))
    if not isinstance(sheet.get("readings"), dict):
        problems.append(Problem("readings", Text("This must be a set of named readings.")))
    return problems
