from labsite.numbers import Scientific
from labsite.text import Text

from ..core.properties import Family, Property

PERMEABILITY = Property(
    "permeability",
    Text("Permeability at 20 °C"),
    "k",
    "cm/s",
    position=1300,
    rounding=Scientific(2),
    family=Family(Text("Permeability test"), 1.8),
)

PROPERTIES = (PERMEABILITY,)
