from random import Random

from ..core.readings import Typed
from ..core.soil import Soil


def example(soil: Soil, random: Random) -> Typed:
    # Soft, wet soils hold the most organic matter, and swelling grows with plasticity.
    values = {"organic": f"{soil.moisture * random.uniform(0.04, 0.09):.1f}", "salt": f"{random.uniform(0.1, 0.3):.1f}"}
    if soil.liquid_limit is not None and soil.plastic_limit is not None:
        values["swelling"] = f"{(soil.liquid_limit - soil.plastic_limit) * random.uniform(0.0015, 0.0025):.3f}"
    else:
        loosest, densest = soil.void_ratio * random.uniform(1.35, 1.45), soil.void_ratio * random.uniform(0.75, 0.8)
        for ratio, density, value in (("max", "loose", loosest), ("min", "dense", densest)):
            values[f"{ratio}_void_ratio"] = f"{value:.3f}"
            values[f"{density}_density"] = f"{soil.particle_density / (1 + value):.2f}"
        values |= {"dry_repose": f"{random.uniform(31, 34):.1f}", "wet_repose": f"{random.uniform(26, 29):.1f}"}
    return {**values, "source": "Phiếu kết quả của phòng thí nghiệm ngoài (số liệu giả định)"}
