from collections.abc import Callable
from math import log10
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin
from ..moisture.example import fines_moisture, passing

Trial = tuple[Typed, float]
"""A point's readings, and its moisture as a share of the liquid limit."""


def cone(target: int, soil: Soil, random: Random) -> Typed:
    def trial(step: int) -> Trial:
        depth = target - 8 + 5 * step + random.uniform(-1, 1)
        starts = [round(random.uniform(0, 2), 1) for _ in range(2)]
        drops = [
            {"initial": f"{start:.1f}", "final": f"{start + depth + random.uniform(-0.15, 0.15):.1f}"}
            for start in starts
        ]
        return {"drops": drops}, 1 + 0.014 * (depth - target)

    return _sheet(soil, random, trial)


def cup(soil: Soil, random: Random) -> Typed:
    def trial(step: int) -> Trial:
        blows = 40 - 8 * step + random.randint(-2, 2)
        return {"blows": str(blows)}, 1 - 0.28 * log10(blows / 25)

    return _sheet(soil, random, trial)


def one_point(soil: Soil, random: Random) -> Typed:
    def tins(limit: float) -> Typed:
        return {"liquid_tins": [example_tin(limit + random.uniform(-0.4, 0.4), random, 14) for _ in range(2)]}

    return _with_threads(soil, random, ("passing_1", 1), tins)


def _sheet(soil: Soil, random: Random, trial: Callable[[int], Trial]) -> Typed:
    def points(limit: float) -> Typed:
        rows = [
            {**readings, "tins": [example_tin(limit * share + random.uniform(-0.2, 0.2), random, 12)]}
            for readings, share in map(trial, range(4))
        ]
        return {"points": rows}

    return _with_threads(soil, random, ("passing_05", 0.5), points)


def _with_threads(soil: Soil, random: Random, sieve: tuple[str, float], liquid: Callable[[float], Typed]) -> Typed:
    cell, size = sieve
    under = passing(soil, size)
    prepared = {"sieving": "natural" if under >= 95 else "dry", cell: f"{under:.1f}"}
    if soil.liquid_limit is None or soil.plastic_limit is None:
        return {**prepared, "non_plastic": True}
    return {
        **prepared,
        **liquid(soil.liquid_limit),
        "plastic_tins": [example_tin(soil.plastic_limit + random.uniform(-0.4, 0.4), random, 11) for _ in range(2)],
        "moisture": f"{fines_moisture(soil):.1f}",
        "drying_temperature": "105",
        "drying_time": "16",
    }
