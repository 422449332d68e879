"""A workbook's number, as its cell format shows it to the person who typed it."""

import math
import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from labsite.tables.grid import Fault, Value

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_CODE = re.compile(r'((?:"[^"]*"|\\.)*)(0+)')
_PLACES = re.compile(r"\.(0+)")


def shown(number: float, pattern: str, from_1904: bool = False) -> Value:
    """No digit is dropped, whatever the format hides.

    >>> shown(7, "000"), shown(1, '"HK"0'), shown(1.8, "0.00"), shown(1.805, "0.0"), shown(0.25, "0%")
    ('007', 'HK1', Decimal('1.80'), Decimal('1.805'), '25%')
    """
    if not math.isfinite(number):
        return Fault("#NUM!")
    symbols = _symbols(pattern)
    if re.search("[dmyhs]", symbols):
        return _moment(number, symbols, from_1904)
    exact = Decimal(f"{number:.15g}")
    if "%" in symbols:
        return f"{exact.scaleb(2):f}%"
    code = _CODE.fullmatch(pattern)
    if code and pattern != "0" and number >= 0 and number == int(number):
        written = re.sub(r'["\\]', "", code[1]) + f"{exact:f}".zfill(len(code[2]))
        return exact if written == f"{exact:f}" else written
    places = _PLACES.search(symbols)
    padded = Decimal(f"{exact:.{len(places[1])}f}") if places else exact
    return padded if padded == exact else exact


def without_midnight(moment: datetime) -> date:
    return moment.date() if moment.time() == time() else moment


@lru_cache(maxsize=256)
def _symbols(pattern: str) -> str:
    return _LITERALS.sub("", pattern).split(";")[0].lower()


def _moment(days: float, symbols: str, from_1904: bool) -> Value:
    if not 0 <= days < 2_900_000:
        return Fault("#####")
    elapsed = timedelta(seconds=round(days * 86_400))
    moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + elapsed
    if days < 1 and not re.search("[dy]", symbols):
        return moment.time()
    return without_midnight(moment)
