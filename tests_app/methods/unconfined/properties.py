from decimal import Decimal

from labsite.text import Text

from ..core.properties import Family, Property
from ..core.rounding import TENTH

FAMILY = Family(Text("Unconfined compression"), 1.1)

STRENGTH = Property(
    "unconfined_strength",
    Text("Unconfined compressive strength"),
    "qu",
    "kPa",
    Decimal(10),
    position=1000,
    rounding=TENTH,
    family=FAMILY,
)
SENSITIVITY = Property("sensitivity", Text("Sensitivity"), "St", position=1010, rounding=TENTH, family=FAMILY)

PROPERTIES = (STRENGTH, SENSITIVITY)
