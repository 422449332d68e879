from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, PHYSICAL, Property
from ..core.rounding import HUNDREDTH, TENTH, THOUSANDTH

VOID_RATIO = Property(
    "void_ratio", Text("Void ratio"), "e", "", Decimal("0.04"), position=450, rounding=THOUSANDTH, family=PHYSICAL
)
POROSITY = Property(
    "porosity", Text("Porosity"), "n", "%", Decimal("1.5"), position=455, rounding=TENTH, family=PHYSICAL
)
SATURATION = Property(
    "saturation", Text("Degree of saturation"), "G", "%", Decimal(5), position=460, rounding=TENTH, family=PHYSICAL
)
SATURATION_MOISTURE = Property(
    "saturation_moisture", Text("Saturation moisture"), "Wbh", "%", position=465, rounding=TENTH, family=PHYSICAL
)
SATURATED_DENSITY = Property(
    "saturated_density", Text("Saturated density"), "γbh", DENSITY, position=470, rounding=HUNDREDTH, family=PHYSICAL
)
SUBMERGED_DENSITY = Property(
    "submerged_density", Text("Submerged density"), "γđn", DENSITY, position=475, rounding=HUNDREDTH, family=PHYSICAL
)

PROPERTIES = (VOID_RATIO, POROSITY, SATURATION, SATURATION_MOISTURE, SATURATED_DENSITY, SUBMERGED_DENSITY)
