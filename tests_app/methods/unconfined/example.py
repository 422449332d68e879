from math import exp, radians, tan
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from .axial import circle_area

DIAMETER, HEIGHT, LOAD_FACTOR = 39.1, 80, 1.42
DISPLACEMENTS = (0, 0.4, 0.8, 1.6, 2.4, 3.2, 4, 5, 6, 7, 8, 10, 12, 14, 16)
FRAME = {"unit": "kPa", "load_factor": str(LOAD_FACTOR), "rate": "0.8"}


def mobilised(strain: float, at_peak: float) -> float:
    """The share of the peak stress, which falls off gently afterwards."""
    return float((strain / at_peak * exp(1 - strain / at_peak)) ** 0.7)


def cylinder(peak: float, at_peak: float) -> Typed:
    def row(displacement: float) -> Typed:
        strain = displacement / HEIGHT
        newtons = peak * mobilised(strain, at_peak) * circle_area(DIAMETER) / (1 - strain) / 1000
        return {"displacement": f"{displacement:.1f}", "load": f"{newtons / LOAD_FACTOR:.1f}"}

    return {"diameter": str(DIAMETER), "height": str(HEIGHT), "curve": [row(each) for each in DISPLACEMENTS]}


def undrained_strength(soil: Soil) -> float:
    return soil.cohesion + 0.3 * soil.preconsolidation * tan(radians(soil.friction_angle))


def example(soil: Soil, random: Random) -> Typed:
    strength = 2 * undrained_strength(soil) * random.uniform(0.85, 0.95)
    remoulded = {**cylinder(strength / random.uniform(2, 3), 0.13), "remoulded": True}
    return {**FRAME, "specimens": [cylinder(strength, random.uniform(0.06, 0.09)), remoulded]}
