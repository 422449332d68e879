"""The AGS4 format, edition 4.1.1. Each group's units, data types and abbreviations are listed from what it holds."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from samples.importing.spelling import in_ascii
from tests_app.methods.core.ags import Code
from tests_app.methods.core.ags import Row as Row

EDITION = "4.1.1"


class Heading(NamedTuple):
    """A `type` of "" takes the decimal places of the printed figures. One that is not `always` needs a value."""

    name: str
    type: str = "X"
    unit: str = ""
    always: bool = False


def key(name: str, type: str = "X", unit: str = "") -> Heading:
    return Heading(name, type, unit, always=True)


class Group(NamedTuple):
    name: str
    headings: Sequence[Heading]
    rows: Sequence[Row]


UNITS = {
    "%": "percent",
    "%/min": "percent a minute",
    "deg": "degree of angle",
    "kPa": "kilopascal",
    "m": "metre",
    "m/s": "metre a second",
    "m2/MN": "square metre per meganewton",
    "m2/yr": "square metre a year",
    "mm": "millimetre",
    "mm/min": "millimetre a minute",
    "Mg/m3": "megagram per cubic metre",
    "yyyy-mm-dd": "date",
}
TYPES = {
    "ID": "Unique identifier",
    "X": "Text",
    "XN": "Text or number",
    "U": "Number with a varying count of decimal places",
    "DT": "Date",
    "PA": "Code listed in ABBR",
    "PT": "Code listed in TYPE",
    "3SF": "Number with 3 significant figures",
    "1SCI": "Number in scientific notation, with 1 decimal place",
    "YN": "Yes or no",
}


def write(head: Iterable[Group], data: Iterable[Group]) -> bytes:
    """UNIT and TYPE go between the two. A group with no rows is left out, as the format demands."""
    before, after = ([_fitted(group) for group in groups if group.rows] for groups in (head, data))
    before = [group._replace(rows=[*group.rows, *_codes(after)]) if group.name == "ABBR" else group for group in before]
    headings = [heading for group in (*before, *after) for heading in group.headings]
    units = [{"UNIT_UNIT": unit, "UNIT_DESC": UNITS[unit]} for unit in sorted({each.unit for each in headings} - {""})]
    types = [
        {"TYPE_TYPE": name, "TYPE_DESC": TYPES.get(name) or f"Number with {name.removesuffix('DP')} decimal places"}
        for name in sorted({each.type for each in headings})
    ]
    listed = (
        Group("UNIT", (key("UNIT_UNIT"), key("UNIT_DESC")), units),
        Group("TYPE", (key("TYPE_TYPE"), key("TYPE_DESC")), types),
    )
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    for group in (*before, *listed, *after):
        writer.writerows(_lines(group))
    return file.getvalue().encode("ascii")


def _codes(groups: Iterable[Group]) -> list[Row]:
    cells = (cell for group in groups for row in group.rows for cell in row.items())
    used = sorted({(heading, value) for heading, value in cells if isinstance(value, Code)})
    return [{"ABBR_HDNG": heading, "ABBR_CODE": each.code, "ABBR_DESC": each.meaning} for heading, each in used]


def _fitted(group: Group) -> Group:
    headings = []
    for heading in group.headings:
        values = [value for row in group.rows if (value := row.get(heading.name)) not in (None, "")]
        if values or heading.always:
            places = {len(_text(value).partition(".")[2]) for value in values} if not heading.type else set()
            headings.append(heading._replace(type=heading.type or (f"{places.pop()}DP" if len(places) == 1 else "U")))
    return group._replace(headings=headings)


def _lines(group: Group) -> Iterator[Sequence[str]]:
    yield "GROUP", group.name
    yield "HEADING", *(heading.name for heading in group.headings)
    yield "UNIT", *(heading.unit for heading in group.headings)
    yield "TYPE", *(heading.type for heading in group.headings)
    for row in group.rows:
        yield "DATA", *(_text(row.get(heading.name)) for heading in group.headings)
    yield ()


def _text(value: Decimal | Code | str | None) -> str:
    if isinstance(value, Code):
        return value.code
    return f"{Decimal(value):f}" if isinstance(value, Decimal) else in_ascii(value or "")


def apart(names: Iterable[str]) -> dict[str, str]:
    """Each name in ASCII, and no two alike. A name that is ASCII already keeps its spelling.

    >>> apart(["HĐ1", "HD1"])
    {'HD1': 'HD1', 'HĐ1': 'HD1~2'}
    """
    spelt: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(dict.fromkeys(names), key=lambda name: in_ascii(name) != name):
        plain = in_ascii(name)
        spellings = (f"{plain}~{number}" if number > 1 else plain for number in count(1))
        spelt[name] = next(each for each in spellings if each and each.casefold() not in taken)
        taken.add(spelt[name].casefold())
    return spelt
