"""The readings of an oedometer, which quick compression and consolidation share."""

from labsite.text import Text

from ..core import quantities
from ..core.fields import Flag, Item, Number, OptionalNumber, Rows
from ..core.loads import DIVISIONS, SIZE, STRESS, LoadedSheet
from ..core.quantities import Quantity
from ..core.readings import Readings
from .equipment import DIAL, supply_deformations

VOID_RATIO = Quantity("", 0, 100, above_low=True)
PLANNED = ("pressure", "machine")


class Step(Readings):
    pressure = Number(Text("Pressure"), STRESS, symbol="p")
    settlement = Number(Text("Dial, divisions"), DIVISIONS, symbol="r")
    machine = OptionalNumber(Text("Machine's deformation, divisions"), DIVISIONS, symbol="rₘ", passed=True)
    soaked = Flag(Text("Soaked"))


class Oedometer(LoadedSheet):
    oedometer = Item(Text("Oedometer no."), "oedometer", supply_deformations)
    height = Number(Text("Specimen height"), SIZE, symbol="h₀", usual=True)
    diameter = OptionalNumber(Text("Specimen diameter"), SIZE, symbol="d", usual=True)
    dial = Number(Text("One division of the dial"), DIAL, default=1, printed="always")
    moisture = OptionalNumber(Text("Moisture"), quantities.MOISTURE, symbol="W", offered="moisture")
    bulk_density = OptionalNumber(Text("Bulk density"), quantities.BULK_DENSITY, symbol="γw", offered="bulk_density")
    particle_density = OptionalNumber(
        Text("Particle density"), quantities.PARTICLE_DENSITY, symbol="ρs", offered="particle_density"
    )
    void_ratio = OptionalNumber(
        Text("Void ratio, as given"), VOID_RATIO, symbol="e₀", prompt=Text("Or known void ratio"), passed=True
    )
    steps = Rows(Text("Load steps"), Step, start=4, least=1, most=60, prefilled=PLANNED)
    beta = Number(
        Text("Factor for lateral strain"), Quantity("", 0, 1, above_low=True), symbol="β", default=1, printed="always"
    )
    mk = Number(
        Text("Factor to the field modulus"),
        Quantity("", 0, 20, above_low=True),
        symbol="mk",
        default=1,
        printed="always",
    )


class Quick(Oedometer):
    final_settlement = OptionalNumber(
        Text("Dial once stable under the greatest load, divisions"), DIVISIONS, symbol="r∞"
    )
