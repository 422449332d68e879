from collections.abc import Callable
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin

BASKET_RISE, DIVISION = 6.25, 0.5


def ring(soil: Soil, random: Random) -> Typed:
    def weigh(density: float) -> Typed:
        empty = round(random.uniform(40, 45), 1)
        size = {"diameter": "6.18", "height": "2.00", "volume": "59.99"}
        return {**size, "ring": f"{empty:.1f}", "total": f"{empty + density * 59.99:.1f}"}

    return _sheet(soil, random, weigh)


def wax(soil: Soil, random: Random) -> Typed:
    def weigh(density: float) -> Typed:
        lump, displaced = _waxed(density, random)
        submerged = float(lump["waxed"]) - displaced
        return {**lump, "submerged": f"{submerged:.1f}"}

    return {**_sheet(soil, random, weigh), "wax_density": "0.9", "temperature": "25"}


def displacement(soil: Soil, random: Random) -> Typed:
    def weigh(density: float) -> Typed:
        lump, displaced = _waxed(density, random)
        return {**lump, "receiver": "310", "receiver_full": f"{310 + displaced:.0f}"}

    return {**_sheet(soil, random, weigh), "wax_density": "0.9", "temperature": "25"}


def kerosene(soil: Soil, random: Random) -> Typed:
    def weigh(density: float) -> Typed:
        divisions = random.randint(440, 560) / 4
        return {"mass": f"{density * divisions * DIVISION:.1f}", "rise": f"{BASKET_RISE + divisions:.2f}"}

    return {**_sheet(soil, random, weigh), "division": str(DIVISION), "basket_rise": str(BASKET_RISE)}


def _waxed(density: float, random: Random) -> tuple[Typed, float]:
    """A lump's weighings in air, and the grams of water that it displaces."""
    volume, coat = random.uniform(430, 560), random.uniform(18, 26)
    mass = density * volume
    weighings = {"mass": f"{mass:.1f}", "waxed": f"{mass + coat:.1f}", "reweighed": f"{mass + coat + 0.1:.1f}"}
    return weighings, (volume + coat / 0.9) * 0.998


def _sheet(soil: Soil, random: Random, weigh: Callable[[float], Typed]) -> Typed:
    specimens = [
        {
            **weigh(soil.bulk_density + random.uniform(-0.008, 0.008)),
            "tins": [example_tin(soil.moisture * random.uniform(0.99, 1.01), random)],
        }
        for _ in range(2)
    ]
    return {"specimens": specimens, "structure": "undisturbed", "drying_temperature": "105", "drying_time": "16"}
