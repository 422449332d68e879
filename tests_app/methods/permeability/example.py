from math import log
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tables import interpolate
from ..grading.tables import VISCOSITY

TEMPERATURE = 27


def _measured(soil: Soil, random: Random) -> float:
    return soil.permeability * random.uniform(0.93, 1.07) * VISCOSITY[20] / interpolate(VISCOSITY, TEMPERATURE)


def constant_head(soil: Soil, random: Random) -> Typed:
    length, area, head, volume = 10, 30, 25, 100 if soil.permeability > 1e-4 else 2
    times = (volume * length / (area * head * _measured(soil, random)) for _ in range(3))
    run = {"volume": str(volume), "head": str(head), "temperature": str(TEMPERATURE)}
    return {"length": str(length), "area": str(area), "runs": [{**run, "time": f"{time:.0f}"} for time in times]}


def falling_head(soil: Soil, random: Random) -> Typed:
    length, area, start, end = 4, 30, 120, 100
    standpipe = 20 if soil.permeability > 1e-4 else 0.28
    times = (standpipe * length / (area * _measured(soil, random)) * log(start / end) for _ in range(3))
    run = {"head_start": str(start), "head_end": str(end), "temperature": str(TEMPERATURE)}
    runs = [{**run, "time": f"{time:.0f}"} for time in times]
    return {"length": str(length), "area": str(area), "standpipe_area": str(standpipe), "runs": runs}
