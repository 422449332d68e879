"""A trial in the assessor's words: one line for each quantity, with a table's column on one line."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from labsite.text import Text, local_number
from tests_app import methods
from tests_app.methods.core import layout
from tests_app.methods.core.cases import Comparison
from tests_app.methods.core.fields import Choice
from tests_app.methods.core.method import Procedure
from tests_app.methods.core.readings import Field, join
from tests_app.methods.core.rules import NAME as RULES
from tests_app.methods.core.work import Figure
from tests_app.methods.twins import origin_id
from tests_app.sheets import paths

from .running import Trial

# Parts of an answer that a sheet shows under another name, or not at all.
OFF_THE_SHEET = {
    "checks": Text("Checks raised"),
    "errors": Text("Refused at the reading"),
    "curve": Text("Grading curve"),
    "size": Text("Grain size (mm)"),
    "passing": Text("Percent passing"),
    "specimens": Text("Specimens"),
    "moisture": Text("Moisture"),
    "symbol": Text("Symbol"),
    "consistency": Text("Consistency"),
}


@dataclass(frozen=True)
class Line:
    label: str
    expected: str
    obtained: str
    agrees: bool


def readings_of(procedure: Procedure, trial: Trial, *, as_adopted: bool = False) -> str:
    """A laboratory's own rules are printed once, and not with each case."""
    readings = {name: value for name, value in trial.case.readings.items() if not (as_adopted and name == RULES)}
    return " · ".join(_described(procedure.readings.fields, readings))


def _described(fields: dict[str, Field[Any]], readings: dict[str, Any]) -> Iterator[str]:
    for name, value in readings.items():
        field = fields.get(name)
        inner = getattr(field, "of", None)
        if inner and field and isinstance(value, list):
            yield f"{field.label} [{' · '.join(_described(inner.fields, _by_column(value)))}]"
        elif inner and field:
            yield f"{field.label} [{' · '.join(_described(inner.fields, value))}]"
        else:
            choices = field.choices if isinstance(field, Choice) else {}
            yield f"{_heading(field) if field else name}: {choices.get(str(value)) or _shown(value)}"


def _by_column(rows: list[Any]) -> dict[str, Any]:
    """A row's own table stays a list inside its column.

    >>> _by_column([{"a": 1}, {"a": 2, "b": 3}]), _by_column([[{"a": 1}, {"a": 2}], [{"a": 3}]])
    ({'a': [1, 2], 'b': [None, 3]}, {'a': [[1, 2], [3]]})
    """
    filled = [_by_column(row) if isinstance(row, list) else row or {} for row in rows]
    names = dict.fromkeys(name for row in filled for name in row)
    return {name: [row.get(name) for row in filled] for name in names}


def lines_of(procedure: Procedure, trial: Trial) -> list[Line]:
    """An unrounded result and its printed figure share a line."""
    by_quantity: dict[tuple[str, ...], list[Comparison]] = defaultdict(list)
    for comparison in trial.comparisons:
        names = [part for part in comparison.path.split(".") if not part.isdecimal()]
        by_quantity[tuple(names[1:] or names)].append(comparison)
    return [
        Line(
            _label(procedure, names),
            _side(procedure, found, "expected"),
            _side(procedure, found, "obtained"),
            all(each.agrees for each in found),
        )
        for names, found in by_quantity.items()
    ]


def _side(procedure: Procedure, found: list[Comparison], side: str) -> str:
    values = [getattr(each, side) for each in found]
    if found[0].path == "errors":
        places = values[0] if isinstance(values[0], list) else filter(None, values)
        return _shown([paths.describe(procedure.readings, place) for place in places])
    if not found[-1].path.startswith("reported."):
        return _shown(values[0] if len(values) == 1 else values)
    *unrounded, printed = values
    figure = "—" if printed is None else local_number(printed)
    return f"{_shown(unrounded)} ≈ {figure}" if unrounded and unrounded != [None] else figure


def _label(procedure: Procedure, names: tuple[str, ...]) -> str:
    known = _quantities(procedure.id)
    words = []
    for depth, name in enumerate(names, 1):
        declared = known.get(".".join(names[:depth]))
        if isinstance(declared, Figure):
            words.append(_heading(declared))
        else:  # a result named after a reading may have another unit, such as the percentage on a sieve
            words.append(str(OFF_THE_SHEET.get(name) or (declared.label if declared else name)))
    return " › ".join(words)


@cache
def _quantities(procedure_id: str) -> dict[str, Field[Any] | Figure]:
    """What the sheet calls each result, by its path without row numbers."""
    procedure = methods.procedures()[origin_id(procedure_id)]
    found: dict[str, Field[Any] | Figure] = dict(procedure.readings.fields)
    for section in procedure.layout:
        found |= _declared("", section.blocks)
    return found | {figure.name: figure for figure in procedure.figures}


def _declared(owner: str, parts: Iterable[Any]) -> Iterator[tuple[str, Field[Any] | Figure]]:
    for part in parts:
        if isinstance(part, layout.Entries):
            yield from _declared(owner, part.cells)
        elif isinstance(part, layout.Table):
            yield from _declared(join(owner, part.rows.name), part.columns)
        elif isinstance(part, Field | Figure):
            yield join(owner, part.name), part


def _heading(declared: Field[Any] | Figure) -> str:
    return f"{declared.label} ({declared.unit})" if declared.unit else str(declared.label)


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(f"({_shown(each)})" if isinstance(each, list) else _shown(each) for each in value) or "—"
    if isinstance(value, bool):
        return str(Text("Yes") if value else Text("No"))
    if isinstance(value, int | float):
        return local_number(f"{round(value, 9) + 0.0:.7g}")
    return "—" if value is None else str(value)
