"""The proving ring, of a shear box or of a loading frame."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from labsite.numbers import AsGiven
from labsite.text import Text

from ..core import units
from ..core.fields import OptionalNumber
from ..core.layout import Entries, Section
from ..core.method import Kind
from ..core.quantities import Quantity
from ..core.readings import Typed
from ..core.stresses import WithStresses
from ..core.work import Figure, Work

RING_FACTOR = Quantity("kPa", 0, 10_000, above_low=True)
LOAD_FACTOR = Quantity("N", 0, 100_000, above_low=True)


class Calibration(WithStresses):
    ring_factor = OptionalNumber(
        Text("Shear stress for one division"), RING_FACTOR, hint=Text("For a shear box, over its specimen's area.")
    )
    load_factor = OptionalNumber(
        Text("Force for one division"), LOAD_FACTOR, hint=Text("For unconfined and triaxial compression.")
    )


@dataclass(frozen=True)
class Results:
    ring_factor: float | None
    load_factor: float | None


def calibrate(ring: Calibration, work: Work) -> Results:
    if ring.load_factor is None:
        work.need(ring, Calibration.ring_factor, Text("Give at least one of these values."))
    return Results(ring.ring_factor, ring.load_factor)


def supply_ring_factor(calibration: Mapping[str, Any], row: Typed) -> Typed:
    factor = calibration.get("ring_factor")
    return {"ring_factor": factor and units.current().from_declared(factor)}


CELLS = (Calibration.ring_factor, Calibration.load_factor)
PROVING_RING = Kind(
    id="proving_ring",
    name=Text("Proving ring"),
    readings=Calibration,
    calculate=calibrate,
    figures=tuple(Figure(cell.name, cell.label, AsGiven(), cell.unit, optional=True) for cell in CELLS),
    layout=(Section(Text("Readings"), Entries(Calibration.unit, *CELLS)),),
    example={"ring_factor": "1.85", "load_factor": "1.42"},
)
