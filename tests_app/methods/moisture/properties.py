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
    "fines_moisture",
    Text("Natural moisture of the part under 0.5 mm"),
    "Wₐ",
    "%",
    position=210,
    rounding=TENTH,
    family=PHYSICAL,
)
MOISTURE_UNDER_1 = FINES_MOISTURE.renamed(
    "moisture_under_1", 211, label=Text("Natural moisture of the part under 1 mm")
)
# The sieve that each passed. The liquidity index needs the one for the paste on which the limits were tested.
PASTE_SIEVES = {FINES_MOISTURE.name: 0.5, MOISTURE_UNDER_1.name: 1}

PROPERTIES = (MOISTURE, FINES_MOISTURE, MOISTURE_UNDER_1)
