"""A project's summary table and design values, from its approved results."""

from decimal import Decimal
from typing import Any

from django.shortcuts import get_object_or_404
from ninja import Router
from pydantic import Field

from labsite.access import Request
from reports.design import layers
from reports.summary import legend
from reports.summary.building import build
from reports.summary.table import Cell, Column, Row, Table
from samples.models import Project
from tests_app.properties.values import PROPERTIES

from .values import Shown

tables = Router(tags=["tables"])


class ColumnOut(Shown):
    group: str
    heading: str
    name: str | None
    unit: str
    property: str | None = Field(description="As in a sample's `properties`, or `band` for a size band.")
    load: float | None = Field(description="In kPa.")


class CellOut(Shown):
    text: str | None = Field(description="As printed, in the caller's language.")
    number: str | None = Field(description="The same as plain digits with a point, if it is a figure.")
    span: int = Field(description="How many columns it takes.")
    marks: list[str]


class RowOut(Shown):
    sample: int | None = Field(description="A row of statistics has none.")
    cells: list[CellOut]


class BlockOut(Shown):
    layer: int | None
    rows: list[RowOut]
    statistics: list[RowOut]


class SummaryOut(Shown):
    columns: list[ColumnOut]
    layers: list[BlockOut]
    notes: list[str]
    awaiting_choice: list[int] = Field(description="Samples that lack values until one of their repeats is chosen.")
    withdrawn: list[int] = Field(description="Samples that lack the values of a withdrawn sheet.")


class DesignLineOut(Shown):
    name: str = Field(description="`bulk_density`, `cohesion`, `tan_phi` or `friction_angle`.")
    side: str | None = Field(description="The bulk density has a `low` and a `high` design value.")
    scheme: str | None
    unit: str
    count: int
    standard: str | None
    deviation: str | None
    variation: str | None
    too_variable: bool
    state_1: str | None
    state_2: str | None


class DesignOut(Shown):
    layer: int
    name: str
    values: list[DesignLineOut]
    notes: list[str]


class DesignValuesOut(Shown):
    confidences: list[float] = Field(description="For limit states I and II.")
    layers: list[DesignOut]
    awaiting_choice: list[int]
    withdrawn: list[int]


@tables.get("/{int:id}/summary", response=SummaryOut)
def get_summary_table(request: Request, id: int) -> Any:
    """With the project's own columns, cell for cell as it would be printed."""
    table = _table(request, id)
    return SummaryOut(
        columns=[_column(str(group.heading), column) for group in table.groups for column in group.columns],
        layers=[
            BlockOut(
                layer=block.layer.pk if block.layer else None,
                rows=list(map(_row, block.rows)),
                statistics=list(map(_row, block.statistics)),
            )
            for block in table.blocks
        ],
        notes=list(map(str, legend.notes(table))),
        **_lacking(table),
    )


@tables.get("/{int:id}/design-values", response=DesignValuesOut)
def get_design_values(request: Request, id: int) -> Any:
    """Each layer's standard and design values, as printed digits in the project's unit. Angles are in degrees."""
    table = _table(request, id)
    found = [
        DesignOut(
            layer=design.layer.pk,
            name=design.layer.name,
            values=[_line(part, line) for part in design.parts for line in part.lines],
            notes=list(map(str, design.notes)),
        )
        for design in layers.designs(table)
    ]
    return DesignValuesOut(confidences=list(table.settings.layout.confidences), layers=found, **_lacking(table))


def _table(request: Request, id: int) -> Table:
    return build(get_object_or_404(Project.objects.visible_to(request.user), pk=id), approved_only=True)


def _lacking(table: Table) -> dict[str, list[int]]:
    return {name: [sample.pk for sample in getattr(table, name)] for name in ("awaiting_choice", "withdrawn")}


def _digits(figure: object) -> str | None:
    return f"{Decimal(figure):f}" if isinstance(figure, Decimal) else None


def _column(group: str, column: Column) -> ColumnOut:
    measure = column.measure
    return ColumnOut(
        group=group,
        heading=str(column.heading),
        name=str(column.meaning) if column.meaning else None,
        unit=column.unit,
        property=measure.name if measure else None,
        load=measure.load if measure else None,
    )


def _cell(cell: Cell) -> CellOut:
    text, marks = None if cell.content is None else str(cell), [mark.name.lower() for mark in cell.marks]
    return CellOut(text=text, number=_digits(cell.content), span=cell.span, marks=marks)


def _row(row: Row) -> RowOut:
    return RowOut(sample=row.sample.pk if row.sample else None, cells=list(map(_cell, row.cells)))


def _line(part: layers.Part, line: layers.Line) -> DesignLineOut:
    return DesignLineOut(
        name=line.name,
        side=line.side or None,
        scheme=str(part.scheme) if part.scheme else None,
        unit=line.unit or (PROPERTIES[line.name].unit if line.name in PROPERTIES else ""),
        count=line.number,
        standard=_digits(line.standard),
        deviation=_digits(line.deviation),
        variation=_digits(line.variation),
        too_variable=line.too_variable,
        state_1=_digits(line.design[0]),
        state_2=_digits(line.design[1]),
    )
