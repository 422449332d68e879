from random import Random

from ..core.curve import CurvePoint, between
from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin
from .apparatus import SETS, Apparatus
from .chart import saturated
from .oversize import LEAST_GRAVEL, MOST_GRAVEL

FROM_OPTIMUM = (-6.5, -4, -1.4, 1.2, 3.8, 6.5)
BANDS = {
    "silt_and_clay": (0.05, None),
    "sand": (2, 0.05),
    "gravel_2_5": (5, 2),
    "gravel_5_20": (20, 5),
    "over_20": (None, 20),
}


def proctor(soil: Soil, random: Random) -> Typed:
    return _sheet(soil, _apparatus(soil, size=20 if _share(soil, None, 5) > 5 else 5), random) | _bands(soil)


def oversize(soil: Soil, random: Random) -> Typed:
    gravel = _share(soil, None, 2)
    sheet = _sheet(soil, _apparatus(soil, size=5), random)
    if LEAST_GRAVEL <= gravel <= MOST_GRAVEL:
        fractions = {"fines": (0.1, None), "silt": (0.05, 0.005), "clay": (0.005, None)}
        sheet |= _bands(soil) | {name: f"{_share(soil, *sizes):.1f}" for name, sizes in fractions.items()}
    else:
        gravel = random.uniform(15, 35)  # the soil then stands for the part under 2 mm
    trays = [(random.randint(490, 530), random.randint(3000, 3600)) for _ in range(2)]
    return sheet | {
        "gravel_percent": f"{gravel:.1f}",
        "gravel_density": f"{random.uniform(2.62, 2.68):.2f}",
        "gravel_tins": [
            {"tare": str(tare), "wet": f"{tare + dry * random.uniform(1.019, 1.022):.0f}", "dry": str(tare + dry)}
            for tare, dry in trays
        ],
    }


def _share(soil: Soil, coarse: float | None, fine: float | None) -> float:
    return between([CurvePoint(*point) for point in soil.curve], coarse, fine) or 0


def _bands(soil: Soil) -> Typed:
    return {name: f"{_share(soil, *sizes):.1f}" for name, sizes in BANDS.items()}


def _apparatus(soil: Soil, size: int) -> Apparatus:
    return SETS[f"standard-{'heavy' if _share(soil, 0.005, None) >= 15 else 'light'}-{size}"]


def _sheet(soil: Soil, apparatus: Apparatus, random: Random) -> Typed:
    mould = round(apparatus.mould_volume**0.5 * random.uniform(60, 66))
    points = []
    for offset in FROM_OPTIMUM:
        moisture = max(1, soil.optimum_moisture + offset + random.uniform(-0.2, 0.2))
        bell = soil.max_dry_density * (0.88 + 0.12 / (1 + ((moisture - soil.optimum_moisture) / 5) ** 2))
        dry = min(bell, 0.985 * saturated(moisture, soil.particle_density)) + random.uniform(-0.002, 0.002)
        total = mould + dry * (1 + moisture / 100) * apparatus.mould_volume
        points.append({"total": f"{total:.0f}", "tins": [example_tin(moisture, random, dry_soil=50)]})
    limits = {"liquid_limit": soil.liquid_limit, "plastic_limit": soil.plastic_limit}
    return apparatus.fill({}) | {
        "mould_mass": str(mould),
        "particle_density": f"{soil.particle_density:.2f}",
        **{name: f"{limit:.1f}" for name, limit in limits.items() if limit is not None},
        "points": points,
        "drying_temperature": "105",
        "drying_time": "16",
    }
