"""Solids, water and air: 14 TCN 123-2002, Appendix A."""

from dataclasses import dataclass

from labsite.numbers import Places
from labsite.text import Text

from ..bulk_density.properties import DRY_DENSITY
from ..core import quantities
from ..core.fields import Number, OptionalNumber
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.rounding import HUNDREDTH
from ..core.tins import dry_part
from ..core.work import Work
from . import properties

SATURATION = properties.SATURATION.figure()
FIGURES = tuple(each.figure() for each in (DRY_DENSITY, *properties.PROPERTIES))
MOST_SATURATION = 102  # the scatter of three tests can carry a saturated soil a little over 100 %


class PhaseReadings(Readings):
    moisture = Number(Text("Moisture"), quantities.MOISTURE, symbol="W")
    bulk_density = Number(Text("Bulk density"), quantities.BULK_DENSITY, symbol="γw")
    particle_density = Number(Text("Particle density"), quantities.PARTICLE_DENSITY, symbol="ρs")
    dry_density_places = OptionalNumber(Text("Decimals to round the dry density to"), Quantity("", 2, 3, whole=True))


@dataclass(frozen=True)
class Phases:
    dry_density: float
    void_ratio: float
    porosity: float
    saturation: float
    saturation_moisture: float
    saturated_density: float
    submerged_density: float


def phases(moisture: float, dry_density: float, particle_density: float) -> Phases:
    """Appendix A, with moisture in %, densities in g/cm³ and water at 1 g/cm³.

    >>> found = phases(moisture=20, dry_density=1.25, particle_density=2.5)
    >>> found.void_ratio, found.porosity, found.saturation, found.saturated_density
    (1.0, 50.0, 50.0, 1.75)
    """
    void_ratio = particle_density / dry_density - 1
    saturation_moisture = 100 * void_ratio / particle_density
    return Phases(
        dry_density=dry_density,
        void_ratio=void_ratio,
        porosity=100 * void_ratio / (1 + void_ratio),
        saturation=100 * moisture / saturation_moisture,
        saturation_moisture=saturation_moisture,
        saturated_density=(particle_density + void_ratio) / (1 + void_ratio),
        submerged_density=(particle_density - 1) / (1 + void_ratio),
    )


def calculate(sheet: PhaseReadings, work: Work) -> Phases:
    dry_density = dry_part(sheet.bulk_density, sheet.moisture)
    if sheet.dry_density_places:
        dry_density = float(Places(int(sheet.dry_density_places))(dry_density))
    if round(sheet.particle_density - dry_density, 9) <= 0:
        message = Text(
            "The dry density, {dry} g/cm³, must be under the particle density, {particle} g/cm³. Check both tests.",
            dry=HUNDREDTH(dry_density),
            particle=HUNDREDTH(sheet.particle_density),
        )
        work.refuse(sheet, PhaseReadings.bulk_density, message)
    found = phases(sheet.moisture, dry_density, sheet.particle_density)
    if (saturation := SATURATION.rounding(found.saturation)) > MOST_SATURATION:
        message = Text(
            "The degree of saturation is {saturation} %, and the limit is {most} %.",
            saturation=saturation,
            most=MOST_SATURATION,
        )
        work.warn(
            "oversaturated",
            "14 TCN 123, A",
            message,
            Text("Check the moisture, the bulk density and the particle density."),
        )
    return found
