"""Dates in their usual spellings. Whether the day or the month comes first is settled once for a whole column."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from labsite.tables import Value, as_text
from labsite.text import Text, folded
from samples.importing.values import BadValue, text_of

DAY_FIRST, MONTH_FIRST = DATE_ORDERS = ("dmy", "mdy")
YEARS = range(1950, 2100)

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number for number, name in enumerate(_MONTHS.split(), 1) for spelling in (name, name[:3], name[:4])
}
_CLOCK = re.compile(
    r"(?:t|,? )\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|sa|ch)? ?(?:z|utc|[+-]\d\d:?(?:\d\d)?)?$"
)
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |thu (?:hai|ba|tu|nam|sau|bay|\d), |chu nhat,? )"
)
_GAP = r"(?: ?[-/.,–] ?| )"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_EITHER_ORDER = re.compile(rf"(?:ngay )?(\d\d?){_GAP}(\d\d?){_GAP}{_YEAR}\.?")
_ONE_ORDER = [
    re.compile(rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d\d?|[a-z]+){_GAP}(?P<day>\d\d?)"),
    re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>[01]\d)(?P<day>\d\d)"),
    re.compile(rf"(?:ngay )?(?P<day>\d\d?){_GAP}?(?:thang|thg|th|t)\.? ?(?P<month>\d\d?)(?:,? nam |{_GAP}){_YEAR}"),
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th)?{_GAP}?(?P<month>[a-z]+)\.?{_GAP}?{_YEAR}"),
    re.compile(rf"(?P<month>[a-z]+)\.?{_GAP}(?P<day>\d\d?)(?:st|nd|rd|th)?{_GAP}{_YEAR}"),
]
_SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?")


class DateReader:
    """Give it all the column's values first, so that 14/03 can settle what 02/04 means."""

    def __init__(self, values: Iterable[Value], order: str = "") -> None:
        distinct = dict.fromkeys(values)
        typed = (_EITHER_ORDER.fullmatch(_bare(value)) for value in distinct if isinstance(value, str))
        pairs = [(int(found[1]), int(found[2])) for found in typed if found]
        day_first = any(second <= 12 < first <= 31 for first, second in pairs)
        month_first = any(first <= 12 < second <= 31 for first, second in pairs)
        self.order = order or (MONTH_FIRST if month_first and not day_first else DAY_FIRST)
        self._notes: dict[str, Text] = {}
        if not order and self.order == MONTH_FIRST:
            self._note(Text("The dates fit only month first (month/day/year), and were read so."))
        elif not order and not day_first and any(first != second for first, second in pairs):
            self._note(Text("The dates fit both orders. They were read day first (day/month/year), as in Vietnam."))
        # An Excel set to American dates takes 02/04 as 4 February, and leaves 14/03 as text.
        stored = [value for value in distinct if isinstance(value, date)]
        if stored and pairs and all(first > 12 for first, _ in pairs) and all(day.day <= 12 for day in stored):
            self._note(
                Text("Some dates are text and others are date cells, in which Excel may have swapped day and month.")
            )

    @property
    def notes(self) -> list[Text]:
        return list(self._notes.values())

    def __call__(self, value: Value) -> date:
        text = text_of(value, 60)
        try:
            day = value if isinstance(value, date) else self._parse(_bare(text))
        except (ValueError, KeyError) as error:
            raise BadValue(self._complaint(text)) from error
        if day.year not in YEARS:
            raise BadValue(Text("The year of “{typed}” cannot be right.", typed=as_text(value)))
        return day.date() if isinstance(day, datetime) else day

    def _parse(self, text: str) -> date:
        if found := _EITHER_ORDER.fullmatch(text):
            day, month = (found[1], found[2]) if self.order == DAY_FIRST else (found[2], found[1])
            return date(self._year(found["year"]), int(month), int(day))
        for pattern in _ONE_ORDER:
            if found := pattern.fullmatch(text):
                month = found["month"]
                number = int(month) if month.isdigit() else _MONTH_NUMBERS[month]
                return date(self._year(found["year"]), number, int(found["day"]))
        if found := _SERIAL.fullmatch(text):
            self._note(Text("Numbers in the date column were read as Excel's day numbers (46023 is 1 January 2026)."))
            return date(1899, 12, 30) + timedelta(days=int(found[1]))
        raise ValueError(text)

    def _year(self, typed: str) -> int:
        if len(typed) == 4:
            return int(typed)
        self._note(Text("Years of two digits were read as 1970 to 2069, with the year last."))
        return int(typed) + (1900 if int(typed) >= 70 else 2000)

    def _complaint(self, text: str) -> Text:
        if self.order == MONTH_FIRST:
            return Text("“{typed}” is not a date in the order month/day/year, such as 03/14/2026.", typed=text)
        return Text("“{typed}” is not a date in the order day/month/year, such as 14/03/2026.", typed=text)

    def _note(self, note: Text) -> None:
        self._notes[note.english] = note


def _bare(text: str) -> str:
    """Without the weekday and the time of day."""
    return _WEEKDAY.sub("", _CLOCK.sub("", folded(text[:60])))
