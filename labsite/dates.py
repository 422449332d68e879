"""A date as it is typed into a form, a sheet or a batch: day first, and perhaps with no year."""

import re
from contextlib import suppress
from datetime import date

from django.utils import timezone

from .text import Text

_ISO = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)", re.ASCII)
_GAP = r"(?: ?[/.,-] ?| )"  # a number pad has a comma or a point, and not always a stroke
_DAY_FIRST = re.compile(rf"(\d\d?){_GAP}(\d\d?)(?:{_GAP}(\d{{4}}|\d\d)?)?", re.ASCII)
_LONGEST_WAIT = 8  # years, for a 29 February


class NotADate(ValueError):
    message = Text("Type the date day first, such as 31/01/2026 or 31/01.")


def parse_date(typed: str, *, ahead: bool = False, today: date | None = None) -> date:
    """With no year it is the last such day, today included. For what lies `ahead`, such as a due date, it is the next.

    >>> parse_date("16/12", today=date(2027, 1, 4)), parse_date("16/12", ahead=True, today=date(2027, 1, 4))
    (datetime.date(2026, 12, 16), datetime.date(2027, 12, 16))
    """
    text = " ".join(typed.split())
    if found := _ISO.fullmatch(text):
        year, month, day = found.groups()
    elif found := _DAY_FIRST.fullmatch(text):
        day, month, year = found.groups()
    else:
        raise NotADate(typed)
    if not year:
        return _nearest(int(day), int(month), today or timezone.localdate(), 1 if ahead else -1)
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError as error:
        raise NotADate(typed) from error


def _nearest(day: int, month: int, today: date, direction: int) -> date:
    for years in range(_LONGEST_WAIT + 1):
        with suppress(ValueError):
            found = date(today.year + direction * years, month, day)
            if (found - today).days * direction >= 0:
                return found
    raise NotADate(f"{day}/{month}")
