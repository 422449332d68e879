"""What a calculation finds wrong with a test, and the form in which a record stores that."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from labsite.text import Text

Level = Literal["fail", "warning", "note"]


@dataclass(frozen=True)
class Check:
    """`message` is the finding and its limit, fit for a client. `advice` is for the bench, and is never printed."""

    code: str
    level: Level
    clause: str
    message: Text
    advice: Text | None = None

    @property
    def in_full(self) -> Text:
        """For staff."""
        return Text("{message} {advice}", message=self.message, advice=self.advice) if self.advice else self.message

    def as_json(self) -> dict[str, Any]:
        """In the current language."""
        return self._named() | {name: str(words) for name, words in self._words().items()}

    def stored(self) -> dict[str, Any]:
        return self._named() | {name: words.in_every_language() for name, words in self._words().items()}

    def _named(self) -> dict[str, Any]:
        return {"code": self.code, "level": self.level, "clause": self.clause}

    def _words(self) -> dict[str, Text]:
        return {"message": self.in_full} | ({"finding": self.message} if self.advice else {})


def finding_of(stored: Mapping[str, Any], recalculated: Iterable[Check] = ()) -> dict[str, str]:
    """
    What a report prints of a stored check, by language. Release 1.0 stored the advice within the message: it is cut
    off where the same check, `recalculated`, shows where the finding ends.
    """
    if "finding" in stored:
        return dict(stored["finding"])
    message: dict[str, str] = stored["message"]
    findings = (check.message.in_every_language() for check in recalculated if check.code == stored["code"])
    return next((finding for finding in findings if message["en"].startswith(finding["en"])), message)
