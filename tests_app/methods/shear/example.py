from math import radians, tan
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil

RING_FACTOR = 1.85
SOFT = 17  # kPa of cohesion, under which a clay would squeeze out of the box at the usual loads


def example(soil: Soil, random: Random) -> Typed:
    soft = soil.liquid_limit is not None and soil.cohesion < SOFT
    specimens = []
    for normal in (50, 100, 150) if soft else (100, 200, 300):
        shear = (soil.cohesion + normal * tan(radians(soil.friction_angle))) * random.uniform(0.985, 1.015)
        specimens.append({"normal": str(normal), "reading": f"{shear / RING_FACTOR:.1f}"})
    return {"unit": "kPa", "ring_factor": str(RING_FACTOR), "specimens": specimens, "diameter": "61.8", "height": "20"}
