from labsite.text import Text

from ..core.envelope import COHESION, FRICTION_ANGLE
from ..core.layout import Batch, Curves, Entries, Section, Table
from ..core.loads import load_presets
from .calculation import DISPLACEMENT, SHEAR_STRESS
from .readings import Shear, Specimen

LOADS = load_presets(Shear.specimens, Specimen.normal, (25, 50, 75), (50, 100, 150), (100, 200, 300))
STARTER = {"specimens": [{"normal": load} for load in ("100", "200", "300")]}

LAYOUT = (
    Section(
        Text("Specimens"),
        Entries(Shear.ring, Shear.ring_factor, Shear.scheme, Shear.state),
        LOADS,
        Table(
            Shear.specimens,
            Specimen.normal,
            Specimen.reading,
            SHEAR_STRESS,
            DISPLACEMENT,
            Specimen.shear,
            Specimen.ring,
            Specimen.ring_factor,
            Specimen.omitted,
        ),
    ),
    Section(Specimen.curve.label, Curves(Shear.specimens, Specimen.curve), folded=True),
    # Not printed, because the warning gives the calculated line and the reason.
    Section(
        Text("Envelope set by eye"),
        Entries(Shear.eye_cohesion, Shear.eye_friction_angle, Shear.eye_reason),
        folded=True,
        printed=0,
    ),
    Section(
        Text("Equipment and conditions"),
        Entries(Shear.unit, Shear.diameter, Shear.height, Shear.rate),
        Entries(Shear.condition, Shear.preparation, Shear.remarks),
    ),
)

BATCH = Batch(
    table=Table(Shear.specimens, Specimen.normal, Specimen.reading, SHEAR_STRESS),
    across=True,
    shared=(LOADS, Shear.ring, Shear.ring_factor, Shear.scheme, Shear.state),
    results=(COHESION, FRICTION_ANGLE),
)
