from decimal import Decimal

from labsite.text import Text

from ..core.properties import DENSITY, PHYSICAL, AgsHeading, Property
from ..core.rounding import HUNDREDTH
from ..core.sheet import qualified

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

UNDER_2, OVER_2, WHOLE_SOIL = Text("of the part under 2 mm"), Text("of the part over 2 mm"), Text("of the whole soil")


def label_of(part: Text) -> Text:
    return qualified(PARTICLE_DENSITY.figure(), part).label


PROPERTIES = (PARTICLE_DENSITY,)
