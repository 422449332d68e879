from decimal import Decimal

from labsite.text import Text

from ..core.properties import Property
from ..core.rounding import TENTH

GRAIN_SCATTER = Decimal(5)

GRAVEL = Property("gravel", Text("Grains over 2 mm"), "", "%", GRAIN_SCATTER, position=100, rounding=TENTH)
FINES = Property("fines", Text("Fines, under 0.1 mm"), "", "%", GRAIN_SCATTER, position=110, rounding=TENTH)
CLAY = Property("clay", Text("Clay, under 0.005 mm"), "", "%", GRAIN_SCATTER, position=120, rounding=TENTH)

PROPERTIES = (GRAVEL, FINES, CLAY)
