from labsite.text import Text

from ..core.method import Method, Test
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.water import WATER_RULINGS
from . import example, gravity, sheet
from .calculation import PARTICLE_DENSITY, WHOLE_SOIL, Pycnometer, Siphon, by_pycnometer, by_siphon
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
FIGURES = (PARTICLE_DENSITY, COARSE, FINE, WHOLE_SOIL)
GIVES = {"particle_density": ("whole_particle_density", "particle_density")}

BY_PYCNOMETER = Method(
    id="14tcn127-2002.pycnometer",
    standard="14 TCN 127-2002",
    test=TEST,
    name=Text("pycnometer"),
    readings=Pycnometer,
    calculate=by_pycnometer,
    figures=FIGURES,
    layout=sheet.PYCNOMETER,
    batch=sheet.PYCNOMETER_BATCH,
    gives=GIVES,
    example=example.pycnometer,
    rulings=RULINGS,
)
BY_SIPHON = Method(
    id="14tcn127-2002.siphon",
    standard="14 TCN 127-2002",
    test=TEST,
    name=Text("siphon can"),
    readings=Siphon,
    calculate=by_siphon,
    figures=FIGURES,
    layout=sheet.SIPHON,
    gives=GIVES,
    example=example.siphon,
    rulings=RULINGS,
)
SPECIFIC_GRAVITY = Method(
    id="t100-06.pycnometer",
    standard="AASHTO T 100-06",
    test=TEST,
    name=Text("specific gravity by pycnometer"),
    readings=gravity.Gravity,
    calculate=gravity.calculate,
    figures=(gravity.GRAVITY_20, gravity.GRAVITY_4, gravity.WHOLE_20),
    layout=sheet.GRAVITY,
    batch=sheet.GRAVITY_BATCH,
    starter={"vessel": "flask", "top_sieve": "4.75"},
    gives={"particle_density": ("gravity_4",)},
    example=example.gravity,
    rulings=(
        JUDGED_AS_PRINTED,
        Text("Outside 18 to 30 °C the density of water is that of 14 TCN 127, with a warning."),
        Text("The acceptable range of two results in table 2 is read as a difference, not as a percentage."),
        *WATER_RULINGS,
    ),
)

DECLARED = (BY_PYCNOMETER, BY_SIPHON, SPECIFIC_GRAVITY, PYCNOMETER, *PROPERTIES)
