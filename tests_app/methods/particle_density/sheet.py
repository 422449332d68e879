"""Forms A.1 and A.2 of 14 TCN 127, in the order of weighing. T 100 has no form, so its sheet follows its formulas."""

from typing import Any

from labsite.text import Text

from ..core.layout import Batch, Entries, Section, Table
from ..core.readings import Field
from ..core.sheet import CONDITIONS
from ..core.work import Figure
from . import gravity
from .calculation import (
    DRIED,
    LIQUID,
    PARTICLE_DENSITY,
    AirDried,
    InPycnometer,
    InSiphon,
    ParticleDensity,
    Pycnometer,
    Siphon,
    Tcvn4195,
)
from .fractions import Fractions
from .gravity import Gravity, Specimen

_FILLED = (InPycnometer.with_soil, InPycnometer.temperature, InPycnometer.with_liquid)


def _fractions(sheet: type[Fractions]) -> Section:
    cells = (sheet.coarse_mass, sheet.fine_mass, sheet.washed_mass, sheet.other_percent, sheet.other_density)
    return Section(Text("Fractions over and under 2 mm"), Entries(*cells), folded=True)


def _pycnometer(
    sheet: type[Pycnometer], masses: tuple[Field[Any] | Figure, ...], *entries: Field[Any]
) -> tuple[Section, ...]:
    return (
        Section(
            Text("Specimens"),
            Table(sheet.specimens, InPycnometer.number, *masses, *_FILLED, LIQUID, PARTICLE_DENSITY),
            Entries(*entries, sheet.liquid_density, sheet.organic),
        ),
        _fractions(sheet),
        CONDITIONS,
    )


def _batch(sheet: type[Pycnometer], masses: tuple[Field[Any], ...], *entries: Field[Any]) -> Batch:
    table = Table(sheet.specimens, InPycnometer.number, *masses, *_FILLED, PARTICLE_DENSITY)
    return Batch(table=table, later=_FILLED, results=(sheet.result,), entries=entries)


PYCNOMETER = _pycnometer(Pycnometer, (InPycnometer.dry,))
PYCNOMETER_BATCH = _batch(Pycnometer, (InPycnometer.dry,))
AIR_DRIED = _pycnometer(Tcvn4195, (AirDried.dry, AirDried.air_dry, DRIED), Tcvn4195.moisture)
AIR_DRIED_BATCH = _batch(Tcvn4195, (AirDried.dry, AirDried.air_dry), Tcvn4195.moisture)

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
    _fractions(Siphon),
    CONDITIONS,
)

GRAVITY = (
    Section(
        Text("Specimens"),
        Entries(Gravity.vessel, Gravity.top_sieve, Gravity.cohesionless, Gravity.kerosene_gravity),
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
