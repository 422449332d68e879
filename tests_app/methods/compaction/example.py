from dataclasses import replace
from random import Random

from ..core.curve import SHARES, CurvePoint, between
from ..core.readings import Typed
from ..core.soil import Soil
from ..core.tins import example_tin
from .apparatus import SETS, Apparatus
from .chart import saturated
from .oversize import LEAST_GRAVEL, MOST_GRAVEL
from .readings import BANDS
from .tcvn4201 import SETS as BLOWS
from .tcvn12790 import PROCEDURES

FROM_OPTIMUM = (-6.5, -4, -1.4, 1.2, 3.8, 6.5)


def proctor(soil: Soil, random: Random) -> Typed:
    return _sheet(soil, _apparatus(soil, size=20 if _share(soil, None, 5) > 5 else 5), random) | _bands(soil)


def oversize(soil: Soil, random: Random) -> Typed:
    gravel = _share(soil, None, 2)
    sheet = _sheet(soil, _apparatus(soil, size=5), random)
    if not LEAST_GRAVEL <= gravel <= MOST_GRAVEL:
        gravel = random.uniform(15, 35)
        soil = _with_gravel(soil, gravel)
    sheet |= _bands(soil, (*BANDS, "fines", "silt", "clay"))
    trays = [(random.randint(490, 530), random.randint(3000, 3600)) for _ in range(2)]
    return sheet | {
        "gravel_percent": f"{gravel:.1f}",
        "gravel_density": f"{random.uniform(2.62, 2.68):.2f}",
        "gravel_tins": [
            {"tare": str(tare), "wet": f"{tare + dry * random.uniform(1.019, 1.022):.0f}", "dry": str(tare + dry)}
            for tare, dry in trays
        ],
    }


def tcvn4201(soil: Soil, random: Random) -> Typed:
    index = (soil.liquid_limit or 0) - (soil.plastic_limit or 0)
    sheet = _sheet(soil, BLOWS["blows-25" if index <= 7 else "blows-40" if index <= 30 else "blows-50"], random)
    oversize = _share(soil, None, 5)
    return (
        sheet | _bands(soil) | ({"oversize_percent": f"{oversize:.1f}", "oversize_density": "2.65"} if oversize else {})
    )


def tcvn12790(soil: Soil, random: Random) -> Typed:
    name = "I-A" if _share(soil, None, 4.75) <= PROCEDURES["I-A"].most_oversize else "I-D"
    procedure = PROCEDURES[name]
    sheet = _compacted(soil, procedure.volume, random) | {"procedure": name, "mould_volume": str(procedure.volume)}
    if oversize := _share(soil, None, procedure.sieve):
        sheet |= {"oversize_percent": f"{oversize:.1f}", "oversize_gravity": f"{random.uniform(2.55, 2.65):.3f}"}
    return sheet


def _with_gravel(soil: Soil, percent: float) -> Soil:
    """The same part under 2 mm, with this much gravel of 2 to 20 mm."""
    scale = (100 - percent) / (_share(soil, 2, None) or 100)
    finer = ((size, passing * scale) for size, passing in soil.curve if size < 2)
    return replace(soil, curve=((20, 100), (2, 100 - percent), *finer))


def _share(soil: Soil, coarse: float | None, fine: float | None) -> float:
    return between([CurvePoint(*point) for point in soil.curve], coarse, fine) or 0


def _bands(soil: Soil, names: tuple[str, ...] = BANDS) -> Typed:
    return {name: f"{_share(soil, *SHARES[name]):.1f}" for name in names}


def _apparatus(soil: Soil, size: int) -> Apparatus:
    return SETS[f"standard-{'heavy' if _share(soil, 0.005, None) >= 15 else 'light'}-{size}"]


def _sheet(soil: Soil, apparatus: Apparatus, random: Random) -> Typed:
    limits = {"liquid_limit": soil.liquid_limit, "plastic_limit": soil.plastic_limit}
    known = {name: f"{limit:.1f}" for name, limit in limits.items() if limit is not None}
    return apparatus.fill({}) | _compacted(soil, apparatus.mould_volume, random) | known


def _compacted(soil: Soil, volume: float, random: Random) -> Typed:
    mould = round(volume**0.5 * random.uniform(60, 66))
    points = []
    for offset in FROM_OPTIMUM:
        moisture = max(1, soil.optimum_moisture + offset + random.uniform(-0.2, 0.2))
        bell = soil.max_dry_density * (0.88 + 0.12 / (1 + ((moisture - soil.optimum_moisture) / 5) ** 2))
        dry = min(bell, 0.985 * saturated(moisture, soil.particle_density)) + random.uniform(-0.002, 0.002)
        total = mould + dry * (1 + moisture / 100) * volume
        points.append({"total": f"{total:.0f}", "tins": [example_tin(moisture, random, dry_soil=50)]})
    return {
        "mould_mass": str(mould),
        "particle_density": f"{soil.particle_density:.2f}",
        "points": points,
        "drying_temperature": "105",
        "drying_time": "16",
    }
