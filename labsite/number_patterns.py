"""The patterns of sample and report numbers, such as `KQ{yy}-{nnnnn}`."""

import re
from dataclasses import dataclass
from datetime import date

from labsite.text import Text

_COUNT = re.compile(r"\{(n{1,8})\}")
_DATE_PARTS = {"{yyyy}": "%Y", "{yy}": "%y", "{mm}": "%m"}
_FIXED = re.compile(r"[A-Z0-9./_-]*")
MOST_DIGITS = 6  # that a count may grow to


@dataclass(frozen=True)
class Pattern:
    """
    >>> Pattern("{nnn}/{yyyy}/KQTN").number(42, date(2026, 5, 4))
    '042/2026/KQTN'
    """

    text: str

    @classmethod
    def usual(cls, prefix: str) -> "Pattern":
        return cls(prefix + "{yy}-{nnnnn}")

    @classmethod
    def typed(cls, text: str) -> "Pattern":
        """Numbers are looked up in capitals."""
        return cls(re.sub(r"\{\w*\}", lambda part: part[0].lower(), text.strip().upper()))

    def series(self, day: date) -> str:
        """Its counter's name. A pattern with the year in it therefore starts again each year."""
        return _COUNT.sub("", self._dated(day)).rstrip("-")

    def number(self, count: int, day: date) -> str:
        return _COUNT.sub(lambda part: f"{count:0{len(part[1])}}", self._dated(day))

    def matcher(self, day: date) -> re.Pattern[str]:
        """Matches its numbers of that day's series, with the count as the one group."""
        before, _count, after = _COUNT.split(self._dated(day))
        return re.compile(f"{re.escape(before)}([0-9]+){re.escape(after)}")

    def objection(self, longest: int) -> Text | None:
        day = date(2000, 1, 1)
        if len(_COUNT.findall(self.text)) != 1:
            return Text("Put {count} in it once, with an n for each digit of the count.", count="{nnnn}")
        if not _FIXED.fullmatch(self.number(1, day)):
            parts = [*_DATE_PARTS, "{nnnn}"]
            return Text("Use only A to Z, digits, the signs - / . _ and these: {parts}.", parts=parts)
        if len(self.number(10 ** (MOST_DIGITS - 1), day)) > longest:
            return Text(
                "This is too long. With a count of six digits, a number may have {most} characters.", most=longest
            )
        return None

    def _dated(self, day: date) -> str:
        text = self.text
        for part, code in _DATE_PARTS.items():
            text = text.replace(part, day.strftime(code))
        return text
