"""The numbers that describe a sample."""

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal

from labsite.text import Text, current_language, local_number
from tests_app import methods
from tests_app.methods.core import units
from tests_app.methods.core.properties import Property
from tests_app.models import Record

from .counting import Source

__all__ = ["PROPERTIES", "Property", "Value", "result_value", "sources_of"]

PROPERTIES = methods.properties()
KILOPASCALS = units.KPA.id


@dataclass(frozen=True)
class Value:
    """
    `printed` is in `unit`, and `exact` in the unit that results are stored in. A `remark` must be shown with it.
    Values whose `apparatus_key` differs are different quantities, and are never averaged.
    """

    of: Property
    exact: float
    printed: Decimal
    sources: tuple[Source, ...]
    _: KW_ONLY
    stress_unit: str = KILOPASCALS
    remark: Text | None = None
    apparatus: Text | None = None

    @property
    def unit(self) -> str:
        return self.of.unit_in(self.stress_unit)

    @property
    def text(self) -> str:
        """As the reader sees it, such as 1,85 or 14°36′."""
        return local_number(f"{self.printed:f}")

    @property
    def apparatus_key(self) -> str:
        return self.apparatus.english if self.apparatus else ""

    @property
    def provisional(self) -> bool:
        return any(source.provisional for source in self.sources)

    @property
    def record(self) -> Record | None:
        """The one sheet that it comes from. A value worked out from several has none."""
        return self.sources[0].record if len(self.sources) == 1 else None


class _Stored:
    """Words that were stored in every language, as a value of a `Text`."""

    def __init__(self, words: dict[str, str]) -> None:
        self.words = words

    def __str__(self) -> str:
        return self.words[current_language()]


def condition_of(source: Source, of: Property) -> Text | None:
    """The words that must stand beside a value, such as the load that it is for."""
    words = of.condition_of(source.revision.results)
    return Text("{words}", words=_Stored(words)) if words else None


def result_value(
    source: Source, name: str, result: str | None = None, *, stress_unit: str = KILOPASCALS, remark: Text | None = None
) -> Value | None:
    """A property with the very digits that its sheet prints. `result` holds it, if `gives` does not say so."""
    revision, of = source.revision, PROPERTIES[name]
    result = result or revision.result_for(name) or ""
    exact, reported = revision.results.get(result), revision.reported.get(result)
    if exact is None or of.by_load or (reported is None and not of.converts):
        return None
    rules = revision.readings.get("rules")
    printed = of.printed(exact, stress_unit, rules, result) if of.converts else Decimal(reported)
    remark = condition_of(source, of) or remark
    apparatus = None
    if name == "liquid_limit":
        apparatus = revision.method.name if revision.method.standard else Text("apparatus not known")
    return Value(
        of, exact, printed, (source,), stress_unit=stress_unit, remark=remark or apparatus, apparatus=apparatus
    )


def sources_of(*values: Value | None) -> tuple[Source, ...]:
    return tuple(dict.fromkeys(source for value in values if value for source in value.sources))
