"""CSV and other text, with whatever separator it has."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from labsite.tables.grid import MOST_ROWS, Book, Unreadable, check_position, tidy
from labsite.tables.legacy import Converter
from labsite.text import Text

ALIGNED = "  "  # columns lined up with spaces, where an empty cell leaves no trace
# The comma comes late because it is also the decimal mark.
SEPARATORS = ("\t", ";", "|", ",", ALIGNED, ":", "~", "^", "\x1f", "#", " ")
LONGEST_LINE = 100_000

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# How programs keep a spreadsheet from reading text as a number or a formula.
_GUARDED = re.compile(r"""="([^"]*)"|'([-+=@\d][^']*)""")
_WRAPPED = re.compile('"(?:[^"]|"")*"')
_LONG_LINE = re.compile(f"^.{{{LONGEST_LINE}}}", re.MULTILINE)


def read(text: str, convert: Converter, is_heading: Callable[[str], bool]) -> Book:
    text = re.sub("\r\r?\n|\r", "\n", text)
    _refuse_long_lines(text)
    text = _unwrapped(text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        start = text[:30_000]
        separator = max(SEPARATORS, key=lambda candidate: _fit(start, candidate, convert.chosen, is_heading))
    book = Book(separator=separator)
    sheet = book.add_sheet("")
    last_filled = len(text.rstrip(f"\n {separator}"))
    text = text[:last_filled] + text[last_filled:].partition("\n")[0]
    if text.count("\n") >= MOST_ROWS:  # counting is far quicker than reading
        check_position(sum(1 for _ in islice(_records(text, separator), MOST_ROWS + 1)), 1)
    for row, fields in enumerate(_records(text, separator), 1):
        for column, typed in enumerate(fields, 1):
            if typed:
                guarded = _GUARDED.fullmatch(typed)
                book.put(sheet, row, column, convert([((guarded[1] or guarded[2] or "") if guarded else typed, "")]))
        sheet.widths[row] = len(fields)
    return book


def _refuse_long_lines(text: str) -> None:
    if long := _LONG_LINE.search(text):
        line = text.count("\n", 0, long.start()) + 1
        message = Text("Line {line} is over the limit of {most} characters.", line=line, most=LONGEST_LINE)
        raise Unreadable(message, line)


def _unwrapped(text: str) -> str:
    """Excel, having opened a CSV file as one column, saves each whole line in quotation marks."""
    lines = [line for line in text[:30_000].split("\n")[:50] if line]
    if not lines or "," not in lines[0] or not all(_WRAPPED.fullmatch(line) for line in lines[:-1] or lines):
        return text
    return "\n".join(line[1:-1].replace('""', '"') if _WRAPPED.fullmatch(line) else line for line in text.split("\n"))


def _fit(start: str, separator: str, legacy_font: str, is_heading: Callable[[str], bool]) -> tuple[int, bool]:
    """How many headings this separator sets apart in one row, and whether it splits most lines at all."""
    if separator not in start:
        return 0, False
    try:
        rows = [fields for fields in islice(_split(start, separator), 100) if any(fields)]
    except csv.Error:
        return 0, False
    convert = Converter(legacy_font)
    counts = (sum(is_heading(tidy(convert([(typed, "")]))) for typed in fields[:60]) for fields in rows)
    headings = max(counts, default=0)
    splits_most = sum(len(fields) > 1 for fields in rows) * 2 > len(rows)
    # Single words of a sentence may pass for headings, so a space must split every line alike.
    if separator == " " and len({len(fields) for fields in rows[-5:]}) > 1:
        return 0, False
    if separator == " ":  # and even then any other separator that finds headings comes first
        headings = min(headings, 2)
    return headings if headings > 1 else 0, splits_most


def _split(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator == ALIGNED:
        return (re.split(" {2,}", line.strip()) for line in io.StringIO(text))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A stray quotation mark is forgiven, unless it would swallow the rows after it."""
    row = 0
    try:
        for fields in _split(text, separator, strict=True):
            row += 1
            yield fields
        return
    except csv.Error:
        pass
    try:
        for fields in islice(_split(text + "\n", separator), row, None):
            if any(typed.endswith("\n") or separator in typed.partition("\n")[2] for typed in fields):
                break
            row += 1
            yield fields
        else:
            return
    except csv.Error:
        pass
    raise Unreadable(Text("A quotation mark in row {row} is never closed.", row=row + 1), row + 1)
