from math import log10
from random import Random

from ..compression.example import HEIGHT, SWELLING, fall, specimen, step
from ..core.readings import Typed
from ..core.soil import Soil
from .sheet import TIMES, USUAL_LOADS
from .time_curve import consolidated

TIMED_LOADS = (100, 200, 400)
SEATING, CREEP = 0.05, 0.04  # of the primary consolidation; creep in each tenfold of time


def example(soil: Soil, random: Random) -> Typed:
    steps: list[Typed] = []
    heaviest = 0.0
    for pressure in USUAL_LOADS:
        heaviest = max(heaviest, pressure)
        rebound = SWELLING * soil.compression_index * log10(heaviest / pressure)
        row = step(soil, pressure, fall(soil, heaviest) - rebound, random)
        if pressure == heaviest and pressure in TIMED_LOADS:
            row["times"] = _times(soil, float(steps[-1]["settlement"]), float(row["settlement"]), random)
        steps.append(row)
    return {**specimen(soil), "steps": steps}


def _times(soil: Soil, start: float, end: float, random: Random) -> list[Typed]:
    factors = (soil.cv * time / (0.96 * HEIGHT / 20) ** 2 for time in TIMES)
    shares = [SEATING + float(consolidated(factor)) + CREEP * log10(1 + factor) for factor in factors]
    dials = [start + (end - start) * share / shares[-1] + random.uniform(-0.05, 0.05) for share in shares[:-1]]
    return [{"time": str(time), "settlement": f"{dial:.1f}"} for time, dial in zip(TIMES, (*dials, end), strict=True)]
