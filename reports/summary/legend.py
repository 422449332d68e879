"""What stands under the table, the same on screen, in print and in the workbook."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from labsite.text import Text
from samples.models import Sample
from tests_app.methods.core import units
from tests_app.properties.values import PROPERTIES

from .building import stored_value
from .columns import column_of
from .layouts import LeftOut
from .measures import BAND
from .table import Cell, Column, Measure, Row, Table

MERGED = Text("A figure across several size bands is their sum: the grading curve does not reach further.")
BLANKS = Text("NP: non-plastic. A dash: not determined.")
AS_PRINTED = Text("Statistics are of the values as printed. The standard deviation is that of a sample (n − 1).")


class Marked(NamedTuple):
    """A value that is far from its layer, and why it is `left_out`, if it is."""

    sample: Sample
    measure: Measure
    column: Column
    cell: Cell
    left_out: LeftOut | None

    @property
    def name(self) -> Text:
        return _name_of(self.column)

    @property
    def value(self) -> str:
        return stored_value(self.cell)

    @property
    def note(self) -> Text:
        assert self.left_out
        return Text(
            "Left out of the statistics by {person}: {sample}, {name} = {value}. Reason: {reason}",
            person=self.left_out.by,
            sample=_place(self.sample),
            name=self.name,
            value=self.cell.content,
            reason=self.left_out.reason,
        )


def marked(table: Table, rows: Iterable[Row] | None = None) -> Iterator[Marked]:
    reasons = {(each.sample, each.column, each.value): each for each in table.settings.left_out}
    for row in table.rows if rows is None else rows:
        for measure, cell in row.measured.items():
            if row.sample and (cell.outlier or cell.left_out):
                column = column_of(measure, cell, table.project.stress_unit)
                reason = reasons[row.sample.pk, measure.key, stored_value(cell)] if cell.left_out else None
                yield Marked(row.sample, measure, column, cell, reason)


def notes(table: Table) -> Iterator[Text]:
    yield from (each.note for each in marked(table) if each.left_out)
    yield from _conditions(table)
    shown = (PROPERTIES.get(column.measure.name) for column in table.columns if column.measure)
    yield from dict.fromkeys(each.note for each in shown if each and each.note)
    if any(cell.span > 1 for row in table.rows for cell in row.figures):
        yield MERGED
    yield BLANKS
    if any(block.statistics for block in table.blocks):
        yield AS_PRINTED
    yield from _rulings(table)
    if listed := standards(table):
        yield Text("Standards: {standards}.", standards=listed)


def standards(table: Table) -> list[Text]:
    used = defaultdict(set)
    for revision in table.revisions:
        if (method := revision.method).standard:
            used[method.test.position, method.test.id, method.test.name].add(method.standard)
    return [
        Text("{test}: {standards}", test=key[2], standards=", ".join(sorted(used[key])))
        for key in sorted(used, key=lambda key: key[:2])
    ]


def _rulings(table: Table) -> Iterator[Text]:
    project, shown = table.project, {column.measure.name for column in table.columns if column.measure}
    if project.dry_density_places and "void_ratio" in shown:
        yield Text(
            "e, n and G are worked from the dry density rounded to {places} decimals.",
            places=project.dry_density_places,
        )
    if any(column.unit == units.KG_CM2.symbol() for column in table.columns):
        yield units.CONVERSION_RULING


def _conditions(table: Table) -> Iterator[Text]:
    """The apparatus, scheme or factors behind a column. Columns that share them share a note."""
    alike: dict[tuple[str, tuple[int, ...]], tuple[Text, list[Sample], list[Text | str]]] = {}
    variants = defaultdict(set)
    for column in table.columns:
        if column.measure:
            variants[column.measure.name].add(column.measure.variant)
    for column in table.columns:
        if not (measure := column.measure) or measure.load is not None:
            continue
        found = [(row.sample, cell) for row in table.rows if row.sample and (cell := row.measured.get(measure))]
        said: dict[str, tuple[Text, list[Sample]]] = {}
        for sample, cell in found:
            # Where a property has several variants, each column's heading names its own.
            if words := cell.remark or (cell.variant if len(variants[measure.name]) == 1 else None):
                said.setdefault(str(words), (words, []))[1].append(sample)
        for key, (words, samples) in said.items():
            some = samples if len(samples) < len(found) else []
            alike.setdefault((key, tuple(each.pk for each in some)), (words, some, []))[2].append(_name_of(column))
    for words, some, names in alike.values():
        if some:
            yield Text("{names} of {samples}: {words}.", names=names, samples=list(map(_place, some)), words=words)
        else:
            yield Text("{names}: {words}.", names=names, words=words)


def _name_of(column: Column) -> Text:
    if column.measure and column.measure.name == BAND:
        return Text("grains of {band} mm", band=column.heading)
    assert column.measure
    declared = PROPERTIES[column.measure.name]
    if declared.symbol and declared is next(each for each in PROPERTIES.values() if each.symbol == declared.symbol):
        return Text("{name}", name=column.heading)
    # Another test's property has the same symbol, or it has none.
    return (
        Text("{name}", name=declared.label)
        if column.measure.load is None
        else Text("{name} {symbol}", name=declared.label, symbol=column.heading)
    )


def _place(sample: Sample) -> str:
    return f"{sample.borehole.name} {sample.field_number}"
