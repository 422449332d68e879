"""A sheet's sections, laid out for the page."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from math import ceil
from typing import Any, NamedTuple

from django.utils.html import format_html, format_html_join, strip_tags

from labsite.text import Text
from tests_app.methods.core import layout
from tests_app.methods.core.fields import Rows
from tests_app.methods.core.readings import Field
from tests_app.methods.core.work import Figure, Tabulation
from tests_app.sheets import grid

from . import trimming
from .frame import Fact, in_rows
from .languages import Voice, Words

ENTRY_WIDTH = 33  # in percent of the page, at least
LETTERS_A_LINE = 156  # of the whole page, in small type
LEFT_OUT = Text("A row that is struck through was left out of the result.")


class Printed(NamedTuple):
    html: str
    rowspan: int = 1
    is_words: bool = False


class Line(NamedTuple):
    cells: list[Printed]
    left_out: bool = False


@dataclass
class Block:
    """A table has `headings` and `lines`; entries have `facts` in `columns`; a remark has only its `text`."""

    text: str = ""
    headings: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    facts: list[list[Fact]] = field(default_factory=list)
    columns: int = 1

    @property
    def height(self) -> int:
        """Roughly, in lines."""
        return ceil(lines_of(self.text)) + 3 * bool(self.headings) + len(self.lines) + len(self.facts)


class Section(NamedTuple):
    title: str
    width: int
    blocks: list[Block]

    @property
    def height(self) -> int:
        return 1 + sum(block.height for block in self.blocks)


def bands(
    sections: Iterable[grid.Section], asides: Mapping[str, str], say: Voice, *, numbered: bool = False
) -> list[list[Section]]:
    """
    Sections side by side. Those of one band share the whole width, so one with no neighbour spreads.
    `asides` follow the entries whose paths they have. With `numbered`, even rows that the form names get their numbers.
    """
    grouped: list[list[grid.Section]] = []
    for section in sections:
        if not grouped or sum(each.declared.printed for each in (*grouped[-1], section)) > 100:
            grouped.append([])
        grouped[-1].append(section)
    return [[_section(each, _share(each, band), asides, say, numbered) for each in band] for band in grouped]


def _share(section: grid.Section, band: list[grid.Section]) -> float:
    return 100 * section.declared.printed / sum(each.declared.printed for each in band)


def _section(section: grid.Section, width: float, asides: Mapping[str, str], say: Voice, numbered: bool) -> Section:
    several_tables = sum(isinstance(block, grid.Table) for block in section.blocks) > 1
    blocks: list[Block] = []
    for block in section.blocks:
        if isinstance(block, grid.Entries):
            columns = max(1, int(width // ENTRY_WIDTH))
            before = blocks.pop().facts if blocks and blocks[-1].facts else []
            facts = [*(fact for row in before for fact in row), *_facts(block.cells, width / columns, asides, say)]
            blocks += [Block(facts=in_rows(facts, columns), columns=columns)] if facts else []
        elif isinstance(block, grid.Table):
            blocks += _table(block, say, captioned=several_tables and bool(blocks), numbered=numbered)
        elif isinstance(block, grid.Curves):
            blocks += _curves(block, say)
        elif isinstance(block, grid.Calculated):
            blocks += [_tabulation(block.tabulation, say)] if block.tabulation else []
        elif isinstance(block.declared, layout.Remark) and block.declared.printed:
            blocks.append(Block(say(block.declared.text)))
    return Section(say(section.declared.title), round(width), blocks)


def _facts(cells: list[grid.Cell], column_width: float, asides: Mapping[str, str], say: Voice) -> Iterator[Fact]:
    """Each takes as many columns as keep it on one line."""
    for cell in cells:
        if (value := cell.printed) is None:
            continue
        declared = cell.declared
        label = format_html("{}, {}", say(declared.label), declared.symbol) if declared.symbol else say(declared.label)
        unit = f"\N{NO-BREAK SPACE}{declared.unit}" if declared.unit and isinstance(value, Decimal) else ""
        aside = format_html(' <span class="aside">({})</span>', asides[cell.path]) if cell.path in asides else ""
        printed = format_html("{}{}{}", say(value), unit, aside)
        yield Fact(label, printed, ceil(lines_of(label, printed) * 100 / column_width))


def lines_of(*html: str) -> float:
    """Roughly how many lines across the page these words fill."""
    return sum(len(strip_tags(each)) for each in html) / LETTERS_A_LINE


def _table(table: grid.Table, say: Voice, *, captioned: bool, numbered: bool) -> list[Block]:
    rows, kept = trimming.rows(table), trimming.columns(table)
    if not rows:
        return []
    numbered = numbered or not (isinstance(table.declared, Rows) and table.declared.prefilled)
    lines = []
    for row in rows:
        first, *later = trimming.lines(row)
        span = 1 + len(later)
        repeated = {at for line in later for at, cell in line.items() if cell.path}
        cells = [_printed(first[at].printed, say, 1 if at in repeated else span) for at in kept]
        lines.append(Line([Printed(str(row.number), span)] * numbered + cells, row.left_out))
        for line in later:
            values = [line[at].printed if line[at].path else None for at in kept if at in repeated]
            lines.append(Line([_printed(value, say) for value in values], row.left_out))
    headings = [say.stacked(Text("No."))] * numbered + [_heading(table.columns[at], say) for at in kept]
    printed = Block(say(table.declared.label) if captioned else "", list(headings), lines)
    return [printed, Block(say(LEFT_OUT))] if any(row.left_out for row in rows) else [printed]


def _curves(block: grid.Curves, say: Voice) -> Iterator[Block]:
    """A short series is listed in running text, which costs far less than cells. A long one is only drawn."""
    legend = True
    for curve in block.curves:
        name = format_html("{} {}", say(Text("No.")), curve.number)
        if curve.table and (rows := trimming.rows(curve.table)):
            kept = trimming.columns(curve.table)
            if legend:
                names = (_named(curve.table.columns[at], say) for at in kept)
                yield Block(format_html("({})", format_html_join("; ", "{}", ((each,) for each in names))))
            points = ((";\N{NO-BREAK SPACE}".join(say(row.lines[0][at].printed) for at in kept),) for row in rows)
            legend = False
            yield Block(format_html("<b>{}:</b> {}", name, format_html_join(" ", "({})", points)))
        elif curve.length:
            drawn = Text("{count} readings, drawn as a curve.", count=curve.length)
            yield Block(format_html("<b>{}:</b> {}", name, say(drawn)))


def _named(column: Field[Any] | Figure, say: Voice) -> str:
    return format_html("{}, {}", say(column.label), column.unit) if column.unit else say(column.label)


def _heading(column: Field[Any] | Figure, say: Voice) -> str:
    sign = " ".join(filter(None, (column.symbol, column.unit and f"({column.unit})")))
    return format_html("{}<br>{}", say.stacked(column.label), sign) if sign else say.stacked(column.label)


def _printed(value: Words, say: Voice, rowspan: int = 1) -> Printed:
    return Printed(say(value), rowspan, is_words=not isinstance(value, Decimal | None))


def _tabulation(tabulation: Tabulation, say: Voice) -> Block:
    lines = [Line([_printed(value, say) for value in row]) for row in tabulation.rows]
    return Block(headings=[say(heading) for heading in tabulation.headings], lines=lines)
