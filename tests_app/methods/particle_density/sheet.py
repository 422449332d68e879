"""Forms A.1 and A.2 of 14 TCN 127, in the order of weighing. T 100 has no form, so its sheet follows its formulas."""

from labsite.text import Text

from ..core.layout import Batch, Entries, Section, Table
from ..core.sheet import CONDITIONS
from . import gravity
from .calculation import LIQUID, PARTICLE_DENSITY, InPycnometer, InSiphon, ParticleDensity, Pycnometer, Siphon
from .fractions import Fractions
from .gravity import Gravity, Specimen

_FRACTIONS = Section(
    Text("Fractions over and under 2 mm"),
    Entries(
        Fractions.coarse_mass,
        Fractions.fine_mass,
        Fractions.washed_mass,
        Fractions.other_percent,
        Fractions.other_density,
    ),
    folded=True,
)

PYCNOMETER = (
    Section(
        Text("Specimens"),
        Table(
            Pycnometer.specimens,
            InPycnometer.number,
            InPycnometer.dry,
            InPycnometer.with_soil,
            InPycnometer.temperature,
            InPycnometer.with_liquid,
            LIQUID,
            PARTICLE_DENSITY,
        ),
        Entries(ParticleDensity.liquid_density, ParticleDensity.organic),
    ),
    _FRACTIONS,
    CONDITIONS,
)

PYCNOMETER_BATCH = Batch(
    table=Table(
        Pycnometer.specimens,
        InPycnometer.number,
        InPycnometer.dry,
        InPycnometer.with_soil,
        InPycnometer.temperature,
        InPycnometer.with_liquid,
        PARTICLE_DENSITY,
    ),
    later=(InPycnometer.with_soil, InPycnometer.temperature, InPycnometer.with_liquid),
    results=(PARTICLE_DENSITY,),
)

SIPHON = (
    Section(
        Text("Specimens"),
        Table(
            Siphon.specimens,
            InSiphon.dry,
            InSiphon.cylinder,
            InSiphon.saturated,
            InSiphon.cylinder_full,
            InSiphon.temperature,
            LIQUID,
            PARTICLE_DENSITY,
        ),
        Entries(Siphon.coarse_grains, ParticleDensity.liquid_density, ParticleDensity.organic),
    ),
    _FRACTIONS,
    CONDITIONS,
)

GRAVITY = (
    Section(
        Text("Specimens"),
        Entries(Gravity.vessel, Gravity.top_sieve, Gravity.cohesionless),
        Table(
            Gravity.specimens,
            Specimen.number,
            Specimen.empty,
            Specimen.calibration_full,
            Specimen.calibration_temperature,
            Specimen.dry,
            Specimen.with_soil,
            Specimen.temperature,
            gravity.FULL,
            gravity.GRAVITY,
            gravity.FACTOR,
            gravity.GRAVITY_20,
        ),
    ),
    Section(
        Text("Portion retained on the sieve"), Entries(Gravity.coarse_percent, Gravity.coarse_gravity), folded=True
    ),
    CONDITIONS,
)

GRAVITY_BATCH = Batch(
    table=Table(
        Gravity.specimens,
        Specimen.number,
        Specimen.empty,
        Specimen.calibration_full,
        Specimen.calibration_temperature,
        Specimen.dry,
        Specimen.with_soil,
        Specimen.temperature,
        gravity.GRAVITY_20,
    ),
    later=(Specimen.with_soil, Specimen.temperature),
    results=(gravity.GRAVITY_20,),
)
