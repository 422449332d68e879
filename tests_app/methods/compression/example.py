from math import log10
from random import Random

from ..core.readings import Typed
from ..core.soil import Soil

HEIGHT, DIAL = 20, 0.01
SWELLING = 1 / 6  # Cs over Cc


def fall(soil: Soil, pressure: float) -> float:
    """Of the void ratio, on first loading: two straight lines in log p, joined by a bend."""
    reloading = SWELLING * soil.compression_index
    bend = log10(1 + (pressure / soil.preconsolidation) ** 5) / 5
    return reloading * log10(1 + pressure / 12) + (soil.compression_index - reloading) * bend


def divisions(soil: Soil, fallen: float) -> float:
    return fallen / (1 + soil.void_ratio) * HEIGHT / DIAL


def step(soil: Soil, pressure: float, fallen: float, random: Random) -> Typed:
    machine = round(0.31 * pressure**0.6, 1)
    settlement = divisions(soil, fallen) + machine + random.uniform(-0.3, 0.3)
    return {"pressure": f"{pressure:g}", "settlement": f"{settlement:.1f}", "machine": f"{machine:.1f}"}


def specimen(soil: Soil) -> Typed:
    return {
        "unit": "kPa",
        "height": str(HEIGHT),
        "diameter": "61.8",
        "dial": str(DIAL),
        "moisture": f"{soil.moisture:.1f}",
        "bulk_density": f"{soil.bulk_density:.2f}",
        "particle_density": f"{soil.particle_density:.2f}",
    }


def example(soil: Soil, random: Random) -> Typed:
    steps = [step(soil, pressure, 0.96 * fall(soil, pressure), random) for pressure in (50, 100, 200, 400)]
    stable = step(soil, 400, fall(soil, 400), random)["settlement"]
    return {**specimen(soil), "steps": steps, "final_settlement": stable}
