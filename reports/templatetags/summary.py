"""The summary table's cells. A template would take seconds over the thousands on one page."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from labsite.text import Text
from reports.printing.languages import Voice
from reports.summary.print_columns import at_a_stop, run_of
from reports.summary.table import Cell, Row

register = template.Library()

LAST_IDENTITY = 3


@register.filter
def beside_english(words: Text | str, bilingual: bool) -> SafeString:
    return Voice(bilingual)(words)


@register.filter
def over_english(words: Text | str, bilingual: bool) -> SafeString:
    return Voice(bilingual).stacked(words)


@register.filter
def printed_cells(row: Row, bilingual: bool) -> SafeString:
    return _printed(row, row.cells, bilingual)


@register.filter
def ruled_cells(row: Row, bilingual: bool) -> SafeString:
    starts = accumulate((cell.span for cell in row.cells), initial=0)
    stops = [(cell, at_a_stop(cell, column), column) for cell, column in zip(row.cells, starts, strict=False)]
    drawn = []
    for (plain, _run), group in groupby(stops, lambda each: (each[1] is not None, run_of(each[2]))):
        cells, figures, _columns = zip(*group, strict=True)
        drawn.append(
            format_html('<td class="stops" colspan="{}">{}</td>', len(cells), "\t".join(figures))
            if plain
            else _printed(row, cells, bilingual)
        )
    return SafeString("".join(drawn))


def _printed(row: Row, cells: Sequence[Cell], bilingual: bool) -> SafeString:
    say = Voice(bilingual).stacked if row.sample else Voice(bilingual)
    words = (say(cell.content) if isinstance(cell.content, Text) else str(cell) for cell in cells)
    drawn = ((_looks(cell), _signed(cell, said)) for cell, said in zip(cells, words, strict=True))
    return format_html_join("", "<td{}>{}</td>", drawn)


@register.filter
def linked_cells(row: Row) -> SafeString:
    """A figure leads to its sheet. One worked out from several, and a name, lead to the sample's page."""
    sheets = {cell.record.pk for cell in row.cells if cell.record}
    addresses: dict[int | None, str] = {pk: reverse("record", args=[pk]) for pk in sheets}
    addresses[None] = row.sample.get_absolute_url() if row.sample else ""
    heading = 1 if row.sample else 0

    def drawn(place: int, cell: Cell) -> tuple[str, str, str, str]:
        words = _signed(cell, str(cell))
        if row.sample and cell.content is not None and (place == heading or place > LAST_IDENTITY):
            words = format_html('<a href="{}">{}</a>', addresses[cell.record.pk if cell.record else None], words)
        tag = "th" if place == heading else "td"
        return tag, _looks(cell), words, tag

    return format_html_join("", "<{}{}>{}</{}>", (drawn(place, cell) for place, cell in enumerate(row.cells)))


def _signed(cell: Cell, words: str) -> str:
    return format_html("{}<sup>{}</sup>", words, cell.signs) if cell.marks else words


def _looks(cell: Cell) -> str:
    classes = [mark.name.lower() for mark in cell.marks]
    if cell.is_words and cell.record is None:
        classes.append("words")
    span = format_html(' colspan="{}"', cell.span) if cell.span > 1 else ""
    return format_html('{} class="{}"', span, " ".join(classes)) if classes else span
