from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin


def example(soil: Soil, random: Random) -> Typed:
    tins = [example_tin(soil.moisture + random.uniform(-0.3, 0.3), random) for _ in range(2)]
    return {"tins": tins, "drying_temperature": "105", "drying_time": "16"}
