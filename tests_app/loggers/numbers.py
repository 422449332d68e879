"""A logger's cells as numbers: with an exponent, with either decimal mark, or as a clock."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal

from labsite.numbers import NotANumber, as_thousands, parse_number
from labsite.tables import Value, as_text

_EXPONENT = re.compile(r"[+-]?[0-9]{1,20}(?:[.,][0-9]{0,20})?[eE][+-]?[0-9]{1,2}")
_CLOCK = re.compile(r"([0-9]{1,5}):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]{1,6})?)")
_DECIMAL_MARK = re.compile(r"([.,])[0-9]+(?:[eE].*)?$")


def decimal_marks(values: Iterable[Value]) -> set[str]:
    """Those that can be nothing else: `1,250` shows none."""
    sure = (value for value in values if isinstance(value, str) and as_thousands(value.lstrip("+-")) is None)
    return {found[1] for value in sure if (found := _DECIMAL_MARK.search(value)) and value.count(found[1]) == 1}


def may_be_thousands(value: Value) -> bool:
    return isinstance(value, str) and as_thousands(value.lstrip("+-")) is not None


def number(value: Value, marks: set[str]) -> Decimal:
    """`marks` are the file's decimal marks. Raises NotANumber.

    >>> [str(number(text, {"."})) for text in ("1,250", "1.250", "1.2E-3")], str(number("1,250", set()))
    (['1250', '1.250', '0.0012'], '1.250')
    """
    if isinstance(value, Decimal):
        return value
    text = as_text(value)
    if _EXPONENT.fullmatch(text):
        return Decimal(text.replace(",", "."))
    if len(marks) == 1 and may_be_thousands(text) and not marks & set(text):
        return Decimal(re.sub("[.,]", "", text))
    return parse_number(text)


def seconds(value: Value) -> Decimal | None:
    """Of a clock's reading, such as 1:30:00. A date and time counts from long ago.

    >>> seconds("25:00:01,5"), seconds(time(0, 2)), seconds("90")
    (Decimal('90001.5'), Decimal('120'), None)
    """
    if isinstance(value, str) and len(value) > 15:
        with suppress(ValueError):
            value = datetime.fromisoformat(value)
    if isinstance(value, date):
        in_the_day = seconds(value.time()) if isinstance(value, datetime) else None
        return value.toordinal() * 86_400 + (in_the_day or Decimal(0))
    if found := _CLOCK.fullmatch(value.isoformat() if isinstance(value, time) else str(value)):
        return 3600 * int(found[1]) + 60 * int(found[2]) + parse_number(found[3])
    return None


def is_number(value: Value) -> bool:
    try:
        number(value, set())
    except NotANumber:
        return seconds(value) is not None
    return True
