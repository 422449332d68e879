"""Excel workbooks.

Read here because the ready readers either lay a sheet out in full, so that one stray cell can take gigabytes,
or leave out fonts, merges and failed formulas, on which the meaning of a cell depends.
"""

import posixpath
import re
from datetime import datetime, time
from functools import lru_cache
from itertools import islice
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from labsite.tables import formats
from labsite.tables.grid import MOST_CELLS, Book, Fault, Sheet, Value, check_position, column_number
from labsite.tables.legacy import Converter
from labsite.tables.package import attributes, elements

WORKBOOK = "xl/workbook.xml"

Runs = list[tuple[str, str]]

# The formats that have a number in place of a pattern (ECMA-376 part 1, 18.8.30), as far as they matter here.
_BUILT_IN = {
    **dict.fromkeys((2, 4, 39, 40, 43), "0.00"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "d/m/y"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47), "h:mm"),
}
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_FAR_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]{5,9})"[^<>/]*><(?:v>[^<]|is>)')
_column_number = lru_cache(maxsize=1024)(column_number)


def workbook_in(package: ZipFile) -> str | None:
    """The name of the main part, if this is a workbook."""
    linked = [link.part for link in _links(package, "") if link.kind == "officeDocument"]
    part = next(iter(linked), WORKBOOK if WORKBOOK in package.NameToInfo else None)
    return part if part and any(link.kind == "worksheet" for link in _links(package, part)) else None


def read(package: ZipFile, convert: Converter) -> Book:
    workbook = workbook_in(package) or WORKBOOK
    links = _links(package, workbook)
    worksheets = {link.id: link.part for link in links if link.kind == "worksheet"}
    sheets, from_1904, book = {}, False, Book()
    for element in elements(package, workbook, {"workbookPr", "sheet"}):
        given = attributes(element)
        if element.tag == "workbookPr":
            from_1904 |= given.get("date1904") in ("1", "true")
        elif part := worksheets.pop(given["id"], ""):
            sheets[part] = sheet = book.add_sheet(given["name"], given.get("state", "visible") != "visible")
            with sheet.refused_alone():
                _refuse_far_cells(package, part)
    if wanted := {part: sheet for part, sheet in sheets.items() if not sheet.refusal}:
        parts = {link.kind: link.part for link in links if link.part in package.NameToInfo}
        reader = _Reader(package, convert, parts, book, from_1904)
        for part, sheet in wanted.items():
            with sheet.refused_alone():
                reader.read_sheet(part, sheet)
    return book


class _Link(NamedTuple):
    id: str
    kind: str
    part: str


def _links(package: ZipFile, source: str) -> list[_Link]:
    """What a part refers to, or with no `source` the package. Names may differ in case, strokes and escapes."""

    def plain(name: str) -> str:
        return unquote(name).replace("\\", "/").lower()

    stored = {plain(name).lstrip("/"): name for name in package.NameToInfo}
    folder, name = posixpath.split(plain(source).lstrip("/"))
    listed = stored.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    links = []
    for given in map(attributes, elements(package, listed, {"Relationship"}) if listed else ()):
        target = posixpath.normpath(posixpath.join("/", folder, plain(given["Target"]))).lstrip("/")
        links.append(_Link(given["Id"], given["Type"].rpartition("/")[2], stored.get(target, target)))
    return links


def _refuse_far_cells(package: ZipFile, part: str) -> None:
    """A quick look at the bytes, to refuse a long sheet without parsing all the rows that are allowed."""
    with package.open(part) as stream:
        while chunk := stream.read(2**20):
            for letters, row in _FAR_CELL.findall(chunk):
                check_position(int(row), _column_number(letters.decode()))


class _Reader:
    def __init__(
        self, package: ZipFile, convert: Converter, parts: dict[str, str], book: Book, from_1904: bool
    ) -> None:
        self.package = package
        self.convert = convert
        self.book = book
        self.from_1904 = from_1904
        self.styles = _styles(package, parts["styles"]) if "styles" in parts else {}
        shared = elements(package, parts["sharedStrings"], {"si"}) if "sharedStrings" in parts else ()
        self.strings = [_runs(string) for string in islice(shared, MOST_CELLS)]

    def read_sheet(self, part: str, sheet: Sheet) -> None:
        row = 0
        for element in elements(self.package, part, {"row", "mergeCell"}):
            if element.tag == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                self.book.merge(sheet, *_position(first), *_position(last or first))
                continue
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                column = _position(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                if len(cell):
                    self.book.put(sheet, row, column, self._value(cell))
            if element.get("hidden") in ("1", "true") and row in sheet.rows:
                sheet.hidden_rows.add(row)

    def _value(self, cell: Element) -> Value:
        font, pattern = self.styles.get(cell.get("s", "0"), ("", ""))
        kind, stored = cell.get("t", "n"), cell.findtext("v") or ""
        if (inline := cell.find("is")) is not None:
            return self._text(_runs(inline), font)
        if not stored:
            formula = cell.findtext("f")
            return "" if formula is None or kind == "str" else Fault(f"={formula}")
        match kind:
            case "s":
                return self._text(self.strings[int(stored)], font)
            case "n":
                return formats.shown(float(stored), pattern, self.from_1904)
            case "e":
                return Fault(stored)
            case "b":
                return "TRUE" if stored == "1" else "FALSE"
            case "d" if "-" in stored:
                return formats.without_midnight(datetime.fromisoformat(stored).replace(tzinfo=None))
            case "d":
                return time.fromisoformat(stored)
        return self._text([(stored, "")], font)

    def _text(self, runs: Runs, cell_font: str) -> str:
        return self.convert((text, font or cell_font) for text, font in runs)


def _position(reference: str) -> tuple[int, int]:
    if not (found := _REFERENCE.fullmatch(reference)):
        raise ValueError(reference)
    return int(found[2]), _column_number(found[1])


def _runs(string: Element) -> Runs:
    return [
        (_ESCAPED.sub(lambda code: chr(int(code[1], 16)), run.findtext("t") or ""), _named(run, "rPr/rFont"))
        for run in (string, *string.findall("r"))
    ]


def _named(element: Element, path: str) -> str:
    found = element.find(path)
    return "" if found is None else found.get("val", "")


def _styles(package: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The font and number format of each cell style."""
    lists = {element.tag: element for element in elements(package, part, {"numFmts", "fonts", "cellXfs"})}
    patterns = _BUILT_IN | {int(own.attrib["numFmtId"]): own.get("formatCode", "") for own in lists.get("numFmts", ())}
    fonts = dict(enumerate(_named(font, "name") for font in lists.get("fonts", ())))
    return {
        str(index): (fonts.get(int(style.get("fontId", 0)), ""), patterns.get(int(style.get("numFmtId", 0)), ""))
        for index, style in enumerate(lists.get("cellXfs", ()))
    }
