from labsite.text import Text

from ..core.method import Basis, Method, Test
from ..core.rounding import THOUSANDTH
from ..core.units import CONVERSION_RULING
from ..core.work import Figure
from .ags import AGS
from .calculation import calculate
from .equipment import OEDOMETER
from .example import example
from .properties import A_1_2, MODULUS_1_2, PROPERTIES
from .readings import Quick
from .sheet import BATCH, LAYOUT, starter
from .steps import INITIAL, LEAST_STEPS

STANDARD = "TCVN 4200:2012"
FIGURES = (Figure("void_ratio", INITIAL.label, THOUSANDTH, "", "e₀"), A_1_2.figure(), MODULUS_1_2.figure())
FORMULAS = (
    Text("The initial void ratio is given, or is e₀ = ρs (1 + W / 100) / γw − 1."),
    Text(
        "The compression Δh is the dial's reading, less the machine's own deformation, times the size of a division. "
        "The void ratio is e = e₀ − (1 + e₀) Δh / h₀."
    ),
    Text("For each step, a is the fall of e over the rise of pressure, and mv = a / (1 + e at the step's start)."),
    Text("The modulus is E = β × mk / mv. Both factors are 1 unless given, and E is then the oedometer modulus."),
    Text("a₁₋₂ and E₁₋₂ are taken between the first loadings to 100 and 200 kPa, each within 3 %."),
)

QUICK_COMPRESSION = Method(
    id="tcvn4200-2012.quick",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=Test("compression", Text("Quick compression"), position=80),
    name=Text("in the oedometer"),
    readings=Quick,
    calculate=calculate,
    figures=FIGURES,
    rules=(LEAST_STEPS,),
    layout=LAYOUT,
    starter=starter(50, 100, 200, 400),
    batch=BATCH,
    gives={each.name: (each.name,) for each in PROPERTIES},
    ags=AGS,
    example=example,
    formulas=(
        *FORMULAS,
        Text(
            "If the dial is read again once it is stable under the greatest load, every Δh is multiplied by "
            "the ratio of that compression to the quick one."
        ),
    ),
    rulings=(CONVERSION_RULING,),
)

DECLARED = (QUICK_COMPRESSION, OEDOMETER, *PROPERTIES)
