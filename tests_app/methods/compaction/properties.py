from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, AgsHeading, Family, Property
from ..core.rounding import HUNDREDTH, TENTH

PEAK = Family(Text("Compaction"), width=1.25)

MAX_DRY_DENSITY = Property(
    "max_dry_density",
    Text("Maximum dry density"),
    "γc max",
    DENSITY,
    Decimal("0.03"),
    position=600,
    rounding=HUNDREDTH,
    family=PEAK,
    condition="effort",
    ags=(AgsHeading("CMPG_MAXD", "Mg/m3"),),
)
OPTIMUM_MOISTURE = Property(
    "optimum_moisture",
    Text("Optimum moisture"),
    "Wop",
    "%",
    Decimal(2),
    position=610,
    rounding=TENTH,
    family=PEAK,
    condition="effort",
    ags=(AgsHeading("CMPG_MCOP", "%"),),
)

PROPERTIES = (MAX_DRY_DENSITY, OPTIMUM_MOISTURE)
