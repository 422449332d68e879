"""A cell is named by its path, such as `points.2.tins.0.wet`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any

from labsite.text import Text, local_number
from tests_app.methods.core import series
from tests_app.methods.core.fields import Choice, Flag, Group, Numbers, Numeric, Repeated, Rows
from tests_app.methods.core.readings import Field, Problem, Readings, Typed, join
from tests_app.methods.core.series import LongRows

Step = tuple[Field[Any], int | None]
"""A field, and the index within it if it repeats."""

_INDEX = re.compile("0|[1-9][0-9]{0,5}")
_DECIMAL = re.compile("[+-]?[0-9]*[.,][0-9]+")
TICKED = "true"
TESTED_ON = "tested_on"
"""The test date is edited like a cell, under this path."""


def flatten(typed: Any, path: str = "") -> dict[str, str]:
    """Each filled cell's text. A long series counts as one cell, which holds its summary.

    >>> flatten({"tins": [{}, {"wet": "3,5"}], "organic": True})
    {'tins.1.wet': '3,5', 'organic': 'true'}
    """
    if not isinstance(typed, dict | list):
        return {path: TICKED if typed is True else typed} if typed else {}
    if series.is_packed(typed):
        return {path: series.summary(typed)}
    parts = typed.items() if isinstance(typed, dict) else enumerate(typed)
    return {cell: text for key, part in parts for cell, text in flatten(part, join(path, key)).items()}


def copies(typed: Typed, readings: Typed) -> dict[str, str]:
    """The cells of `readings` that the register and the settings filled, since no one typed in them."""
    own = flatten(typed)
    return {path: text for path, text in flatten(readings).items() if path not in own}


def trace(sheet: type[Readings], path: str) -> list[Step]:
    """The declarations along a path, or nothing if the sheet has no such place."""
    steps: list[Step] = []
    fields: Mapping[str, Field[Any]] = sheet.fields
    parts = iter(path.split("."))
    for name in parts:
        if name not in fields:
            return []
        field, index = fields[name], None
        if isinstance(field, Repeated | LongRows) and (number := next(parts, None)) is not None:
            most = field.most if isinstance(field, Repeated) else series.MOST_ROWS
            if not _INDEX.fullmatch(number) or int(number) >= most:
                return []
            index = int(number)
        steps.append((field, index))
        fields = field.of.fields if isinstance(field, Rows | Group | LongRows) else {}
    return steps


def cell_field(sheet: type[Readings], path: str) -> Field[Any] | None:
    """The declaration of the one cell that a path names."""
    if not (steps := trace(sheet, path)):
        return None
    if any(not each.is_typed or (isinstance(each, LongRows) and (at or 0) >= each.short.most) for each, at in steps):
        return None
    field, index = steps[-1]
    if isinstance(field, Numbers):
        return None if index is None else field.item
    return None if isinstance(field, Rows | Group | LongRows) else field


def in_long_series(typed: Typed, path: str) -> bool:
    """Whether a traced path names a series that has no cells, or a place within one."""
    parts = path.split(".")
    return any(series.is_packed(value_at(typed, ".".join(parts[: end + 1]))) for end in range(len(parts)))


def has_cell(sheet: type[Readings], typed: Typed, path: str) -> bool:
    return cell_field(sheet, path) is not None and not in_long_series(typed, path)


def carried_over(typed: Typed, sheet: type[Readings]) -> Typed:
    """The readings for which another method's sheet has a place too."""
    kept: dict[str, Any] = {}
    for path, text in flatten(typed).items():
        steps = trace(sheet, path)
        if cell_field(sheet, path):
            kept[path] = text
        elif steps and isinstance(field := steps[-1][0], LongRows):
            rows = series.unpacked(value_at(typed, path))
            kept[path] = [{name: row[name] for name in row if name in field.columns} for row in rows]
    return with_values({}, kept)


def describe(sheet: type[Readings], path: str) -> str:
    """A path in the reader's words, such as `Specimens 2 › Empty tin`."""
    if path == TESTED_ON:
        return str(Text("Date tested"))
    words = (str(field.label) if index is None else f"{field.label} {index + 1}" for field, index in trace(sheet, path))
    return " › ".join(words) or path


def describe_value(sheet: type[Readings], path: str, text: str) -> str:
    """A cell's stored text as its sheet shows it."""
    field = cell_field(sheet, path)
    if isinstance(field, Choice):
        return str(field.choices.get(text, text))
    if isinstance(field, Numeric):
        return with_local_mark(text)
    if text and (steps := trace(sheet, path)) and isinstance(steps[-1][0], LongRows):
        count, _, digest = text.partition(" × ")
        return str(Text("{rows} rows ({digest})", rows=count, digest=digest)) if digest.startswith("#") else text
    return "✓" if isinstance(field, Flag) and text == TICKED else text


def with_local_mark(typed: str) -> str:
    """A plain decimal, however it was typed, with the reader's own mark."""
    return local_number(typed.replace(",", ".")) if _DECIMAL.fullmatch(typed) else typed


def describe_problems(sheet: type[Readings], problems: Sequence[Problem]) -> str:
    """The first few, each behind its place."""
    return " ".join(f"{describe(sheet, each.field)}: {each.message}" for each in problems[:3])


def value_at(typed: Any, path: str) -> Any:
    for part in filter(None, path.split(".")):
        if isinstance(typed, list):
            typed = typed[int(part)] if int(part) < len(typed) else None
        else:
            typed = (typed or {}).get(part)
    return typed


def with_values(typed: Typed, values: Mapping[str, Any]) -> Typed:
    """A copy with values put at traced paths, and blank rows added as needed.

    >>> with_values({}, {"tins.1.wet": "3,5"})
    {'tins': [None, {'wet': '3,5'}]}
    """
    changed = deepcopy(typed)
    for path, value in values.items():
        keys = [int(part) if part.isdecimal() else part for part in path.split(".")]
        place: Any = changed
        for key, following in zip(keys, [*keys[1:], None], strict=True):
            if isinstance(key, int):
                place.extend([None] * (key + 1 - len(place)))
            if following is None:
                place[key] = value
            else:
                held = place[key] if isinstance(key, int) else place.get(key)
                place[key] = held or ([] if isinstance(following, int) else {})
                place = place[key]
    return changed


def after_removal(path: str, row_path: str) -> str | None:
    """Where a cell is once a row is removed, or None if it went with the row.

    >>> after_removal("tins.2.wet", "tins.0"), after_removal("tins.0.wet", "tins.0"), after_removal("pan", "tins.0")
    ('tins.1.wet', None, 'pan')
    """
    table, _, removed = row_path.rpartition(".")
    if not path.startswith(f"{table}."):
        return path
    index, dot, rest = path.removeprefix(f"{table}.").partition(".")
    if index == removed:
        return None
    return f"{table}.{int(index) - 1}{dot}{rest}" if int(index) > int(removed) else path


def rows_of(sheet: type[Readings], typed: Typed, path: str = "") -> Iterator[tuple[type[Readings], Typed, str]]:
    """The sheet itself, and each group and row in it, with its declaration and path."""
    yield sheet, typed, path
    for name, field in sheet.fields.items():
        if isinstance(field, Group):
            yield from rows_of(field.of, typed.get(name, {}), join(path, name))
        elif isinstance(field, Rows):
            for index, row in enumerate(typed.get(name, [])):
                yield from rows_of(field.of, row, join(join(path, name), index))
