from decimal import Decimal

from labsite.text import Text

from ..core.properties import PHYSICAL, AgsHeading, Property
from ..core.rounding import TENTH

MOISTURE = Property(
    "moisture",
    Text("Moisture"),
    "W",
    "%",
    Decimal(2),
    position=200,
    rounding=TENTH,
    family=PHYSICAL,
    ags=(AgsHeading("LNMC_MC", "%", "X"), AgsHeading("LDEN_MC", "%", "X")),
)
FINES_MOISTURE = Property(
    "fines_moisture", Text("Natural moisture of the part under 0.5 mm"), "Wₐ", "%", position=210, rounding=TENTH
)

PROPERTIES = (MOISTURE, FINES_MOISTURE)
