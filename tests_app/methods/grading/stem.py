"""The hydrometer's scale, and the depth that a reading stands for: TCVN 4198, Annex A."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import pi

from labsite.numbers import parse_number
from labsite.text import Text

from ..core.readings import Field, Readings, Unavailable, as_text
from ..core.work import Work
from .readings import Mark, Stem

FULL_LOW, FULL_HIGH = 0.990, 1.060
FULL_CORRECTION = 0.01

Place = tuple[Readings, Field[float]]


def in_short_form(kind: str, column: Sequence[Place]) -> dict[Place, float]:
    """
    The good readings of a column, with type B as (reading − 1) × 1000 (TCVN 4198, 5.3.4.7).

    A short reading may be near 1 too. So one near 1 is in full form only if all are, or if it has three decimals.
    """
    values: dict[Place, float] = {}
    for row, cell in column:
        with suppress(Unavailable):
            values[row, cell] = getattr(row, cell.name)
    near_one = [place for place, value in values.items() if kind == "B" and FULL_LOW <= value <= FULL_HIGH]
    full = near_one if len(near_one) == len(values) else [place for place in near_one if _decimals(place) >= 3]
    return values | {place: round((values[place] - 1) * 1000, 9) for place in full}


def short_correction(kind: str, correction: float) -> float:
    """
    >>> short_correction("B", 0.0004), short_correction("B", 0.4)
    (0.4, 0.4)
    """
    return round(correction * 1000, 9) if kind == "B" and abs(correction) < FULL_CORRECTION else correction


def area(diameter: float) -> float:
    """The cylinder's section F, in cm².

    >>> round(area(6.63), 2)
    34.52
    """
    return pi * diameter**2 / 4


def rise(bulb_volume: float, diameter: float) -> float:
    """b = V₀ / 2F, in cm (formula A.3).

    >>> round(rise(60, diameter=6.63), 3)
    0.869
    """
    return bulb_volume / (2 * area(diameter))


def depth_at_lowest_mark(stem: Stem, bulb_volume: float, work: Work) -> float:
    """a − b of formula (A.1), in cm."""
    water_rise = rise(bulb_volume, stem.cylinder_diameter)
    if round(stem.bulb_centre - water_rise, 9) <= 0:
        message = Text(
            "This must be more than the rise of the water, V₀/2F = {rise} cm. Check it, the bulb and the cylinder.",
            rise=round(water_rise, 2),
        )
        work.refuse(stem, Stem.bulb_centre, message)
    return stem.bulb_centre - water_rise


def distances(stem: Stem, work: Work) -> dict[float, float]:
    """L₁ in cm, by the short reading of each mark, from the top of the stem down."""
    readings = in_short_form(stem.type, [(mark, Mark.reading) for mark in stem.marks])
    if len(readings) < len(stem.marks):
        raise Unavailable
    marks = sorted(stem.marks, key=lambda mark: readings[mark, Mark.reading])
    for upper, lower in pairwise(marks):
        if round(readings[lower, Mark.reading] - readings[upper, Mark.reading], 6) == 0:
            work.refuse(lower, Mark.reading, Text("This mark is in row {row} too.", row=upper.position))
        if lower.distance >= upper.distance:
            message = Text(
                "A higher reading lies nearer the bulb, so this must be under the {distance} cm of row {row}. "
                "Measure from the lowest mark.",
                distance=upper.distance,
                row=upper.position,
            )
            work.refuse(lower, Mark.distance, message)
    return {readings[mark, Mark.reading]: mark.distance for mark in marks}


def _decimals(place: Place) -> int:
    row, cell = place
    return -int(parse_number(as_text(row.typed[cell.name])).as_tuple().exponent)
