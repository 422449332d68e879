from dataclasses import replace

from labsite.text import Text

from ..core.drying import DRYING_RULES
from ..core.method import Basis, Method, Test
from ..core.parallel import LEAST, MEAN_OF_AGREEING, MEAN_OF_ALL
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.water import WATER_RULINGS
from . import example, gravity, sheet
from .calculation import LEAST_IN_PYCNOMETER, LIMIT, WHOLE_SOIL, Pycnometer, Siphon, Tcvn4195, by_pycnometer, by_siphon
from .fractions import COARSE, FINE
from .properties import PROPERTIES
from .pycnometer import PYCNOMETER

TEST = Test("particle_density", Text("Particle density"), position=40)
RULINGS = (
    JUDGED_AS_PRINTED,
    Text(
        "The two fractions are combined when 10 to 90 % is over 2 mm, as in 2.2.3. "
        "The note to 1.3 says 30 to 70 %, which leaves gaps."
    ),
    *WATER_RULINGS,
)
COMBINED = (COARSE, FINE, WHOLE_SOIL)
GIVES = {"particle_density": ("whole_particle_density", "particle_density")}
IN_PYCNOMETER = Text(
    "A specimen's particle density is ρs = m₁ ρn / (m₁ + m₂ − m₃). The dry soil weighs m₁, the pycnometer m₂ full of "
    "liquid, and m₃ with the soil too. ρn is the density of the kerosene, or of water at its temperature."
)
IN_SIPHON = Text(
    "A specimen's particle density is ρs = m₁ ρn / ((m₄ − m₂) − (m₃ − m₁)). The soil weighs m₁ dry and m₃ saturated, "
    "and m₄ − m₂ is the liquid that overflowed, of density ρn."
)
BOTH_PARTS = Text("The whole soil's is the mean of the parts under and over 2 mm, weighted by their masses.")

BY_PYCNOMETER = Method(
    id="14tcn127-2002.pycnometer",
    standard="14 TCN 127-2002",
    test=TEST,
    part="fine",
    name=Text("pycnometer"),
    version=2,
    readings=Pycnometer,
    calculate=by_pycnometer,
    figures=(Pycnometer.result, *COMBINED),
    layout=sheet.PYCNOMETER,
    batch=sheet.PYCNOMETER_BATCH,
    gives={**GIVES, "fine_particle_density": ("particle_density",)},
    example=example.pycnometer,
    rules=(LIMIT, LEAST, LEAST_IN_PYCNOMETER, *DRYING_RULES),
    formulas=(IN_PYCNOMETER, MEAN_OF_AGREEING, BOTH_PARTS),
    form_items=("description",),
    rulings=RULINGS,
)
BY_SIPHON = replace(
    BY_PYCNOMETER,
    id="14tcn127-2002.siphon",
    part="coarse",
    name=Text("siphon can"),
    readings=Siphon,
    calculate=by_siphon,
    figures=(Siphon.result, *COMBINED),
    layout=sheet.SIPHON,
    batch=None,
    gives={**GIVES, "coarse_particle_density": ("particle_density",)},
    example=example.siphon,
    rules=(LIMIT, LEAST, *DRYING_RULES),
    formulas=(IN_SIPHON, MEAN_OF_AGREEING, BOTH_PARTS),
)
TCVN_4195 = replace(
    BY_PYCNOMETER,
    id="tcvn4195-2012.pycnometer",
    standard="TCVN 4195:2012",
    basis=Basis.PRACTICE,
    version=1,
    readings=Tcvn4195,
    figures=(Tcvn4195.result, *COMBINED),
    layout=sheet.AIR_DRIED,
    batch=sheet.AIR_DRIED_BATCH,
    formulas=(
        IN_PYCNOMETER,
        Text("Soil that was weighed air-dry has m₁ = m / (1 + 0.01 Wkg), where Wkg is its air-dry moisture."),
        MEAN_OF_ALL,
        BOTH_PARTS,
    ),
    form_items=(),
    rulings=(JUDGED_AS_PRINTED,),
)
SPECIFIC_GRAVITY = Method(
    id="t100-06.pycnometer",
    standard="AASHTO T 100-06",
    test=TEST,
    name=Text("specific gravity by pycnometer"),
    readings=gravity.Gravity,
    calculate=gravity.calculate,
    figures=(gravity.GRAVITY_20, gravity.GRAVITY_4, gravity.WHOLE_20, gravity.WHOLE_4),
    version=2,
    layout=sheet.GRAVITY,
    batch=sheet.GRAVITY_BATCH,
    starter={"vessel": "flask", "top_sieve": "4.75"},
    gives={"particle_density": ("whole_gravity_4", "gravity_4"), "fine_particle_density": ("gravity_4",)},
    rules=gravity.RULES,
    formulas=(
        Text(
            "A specimen's specific gravity is G = Wo / (Wo + Wa − Wb). The dry soil weighs Wo, the pycnometer Wa full "
            "of liquid at the test's temperature, and Wb with the soil too. With kerosene, G is multiplied by its own."
        ),
        Text("It is brought to 20 °C and to 4 °C by the density of water. Halves are rounded to the even digit."),
        MEAN_OF_ALL,
        Text("The whole soil's is the harmonic mean of the two parts, weighted by their masses."),
    ),
    example=example.gravity,
    rulings=(
        JUDGED_AS_PRINTED,
        Text("Outside 18 to 30 °C the density of water is that of 14 TCN 127, with a warning."),
        Text("The acceptable range of two results in table 2 is read as a difference, not as a percentage."),
        Text(
            "Note 3 allows kerosene, and gives no formula. The flask is calibrated with it at the test's temperature."
        ),
        *WATER_RULINGS,
    ),
)

DECLARED = (BY_PYCNOMETER, BY_SIPHON, SPECIFIC_GRAVITY, TCVN_4195, PYCNOMETER, *PROPERTIES)
