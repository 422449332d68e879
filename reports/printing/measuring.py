"""How much room words will take, judged without laying them out: a report is rendered only once."""

import re
from math import ceil

MM_PER_POINT = 25.4 / 72
# Of the type's size, on average. English stands in smaller italics.
LETTER_WIDTH, ENGLISH_LETTER_WIDTH = 0.47, 0.38
PAGE_WIDTH, PAGE_HEIGHT = 186, 276  # mm, within the margins of frame.css

_ENGLISH, _TAG = re.compile(r"<i>(.*?)</i>", re.DOTALL), re.compile(r"<[^>]*>")


def width(html: str, size: float) -> float:
    """In mm, on one line, in type of `size` points."""
    english = sum(map(len, _ENGLISH.findall(html)))
    letters = len(_TAG.sub("", html)) - english
    return (letters * LETTER_WIDTH + english * ENGLISH_LETTER_WIDTH) * size * MM_PER_POINT


def lines(html: str, column: float, size: float) -> int:
    return max(1, ceil(width(html, size) / column))


def height(html: str, column: float, size: float, leading: float = 1.16) -> float:
    """In mm."""
    return lines(html, column, size) * size * leading * MM_PER_POINT
