from labsite.text import Text

from ..core.envelope import WithEnvelope
from ..core.fields import Choice, Flag, Item, Number, OptionalNumber, PerDivision, Rows
from ..core.loads import SIZE, STRESS, LoadedSheet
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.series import LongRows
from .equipment import RING_FACTOR, supply_ring_factor

DIAL = Quantity("", 0, 1_000_000)
SCHEMES = {
    "quick": Text("Quick shear"),
    "consolidated_quick": Text("Consolidated quick shear"),
    "slow": Text("Consolidated slow shear"),
}
STATES = {"natural": Text("Natural moisture content"), "saturated": Text("Saturated with water")}


class Point(Readings):
    displacement = Number(Text("Shear displacement"), Quantity("mm", -10, 1000), symbol="Δl")
    # A logger's zero drifts, so its first readings may be a little under it.
    reading = Number(
        Text("Ring's dial, divisions"),
        Quantity("", -1000, DIAL.high),
        symbol="R",
        per_division=PerDivision("ring_factor", "kPa"),
    )


class Specimen(Readings):
    normal = Number(Text("Normal stress"), STRESS, symbol="σ")
    reading = OptionalNumber(Text("Ring's dial at failure, divisions"), DIAL, symbol="R")
    shear = OptionalNumber(Text("Shear stress, as given"), STRESS, prompt=Text("Or known shear stress"), passed=True)
    ring = Item(Text("Own ring no."), "proving_ring", supply_ring_factor, passed=True)
    ring_factor = OptionalNumber(Text("Own ring's factor"), RING_FACTOR, symbol="C", passed=True)
    curve = LongRows(Text("Readings during shear"), Point)
    omitted = Flag(Text("Omit point"))


class Shear(WithEnvelope, LoadedSheet):
    ring = Item(Text("Proving ring no."), "proving_ring", supply_ring_factor, usual=True)
    ring_factor = OptionalNumber(Text("Ring factor, for one division"), RING_FACTOR, symbol="C")
    specimens = Rows(Text("Specimens"), Specimen, start=3, least=1, prefilled=("normal", "ring", "ring_factor"))
    scheme = Choice(Text("Shear scheme"), SCHEMES, default="quick", printed="always", usual=True)
    state = Choice(Text("Specimen's state"), STATES, default="natural", printed="always", usual=True)
    diameter = OptionalNumber(Text("Specimen diameter"), SIZE, symbol="d", usual=True)
    height = OptionalNumber(Text("Specimen height"), SIZE, symbol="h", usual=True)
    rate = OptionalNumber(Text("Rate of shear"), Quantity("mm/min", 0, 1000, above_low=True), usual=True)
