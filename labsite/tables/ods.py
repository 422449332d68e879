"""OpenDocument spreadsheets. No ready reader gives their merges and fonts as a stream."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from labsite.tables import formats
from labsite.tables.grid import MOST_COLUMNS, Book, Fault, Sheet, Value, check_position
from labsite.tables.legacy import Converter
from labsite.tables.package import attributes, elements

CONTENT = "content.xml"

_CODE = re.compile(r"0[0-9]+|[A-Za-z][-A-Za-z. ]*[0-9]+")
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:[0-9]+")


def read(package: ZipFile, convert: Converter) -> Book:
    reader = _Reader(convert)
    if "styles.xml" in package.NameToInfo:
        for style in elements(package, "styles.xml", {"style", "default-style"}):
            reader.learn_style(style)
    for element in elements(package, CONTENT, {"style", "table-column", "table-row"}, frozenset({"table"})):
        match element.tag:
            case "style":
                reader.learn_style(element)
            case "table":
                reader.start_sheet(element)
            case "table-column":
                reader.learn_column(element)
            case "table-row":
                sheet = reader.book.sheets[-1]
                if not sheet.refusal:
                    with sheet.refused_alone():
                        reader.read_row(element)
    for sheet, corners in reader.merges:
        reader.book.merge(sheet, *corners)
    return reader.book


class _Reader:
    def __init__(self, convert: Converter) -> None:
        self.convert = convert
        self.book = Book()
        self.fonts: dict[str, str] = {}
        self.hiding_styles: set[str] = set()
        self.column_styles: list[str] = []
        self.merges: list[tuple[Sheet, tuple[int, int, int, int]]] = []
        self.row = 1

    def learn_style(self, style: Element) -> None:
        given = attributes(style)
        properties = {name: value for child in style for name, value in attributes(child).items()}
        font = properties.get("font-name") or properties.get("font-family", "")
        if style.tag == "style" or given.get("family") == "table-cell":
            inherited = self.fonts.get(given.get("parent-style-name", ""), "") if given.get("family") != "text" else ""
            self.fonts[given.get("name", "")] = font or inherited
        if properties.get("display") == "false":
            self.hiding_styles.add(given.get("name", ""))

    def start_sheet(self, table: Element) -> None:
        given = attributes(table)
        self.book.add_sheet(given.get("name", ""), given.get("style-name") in self.hiding_styles)
        self.row, self.column_styles = 1, []

    def learn_column(self, column: Element) -> None:
        given = attributes(column)
        count = min(int(given.get("number-columns-repeated", 1)), MOST_COLUMNS - len(self.column_styles))
        self.column_styles += [given.get("default-cell-style-name", "Default")] * count

    def read_row(self, element: Element) -> None:
        sheet, of_row = self.book.sheets[-1], attributes(element)
        rows = range(self.row, self.row + int(of_row.get("number-rows-repeated", 1)))
        column = 1
        for cell in element:
            given = attributes(cell)
            columns = range(column, column + int(given.get("number-columns-repeated", 1)))
            style = given.get("style-name") or "".join(self.column_styles[column - 1 : column])
            value = self._value(cell, given, self.fonts.get(style, "")) if cell.tag == "table-cell" else ""
            if value != "":
                check_position(rows[-1], columns[-1])
                self._put(sheet, rows, columns, value, given)
                if of_row.get("visibility", "visible") != "visible":
                    sheet.hidden_rows.update(rows)
            column = columns.stop
        self.row = rows.stop

    def _put(self, sheet: Sheet, rows: range, columns: range, value: Value, given: dict[str, str]) -> None:
        for row in rows:
            for column in columns:
                self.book.put(sheet, row, column, value)
        down, across = int(given.get("number-rows-spanned", 1)), int(given.get("number-columns-spanned", 1))
        if down * across > 1:
            self.merges.append((sheet, (rows[0], columns[0], rows[0] + down - 1, columns[0] + across - 1)))

    def _value(self, cell: Element, given: dict[str, str], font: str) -> Value:
        shown = "\n".join(self.convert(self._runs(paragraph, font)) for paragraph in cell.findall("p")).strip()
        if "formula" in given and (_ERROR.fullmatch(shown) or not (len(cell) or "value-type" in given)):
            return Fault(shown or given["formula"])
        match given.get("value-type"):
            case "float" | "currency" if not _CODE.fullmatch(shown):
                places = re.fullmatch("-?[0-9]+[.,]([0-9]{1,2})", shown)
                return formats.shown(float(given["value"]), "0." + "0" * len(places[1]) if places else "")
            case "percentage":
                return formats.shown(float(given["value"]), "0%")
            case "date":
                return formats.without_midnight(datetime.fromisoformat(given["date-value"]).replace(tzinfo=None))
            case "time" if parts := _DURATION.fullmatch(given["time-value"]):
                hours, minutes, seconds = map(float, parts.groups())
                return formats.shown((hours * 3600 + minutes * 60 + seconds) / 86_400, "h:mm")
        return shown or given.get("string-value", "")

    def _runs(self, element: Element, font: str) -> Iterator[tuple[str, str]]:
        if element.tag == "span":
            font = self.fonts.get(attributes(element).get("style-name", "")) or font
        yield {"s": " ", "tab": " ", "line-break": "\n"}.get(element.tag, element.text or ""), font
        for child in element:
            yield from self._runs(child, font)
            yield child.tail or "", font
