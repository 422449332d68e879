from math import radians, sin, sqrt, tan
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..unconfined.example import FRAME, HEIGHT, cylinder, undrained_strength

PRESSURES, BACK_PRESSURE = (50, 100, 200), 200


def _deviator(minor: float, cohesion: float, angle: float) -> float:
    """Mohr and Coulomb's."""
    flow = tan(radians(45 + angle / 2)) ** 2
    return minor * (flow - 1) + 2 * cohesion * sqrt(flow)


def unconsolidated(soil: Soil, random: Random) -> Typed:
    specimens = []
    for cell in PRESSURES:
        deviator = _deviator(cell, undrained_strength(soil), soil.friction_angle / 8) * random.uniform(0.99, 1.01)
        specimens.append({"cell": str(cell), **cylinder(deviator, random.uniform(0.08, 0.13))})
    return {**FRAME, "specimens": specimens}


def consolidated(soil: Soil, random: Random) -> Typed:
    angle, cohesion = 17 + soil.friction_angle / 2, 0.6 * soil.cohesion
    specimens = []
    for minor in PRESSURES:
        deviator = _deviator(minor, 0.8 * soil.cohesion, 8 + soil.friction_angle / 2) * random.uniform(0.99, 1.01)
        effective = (deviator - _deviator(0, cohesion, angle)) * (1 - sin(radians(angle))) / (2 * sin(radians(angle)))
        at_peak = random.uniform(0.07, 0.11)
        specimen = cylinder(deviator, at_peak)
        for row in specimen["curve"]:
            share = float(row["displacement"]) / HEIGHT / at_peak
            row["pore"] = f"{BACK_PRESSURE + (minor - effective) * 1.2 * share / (share + 0.2):.1f}"
        pressures = {"cell": str(minor + BACK_PRESSURE), "back_pressure": str(BACK_PRESSURE)}
        specimens.append({**pressures, "volume_change": f"{minor * soil.compression_index / 12:.2f}", **specimen})
    return {**FRAME, "rate": "0.05", "specimens": specimens}
