"""The readings that a made-up soil would give."""

from collections.abc import Sequence
from random import Random

from labsite.numbers import plain

from ..core.curve import Curve, CurvePoint, passing_at
from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tables import interpolate
from ..core.tins import dry_part
from . import tables
from .equipment import HYDROMETER, Calibrated
from .settling import diameter, passing
from .sieving import least_mass
from .specimen import specimen_masses
from .standards import STANDARD_STACK, Standard
from .stem import rise


def sieving_example(standard: Standard, soil: Soil, random: Random) -> Typed:
    return _sieved(standard, _curve(soil), STANDARD_STACK, random) | {"drying_temperature": "105"}


def hydrometer_example(standard: Standard, soil: Soil, random: Random) -> Typed:
    curve, top = _curve(soil), standard.specimen_top or STANDARD_STACK[-1]
    share = max(_finer(curve, top), 0.1)
    moisture = round(1 + _finer(curve, 0.005) / 15 + random.uniform(-0.3, 0.3), 1)
    least, most = specimen_masses(standard, 100 * _finer(curve, 0.005) / share)
    weighed = round(random.uniform(*((29, 32) if least <= 29 and most >= 32 else (least + 1, least + 4))), 2)
    mass = dry_part(weighed, moisture)
    hydrometer: Calibrated = HYDROMETER.run(HYDROMETER.example).results
    room = random.choice((24, 25, 26, 27))
    observations = []
    for time in standard.times:
        temperature = room + (0.5 if time >= 3600 else 0)
        reading = _reading(soil, hydrometer, time, temperature, mass, share)
        observations.append({"time": str(time), "reading": f"{reading:.1f}", "temperature": plain(temperature)})
    return _sieved(standard, curve, [size for size in STANDARD_STACK if size >= top], random) | {
        "specimen_mass": f"{weighed:.2f}",
        "specimen_moisture": f"{moisture:.1f}",
        "specimen_sieves": _rows(curve, [size for size in STANDARD_STACK if size < top], share, mass),
        "particle_density": f"{soil.particle_density:.2f}",
        "hydrometer": {
            "type": hydrometer.type,
            "marks": [{"reading": plain(mark.reading), "distance": plain(mark.distance)} for mark in hydrometer.marks],
            **{name: plain(value) for name, value in vars(hydrometer).items() if isinstance(value, float)},
        },
        "observations": observations,
    }


def _curve(soil: Soil) -> Curve:
    return [CurvePoint(*point) for point in soil.curve]


def _finer(curve: Curve, size: float) -> float:
    return passing_at(curve, max(size, curve[-1].size)) or 0


def _rows(curve: Curve, sizes: Sequence[float], share: float, mass: float) -> list[Typed]:
    rows, above = [], share
    for size in sizes:
        finer = _finer(curve, size)
        # A technician leaves the top of the stack blank, down to the last sieve that holds nothing.
        idle = size > 2 and _finer(curve, max(other for other in sizes if other < size)) == 100
        rows.append({"size": plain(size)} | ({} if idle else {"retained": f"{(above - finer) / share * mass:.2f}"}))
        above = finer
    return rows


def _sieved(standard: Standard, curve: Curve, sizes: Sequence[float], random: Random) -> Typed:
    mass = max(least_mass(standard, curve), 200) * random.uniform(1.02, 1.2)
    recovered = mass * random.uniform(0.996, 0.9995)
    return {
        "mass": f"{mass:.1f}",
        "sieves": _rows(curve, sizes, 100, recovered),
        "pan": f"{recovered * _finer(curve, sizes[-1]) / 100:.2f}",
    }


def _reading(soil: Soil, hydrometer: Calibrated, time: int, temperature: float, mass: float, share: float) -> float:
    """The depth depends on the reading and the reading on the depth, so a few rounds settle both."""
    marks = {mark.reading: mark.distance for mark in hydrometer.marks}
    lowest = hydrometer.bulb_centre - rise(hydrometer.bulb_volume, hydrometer.cylinder_diameter)
    warmth = interpolate(tables.TEMPERATURE_CORRECTION[hydrometer.type], temperature)
    per_division = passing(hydrometer.type, 1, soil.particle_density, mass, share)
    level = 10.0
    for _ in range(4):
        depth = interpolate(marks, level) + lowest
        size = diameter(interpolate(tables.VISCOSITY, temperature), depth, soil.particle_density, time)
        level = min(_finer(_curve(soil), size), share) / per_division - warmth + hydrometer.dispersant
    return level - hydrometer.meniscus
