from collections.abc import Callable
from functools import partial
from random import Random

from labsite.text import Text

from ..core.layout import Block
from ..core.method import Method, Test
from ..core.readings import Typed
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.soil import Soil
from ..core.water import WATER_RULINGS
from . import example, sheet
from .calculation import DRY_DENSITY, HIGHEST, LOWEST, MOISTURE, Measure, calculate
from .equipment import RING
from .properties import PROPERTIES
from .readings import Density, Displacement, Kerosene, Ring, Tcvn4202, TcvnRing, TcvnWax, Wax, Waxed
from .specimens import BULK_DENSITY, by_overflow, in_kerosene, in_ring, under_water

TEST = Test("bulk_density", Text("Bulk density"), position=30)
RULINGS = (
    JUDGED_AS_PRINTED,
    Text("The dry density is the mean of the specimens' dry densities, over the same specimens as the bulk density."),
)
WAX_RULINGS = (Text("With no temperature given, the density of water is taken as 1."), *WATER_RULINGS)


def _method(
    id: str,
    name: Text,
    readings: type[Density],
    measure: Measure,
    weighings: tuple[Block, ...],
    made_up: Callable[[Soil, Random], Typed],
) -> Method:
    national, waxed = issubclass(readings, Tcvn4202), issubclass(readings, Waxed)
    return Method(
        id=id,
        standard="TCVN 4202-1995" if national else "14 TCN 126-2002",
        test=TEST,
        name=name,
        readings=readings,
        calculate=partial(calculate, measure),
        figures=(BULK_DENSITY, *((LOWEST, HIGHEST) if national else ()), MOISTURE, DRY_DENSITY),
        layout=sheet.layout(readings, weighings),
        batch=sheet.RING_BATCH if issubclass(readings, Ring) else None,
        starter={"wax_density": "0.9"} if waxed else {},
        gives={"bulk_density": ("bulk_density",), "dry_density": ("dry_density",)},
        example=made_up,
        rulings=RULINGS + WAX_RULINGS if waxed and not national else RULINGS,
    )


DECLARED = (
    _method("tcvn4202-1995.ring", Text("cutting ring"), TcvnRing, in_ring, sheet.RING, example.ring),
    _method("tcvn4202-1995.wax", Text("wax coating"), TcvnWax, under_water, sheet.WAX, example.wax),
    _method(
        "tcvn4202-1995.kerosene", Text("volume in kerosene"), Kerosene, in_kerosene, sheet.KEROSENE, example.kerosene
    ),
    _method("14tcn126-2002.ring", Text("cutting ring"), Ring, in_ring, sheet.RING, example.ring),
    _method("14tcn126-2002.wax", Text("hydrostatic weighing"), Wax, under_water, sheet.WAX, example.wax),
    _method(
        "14tcn126-2002.displacement",
        Text("water displacement"),
        Displacement,
        by_overflow,
        sheet.DISPLACEMENT,
        example.displacement,
    ),
    RING,
    *PROPERTIES,
)
