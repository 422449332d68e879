"""The numbers that describe a sample."""

from dataclasses import dataclass
from decimal import Decimal

from tests_app import methods
from tests_app.methods.core.properties import Property
from tests_app.models import Record

from .counting import Source

__all__ = ["PROPERTIES", "Property", "Value", "result_value", "sources_of"]

PROPERTIES = methods.properties()


@dataclass(frozen=True)
class Value:
    of: Property
    exact: float
    printed: Decimal
    sources: tuple[Source, ...]

    @property
    def provisional(self) -> bool:
        return any(source.provisional for source in self.sources)

    @property
    def record(self) -> Record | None:
        """The one sheet that it comes from. A value worked out from several has none."""
        return self.sources[0].record if len(self.sources) == 1 else None


def result_value(source: Source, name: str, result: str | None = None) -> Value | None:
    """A property with the very digits that its sheet prints. `result` holds it, if `gives` does not say so."""
    revision = source.revision
    result = result or revision.result_for(name)
    printed = revision.reported.get(result)
    if printed is None:
        return None
    return Value(PROPERTIES[name], revision.results[result], Decimal(printed), (source,))


def sources_of(*values: Value | None) -> tuple[Source, ...]:
    return tuple(dict.fromkeys(source for value in values if value for source in value.sources))
