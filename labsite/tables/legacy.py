"""Vietnamese from before Unicode, where the font drew Latin-1 characters as Vietnamese letters.

Such text cannot be told from correct text cell by cell: read as TCVN3, "Sét pha" becomes "Sột pha".
So only the font or the user may ask for a conversion.
"""

import re
from collections.abc import Iterable
from itertools import groupby

from labsite.text import Text

LEGACY_FONTS = ("tcvn3", "vni", "none")

_ONLY_IN_UNICODE = re.compile("[ĂăĐđĨĩŨũƠơƯư\u0300-\u0323\u1ea0-\u1ef9]")
_FIGURES = re.compile(r"[\d\s.,m]*\d[\sm]*÷[\d\s.,m]+")
_TELLTALES = {
    "tcvn3": re.compile("[A-Za-z][¨©ª«¬µ¶¸¹»¾][a-z]|®[a-z¸µ¹Êá]|[a-z]É[a-z]"),
    "vni": re.compile("[aeouôö][øûïä]|[aeo][âáàå]|[aeo]ù"),
}
# Letters that viparse's table lacks.
_MORE_VNI = {"aú": "ẳ", "AÚ": "Ẳ", "î": "ỵ", "Î": "Ỵ"}


def encoding_of(font: str) -> str:
    """
    >>> encoding_of(".VnTime"), encoding_of("VNI-Times"), encoding_of("Arial")
    ('tcvn3', 'vni', '')
    """
    name = font.strip("'\" ").lower()
    return "tcvn3" if name.startswith(".vn") else "vni" if name.startswith("vni") else ""


def likely_encoding(texts: Iterable[str]) -> str:
    """What a whole file looks like, to suggest to the user; "" if like neither."""
    whole = "\n".join(text for text in texts if not text.isascii() and not _ONLY_IN_UNICODE.search(text))
    signs = {encoding: len(pattern.findall(whole)) for encoding, pattern in _TELLTALES.items()}
    likeliest = max(signs, key=signs.__getitem__)
    return likeliest if signs[likeliest] >= 2 else ""


class Converter:
    """Converts the text of one file. `chosen` is one of LEGACY_FONTS, or "" to go by each cell's font."""

    def __init__(self, chosen: str) -> None:
        self.chosen = chosen
        self.used: set[str] = set()

    def __call__(self, runs: Iterable[tuple[str, str]]) -> str:
        """Join a cell's runs of (text, font)."""
        # A VNI letter is two characters, and a change of style may fall between them.
        by_font = groupby(runs, key=lambda run: run[1])
        return "".join(self._convert("".join(text for text, _ in same), font) for font, same in by_font)

    def notes(self) -> list[Text]:
        return [Text("Text in {font} was converted to Unicode.", font=name.upper()) for name in sorted(self.used)]

    def _convert(self, text: str, font: str) -> str:
        encoding = encoding_of(font) or self.chosen
        if not encoding or self.chosen == "none" or text.isascii():
            return text
        if _ONLY_IN_UNICODE.search(text) or (len(text) < 40 and _FIGURES.fullmatch(text)):
            return text
        self.used.add(encoding)
        converted = _to_unicode(text, encoding)
        # TCVN3 has no accented capitals: fonts such as .VnTimeH draw every letter as one.
        return converted.upper() if encoding == "tcvn3" and font.rstrip("'\" ").endswith("H") else converted


def _to_unicode(text: str, encoding: str) -> str:
    from viparse.normalize import tables, tcvn3, vni  # slow to load, and seldom needed

    if encoding == "tcvn3":
        return tables.convert(text.replace("μ", "µ"), tcvn3.TCVN3)
    for old, new in _MORE_VNI.items():
        text = text.replace(old, new)
    # After a capital, people type the mark in either case.
    text = re.sub("(?<=[AEOUYÔÖ])[øùûõïâáàåãäêéèëü]", lambda mark: mark[0].upper(), text)
    return tables.convert(text, vni.VNI)
