"""A block pasted from a spreadsheet: one item a line, its number and then its readings."""

import re

from django.core.exceptions import ValidationError

from labsite.text import Text, composed
from tests_app import methods
from tests_app.methods.core.fields import Numeric
from tests_app.methods.core.method import Kind
from tests_app.methods.core.readings import Typed
from tests_app.models.equipment import LONGEST_NUMBER, item_key
from tests_app.services.equipment import MOST_AT_ONCE
from tests_app.sheets import paths

MOST_ERRORS_LISTED = 10


def plain_kinds() -> dict[str, Kind]:
    """Those whose calibration fits on one line."""
    return {
        kind.id: kind
        for kind in methods.equipment_kinds().values()
        if all(isinstance(field, Numeric) for field in kind.readings.fields.values())
    }


def read(kind: Kind, pasted: str) -> dict[str, Typed]:
    """Readings by item number, or a ValidationError that names each bad line."""
    # Neither a space nor a comma parts cells: they stand inside `H 12` and `15,42`.
    lines = [
        (line, [composed(cell) for cell in re.split("[\t;]", text.rstrip("\t; "))])
        for line, text in enumerate(pasted.splitlines(), 1)
        if text.strip("\t; ")
    ]
    if len(lines) > 1 and _is_heading(lines[0][1]):
        del lines[0]
    if not 0 < len(lines) <= MOST_AT_ONCE:
        raise ValidationError(str(Text("Paste from 1 to {most} lines.", most=MOST_AT_ONCE)))
    found: dict[str, Typed] = {}
    first_lines: dict[str, int] = {}
    errors = []
    for line, (number, *cells) in lines:
        found[number] = dict(zip(kind.readings.fields, cells, strict=False))
        first = first_lines.setdefault(item_key(number), line)
        repeated = Text("“{number}” is on line {line} too.", number=number, line=first) if first != line else None
        if fault := _fault(kind, number, cells) or repeated:
            errors.append(str(Text("Line {line}: {fault}", line=line, fault=fault)))
    if errors:
        raise ValidationError(errors[:MOST_ERRORS_LISTED])
    return found


def _is_heading(cells: list[str]) -> bool:
    return len(cells) > 1 and not re.search("[0-9]", cells[0]) and all(cell[:1].isalpha() for cell in cells)


def _fault(kind: Kind, number: str, cells: list[str]) -> Text | None:
    fields = kind.readings.fields
    if not 0 < len(number) <= LONGEST_NUMBER:
        return Text("Start with the item's number, of up to {most} characters.", most=LONGEST_NUMBER)
    if not 0 < len(cells) <= len(fields):
        columns = [Text("Item number"), *(field.label for field in fields.values())]
        return Text("Give these columns, parted by tabs or semicolons: {columns}.", columns=columns)
    for problem in kind.run(dict(zip(fields, cells, strict=False))).problems:
        return Text("{place}: {message}", place=paths.describe(kind.readings, problem.field), message=problem.message)
    return None
