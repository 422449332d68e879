"""The summary table's cells. A template would take seconds over the thousands on one page."""

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from soillab.labsite.text import Text
from soillab.reports.summary.table import Cell, Row

register = template.Library()

LAST_IDENTITY = 3


@register.filter
def with_english(words: Text | str, bilingual: bool) -> str:
    """Vietnamese, and then English where it says something else."""
    if not isinstance(words, Text):
        return words
    own, english = str(words), words.in_language("en") if bilingual else ""
    if not english or english.replace(".", ",") == own.replace(".", ","):
        return own
    return format_html('{} <i lang="en">{}</i>', own, english)


@register.filter
def printed_cells(row: Row, bilingual: bool) -> SafeString:
    def words(cell: Cell) -> str:
        return with_english(cell.content, bilingual) if isinstance(cell.content, Text) else str(cell)

    return format_html_join("", "<td{}>{}{}</td>", ((_looks(cell), words(cell), cell.signs) for cell in row.cells))


@register.filter
def linked_cells(row: Row) -> SafeString:
    """A figure leads to its sheet. One worked out from several, and a name, lead to the sample's page."""
    sheets = {cell.record.pk for cell in row.cells if cell.record}
    addresses: dict[int | None, str] = {pk: reverse("record", args=[pk]) for pk in sheets}
    addresses[None] = row.sample.get_absolute_url() if row.sample else ""
    heading = 1 if row.sample else 0

    def drawn(place: int, cell: Cell) -> tuple[str, str, str, str]:
        words = format_html("{}<sup>{}</sup>", cell, cell.signs) if cell.marks else str(cell)
        if row.sample and cell.content is not None and (place == heading or place > LAST_IDENTITY):
            words = format_html('<a href="{}">{}</a>', addresses[cell.record.pk if cell.record else None], words)
        tag = "th" if place == heading else "td"
        return tag, _looks(cell), words, tag

    return format_html_join("", "<{}{}>{}</{}>", (drawn(place, cell) for place, cell in enumerate(row.cells)))


def _looks(cell: Cell) -> str:
    classes = [mark.name.lower() for mark in cell.marks]
    if cell.is_words and cell.record is None:
        classes.append("words")
    span = format_html(' colspan="{}"', cell.span) if cell.span > 1 else ""
    return format_html('{} class="{}"', span, " ".join(classes)) if classes else span
