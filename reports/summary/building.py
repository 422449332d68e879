"""From a project's samples to its table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from itertools import accumulate

from django.db.models import Count

from labsite.numbers import plain
from reports.withdrawn import Withdrawn
from samples.models import Layer, Project, Sample
from tests_app.properties.charts import layer_title
from tests_app.properties.derived import Derived, derive
from tests_app.properties.layers import by_layer, position, samples_of
from tests_app.properties.names import Name, names_of, systems_of
from tests_app.properties.statistics import describe, outliers
from tests_app.properties.values import PROPERTIES

from . import columns
from .layouts import STATISTICS, Settings, settings_of
from .measures import cells_of, usual_scatter
from .table import Block, Cell, Group, Mark, Measure, Row, Table

Cells = dict[Measure, Cell]


def build(project: Project, *, approved_only: bool, samples: Iterable[Sample] | None = None) -> Table:
    """Of the whole project, or of whole layers narrowed from `samples_of(project)`, in a fixed number of queries."""
    derived = derive(samples_of(project) if samples is None else samples, approved_only=approved_only)
    cleared = list(map(Withdrawn(project).cleared, derived))
    table = table_of(project, cleared, approved_only=approved_only, lengths=layer_lengths(project))
    lost = (old.sample for old, new in zip(derived, cleared, strict=True) if old.count.counting != new.count.counting)
    return replace(table, withdrawn=tuple(lost))


def layer_lengths(project: Project) -> dict[Layer | None, int]:
    """How many samples each layer has, in the table's order."""
    counts = dict(project.samples.order_by().values_list("layer").annotate(Count("pk")))
    layers = sorted([*project.layers.all(), None], key=position)
    return {layer: length for layer in layers if (length := counts.get(layer and layer.pk))}


def table_of(
    project: Project,
    derived: list[Derived],
    *,
    approved_only: bool,
    settings: Settings | None = None,
    lengths: Mapping[Layer | None, int] | None = None,
) -> Table:
    """From these samples' values and no others. `lengths` number the rows, where these are only some of the layers."""
    settings = settings or settings_of(project)
    layout, unit, layers, systems = settings.layout, project.stress_unit, by_layer(derived), systems_of(project)
    cells = {each.sample.pk: cells_of(each, layout.cuts, unit) for each in derived}
    filled = {measure: cell for own in cells.values() for measure, cell in own.items()}
    identity, figures = columns.identity_group(layout.identity), columns.Figures(filled, layout.properties, unit)

    @cache
    def names(place: int) -> list[Name]:
        return names_of(derived[place], systems)

    places = {each.sample.pk: place for place, each in enumerate(derived)}
    naming = [
        (column, cell_of)
        for column, cell_of in columns.name_columns(systems)
        if any(cell_of(names(place)).content for place in places.values())
    ]

    def name_cells(sample: Sample) -> list[Cell]:
        return [cell_of(names(places[sample.pk])) for _column, cell_of in naming]

    def rows(samples: list[Sample], before: int) -> Iterator[Row]:
        for serial, sample in enumerate(samples, before + 1):
            line = (*columns.identity_cells(sample, identity, serial), *figures.in_line(cells[sample.pk]))
            yield Row("sample", line, partial(name_cells, sample), sample, cells[sample.pk])

    def statistics(own: Mapping[int, Cells]) -> Iterator[Row]:
        described = _statistics(own.values(), layout.statistics)
        for name, found in described.items() if figures.placed(next(iter(described.values()), {})) else ():
            ending = [Cell("")] * len(naming)
            line = (Cell(STATISTICS[name], len(identity.columns)), *figures.in_line(found), *ending)
            yield Row("mean" if name == "mean" else "statistic", line, measured=found)

    lengths = lengths or {layer: len(group) for layer, group in layers.items()}
    before = dict(zip(lengths, accumulate(lengths.values(), initial=0), strict=False))
    blocks = []
    for layer, group in layers.items():
        samples = [each.sample for each in group]
        own = {sample.pk: cells[sample.pk] for sample in samples} if layer else {}
        _mark_outliers(own, settings, unit)
        listed = tuple(rows(samples, before.get(layer, 0)))
        blocks.append(Block(layer, layer_title(layer), listed, tuple(statistics(own))))
    named = [Group(columns.NAMES, tuple(column for column, _cell_of in naming))] if naming else []
    return Table(
        project=project,
        approved_only=approved_only,
        groups=(identity, *figures.groups, *named),
        blocks=tuple(blocks),
        revisions=tuple(source.revision for each in derived for source in each.count.counting),
        awaiting_choice=tuple(each.sample for each in derived if each.awaiting_choice),
        settings=settings,
    )


def stored_value(cell: Cell) -> str:
    """How a value that is left out is remembered. It does not change with the project's unit."""
    return plain(cell.exact or 0)


def _alike(samples: Iterable[Cells]) -> dict[Measure, list[Cell]]:
    alike = defaultdict(list)
    for cells in samples:
        for measure, cell in cells.items():
            if isinstance(cell.content, Decimal):
                alike[measure].append(cell)
    return alike


def _numbers(cells: Iterable[Cell]) -> list[Decimal]:
    return [cell.content for cell in cells if isinstance(cell.content, Decimal)]


def _mark_outliers(samples: Mapping[int, Cells], settings: Settings, unit: str) -> None:
    left_out = {(each.sample, each.column, each.value) for each in settings.left_out}
    for measure, column in _alike(samples.values()).items():
        scatter = usual_scatter(measure, unit)
        far = set() if scatter is None else outliers(_numbers(column), scatter)
        for pk, cells in samples.items() if far or left_out else ():
            if cell := cells.get(measure):
                # A supervisor's decision stands, even if later samples bring the layer nearer to the value.
                if (pk, measure.key, stored_value(cell)) in left_out:
                    cells[measure] = replace(cell, marks=(*cell.marks, Mark.LEFT_OUT))
                elif cell.content in far:
                    cells[measure] = replace(cell, marks=(*cell.marks, Mark.OUTLIER))


def _statistics(samples: Iterable[Cells], wanted: Sequence[str]) -> dict[str, Cells]:
    rows: dict[str, Cells] = {name: {} for name in STATISTICS if name in wanted}
    for measure, column in _alike(samples).items():
        if not (kept := [cell for cell in column if not cell.left_out]):
            continue
        described = describe(_numbers(kept), PROPERTIES[measure.name].rounding if measure.name in PROPERTIES else None)
        marks = (Mark.PROVISIONAL,) if any(cell.provisional for cell in kept) else ()
        for name, cells in rows.items():
            figure = getattr(described, name)
            figure = Decimal(figure) if isinstance(figure, int) else figure
            cells[measure] = Cell() if figure is None else Cell(figure, marks=marks)
    return rows
