"""Moistures that are measured inside other tests."""

from tests_app.methods.core.tins import MEAN_MOISTURE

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


def beside_limits(source: Source | None) -> Value | None:
    """The moisture typed on a limits sheet. A borrowed one is passed over: its source may have changed since."""
    if source is None or FINES_MOISTURE in source.borrowed:
        return None
    for name, cell in source.revision.method.readings.fields.items():
        if cell.offered == FINES_MOISTURE and (typed := typed_number(source.revision, name)) is not None:
            of = PROPERTIES[FINES_MOISTURE]
            return Value(of, float(typed), of.rounding(float(typed)), (source,))
    return None
