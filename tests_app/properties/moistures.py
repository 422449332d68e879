"""Moistures that are measured inside other tests."""

from typing import Any

from tests_app.methods.core.readings import Field
from tests_app.methods.core.tins import MEAN_MOISTURE
from tests_app.methods.moisture.properties import PASTE_SIEVES

from .counting import Source, typed_number
from .values import PROPERTIES, Value, result_value

FINES_MOISTURE = "fines_moisture"


def behind_dry_density(source: Source | None) -> Value | None:
    """The moisture of a density test's specimens."""
    return result_value(source, "moisture", MEAN_MOISTURE.name) if source else None


def equivalent(source: Source | None) -> Value | None:
    """A moisture test's figure for the part under 0.5 mm, if it is more than the whole soil's moisture again."""
    if source is None or source.revision.result_for(FINES_MOISTURE) == source.revision.result_for("moisture"):
        return None
    return result_value(source, FINES_MOISTURE)


def paste_cell(limits: Source | None) -> Field[Any] | None:
    """The cell of a limits sheet for the natural moisture of the part that it tested."""
    cells = limits.revision.method.readings.fields.values() if limits else ()
    return next((cell for cell in cells if cell.offered in PASTE_SIEVES), None)


def beside_limits(source: Source | None) -> Value | None:
    """The moisture typed on a limits sheet. A borrowed one is passed over: its source may have changed since."""
    cell = paste_cell(source)
    if source is None or cell is None or cell.offered in source.borrowed:
        return None
    typed, of = typed_number(source.revision, cell.name), PROPERTIES[cell.offered]
    return None if typed is None else Value(of, float(typed), of.rounding(float(typed)), (source,))
