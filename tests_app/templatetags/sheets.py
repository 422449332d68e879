from collections import defaultdict
from datetime import date
from typing import Any

from django import template
from django.db.models import Min
from django.utils.html import json_script
from django.utils.safestring import SafeString

from tests_app.methods.core.fields import Choice, Number
from tests_app.models import Equipment
from tests_app.sheets import display, outline, paths
from tests_app.sheets.grid import Cell, Curve, Row, Table

register = template.Library()
register.filter("shown", display.text_of)


@register.filter
def at(by_path: dict[str, Any] | str, path: str) -> Any:
    return by_path.get(path) if isinstance(by_path, dict) else None


@register.filter
def column_of(cell: Cell, table: Table) -> int:
    return next(index for index, column in enumerate(table.columns) if column is cell.declared)


@register.filter
def as_typed(cell: Cell) -> str:
    return paths.with_local_mark(cell.typed) if cell.widget == "number" else cell.typed


@register.filter
def is_aside(cell: Cell, table: Table | str = "") -> bool:
    """Whether Enter passes over it, as being no reading that is still to be taken."""
    field: Any = cell.declared
    if field.passed or field.judgement or cell.widget == "flag" or getattr(field, "default", None) is not None:
        return True
    if field.usual:
        return cell.filled or not isinstance(field, Number | Choice)  # which are needed
    there_already = field.name in table.declared.prefilled if isinstance(table, Table) else cell.widget == "item"
    return there_already and bool(cell.typed)


@register.simple_tag
def enter_marks(cell: Cell, table: Table | str = "", row: Row | str = "") -> SafeString:
    """The attributes that stops.js goes by."""
    field: Any = cell.declared
    marks = {"aside": is_aside(cell, table), "repeats": field.repeats, "seldom": isinstance(row, Row) and row.seldom}
    attributes = [f"data-{name}" for name, marked in marks.items() if marked]
    if cell.widget == "item":
        attributes.append(f'data-kind="{field.kind}" data-fills="{" ".join(field.fills)}"')
    return SafeString(" ".join(attributes))  # all of it is declared in code


@register.simple_tag(takes_context=True)
def calibrated_items(context: template.Context) -> SafeString:
    """Each with its first calibration's date, so that Enter can pass over a tare before the server has supplied it."""
    items = Equipment.objects.visible_to(context["user"]).filter(calibrations__void_reason="")
    since: defaultdict[str, dict[str, date]] = defaultdict(dict)
    for kind, key, day in items.order_by().values_list("kind_id", "key").annotate(Min("calibrations__calibrated_on")):
        since[kind][key] = day
    return json_script(since, "calibrated-items")


@register.inclusion_tag("sheets/outline.html", name="outline")
def series_outline(curve: Curve) -> dict[str, Any]:
    return outline.outline(curve.columns, curve.stored)
