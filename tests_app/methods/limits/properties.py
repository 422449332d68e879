from decimal import Decimal

from labsite.text import Text

from ..core.properties import AgsHeading, Family, Property
from ..core.rounding import HUNDREDTH, TENTH

PLASTICITY = Family(Text("Plasticity"))

LIQUID_LIMIT = Property(
    "liquid_limit",
    Text("Liquid limit"),
    "WL",
    "%",
    Decimal(2),
    position=500,
    rounding=TENTH,
    family=PLASTICITY,
    ags=(AgsHeading("LLPL_LL", "%"),),
)
PLASTIC_LIMIT = Property(
    "plastic_limit",
    Text("Plastic limit"),
    "Wp",
    "%",
    Decimal(2),
    position=510,
    rounding=TENTH,
    family=PLASTICITY,
    ags=(AgsHeading("LLPL_PL", "%", "XN"),),
)
PLASTICITY_INDEX = Property(
    "plasticity_index",
    Text("Plasticity index"),
    "Ip",
    "%",
    Decimal(2),
    position=520,
    rounding=TENTH,
    family=PLASTICITY,
    ags=(AgsHeading("LLPL_PI"),),
)
LIQUIDITY_INDEX = Property(
    "liquidity_index",
    Text("Liquidity index"),
    "IL",
    "",
    Decimal("0.1"),
    position=530,
    rounding=HUNDREDTH,
    family=PLASTICITY,
)

PROPERTIES = (LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX, LIQUIDITY_INDEX)
