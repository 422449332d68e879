from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, PHYSICAL, AgsHeading, Property
from ..core.rounding import HUNDREDTH

BULK_DENSITY = Property(
    "bulk_density",
    Text("Bulk density"),
    "γw",
    DENSITY,
    Decimal("0.03"),
    position=300,
    rounding=HUNDREDTH,
    family=PHYSICAL,
    ags=(AgsHeading("LDEN_BDEN", "Mg/m3"),),
)
DRY_DENSITY = Property(
    "dry_density",
    Text("Dry density"),
    "γc",
    DENSITY,
    Decimal("0.03"),
    position=310,
    rounding=HUNDREDTH,
    family=PHYSICAL,
    ags=(AgsHeading("LDEN_DDEN", "Mg/m3"),),
)

PROPERTIES = (BULK_DENSITY, DRY_DENSITY)
