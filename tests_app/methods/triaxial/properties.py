from decimal import Decimal

from labsite.text import Text

from ..core.properties import Family, Property
from ..core.rounding import TENTH
from ..shear.properties import COHESION, FRICTION_ANGLE

UU, CU = Family(Text("Triaxial UU"), 1.1), Family(Text("Triaxial CU"), 1.1)

UU_COHESION = COHESION.renamed("uu_cohesion", 1100, label=Text("Cohesion, UU"), symbol="cuu", family=UU)
UU_ANGLE = FRICTION_ANGLE.renamed(
    "uu_friction_angle", 1110, label=Text("Angle of friction, UU"), symbol="φuu", family=UU
)
UNDRAINED_STRENGTH = Property(
    "undrained_strength",
    Text("Undrained shear strength"),
    "su",
    "kPa",
    Decimal(5),
    position=1120,
    rounding=TENTH,
    family=UU,
)
CU_COHESION = COHESION.renamed("cu_cohesion", 1200, label=Text("Cohesion, CU"), symbol="ccu", family=CU)
CU_ANGLE = FRICTION_ANGLE.renamed(
    "cu_friction_angle", 1210, label=Text("Angle of friction, CU"), symbol="φcu", family=CU
)
EFFECTIVE_COHESION = COHESION.renamed(
    "effective_cohesion", 1220, label=Text("Effective cohesion"), symbol="c′", family=CU
)
EFFECTIVE_ANGLE = FRICTION_ANGLE.renamed(
    "effective_friction_angle", 1230, label=Text("Effective angle of friction"), symbol="φ′", family=CU
)

OF_UU = {"cohesion": UU_COHESION, "friction_angle": UU_ANGLE, "undrained_strength": UNDRAINED_STRENGTH}
OF_CU = {
    "cohesion": CU_COHESION,
    "friction_angle": CU_ANGLE,
    "effective_cohesion": EFFECTIVE_COHESION,
    "effective_friction_angle": EFFECTIVE_ANGLE,
}
"""By the result that holds each."""

PROPERTIES = (*OF_UU.values(), *OF_CU.values())
