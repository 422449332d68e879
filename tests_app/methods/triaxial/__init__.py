from labsite.text import Text

from ..core.envelope import ENVELOPE_FORMULA, SCATTER, TAN_PHI
from ..core.loads import LEAST
from ..core.method import Basis, Method, Test
from ..core.peak import PEAK_FORMULA
from ..core.units import CONVERSION_RULING
from ..unconfined.axial import FAILURE_STRAIN, STRESS_FORMULA
from . import calculation, example
from .ags import CONSOLIDATED_AGS, UNCONSOLIDATED_AGS
from .properties import OF_CU, OF_UU, PROPERTIES
from .readings import Consolidated, Unconsolidated
from .sheet import CONSOLIDATED_LAYOUT, UNCONSOLIDATED_LAYOUT

STANDARD = "TCVN 8868:2011"
RULES = (LEAST, FAILURE_STRAIN.proposing("20"), SCATTER)
FORMULAS = (
    STRESS_FORMULA,
    PEAK_FORMULA,
    Text("The correction for the membrane and drains is taken off the deviator at failure."),
    ENVELOPE_FORMULA,
    Text(
        "That line is drawn through the tops of Mohr's circles: its slope is sin φ, and its intercept c cos φ. "
        "If the deviator falls as σ₃ rises, the total φ is 0."
    ),
)

UNCONSOLIDATED = Method(
    id="tcvn8868-2011.uu",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=Test("triaxial_uu", Text("Triaxial UU"), position=110),
    name=Text("unconsolidated, undrained"),
    readings=Unconsolidated,
    calculate=calculation.unconsolidated,
    figures=(*(each.figure(name=result) for result, each in OF_UU.items()), TAN_PHI),
    rules=RULES,
    layout=UNCONSOLIDATED_LAYOUT,
    gives={each.name: (result,) for result, each in OF_UU.items()},
    ags=UNCONSOLIDATED_AGS,
    example=example.unconsolidated,
    formulas=(*FORMULAS, Text("The undrained strength is half the mean deviator. One specimen is enough for it.")),
    rulings=(CONVERSION_RULING,),
)
CONSOLIDATED = Method(
    id="tcvn8868-2011.cu",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=Test("triaxial_cu", Text("Triaxial CU"), position=120),
    name=Text("consolidated, undrained"),
    readings=Consolidated,
    calculate=calculation.consolidated,
    figures=(*(each.figure(name=result) for result, each in OF_CU.items()), TAN_PHI),
    rules=RULES,
    layout=CONSOLIDATED_LAYOUT,
    gives={each.name: (result,) for result, each in OF_CU.items()},
    ags=CONSOLIDATED_AGS,
    example=example.consolidated,
    formulas=(
        Text("A loss of volume ΔV in consolidation shrinks the height by ΔV / 3V, and the area by 2ΔV / 3V."),
        *FORMULAS,
        Text("The total σ₃ is the cell pressure less the back pressure, and σ₃′ is it less the pore pressure."),
    ),
    rulings=(CONVERSION_RULING,),
)

DECLARED = (UNCONSOLIDATED, CONSOLIDATED, *PROPERTIES)
