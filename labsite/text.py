"""Words that are put into the reader's language when shown, for code that knows nothing of Django."""

import gettext
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from typing import Any

from django.apps import apps
from django.utils import translation

from . import translations

LANGUAGES = ("vi", "en")
_language_without_django: ContextVar[str] = ContextVar("language", default=LANGUAGES[0])


class Text:
    """An English message with `{named}` values. Numbers among them take the reader's decimal mark."""

    def __init__(self, english: str, /, **values: Any) -> None:
        self.english = english
        self.values = values

    def __str__(self) -> str:
        values = {name: _shown(value) for name, value in self.values.items()}
        return _translated(self.english).format(**values)

    def __repr__(self) -> str:
        return f"Text({self.english!r})"

    def in_language(self, language: str) -> str:
        with speaking(language):
            return str(self)

    def in_every_language(self) -> dict[str, str]:
        """The form to store: it still reads well after a later version rewords the message."""
        return {language: self.in_language(language) for language in LANGUAGES}


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Django's `translation.override`, which also works in a script that never set Django up."""
    if language not in LANGUAGES:
        raise ValueError(f"The language must be one of {LANGUAGES}, not {language!r}.")
    if apps.ready:
        with translation.override(language):
            yield
        return
    before = _language_without_django.set(language)
    try:
        yield
    finally:
        _language_without_django.reset(before)


def _translated(english: str) -> str:
    return translation.gettext(english) if apps.ready else _catalogue(current_language()).gettext(english)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    translations.compile_if_stale()
    return gettext.translation("django", translations.LOCALES, [language], fallback=True)


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(_shown(item) for item in value)
    if isinstance(value, float):
        value = Decimal(f"{value:.8g}")
    return local_number(f"{value:f}") if isinstance(value, Decimal) else str(value)


def current_language() -> str:
    if not apps.ready:
        return _language_without_django.get()
    return "en" if (translation.get_language() or "").startswith("en") else "vi"


def local_number(printed: str) -> str:
    """Give a number printed with a point the reader's decimal mark."""
    return printed.replace(".", ",") if current_language() == "vi" else printed


def composed(text: str) -> str:
    """One spelling for what looks the same: Vietnamese keyboards type tone marks either joined or apart."""
    return unicodedata.normalize("NFC", text).strip()


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(name.casefold().split())


def code_key(name: str) -> str:
    """Stricter than `name_key`, for what must not be entered twice: a space that is left out does not count either."""
    return "".join(composed(name).casefold().split())


def folded(text: str) -> str:
    """Lower case without accents, to match text however it was typed.

    >>> folded("Hố  khoan Đ1")
    'ho khoan d1'
    """
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold().replace("đ", "d"))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())
