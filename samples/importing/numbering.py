"""The row of 1, 2, 3 that forms put under their headings. Taken for a sample, it would pass every other check."""

import re
from itertools import pairwise

from labsite.tables import Sheet, Value, as_text
from labsite.text import folded

ROWS_COMPARED = 5

# (1), -1 (as Excel stores a typed "(1)"), 4a, 7=5/6, and the letters that some forms begin with.
_MARK = re.compile(r"[-(\[]? ?(?:(\d{1,3})(?:[.,]0+|[a-d'.])?|([A-Ha-h]))[)\]]?(?: ?=.*)?")
_LABEL = re.compile(r"(so |thu tu )?cot( so)?|col(umn)?\.?( no\.?)?|s?tt|no\.?")
_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]


def is_numbering(sheet: Sheet, row: int) -> bool:
    """Directly under headings, where a plain 1, 2, 3, 4 needs nothing more to tell it from a sample."""
    texts = [as_text(value) for _, value in sorted(sheet.rows[row].items())]
    if _counts_up(sheet, row) and (texts[0][0] in "-([I" or _unlike_its_neighbours(sheet, row)):
        return True
    # Borehole 1, sample 2 at 3 m is a sample, and so is a row 1 that a row 2 follows.
    plain = len(texts) > 3 and texts == [str(number) for number in range(1, len(texts) + 1)]
    return plain and sheet.text(row + 1, min(sheet.rows[row])) != "2"


def numbers_columns(sheet: Sheet, row: int) -> bool:
    """Anywhere in the table, as at the top of each printed page."""
    return _counts_up(sheet, row) and _unlike_its_neighbours(sheet, row)


def _counts_up(sheet: Sheet, row: int) -> bool:
    """Columns that were deleted or added since the form was made leave gaps and repeats."""
    texts = [as_text(value) for _, value in sorted(sheet.rows[row].items())]
    if len(texts) > 2 and texts[:10] == _ROMAN[: len(texts)]:
        return True
    marks = [_MARK.fullmatch(text) for text in texts[_LABEL.fullmatch(folded(texts[0][:20])) is not None :]]
    places = [int(mark[1]) if mark[1] else ord(mark[2].lower()) - ord("a") + 1 for mark in marks if mark]
    if len(places) > 4 and len(set(places)) == len(places):
        places.sort()  # columns that were moved took their numbers with them
    if len(places) < 3 or len(places) < 0.9 * len(marks) or places[0] > 3:
        return False
    steps = [after - place for place, after in pairwise(places)]
    odd = sum(not 1 <= step <= 3 for step in steps)
    return odd <= len(steps) // 4 and steps.count(1) * 2 >= len(steps)


def _unlike_its_neighbours(sheet: Sheet, row: int) -> bool:
    """Whether it has figures where the rows around it have names, words or decimals."""
    figures = [column for column, value in sheet.rows[row].items() if _MARK.fullmatch(as_text(value))]

    def full(rows: range) -> list[dict[int, Value]]:
        return [sheet.rows[other] for other in rows if len(sheet.rows.get(other, ())) > 2][:ROWS_COMPARED]

    others = full(range(row + 1, row + 1 + 3 * ROWS_COMPARED)) or full(range(row - 1, row - 3, -1))

    def mostly(column: int, pattern: str) -> bool:
        texts = [as_text(cells[column]) for cells in others if column in cells]
        return sum(bool(re.search(pattern, text)) and not _MARK.fullmatch(text) for text in texts) * 2 > len(texts)

    return any(mostly(column, r"[^\W\d]") for column in figures) or sum(mostly(column, ".") for column in figures) > 3
