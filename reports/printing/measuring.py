"""How much room words will take, judged without laying them out: a report is rendered only once."""

from math import ceil

from django.utils.html import strip_tags

MM_PER_POINT = 25.4 / 72
LETTER_WIDTH = 0.46  # of the type's size, on average, with a little over for ragged line ends
PAGE_WIDTH, PAGE_HEIGHT = 186, 276  # mm, within the margins of frame.css


def lines(html: str, width: float, size: float) -> int:
    """In a column of `width` mm, set in type of `size` points."""
    return max(1, ceil(len(strip_tags(html)) * size * LETTER_WIDTH * MM_PER_POINT / width))


def height(html: str, width: float, size: float, leading: float = 1.16) -> float:
    """In mm."""
    return lines(html, width, size) * size * leading * MM_PER_POINT
