"""Names and depths, from the cells that hold them."""

import re
from datetime import date, time
from decimal import Decimal

from labsite.numbers import NotANumber, as_thousands, parse_number
from labsite.tables import Fault, Value, as_text
from labsite.text import Text, folded
from samples.importing.listing import shortened

DEEPEST = 1000
LONGEST_NAME = 60
LONGEST_DESCRIPTION = 1000
METRES_IN = {"m": Decimal(1), "cm": Decimal("0.01"), "mm": Decimal("0.001"), "ft": Decimal("0.3048")}

_FIGURE = r"([0-9.,]+) ?(m|cm|mm|ft)?"
_DEPTH = re.compile(rf"(?:tu |from )?\(?\+?{_FIGURE}(?: ?(?:-:-|->|=>|[-‐‑–—−÷~→:_]+|den|toi|to) ?{_FIGURE})?\)?")
_LOOSE_DASH = re.compile(r"^(?:[-–—] |[÷~] ?)(?=[0-9])|(?<=[0-9m]) ?[-–—÷~]$")
_SCIENTIFIC = re.compile(r"[0-9]+([.,][0-9]+)?[eE][-+][0-9]{1,3}")
_EXCEL_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+)")


class BadValue(Exception):
    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.message = message


def text_of(value: Value, longest: int) -> str:
    text = as_text(value)
    if isinstance(value, Fault) or _EXCEL_ERROR.fullmatch(text):
        raise BadValue(Fault(text).message)
    if len(text) > longest:
        raise BadValue(Text("“{typed}” is longer than {most} characters.", typed=shortened(text), most=longest))
    return text


def name_of(value: Value) -> str:
    _refuse_date(value)
    return text_of(value, LONGEST_NAME)


def is_depth(text: str) -> bool:
    """Whether it has the form of a depth or a range."""
    return len(text) <= 60 and bool(_DEPTH.fullmatch(folded(text)) or _SCIENTIFIC.fullmatch(text))


def one_end(text: str) -> str:
    """Without the dash that joins it to the other end of its range, in the next column.

    >>> one_end("1,8 -"), one_end("÷2,0"), one_end("-2,0")
    ('1,8', '2,0', '-2,0')
    """
    return _LOOSE_DASH.sub("", text[:60])


def depths_of(value: Value, unit: str = "m") -> tuple[Decimal, Decimal | None]:
    """One depth or a range, in metres.

    >>> depths_of("37,80 ÷ 38,00"), depths_of("180", "cm")
    ((Decimal('37.80'), Decimal('38.00')), (Decimal('1.80'), None))
    """
    _refuse_date(value)
    if isinstance(value, Decimal):
        return _in_metres(value, unit), None
    text = text_of(value, 60)
    if _SCIENTIFIC.fullmatch(text):
        return _in_metres(Decimal(text.replace(",", ".")), unit), None
    if re.fullmatch(r"[-−–] ?[0-9.,]+ ?m?", text):
        raise _out_of_range(text)
    try:
        if not (found := _DEPTH.fullmatch(folded(text))):
            raise NotANumber(text)
        top, top_unit, bottom, bottom_unit = found.groups()
        return (
            _typed_depth(top, top_unit or bottom_unit or unit),
            _typed_depth(bottom, bottom_unit or top_unit or unit) if bottom else None,
        )
    except NotANumber as error:
        raise BadValue(Text("“{typed}” is not a depth. Type it as 1,8 or as 1,8 - 2,0.", typed=text)) from error


def _typed_depth(typed: str, unit: str) -> Decimal:
    if unit in ("cm", "mm") and as_thousands(typed):
        raise BadValue(Text("“{typed}” may be a decimal or thousands. Type it without grouping.", typed=typed))
    return _in_metres(parse_number(typed), unit)


def _in_metres(number: Decimal, unit: str) -> Decimal:
    metres = number * METRES_IN[unit]
    if not 0 <= metres < DEEPEST:
        raise _out_of_range(shortened(as_text(number)))
    # Formulas leave noise such as 37.799999999, which would make the same sample look new.
    return abs(metres if metres == round(metres, 3) else round(metres, 3))


def _out_of_range(typed: str) -> BadValue:
    return BadValue(Text("The depth {typed} is not between 0 and {most} m.", typed=typed, most=DEEPEST))


def _refuse_date(value: Value) -> None:
    if isinstance(value, date | time):
        raise BadValue(
            Text(
                "The spreadsheet turned this cell into a date or time ({shown}). Format it as Text and type it again.",
                shown=as_text(value),
            )
        )
