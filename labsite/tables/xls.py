"""Workbooks of Excel 2003 and before, which is where most TCVN3 and VNI text lives."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from labsite.tables import formats
from labsite.tables.grid import Book, Fault, Sheet, Value, check_position
from labsite.tables.legacy import Converter


def read(content: bytes, convert: Converter) -> Book:
    book = Book()
    with xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),  # else its warnings go to standard output
    ) as workbook:
        for index in range(workbook.nsheets):
            source = workbook.sheet_by_index(index)
            sheet = book.add_sheet(source.name, bool(source.visibility))
            with sheet.refused_alone():
                _read_sheet(book, sheet, source, convert)
            workbook.unload_sheet(index)
    return book


def _read_sheet(book: Book, sheet: Sheet, source: Any, convert: Converter) -> None:
    # From the end, to refuse a long sheet at once.
    if last := next((row for row in reversed(range(source.nrows)) if any(source.row_values(row))), 0):
        check_position(last + 1, 1)
    for row in range(source.nrows):
        for column, stored in enumerate(source.row_values(row)):
            if stored != "":
                book.put(sheet, row + 1, column + 1, _value(source, row, column, convert))
    sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
    for top, bottom, left, right in source.merged_cells:
        book.merge(sheet, top + 1, left + 1, bottom, right)


def _value(source: Any, row: int, column: int, convert: Converter) -> Value:
    workbook, cell = source.book, source.cell(row, column)
    style = workbook.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_TEXT:
        changes = source.rich_text_runlist_map.get((row, column), [])
        edges = [(0, style.font_index), *changes, (len(cell.value), 0)]
        return convert((cell.value[start:end], _font(workbook, font)) for (start, font), (end, _) in pairwise(edges))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Fault(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    known = workbook.format_map.get(style.format_key)
    pattern = (known and known.format_str) or ("d/m/y" if cell.ctype == xlrd.XL_CELL_DATE else "")
    return formats.shown(cell.value, pattern, bool(workbook.datemode))


def _font(workbook: Any, index: int) -> str:
    return workbook.font_list[index].name if index < len(workbook.font_list) else ""
