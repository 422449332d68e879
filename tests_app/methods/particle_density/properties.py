from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, PHYSICAL, AgsHeading, Property
from ..core.rounding import HUNDREDTH

PARTICLE_DENSITY = Property(
    "particle_density",
    Text("Particle density"),
    "ρs",
    DENSITY,
    Decimal("0.02"),
    position=400,
    rounding=HUNDREDTH,
    family=PHYSICAL,
    ags=(AgsHeading("LPDN_PDEN", "Mg/m3", "XN"),),
)

PROPERTIES = (PARTICLE_DENSITY,)
