"""From a project's samples to its table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial

from labsite.text import Text
from samples.models import Layer, Project, Sample
from samples.models.samples import metres
from tests_app.properties.charts import layer_title
from tests_app.properties.derived import Derived, derive
from tests_app.properties.layers import by_layer, samples_of
from tests_app.properties.names import BY_IP, NATIONAL, System, names_of, systems_of
from tests_app.properties.statistics import describe, outliers

from . import columns
from .table import Block, Cell, Mark, Row, Table

BLANK = Cell()
STATISTICS = {
    "count": Text("Number of values"),
    "least": Text("Least"),
    "greatest": Text("Greatest"),
    "mean": Text("Mean value"),
    "deviation": Text("Standard deviation"),
    "variation": Text("Coefficient of variation"),
}

Place = tuple[int, int]
"""A cell's first column and its span. Merged bands are compared only with bands merged alike."""


def build(project: Project, *, approved_only: bool, samples: Iterable[Sample] | None = None) -> Table:
    """Of the whole project, or of `samples` narrowed from `samples_of(project)`, in a fixed number of queries."""
    derived = derive(samples_of(project) if samples is None else samples, approved_only=approved_only)
    return table_of(project, derived, approved_only=approved_only)


def table_of(project: Project, derived: list[Derived], *, approved_only: bool) -> Table:
    """From these samples' values and no others."""
    systems = systems_of(project)
    return Table(
        project=project,
        approved_only=approved_only,
        groups=columns.groups(systems),
        blocks=tuple(_block(layer, group, systems) for layer, group in by_layer(derived).items()),
        revisions=tuple(source.revision for each in derived for source in each.count.counting),
        awaiting_choice=tuple(each.sample for each in derived if each.awaiting_choice),
    )


def _block(layer: Layer | None, samples: list[Derived], systems: list[System]) -> Block:
    figures = [columns.figures(derived) for derived in samples]
    statistics: Iterable[Row] = ()
    if layer:
        alike = _alike(figures)
        statistics = _statistics(alike, name_columns=len(systems) + 1) if alike else ()
        _mark_outliers(figures, alike)
    rows = (
        Row("sample", (*_identity(derived.sample), *_in_line(cells)), partial(_names, derived, systems), derived.sample)
        for derived, cells in zip(samples, figures, strict=True)
    )
    return Block(layer, layer_title(layer), tuple(rows), tuple(statistics))


def _identity(sample: Sample) -> tuple[Cell, ...]:
    top, *bottom = (metres(end) for end in (sample.depth_from, sample.depth_to) if end is not None)
    depth = Text("{top}–{bottom}", top=top, bottom=bottom[0]) if bottom else top
    layer = sample.layer.name if sample.layer else None
    return Cell(sample.borehole.name), Cell(sample.field_number), Cell(layer), Cell(depth)


def _in_line(cells: Mapping[int, Cell]) -> Iterator[Cell]:
    column = 0
    while column < len(columns.SCATTER):
        cell = cells.get(column, BLANK)
        yield cell
        column += cell.span


def _names(derived: Derived, systems: list[System]) -> Iterator[Cell]:
    for name in names_of(derived, systems):
        marks = ((Mark.PROVISIONAL,) if name.provisional else ()) + ((Mark.APPROXIMATE,) if name.warnings else ())
        if name.system != BY_IP:
            yield Cell(name.symbol, marks=marks) if name.symbol else BLANK
        if name.system in (NATIONAL, BY_IP):
            yield Cell(name.words, marks=marks) if name.words else BLANK


def _alike(figures: list[dict[int, Cell]]) -> dict[Place, list[Cell]]:
    alike = defaultdict(list)
    for cells in figures:
        for start, cell in cells.items():
            if isinstance(cell.content, Decimal):
                alike[start, cell.span].append(cell)
    return alike


def _numbers(cells: list[Cell]) -> list[Decimal]:
    return [cell.content for cell in cells if isinstance(cell.content, Decimal)]


def _mark_outliers(figures: list[dict[int, Cell]], alike: dict[Place, list[Cell]]) -> None:
    for (start, span), column in alike.items():
        if (scatter := columns.SCATTER[start]) is not None and (far := outliers(_numbers(column), scatter)):
            for cells in figures:
                if (cell := cells.get(start)) and cell.span == span and cell.content in far:
                    cells[start] = replace(cell, marks=(*cell.marks, Mark.OUTLIER))


def _statistics(alike: dict[Place, list[Cell]], name_columns: int) -> list[Row]:
    # Widest first, so that where some curves go on and others end, the separate bands take the merged one's place.
    spans = dict(sorted(alike, key=lambda place: -place[1]))
    described = {place: describe(_numbers(alike[place])) for place in spans.items()}
    provisional = {place for place in described if any(cell.provisional for cell in alike[place])}
    rows = []
    for name, label in STATISTICS.items():
        cells = {}
        for (start, span), statistics in described.items():
            figure, marks = getattr(statistics, name), (Mark.PROVISIONAL,) if (start, span) in provisional else ()
            cells[start] = Cell(span=span) if figure is None else Cell(Decimal(figure), span, marks=marks)
        line = (Cell(label, len(columns.IDENTITY.columns)), *_in_line(cells), Cell("", name_columns))
        rows.append(Row("mean" if name == "mean" else "statistic", line))
    return rows
