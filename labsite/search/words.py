"""Names and queries are reduced to the same plain words."""

import re
from collections.abc import Iterable
from functools import lru_cache

from labsite.models import SearchTerm
from labsite.text import folded

_WORD = re.compile(r"[a-z0-9]+")
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")


def words_of(text: str) -> list[str]:
    """
    >>> words_of("Hố khoan HK01, M26-00042")
    ['ho', 'khoan', 'hk1', 'm26', '42']
    """
    return [_plain(word) for word in _WORD.findall(folded(text))]


def run_together(text: str) -> str:
    """
    >>> run_together("HK-01")
    'hk1'
    """
    return _plain("".join(_WORD.findall(folded(text))))


def terms_of(texts: Iterable[str]) -> set[str]:
    return {term for text in texts for part in text.split() for term in _terms_of_part(part)}


@lru_cache(maxsize=1000)  # the rows of one list repeat their project's and their borehole's names
def _terms_of_part(part: str) -> frozenset[str]:
    return frozenset(filter(None, (*words_of(part), run_together(part))))


def _plain(word: str) -> str:
    return _LEADING_ZEROS.sub("", word)[: SearchTerm.LONGEST]
