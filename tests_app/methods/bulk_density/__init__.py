from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random

from labsite.text import Text

from ..core.drying import DRYING_RULES
from ..core.layout import Batch, Block
from ..core.method import Basis, Method, Test
from ..core.parallel import LEAST, MEAN_OF_AGREEING, MEAN_OF_ALL
from ..core.readings import Typed
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.rules import Rule
from ..core.soil import Soil
from ..core.tins import TIN_FORMULA, TIN_RULES
from ..core.water import WATER_RULINGS
from . import example, sheet
from .calculation import DRY_DENSITY, HIGHEST, LIMIT, LOWEST, MOISTURE, SMALLEST, Measure, calculate
from .equipment import RING
from .properties import PROPERTIES
from .readings import Density, Displacement, Kerosene, Ring, Tcvn4202, TcvnRing, TcvnWax, Wax, Waxed
from .specimens import BULK_DENSITY, RING_VOLUME, WAX_LEAK, by_overflow, in_kerosene, in_ring, under_water

TEST = Test("bulk_density", Text("Bulk density"), position=30)
RULINGS = (
    JUDGED_AS_PRINTED,
    Text("The dry density is the mean of the specimens' dry densities, over the same specimens as the bulk density."),
)
WAX_RULINGS = (Text("With no temperature given, the density of water is taken as 1."), *WATER_RULINGS)
DRY_FORMULA = Text("A specimen's dry density is γc = γw / (1 + 0.01 W).")
SCATTER = Text("On heterogeneous or saturated soil the limit may be passed, and the extremes are printed too.")


@dataclass(frozen=True)
class Way:
    """One way to find a specimen's volume, which several standards share."""

    id: str
    measure: Measure
    weighings: tuple[Block, ...]
    batch: Batch
    example: Callable[[Soil, Random], Typed]
    formula: Text
    rules: tuple[Rule, ...] = ()


IN_RING = Way(
    "ring",
    in_ring,
    sheet.RING,
    sheet.RING_BATCH,
    example.ring,
    Text(
        "A specimen's bulk density is γw = (m₁ − m₂ − m₃) / V: the ring with its soil, less the ring and the plates, "
        "over the ring's volume. If no volume is given, V = π d² h / 4."
    ),
    (RING_VOLUME,),
)
UNDER_WATER = Way(
    "wax",
    under_water,
    sheet.WAX,
    sheet.WAX_BATCH,
    example.wax,
    Text(
        "A specimen's bulk density is γw = m / V, with V = (m₁ − m₂) / ρn − (m₁ − m) / ρp. It weighs m bare, "
        "m₁ waxed and m₂ in water. ρp is the density of the wax, and ρn that of water."
    ),
    (WAX_LEAK,),
)
BY_OVERFLOW = Way(
    "displacement",
    by_overflow,
    sheet.DISPLACEMENT,
    sheet.DISPLACEMENT_BATCH,
    example.displacement,
    Text(
        "A specimen's bulk density is γw = m / V, with V = (m₃ − m₂) / ρn − (m₁ − m) / ρp. It weighs m bare and "
        "m₁ waxed, and m₃ − m₂ is the water that overflowed. ρp is the density of the wax, and ρn that of water."
    ),
    (WAX_LEAK,),
)
IN_KEROSENE = Way(
    "kerosene",
    in_kerosene,
    sheet.KEROSENE,
    sheet.KEROSENE_BATCH,
    example.kerosene,
    Text(
        "A specimen's bulk density is γw = m / ((n₁ − n₂) n): its mass, over the divisions that the kerosene rose, "
        "less those of the basket, times the volume of one."
    ),
)


def _method(edition: str, standard: str, basis: Basis, way: Way, name: Text, readings: type[Density]) -> Method:
    national, waxed = issubclass(readings, Tcvn4202), issubclass(readings, Waxed)
    smallest = SMALLEST.proposing(str(readings.least_volume[0]) if readings.least_volume else None)
    return Method(
        id=f"{edition}.{way.id}",
        standard=standard,
        test=TEST,
        name=name,
        basis=basis,
        version=2 if basis is Basis.TEXT else 1,
        readings=readings,
        calculate=partial(calculate, way.measure),
        figures=(BULK_DENSITY, *((LOWEST, HIGHEST) if national else ()), MOISTURE, DRY_DENSITY),
        layout=sheet.layout(readings, way.weighings),
        batch=way.batch,
        starter={"wax_density": "0.9"} if waxed else {},
        gives={"bulk_density": ("bulk_density",), "dry_density": ("dry_density",)},
        example=way.example,
        rules=(LIMIT, LEAST, *way.rules, smallest, *TIN_RULES, *DRYING_RULES),
        formulas=(way.formula, TIN_FORMULA, DRY_FORMULA, *((MEAN_OF_ALL, SCATTER) if national else [MEAN_OF_AGREEING])),
        form_items=() if national else ("survey_unit", "sampled_on", "position", "description"),
        rulings=RULINGS + WAX_RULINGS if waxed and not national else RULINGS,
    )


def _national(edition: str, standard: str, basis: Basis) -> tuple[Method, ...]:
    method = partial(_method, edition, standard, basis)
    return (
        method(IN_RING, Text("cutting ring"), TcvnRing),
        method(UNDER_WATER, Text("wax coating"), TcvnWax),
        method(IN_KEROSENE, Text("volume in kerosene"), Kerosene),
    )


_hydraulic = partial(_method, "14tcn126-2002", "14 TCN 126-2002", Basis.TEXT)

DECLARED = (
    *_national("tcvn4202-1995", "TCVN 4202-1995", Basis.TEXT),
    _hydraulic(IN_RING, Text("cutting ring"), Ring),
    _hydraulic(UNDER_WATER, Text("hydrostatic weighing"), Wax),
    _hydraulic(BY_OVERFLOW, Text("water displacement"), Displacement),
    *_national("tcvn4202-2012", "TCVN 4202:2012", Basis.PRACTICE),
    RING,
    *PROPERTIES,
)
