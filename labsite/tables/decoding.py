"""Bytes to text, going by what the bytes themselves show."""

import codecs
import re

from labsite.tables.grid import Unreadable
from labsite.text import Text

# UTF-32 first, since its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_VIETNAMESE_IN_UTF8 = re.compile(rb"\xe1[\xba\xbb][\x80-\xbf]|\xc4[\x83\x90\x91]|\xc6[\xa1\xb0]")
_TONE_ON_NO_VOWEL = re.compile("(?<![aăâeêioôơuưy])[\u0300\u0301\u0303\u0309\u0323]", re.IGNORECASE)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")


def decode(content: bytes, encoding: str = "", code_page: str = "cp1258") -> tuple[str, list[Text]]:
    """The text, and what was assumed. `encoding` is the user's word; `code_page` is for what is not Unicode."""
    if known := _marked(content) or encoding or _unmarked_utf16(content):
        return _checked(_strictly(content, known)), []
    try:
        return _checked(content.decode("utf-8")), []
    except UnicodeDecodeError:
        if len(_VIETNAMESE_IN_UTF8.findall(content[:100_000])) > 2 and code_page == "cp1258":
            # Partly UTF-8: a code page would garble the good part, so name the bad line.
            _strictly(content, "utf-8")
    text = _checked(content.decode(code_page, "replace"))
    if _TONE_ON_NO_VOWEL.search(text):
        code_page = "cp1252"
        text = content.decode(code_page, "replace")
    return text, [Text("The file is not Unicode. It was read in the Windows code page {name}.", name=code_page)]


def _marked(content: bytes) -> str:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), "")


def _unmarked_utf16(content: bytes) -> str:
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > min(even, odd) * 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        message = Text(
            "Line {line} is not valid {encoding}. Save the file again as CSV UTF-8, or choose its encoding.",
            line=line,
            encoding=encoding.removesuffix("-sig").upper(),
        )
        raise Unreadable(message, line) from error
    except (LookupError, ValueError) as error:
        raise Unreadable(Text("“{name}” is not a known encoding.", name=encoding[:40])) from error


def _checked(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    start = text[:4000]
    if len(_CONTROLS.findall(start)) > len(start) / 50:
        raise not_a_table()
    return text


def not_a_table() -> Unreadable:
    return Unreadable(Text("This kind of file cannot be read. Save it as .xlsx, .xls, .ods or CSV."))
