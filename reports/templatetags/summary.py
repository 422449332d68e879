"""The summary table's cells. A template would take seconds over the thousands on one page."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from django import template
from django.urls import reverse
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from labsite.text import Text
from reports.printing.languages import Voice
from reports.summary.print_columns import HEADING_HEIGHT, Panel, at_a_stop, named_together
from reports.summary.table import Cell, Column, Row

register = template.Library()
register.filter(named_together)

ROW_HEADING = "field_number"
KEPT_IN_VIEW = {"borehole": "first-pinned", ROW_HEADING: "second-pinned", "name": "soil-name"}


@register.filter
def beside_english(words: Text | str, bilingual: bool | None) -> SafeString:
    """With None the words are for the screen, in the reader's language."""
    return escape(words) if bilingual is None else Voice(bilingual)(words)


@register.filter
def over_english(words: Text | str, bilingual: bool | None) -> SafeString:
    return escape(words) if bilingual is None else Voice(bilingual).stacked(words)


@register.filter
def printed_cells(row: Row, bilingual: bool) -> SafeString:
    return _printed(row, row.cells, bilingual)


@register.simple_tag
def ruled_cells(row: Row, bilingual: bool, panel: Panel | None = None) -> SafeString:
    if panel is None:
        return printed_cells(row, bilingual)
    stops = [(cell, at_a_stop(cell, at, panel.runs), panel.runs[at]) for cell, at in _placed(list(panel.cells(row)))]
    drawn = []
    for (plain, _run), group in groupby(stops, lambda each: (each[1] is not None, each[2])):
        cells, figures, _runs = zip(*group, strict=True)
        drawn.append(
            format_html('<td class="stops" colspan="{}">{}</td>', len(cells), "\t".join(figures))
            if plain
            else _printed(row, cells, bilingual)
        )
    return SafeString("".join(drawn))


@register.simple_tag
def printed_names(panel: Panel, bilingual: bool) -> SafeString:
    """The second row of headings. A name stands upright, unless it has several columns to lie across."""
    say, widths, drawn = Voice(bilingual).stacked, iter(panel.widths), []
    for group in panel.groups:
        for first, *others in named_together(group.columns):
            width, words = sum(next(widths) for _ in (first, *others)), say(first.meaning or first.heading)
            if not first.measure and first.unit:
                words = format_html("{}<br>{}", words, first.unit)
            elif first.measure and len(others) < 2:
                upright = '<div class="upright" style="margin-left: {}px"><div>{}</div></div>'
                words = format_html(upright, (width - HEADING_HEIGHT) // 2, words)
            drawn.append((len(others) + 1, 1 if first.meaning else 2, words))
    return format_html_join("", '<th colspan="{}" rowspan="{}">{}</th>', drawn)


def _placed(cells: Sequence[Cell]) -> Iterator[tuple[Cell, int]]:
    return zip(cells, accumulate((cell.span for cell in cells), initial=0), strict=False)


def _printed(row: Row, cells: Sequence[Cell], bilingual: bool) -> SafeString:
    say = Voice(bilingual).stacked if row.sample else Voice(bilingual)
    words = (say(cell.content) if isinstance(cell.content, Text) else str(cell) for cell in cells)
    drawn = ((_looks(cell), _signed(cell, said)) for cell, said in zip(cells, words, strict=True))
    return format_html_join("", "<td{}>{}</td>", drawn)


@register.filter
def linked_cells(row: Row, columns: Sequence[Column] = ()) -> SafeString:
    """A figure leads to its sheet. One worked out from several, and a name, lead to the sample's page."""
    sheets = {cell.record.pk for cell in row.cells if cell.record}
    addresses: dict[int | None, str] = {pk: reverse("record", args=[pk]) for pk in sheets}
    addresses[None] = row.sample.get_absolute_url() if row.sample else ""

    def drawn(cell: Cell, at: int) -> str:
        if columns and not (row.sample or at):
            return kept_in_view(str(cell), columns[: cell.span])
        key = columns[at].key if columns else ""
        words = _signed(cell, str(cell))
        if row.sample and cell.content is not None and key in ("", "name", ROW_HEADING):
            words = format_html('<a href="{}">{}</a>', addresses[cell.record.pk if cell.record else None], words)
        tag = "th" if key == ROW_HEADING or not (row.sample or at) else "td"
        return format_html("<{}{}>{}</{}>", tag, _looks(cell, pinned(key)), words, tag)

    return SafeString("".join(drawn(cell, at) for cell, at in _placed(row.cells)))


@register.filter
def kept_in_view(heading: Text | str, identity: Sequence[Column]) -> SafeString:
    """A heading across the identity columns. Only its part over the pinned ones stays, or it would hide figures."""
    runs = ((stays, len(list(run))) for stays, run in groupby(each.key in KEPT_IN_VIEW for each in identity))
    over, beside = '<th colspan="{}" class="kept">{}</th>', '<td colspan="{}" class="filler"></td>'
    return SafeString("".join(format_html(over if stays else beside, span, heading) for stays, span in runs))


@register.filter
def pinned(key: str) -> str:
    return KEPT_IN_VIEW.get(key, "")


def _signed(cell: Cell, words: str) -> str:
    return format_html("{}<sup>{}</sup>", words, cell.signs) if cell.marks else words


def _looks(cell: Cell, more: str = "") -> str:
    classes = [*(mark.name.lower() for mark in cell.marks), *more.split()]
    if cell.is_words and cell.record is None:
        classes.append("words")
    span = format_html(' colspan="{}"', cell.span) if cell.span > 1 else ""
    return format_html('{} class="{}"', span, " ".join(classes)) if classes else span
