"""Sheets to write on by hand: a method's layout with room for each reading, and without what is calculated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string

from labsite import pdf
from labsite.access import STAFF, Request, allow
from labsite.bulk import batches
from labsite.models import Laboratory
from labsite.services import Refused
from labsite.text import Text
from labsite.web.pages import download
from tests_app.methods.core import layout, series, units
from tests_app.methods.core.fields import Group, Repeated, Rows
from tests_app.methods.core.readings import Field, Readings, Typed
from tests_app.methods.core.work import Work
from tests_app.models import Record, Revision
from tests_app.scope import known_methods
from tests_app.sheets import grid

from .picker import ON_A_PAGE, asked_for, picker, records_of

SERIES_LINES = 18
MOST_COLUMNS = 12  # that leave room for handwriting across a page


def blank_grid(revision: Revision) -> grid.Grid:
    """What is typed already is printed, so that today's wet masses stand beside the room for tomorrow's dry ones."""
    sections = (
        layout.Section(section.title, *blocks)
        for section in revision.method.layout
        if (blocks := list(_written_blocks(section.blocks)))
    )
    method = replace(revision.method, layout=tuple(sections))
    return grid.fill(
        method, revision.typed, _with_spare_rows(method.readings, revision.typed), Work(unit=units.of(revision.typed))
    )


def _is_written(declared: Any) -> bool:
    return isinstance(declared, Field) and not declared.judgement


def _written_table(table: layout.Table) -> layout.Table:
    columns = (_written_table(each) if isinstance(each, layout.Table) else each for each in table.columns)
    written = (each for each in columns if isinstance(each, layout.Table) or _is_written(each))
    return layout.Table(table.rows, *written, within=table.within)


def _written_blocks(blocks: Sequence[layout.Block]) -> Iterator[layout.Block]:
    for block in blocks:
        if isinstance(block, layout.Table) and (table := _written_table(block)).columns:
            yield table
        elif isinstance(block, layout.Entries) and (cells := list(filter(_is_written, block.cells))):
            yield layout.Entries(*cells, within=block.within)
        elif isinstance(block, layout.Curves):
            yield block


def _with_spare_rows(sheet: type[Readings], typed: Typed, spare: int = 1) -> Typed:
    """A table within a row gets no spare, only room for a parallel pair, so that most sheets keep to one page."""
    padded = dict(typed)
    for name, declared in sheet.fields.items():
        if isinstance(declared, Group):
            padded[name] = _with_spare_rows(declared.of, typed.get(name) or {})
        elif isinstance(declared, series.LongRows):
            if not series.is_long(rows := typed.get(name) or []):
                padded[name] = [*rows, *[{}] * (SERIES_LINES - len(rows))]
        elif isinstance(declared, Repeated):
            rows = list(typed.get(name) or ())
            rows += [None] * (min(max(len(rows), declared.start, 2) + spare, declared.most) - len(rows))
            nested = isinstance(declared, Rows) and declared.of
            padded[name] = [_with_spare_rows(nested, row or {}, spare=0) for row in rows] if nested else rows
    return padded


def abreast(block: grid.Curves) -> Iterator[tuple[list[grid.Curve], list[list[grid.Cell]]]]:
    """The series that can be written by hand, as many side by side as fit, with the lines that they share."""
    tables = [(curve, curve.table) for curve in block.curves if curve.table]
    for some in batches(tables, max(MOST_COLUMNS // len(block.declared.series.columns), 1)):
        lines = []
        for index in range(max(len(table.rows) for _, table in some)):
            own = (table.rows[index].lines[0] if index < len(table.rows) else _gaps(table) for _, table in some)
            lines.append([cell for cells in own for cell in cells])
        yield [curve for curve, _ in some], lines


def _gaps(table: grid.Table) -> list[grid.Cell]:
    return [grid.Cell("", column) for column in table.columns]


def blank_sheets_html(request: Request, records: Sequence[Record]) -> str:
    laboratory = Laboratory.current()

    def code(record: Record) -> str:
        return pdf.qr_svg(request.build_absolute_uri(laboratory.link(record.get_absolute_url())))

    sheets = [(record, blank_grid(record.revision), code(record)) for record in records]
    return render_to_string("bench/print/blank.html", {"laboratory": laboratory, "sheets": sheets})


def _printed(request: Request, records: Sequence[Record]) -> HttpResponse:
    name = f"{records[0].sample}-{records[0].test}.pdf" if len(records) == 1 else f"{records[0].project.code}.pdf"
    return download(pdf.render(blank_sheets_html(request, records)), name, "application/pdf", inline=True)


@allow(STAFF)
def blank(request: Request, pk: int) -> HttpResponse:
    return _printed(request, [get_object_or_404(records_of(request.user), pk=pk)])


@allow(STAFF)
def choose_blanks(request: Request) -> HttpResponse:
    return render(request, "bench/blanks.html", picker(request, known_methods().values()))


@allow(STAFF)
def print_blanks(request: Request) -> HttpResponse:
    records = list(asked_for(request))
    if len(records) > ON_A_PAGE:
        raise Refused(Text("Choose up to {most} tests at a time.", most=ON_A_PAGE))
    if not records:
        messages.warning(request, str(Text("Tick at least one test.")))
        return redirect("blanks")
    return _printed(request, records)
