"""The properties that no method here measures."""

from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, Family, Property
from ..core.rounding import ANGLE

SAND = Family(Text("Sand, loose and dense"), 1.1)
OTHER = Family(Text("Other properties"), 1.1)

MAX_VOID_RATIO = Property("max_void_ratio", Text("Greatest void ratio"), "e max", position=1400, family=SAND)
MIN_VOID_RATIO = Property("min_void_ratio", Text("Least void ratio"), "e min", position=1410, family=SAND)
LOOSE_DENSITY = Property("loose_density", Text("Dry density, loosest"), "γ min", DENSITY, position=1420, family=SAND)
DENSE_DENSITY = Property("dense_density", Text("Dry density, densest"), "γ max", DENSITY, position=1430, family=SAND)
DRY_REPOSE = Property(
    "dry_repose", Text("Angle of repose, dry"), "αk", "°", Decimal(2), position=1440, rounding=ANGLE, family=SAND
)
WET_REPOSE = DRY_REPOSE.renamed("wet_repose", 1450, label=Text("Angle of repose, under water"), symbol="αư")
CBR = Property("cbr", Text("California bearing ratio"), "CBR", "%", position=1500, family=OTHER)

ORGANIC = Property("organic", Text("Organic content"), "", "%", position=2000)
DECOMPOSITION = Property("decomposition", Text("Degree of decomposition"), "", "%", position=2010)
SALT = Property("salt", Text("Soluble salt content"), "", "%", position=2020)
SWELLING = Property("swelling", Text("Relative swelling"), position=2030)
COLLAPSE = Property("collapse", Text("Relative collapse"), position=2040)

FOR_TABLES = (MAX_VOID_RATIO, MIN_VOID_RATIO, LOOSE_DENSITY, DENSE_DENSITY, DRY_REPOSE, WET_REPOSE, CBR)
PROPERTIES = (*FOR_TABLES, ORGANIC, DECOMPOSITION, SALT, SWELLING, COLLAPSE)
