from random import Random

from ..core.curve import CurvePoint, passing_at
from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin
from .calculation import LEAST_MASS, equivalent_moisture

COARSE_MOISTURE = 2.0


def passing(soil: Soil, size: float) -> float:
    return passing_at([CurvePoint(*point) for point in soil.curve], size) or 0.0


def fines_moisture(soil: Soil) -> float:
    """What the example gives for the part under 0.5 mm."""
    if _needs_equivalent(soil):
        return equivalent_moisture(soil.moisture, passing(soil, 0.5), COARSE_MOISTURE)
    return soil.moisture


def example(soil: Soil, random: Random) -> Typed:
    grains = _coarse_grains(soil)
    moistures = [max(soil.moisture + random.uniform(-0.3, 0.3), 0) for _ in range(2)]
    readings: Typed = {
        "tins": [example_tin(moisture, random, dry_soil=1.25 * LEAST_MASS[grains]) for moisture in moistures],
        "coarse_grains": grains,
        "drying_temperature": "105",
        "drying_time": "16",
    }
    if _needs_equivalent(soil):
        readings |= {"passing_05": f"{passing(soil, 0.5):.1f}", "coarse_moisture": f"{COARSE_MOISTURE:.1f}"}
    return readings


def _needs_equivalent(soil: Soil) -> bool:
    return soil.liquid_limit is not None and 0 < passing(soil, 0.5) < 80


def _coarse_grains(soil: Soil) -> str:
    if passing(soil, 2) == 100:
        return "none"
    return next((size for size in LEAST_MASS if size != "none" and passing(soil, float(size)) > 90), "60")
