"""Writing .xlsx: a number shows its printed digits, and text is never taken for a formula."""

import re
import textwrap
from decimal import Decimal
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from labsite.text import Text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMULA_SIGNS = ("=", "+", "-", "@")
A4, A3 = 9, 8
LONGEST_SHEET_NAME = 31
LINE_HEIGHT = 13.5  # points

Content = Decimal | Text | str | None
Style = dict[str, Any]

TITLE: Style = {"bold": True, "font_size": 13}
WRAPPED: Style = {"text_wrap": True, "valign": "top"}
BOXED: Style = {"border": 1, "border_color": "#9AA3AD", "valign": "vcenter"}
HEADING: Style = BOXED | {"bold": True, "align": "center", "text_wrap": True, "bg_color": "#E9EEF3"}


def number_format(number: Decimal, signs: str = "") -> str:
    """
    >>> number_format(Decimal("2.70")), number_format(Decimal("25"), "*")
    ('0.00', '0"*"')
    >>> from labsite.numbers import Scientific
    >>> number_format(Scientific(2).shown(1.66e-6))
    '0.0E+00'
    """
    digits, _, power = f"{number:f}".partition(" × ")
    places = len(digits.partition(".")[2])
    return f"0.{'0' * places}".rstrip(".") + ("E+00" if power else "") + (f'"{signs}"' if signs else "")


def lines_needed(content: Content, letters: float) -> int:
    """
    >>> lines_needed("Đất sét, dẻo mềm\\nC1", 10), lines_needed(None, 10)
    (3, 1)
    """
    return sum(len(textwrap.wrap(line, int(letters))) or 1 for line in str(content or "").split("\n"))


class Book:
    def __init__(self) -> None:
        self._file = BytesIO()
        font = {"font_name": "Arial", "font_size": 10}
        self._workbook = Workbook(self._file, {"in_memory": True, "default_format_properties": font})
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def add_page(self, title: Text | str) -> "Page":
        name = " ".join(re.sub(r"[\[\]:*?/\\']", " ", str(title)).split())[:LONGEST_SHEET_NAME]
        if self._workbook.get_worksheet_by_name(name):
            name = f"{name[: LONGEST_SHEET_NAME - 5]} ({len(self._workbook.worksheets()) + 1})"
        return Page(self, self._workbook.add_worksheet(name))

    def format(self, style: Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format(style)
        return self._formats[key]

    def finish(self) -> bytes:
        self._workbook.close()
        return self._file.getvalue()


class Page:
    """A worksheet. Rows and columns count from 0."""

    def __init__(self, book: Book, sheet: Any) -> None:
        self.book = book
        self.sheet = sheet
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def put(
        self, row: int, column: int, content: Content, style: Style, *, across: int = 1, down: int = 1, signs: str = ""
    ) -> None:
        """`signs` follow the content. Beside a number they are part of its format, so it still adds up."""
        if isinstance(content, Decimal) and "°" in f"{content:f}":  # Excel has no format for degrees and minutes
            content, style = f"{content:f}", {"align": "right"} | style
        text = "" if content is None else f"{content}{signs}"
        if isinstance(content, Decimal):
            style = style | {"num_format": number_format(content, signs)}
        elif text.startswith(FORMULA_SIGNS):
            style = style | {"quote_prefix": True}  # so that it is still text after an edit
        look = self.book.format(style)
        if across > 1 or down > 1:
            self.sheet.merge_range(row, column, row + down - 1, column + across - 1, "", look)
        if isinstance(content, Decimal):
            self.sheet.write_number(row, column, float(content), look)
        elif text:
            # XlsxWriter would copy <r>…</r> into the file as markup.
            self.sheet.write_string(row, column, f"{text} " if text.endswith("</r>") else text, look)
        else:
            self.sheet.write_blank(row, column, None, look)

    def set_lines(self, row: int, lines: int) -> None:
        """Excel does not fit a row to its merged cells, and LibreOffice fits none on opening."""
        self.sheet.set_row(row, min(LINE_HEIGHT * lines + 2, 409))

    def set_up_printing(self, *, landscape: bool, paper: int = A4, header: Text | str = "", across: int = 1) -> None:
        """`across` pages wide, or with 0 as many as it takes."""
        sheet = self.sheet
        sheet.set_paper(paper)
        if landscape:
            sheet.set_landscape()
        if across:
            sheet.fit_to_pages(across, 0)
        sheet.set_margins(left=0.5, right=0.4, top=0.7, bottom=0.6)
        if header:
            sheet.set_header(f"&R{str(header).replace('&', '&&')}")
        sheet.set_footer("&R&P / &N")
        sheet.hide_gridlines(2)
