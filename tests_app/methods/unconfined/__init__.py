from labsite.text import Text

from ..core.layout import Curves, Entries, Section, Table
from ..core.method import Basis, Method, Test
from ..core.peak import PEAK_FORMULA
from ..core.rounding import TENTH
from ..core.units import CONVERSION_RULING
from ..core.work import Figure
from .ags import AGS
from .axial import FAILURE_STRAIN, STRAIN, STRESS_FORMULA
from .calculation import PEAK_STRESS, Specimen, Unconfined, calculate
from .example import example
from .properties import PROPERTIES, SENSITIVITY, STRENGTH

LAYOUT = (
    Section(
        Text("Specimens"),
        Entries(Unconfined.ring, Unconfined.load_factor),
        Table(Unconfined.specimens, Specimen.diameter, Specimen.height, Specimen.remoulded, PEAK_STRESS, STRAIN),
    ),
    Section(Specimen.curve.label, Curves(Unconfined.specimens, Specimen.curve)),
    Section(
        Text("Equipment and conditions"),
        Entries(Unconfined.unit, Unconfined.rate, Unconfined.condition, Unconfined.preparation, Unconfined.remarks),
    ),
)

UNCONFINED = Method(
    id="astm-d2166.unconfined",
    standard="ASTM D2166",
    basis=Basis.PRACTICE,
    test=Test("unconfined", Text("Unconfined compression"), position=100),
    name=Text("at a steady rate of strain"),
    readings=Unconfined,
    calculate=calculate,
    figures=(
        STRENGTH.figure(name="strength"),
        Figure("undrained_strength", Text("Undrained shear strength"), TENTH, "kPa", "su"),
        SENSITIVITY.figure(optional=True),
    ),
    rules=(FAILURE_STRAIN,),
    layout=LAYOUT,
    gives={STRENGTH.name: ("strength",), SENSITIVITY.name: ("sensitivity",)},
    ags=AGS,
    example=example,
    formulas=(
        STRESS_FORMULA,
        PEAK_FORMULA,
        Text("qu is the mean peak of the specimens that are not remoulded, and the undrained strength is half of it."),
        Text("The sensitivity is qu over the mean peak of the remoulded specimens."),
    ),
    rulings=(CONVERSION_RULING,),
)

DECLARED = (UNCONFINED, *PROPERTIES)
