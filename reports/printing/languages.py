"""Words for a printed page: Vietnamese whoever prints it, with English beside it if the project asks."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from labsite.text import Text

LONGEST_UNBROKEN = 22

Words = Text | Mapping[str, str] | Decimal | str | None
"""A mapping holds words that were stored in every language. A string is the user's own, and is never translated."""


@dataclass(frozen=True)
class Voice:
    """Returns safe HTML."""

    bilingual: bool

    def __call__(self, words: Words) -> SafeString:
        return self._joined(words, "{} <i>/ {}</i>")

    def stacked(self, words: Words) -> SafeString:
        return self._joined(words, "{}<br><i>{}</i>")

    def whole(self, words: Words) -> SafeString:
        """A name such as LK-KM12+345 is never broken at its dash."""
        short = isinstance(words, str) and len(words) <= LONGEST_UNBROKEN and "-" in words
        return format_html("<nobr>{}</nobr>", words) if short else self(words)

    def plain(self, words: Text | str) -> str:
        """Not HTML: for a bookmark, or for a template to escape."""
        if isinstance(words, str):
            return words
        said = words.in_every_language()
        return " / ".join(dict.fromkeys(said.values())) if self.bilingual else said["vi"]

    def _joined(self, words: Words, pattern: str) -> SafeString:
        if isinstance(words, Decimal):
            return SafeString(f"{words:f}".replace(".", ",").replace("-", "−"))
        if words is None or isinstance(words, str):
            return escape(words or "")
        both = words.in_every_language() if isinstance(words, Text) else words
        alike = both["vi"].replace(",", ".") == both["en"].replace(",", ".")
        return format_html(pattern, both["vi"], both["en"]) if self.bilingual and not alike else escape(both["vi"])
