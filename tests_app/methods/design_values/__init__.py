from labsite.numbers import Significant
from labsite.text import Text

from ..core.envelope import COHESION, FRICTION_ANGLE, TAN_PHI
from ..core.method import Procedure
from ..core.rounding import TENTH, THOUSANDTH
from ..core.work import Figure
from .calculation import Layer, calculate

DESIGN_VALUES = Procedure(
    id="tcvn9362-2012.design-values",
    name=Text("Standard and design values of a layer"),
    readings=Layer,
    calculate=calculate,
    figures=(
        Figure("mean", Text("Standard value"), Significant(4), optional=True),
        Figure("deviation", Text("Standard deviation"), Significant(3), symbol="σ", optional=True),
        Figure("variation", Text("Coefficient of variation"), THOUSANDTH, symbol="v", optional=True),
        COHESION,
        TAN_PHI,
        FRICTION_ANGLE,
        Figure("cohesion_deviation", Text("Standard deviation of c"), TENTH, "kPa", optional=True),
        Figure("tan_phi_deviation", Text("Standard deviation of tan φ"), THOUSANDTH, optional=True),
    ),
    rulings=(
        Text("Formulas A.3, A.4, A.8 and A.9 were illegible in the copy that was read. The usual ones are used."),
        Text("For c and tan φ there are n − 2 degrees of freedom, as in table A.1's heading. The text says n − 1."),
        Text("A design value of c or tan φ is never under 0."),
    ),
)

DECLARED = (DESIGN_VALUES,)
