"""Names in the order that people give them: HK1, HK2, HK10, and D, Đ, E. It is the same on every database."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

from django.db import models

LONGEST_KEY = 255

_ALPHABET = "aăâbcdđeêfghijklmnoôơpqrstuưvwxyz"
_TONES = dict.fromkeys(map(ord, "\u0300\u0301\u0303\u0309\u0323"))
_PIECE = re.compile(r"(?P<number>[0-9]+)|(?P<letter>[^\W\d_])|(?<=[^\W\d_])[\W_]+(?=[^\W\d_])")


@lru_cache(maxsize=1000)
def natural_key(name: str) -> str:
    """Case, tones and the marks around a number do not count. The key is all digits, so no collation can reorder it.

    >>> sorted(["HK10", "hk-2", "HĐ1", "HK1a", "HK 01", "HD3"], key=natural_key)
    ['HD3', 'HĐ1', 'HK 01', 'HK1a', 'hk-2', 'HK10']
    """
    toneless = unicodedata.normalize("NFC", unicodedata.normalize("NFKD", name.casefold()).translate(_TONES))
    return "".join(map(_code, _PIECE.finditer(toneless)))[:LONGEST_KEY]


def _code(piece: re.Match[str]) -> str:
    if piece["number"]:
        digits = piece["number"].lstrip("0")[:99]
        return f"1{len(digits):02}{digits}"
    if not (letter := piece["letter"]):
        return "0"  # the end of a word
    for spelling in (letter, unicodedata.normalize("NFD", letter)[0]):
        if spelling in _ALPHABET:
            return str(20 + _ALPHABET.index(spelling))
    return f"9{ord(letter):07}"


class SortKey(models.CharField):
    """Holds the `natural_key` of the field `of`, for `order_by`. It is filled whenever the row is saved."""

    def __init__(self, of: str) -> None:
        self.of = of
        super().__init__(max_length=LONGEST_KEY, default="", blank=True, editable=False)

    def deconstruct(self) -> Any:
        name, path, _args, _options = super().deconstruct()
        return name, path, [self.of], {}

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        key = natural_key(getattr(model_instance, self.of))
        setattr(model_instance, self.attname, key)
        return key

    def value_from_object(self, obj: models.Model) -> Any:
        return ""  # it only repeats the name, so the history has nothing to say of it
