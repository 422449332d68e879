"""The mass and volume of one specimen, by each method."""

from dataclasses import dataclass

from labsite.numbers import Places
from labsite.text import Text

from ..core import quantities
from ..core.fields import thousands_hint
from ..core.quantities import Quantity
from ..core.readings import Field, Readings
from ..core.rounding import HUNDREDTH
from ..core.rules import Rule
from ..core.water import water_density
from ..core.work import Figure, Work
from . import properties
from .equipment import cylinder_volume
from .readings import (
    Displacement,
    DisplacingLump,
    Kerosene,
    KeroseneLump,
    Ring,
    RingSpecimen,
    SubmergedLump,
    Tcvn4202,
    Wax,
    Waxed,
    WaxedLump,
)

SOIL_MASS = Figure("soil_mass", Text("Wet soil"), HUNDREDTH, "g", "m")
SOIL_VOLUME = Figure("soil_volume", Text("Specimen volume"), HUNDREDTH, "cm³", "V")
WATER_DENSITY = Figure("water_density", Text("Density of water"), Places(5), "g/cm³", "ρn")
BULK_DENSITY = properties.BULK_DENSITY.figure()
WORKED_VOLUME = Figure("worked_volume", Text("Volume from its size"), HUNDREDTH, "cm³", "V")

WAX_LEAK = Rule("wax_leak", Text("Greatest change of a waxed specimen's mass in water"), Quantity("%", 0, 10), "0.2")
RING_VOLUME = Rule(
    "ring_volume", Text("Greatest difference between a ring's volume and that of its size"), Quantity("%", 0, 50), "2"
)


@dataclass(frozen=True)
class Measured:
    volume: float
    density: float


def volume_inside_wax(displaced: float, wax: float, water_density: float, wax_density: float) -> float:
    """V = water displaced / ρn − wax / ρp, in cm³ from grams (TCVN 4202, formula 4; 14 TCN 126, 2.3 and 2.4).

    >>> volume_inside_wax(displaced=110, wax=9, water_density=1, wax_density=0.9)
    100.0
    """
    return displaced / water_density - wax / wax_density


def in_ring(sheet: Ring, row: RingSpecimen, work: Work) -> Measured:
    """TCVN 4202, formula 3; 14 TCN 126, formula 2.1."""
    volume = _ring_volume(row, work)
    empty = row.ring + row.plates
    if row.total <= empty:
        message = Text("With soil the ring must weigh more than empty, {empty} g. Weigh it again.", empty=empty)
        work.refuse(row, RingSpecimen.total, message, too_small=True)
    work.show(row, SOIL_MASS, row.total - empty)
    return _measured(row, RingSpecimen.total, row.total - empty, volume, work)


def under_water(sheet: Wax, row: SubmergedLump, work: Work) -> Measured:
    wax = _wax_on(sheet, row, work)
    if row.submerged >= row.waxed:
        message = Text("In water the specimen must weigh less than in air, {waxed} g.", waxed=row.waxed)
        work.refuse(row, SubmergedLump.submerged, thousands_hint(message, row.typed["waxed"]))
    volume = volume_inside_wax(row.waxed - row.submerged, wax, density_of_water(sheet), sheet.wax_density)
    return _measured(row, SubmergedLump.submerged, row.mass, volume, work)


def by_overflow(sheet: Displacement, row: DisplacingLump, work: Work) -> Measured:
    wax = _wax_on(sheet, row, work)
    if row.receiver_full <= row.receiver:
        message = Text("With water the vessel must weigh more than empty, {empty} g.", empty=row.receiver)
        work.refuse(row, DisplacingLump.receiver_full, message, too_small=True)
    volume = volume_inside_wax(row.receiver_full - row.receiver, wax, density_of_water(sheet), sheet.wax_density)
    return _measured(row, DisplacingLump.receiver_full, row.mass, volume, work)


def in_kerosene(sheet: Kerosene, row: KeroseneLump, work: Work) -> Measured:
    """V = (n₁ − n₂) n (TCVN 4202, formula 5)."""
    if row.rise <= sheet.basket_rise:
        message = Text("With soil the level must rise more than with the basket alone, {rise}.", rise=sheet.basket_rise)
        work.refuse(row, KeroseneLump.rise, message)
    return _measured(row, KeroseneLump.rise, row.mass, (row.rise - sheet.basket_rise) * sheet.division, work)


def density_of_water(sheet: Waxed) -> float:
    return 1.0 if isinstance(sheet, Tcvn4202) or sheet.temperature is None else water_density(sheet.temperature)


def _ring_volume(row: RingSpecimen, work: Work) -> float:
    if row.volume is None:
        if row.diameter is None and row.height is None:
            work.lack(row, RingSpecimen.volume, Text("Give the ring's volume, or its diameter and height."))
        volume = cylinder_volume(work.need(row, RingSpecimen.diameter), work.need(row, RingSpecimen.height))
        work.show(row, WORKED_VOLUME, volume)
        return volume
    if row.diameter and row.height:
        worked, limit = cylinder_volume(row.diameter, row.height), work.rule(RING_VOLUME)
        if round(abs(row.volume - worked) - worked * float(limit) / 100, 9) > 0:
            message = Text(
                "Ring {row} is given as {given} cm³, and its size gives {worked} cm³. The limit is {limit} %.",
                row=row.position,
                given=row.volume,
                worked=HUNDREDTH(worked),
                limit=limit,
            )
            work.fail("ring_volume", "", message, Text("Check the volume, the diameter and the height."))
    return row.volume


def _wax_on(sheet: Waxed, row: WaxedLump, work: Work) -> float:
    if row.waxed < row.mass:
        message = Text("With its wax the specimen cannot weigh less than without, {mass} g.", mass=row.mass)
        work.refuse(row, WaxedLump.waxed, message, too_small=True)
    limit = row.waxed * float(work.rule(WAX_LEAK)) / 100
    if row.reweighed is not None and round(abs(row.reweighed - row.waxed) - limit, 9) > 0:
        message = Text(
            "Specimen {row} changed by {change} g in the water, and the limit is {percent} %, or {limit} g.",
            percent=work.rule(WAX_LEAK),
            row=row.position,
            change=abs(row.reweighed - row.waxed),
            limit=limit,
        )
        work.fail("wax_leak", sheet.leak_clause, message, Text("The wax leaks: test another specimen."))
    return row.waxed - row.mass


def _measured(row: Readings, blamed: Field[float], mass: float, volume: float, work: Work) -> Measured:
    work.possible(row, blamed, SOIL_VOLUME.label, quantities.VOLUME, volume)
    work.show(row, SOIL_VOLUME, volume)
    density = work.possible(row, blamed, BULK_DENSITY.label, quantities.BULK_DENSITY, mass / volume)
    work.show(row, BULK_DENSITY, density)
    return Measured(volume, density)
