from typing import Any

from django import template

from tests_app.sheets import display
from tests_app.sheets.grid import Cell, Table

register = template.Library()
register.filter("shown", display.text_of)


@register.filter
def at(by_path: dict[str, Any] | str, path: str) -> Any:
    return by_path.get(path) if isinstance(by_path, dict) else None


@register.filter
def column_of(cell: Cell, table: Table) -> int:
    return next(index for index, column in enumerate(table.columns) if column is cell.declared)


@register.filter
def is_aside(cell: Cell, table: Table) -> bool:
    """Enter passes over a size or planned time that is there already, and over tick boxes."""
    return cell.widget == "flag" or (cell.declared.name in table.declared.prefilled and bool(cell.typed))
