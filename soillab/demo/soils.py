"""Made-up strata, of the kinds met in a river valley."""

from dataclasses import dataclass, replace
from random import Random

from samples.storage import Keeping
from tests_app.methods.core.soil import Soil


@dataclass(frozen=True)
class Stratum:
    name: str
    description: str
    keeping: Keeping
    soil: Soil


def _soil(passing: tuple[float, ...], *properties: float | None, mechanical: tuple[float, ...]) -> Soil:
    sizes = (40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005, 0.001)
    return Soil(tuple(zip(sizes, passing, strict=True)), *properties, *mechanical)  # type: ignore[arg-type]


# After the curve: moisture, bulk density, particle density, liquid and plastic limits, and the compaction peak.
# Mechanical: c, φ, Cc, Pc, Cv and k.
LOAM = Stratum(
    "1",
    "Sét pha màu nâu vàng, dẻo cứng",
    Keeping.SOFT,
    _soil(
        (100, 100, 100, 100, 99, 97, 93, 86, 73, 60, 33, 24, 13),
        24.5,
        1.93,
        2.70,
        34.5,
        19.5,
        1.72,
        17.5,
        mechanical=(21, 16.5, 0.14, 120, 1.6e-3, 3e-6),
    ),
)
CLAY = Stratum(
    "2",
    "Sét màu xám xanh, dẻo mềm",
    Keeping.SOFT,
    _soil(
        (100, 100, 100, 100, 100, 99.5, 98.5, 96, 91, 83, 57, 45, 26),
        39.5,
        1.78,
        2.72,
        49.0,
        25.0,
        1.55,
        24.0,
        mechanical=(14, 8, 0.36, 100, 5e-4, 9e-8),
    ),
)
SAND = Stratum(
    "3",
    "Cát hạt vừa lẫn sỏi, màu xám trắng",
    Keeping.HARD,
    _soil(
        (100, 100, 98, 94, 86, 73, 54, 24, 4, 2, 0.5, 0.2, 0),
        19.0,
        1.96,
        2.66,
        None,
        None,
        1.85,
        11.5,
        mechanical=(4, 31, 0.06, 190, 6e-3, 8e-3),
    ),
)
RESIDUAL = Stratum(
    "4",
    "Sét pha lẫn dăm sạn màu nâu đỏ, nửa cứng",
    Keeping.HARD,
    _soil(
        (100, 100, 98, 95, 91, 88, 85, 79, 68, 58, 36, 28, 16),
        21.5,
        2.00,
        2.73,
        38.0,
        21.5,
        1.76,
        16.5,
        mechanical=(31, 20, 0.13, 240, 2.2e-3, 1.5e-6),
    ),
)


def varied(soil: Soil, random: Random) -> Soil:
    """One sample of a stratum. A wetter one is lighter, so that its saturation stays believable."""
    finer, wetter, fatter = random.uniform(0.9, 1.1), random.uniform(0.94, 1.06), random.uniform(0.96, 1.04)
    voids = (soil.particle_density * (1 + soil.moisture / 100) / soil.bulk_density - 1) * wetter
    moisture, grains = soil.moisture * wetter, soil.particle_density + random.uniform(-0.015, 0.015)
    return replace(
        soil,
        curve=tuple((size, 100 * (passing / 100) ** finer) for size, passing in soil.curve),
        moisture=moisture,
        particle_density=grains,
        bulk_density=grains * (1 + moisture / 100) / (1 + voids) + random.uniform(-0.012, 0.012),
        liquid_limit=soil.liquid_limit and soil.liquid_limit * fatter,
        plastic_limit=soil.plastic_limit and soil.plastic_limit * random.uniform(0.96, 1.02),
        cohesion=soil.cohesion / wetter**2 * random.uniform(0.94, 1.06),
        friction_angle=soil.friction_angle / wetter * random.uniform(0.97, 1.03),
        compression_index=soil.compression_index * wetter**2,
        preconsolidation=soil.preconsolidation / wetter**2,
        cv=soil.cv * random.uniform(0.8, 1.25),
        permeability=soil.permeability * random.uniform(0.7, 1.4),
    )
