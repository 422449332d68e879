from labsite.text import Text

from ..core.envelope import COHESION, ENVELOPE_FORMULA, FRICTION_ANGLE, SCATTER, TAN_PHI
from ..core.loads import LEAST
from ..core.method import Basis, Method, Test
from ..core.peak import PEAK_FORMULA
from ..core.units import CONVERSION_RULING
from .ags import AGS
from .calculation import FAILURE_DISPLACEMENT, calculate
from .equipment import PROVING_RING
from .example import example
from .properties import GIVES, PROPERTIES
from .readings import Shear
from .sheet import BATCH, LAYOUT, STARTER

DIRECT_SHEAR = Method(
    id="tcvn4199-1995.shear",
    standard="TCVN 4199:1995",
    basis=Basis.PRACTICE,
    test=Test("shear", Text("Direct shear"), position=70),
    name=Text("in the shear box"),
    readings=Shear,
    calculate=calculate,
    figures=(COHESION, FRICTION_ANGLE, TAN_PHI),
    rules=(LEAST, FAILURE_DISPLACEMENT, SCATTER),
    layout=LAYOUT,
    starter=STARTER,
    batch=BATCH,
    gives=GIVES,
    ags=AGS,
    example=example,
    formulas=(
        Text("The shear stress is the dial's reading times the ring's factor: τ = R × C."),
        PEAK_FORMULA,
        ENVELOPE_FORMULA,
        Text("The envelope is τ = c + σ tan φ: its intercept is the cohesion, and its slope the tangent of the angle."),
    ),
    rulings=(CONVERSION_RULING,),
)

DECLARED = (DIRECT_SHEAR, PROVING_RING, *PROPERTIES)
