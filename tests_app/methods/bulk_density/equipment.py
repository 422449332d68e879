"""The cutting ring (TCVN 4202, 2.1.2; 14 TCN 126, 2.1.3 a)."""

from dataclasses import dataclass
from math import pi

from labsite.numbers import AsGiven
from labsite.text import Text

from ..core import quantities
from ..core.fields import Number, OptionalNumber
from ..core.layout import Entries, Section
from ..core.method import Kind
from ..core.readings import Readings
from ..core.rounding import HUNDREDTH
from ..core.work import Figure, Work
from .readings import IN_CENTIMETRES, RING_SIZE

VOLUME = Figure("volume", Text("Ring volume"), HUNDREDTH, "cm³", "V")
AGREES_WITHIN = 0.01


class Calibration(Readings):
    mass = Number(Text("Empty ring"), quantities.SOIL_MASS)
    diameter = OptionalNumber(Text("Inside diameter"), RING_SIZE, symbol="d", advice=IN_CENTIMETRES)
    height = OptionalNumber(Text("Height"), RING_SIZE, symbol="h", advice=IN_CENTIMETRES)
    volume = OptionalNumber(VOLUME.label, quantities.VOLUME, symbol="V", prompt=Text("Or known volume"))


@dataclass(frozen=True)
class Results:
    mass: float
    diameter: float | None
    height: float | None
    volume: float


def cylinder_volume(diameter: float, height: float) -> float:
    return pi * diameter**2 / 4 * height


def ring_volume(diameter: float, height: float) -> float:
    """In cm³ from cm, to the 0.01 at which both standards record it.

    >>> ring_volume(6.18, 2)
    59.99
    """
    return float(HUNDREDTH(cylinder_volume(diameter, height)))


def calibrate(ring: Calibration, work: Work) -> Results:
    volume = ring.volume
    if volume is None:
        message = Text("Give the diameter and height, or a known volume.")
        volume = ring_volume(work.need(ring, Calibration.diameter, message), work.need(ring, Calibration.height))
        work.possible(ring, Calibration.diameter, VOLUME.label, quantities.VOLUME, volume)
    elif ring.diameter and ring.height:
        worked = ring_volume(ring.diameter, ring.height)
        if abs(worked - volume) > AGREES_WITHIN * volume:
            message = Text(
                "The diameter and height give {worked} cm³, not the volume given. Check them.", worked=worked
            )
            work.note("ring_volume", "TCVN 4202, 2.1.2", message)
    return Results(ring.mass, ring.diameter, ring.height, volume)


RING = Kind(
    id="ring",
    name=Text("Cutting ring"),
    readings=Calibration,
    calculate=calibrate,
    figures=(Figure("mass", Text("Empty ring"), AsGiven(), "g"), VOLUME),
    layout=(
        Section(
            Text("Readings"), Entries(Calibration.mass, Calibration.diameter, Calibration.height, Calibration.volume)
        ),
    ),
    example={"mass": "42.6", "diameter": "6.18", "height": "2.00"},
)
