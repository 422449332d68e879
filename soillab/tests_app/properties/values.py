"""The numbers that describe a sample."""

from dataclasses import dataclass
from decimal import Decimal

from soillab.labsite.text import Text
from soillab.tests_app.models import Record

from .counting import Source


@dataclass(frozen=True)
class Property:
    """Within `usual_scatter` of the rest of its layer, a value is never an outlier. With None it is never judged."""

    name: str
    label: Text
    symbol: str = ""
    unit: str = ""
    usual_scatter: Decimal | None = None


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


GRAIN_SCATTER = Decimal(5)
DENSITY = "g/cm³"
PROPERTIES = {
    each.name: each
    for each in (
        Property("gravel", Text("Grains over 2 mm"), "", "%", GRAIN_SCATTER),
        Property("fines", Text("Fines, under 0.1 mm"), "", "%", GRAIN_SCATTER),
        Property("clay", Text("Clay, under 0.005 mm"), "", "%", GRAIN_SCATTER),
        Property("moisture", Text("Moisture"), "W", "%", Decimal(2)),
        Property("fines_moisture", Text("Natural moisture of the part under 0.5 mm"), "Wₐ", "%"),
        Property("bulk_density", Text("Bulk density"), "γw", DENSITY, Decimal("0.03")),
        Property("dry_density", Text("Dry density"), "γc", DENSITY, Decimal("0.03")),
        Property("particle_density", Text("Particle density"), "ρs", DENSITY, Decimal("0.02")),
        Property("void_ratio", Text("Void ratio"), "e", "", Decimal("0.04")),
        Property("porosity", Text("Porosity"), "n", "%", Decimal("1.5")),
        Property("saturation", Text("Degree of saturation"), "G", "%", Decimal(5)),
        Property("saturation_moisture", Text("Saturation moisture"), "Wbh", "%"),
        Property("saturated_density", Text("Saturated density"), "γbh", DENSITY),
        Property("liquid_limit", Text("Liquid limit"), "WL", "%", Decimal(2)),
        Property("plastic_limit", Text("Plastic limit"), "Wp", "%", Decimal(2)),
        Property("plasticity_index", Text("Plasticity index"), "Ip", "%", Decimal(2)),
        Property("liquidity_index", Text("Liquidity index"), "B", "", Decimal("0.1")),
        Property("max_dry_density", Text("Maximum dry density"), "γc max", DENSITY, Decimal("0.03")),
        Property("optimum_moisture", Text("Optimum moisture"), "Wop", "%", Decimal(2)),
        Property("organic", Text("Organic content"), "", "%"),
        Property("decomposition", Text("Degree of decomposition"), "", "%"),
        Property("salt", Text("Soluble salt content"), "", "%"),
        Property("swelling", Text("Relative swelling")),
        Property("collapse", Text("Relative collapse")),
    )
}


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
