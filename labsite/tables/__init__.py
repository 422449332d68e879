"""Reads a user's spreadsheet or text file into sheets of cells. Its kind is told by its content, never by its name."""

import re
from collections.abc import Callable

from labsite.tables import delimited, ods, package, xls, xlsx
from labsite.tables.decoding import decode, not_a_table
from labsite.tables.grid import (
    LARGEST_MB,
    MOST_ROWS,
    Book,
    Fault,
    Sheet,
    Unreadable,
    Value,
    as_text,
    check_size,
    column_letters,
    column_number,
)
from labsite.tables.legacy import LEGACY_FONTS, Converter
from labsite.text import Text

__all__ = [
    "LARGEST_MB",
    "LEGACY_FONTS",
    "MOST_ROWS",
    "Book",
    "Fault",
    "Sheet",
    "Unreadable",
    "Value",
    "as_text",
    "column_letters",
    "column_number",
    "read_book",
]

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"Rar!", b"\x1f\x8b", b"7z\xbc\xaf", b"{\\rtf")
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|<meta|MIME-Version)", re.IGNORECASE)


def read_book(
    content: bytes,
    *,
    encoding: str = "",
    legacy_font: str = "",
    is_heading: Callable[[str], bool] = lambda text: False,
    every_sheet: bool = True,
) -> Book:
    """Raises Unreadable, and nothing else, for a file that is damaged, of another kind or past a limit.

    `is_heading` knows the caller's column names; it settles which separator a text file has. Unless `every_sheet`
    is needed, one that is past a limit is left empty, with its `refusal`.

    >>> read_book("Hố khoan;Độ sâu\\nHK1;1,8".encode("utf-16")).sheets[0].rows
    {1: {1: 'Hố khoan', 2: 'Độ sâu'}, 2: {1: 'HK1', 2: '1,8'}}
    """
    check_size(content)
    convert = Converter(legacy_font)
    if content.startswith(_OTHER_KINDS):
        raise not_a_table()
    if content.startswith((_ZIP, _COMPOUND_FILE)):
        book = _workbook(content, convert)
    else:
        # The old fonts' tables start from the Western code page.
        text, notes = decode(content, encoding, "cp1252" if legacy_font in ("tcvn3", "vni") else "cp1258")
        if _MARKUP.match(text):
            raise Unreadable(Text("This is a web page or XML, whatever its name. Open it in Excel and save as .xlsx."))
        book = delimited.read(text, convert, is_heading)
        book.notes += notes
    book.notes += convert.notes()
    for sheet in book.sheets:
        sheet.rows = {row: cells for row, cells in sorted(sheet.rows.items()) if cells}
    anything = any(sheet.rows for sheet in book.sheets)
    if every_sheet or not anything:
        book.raise_refusal()
    if not anything:
        raise Unreadable(Text("The file is empty."))
    return book


def _workbook(content: bytes, convert: Converter) -> Book:
    try:
        if content.startswith(_COMPOUND_FILE):
            return xls.read(content, convert)
        with package.unpack(content) as parts:
            if xlsx.workbook_in(parts):
                return xlsx.read(parts, convert)
            if ods.CONTENT in parts.NameToInfo:
                return ods.read(parts, convert)
        raise not_a_table()
    except Unreadable:
        raise
    except Exception as error:  # damage shows as almost any error of zipfile, zlib, expat, struct or xlrd
        message = Text(
            "The workbook cannot be opened: it is damaged, has a password, or is not a spreadsheet. "
            "Open it in Excel and save it again as .xlsx, without a password."
        )
        raise Unreadable(message) from error
