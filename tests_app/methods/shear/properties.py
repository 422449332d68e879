"""A sample may be sheared both as it is and saturated. Those are two results, and not a repeat."""

from decimal import Decimal

from labsite.text import Text

from ..core.properties import Family, Property
from ..core.rounding import ANGLE, TENTH

NATURAL = {"family": Family(Text("Direct shear"), 1.1), "condition": "conditions", "only_if": ("state", "natural")}
SATURATED = NATURAL | {"family": Family(Text("Direct shear, saturated"), 1.1), "only_if": ("state", "saturated")}

SHEAR_AT = Property("shear_at", Text("Shear strength"), "τ", "kPa", Decimal(5), rounding=TENTH, by_load=True)
COHESION = Property("cohesion", Text("Cohesion"), "c", "kPa", Decimal(3), rounding=TENTH)
FRICTION_ANGLE = Property("friction_angle", Text("Angle of internal friction"), "φ", "°", Decimal(2), rounding=ANGLE)
RESULTS = (SHEAR_AT, COHESION, FRICTION_ANGLE)

PROPERTIES = (
    *(each.renamed(each.name, 700 + place, **NATURAL) for place, each in enumerate(RESULTS)),
    *(
        each.renamed(
            f"saturated_{each.name}", 710 + place, label=Text("{what}, saturated", what=each.label), **SATURATED
        )
        for place, each in enumerate(RESULTS)
    ),
)
GIVES = {each.name: (each.name.removeprefix("saturated_"),) for each in PROPERTIES}
