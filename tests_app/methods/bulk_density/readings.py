"""The readings of TCVN 4202-1995 and 14 TCN 126-2002. Symbols are those of each method's formula."""

from typing import Any

from labsite.text import Text

from ..core import quantities
from ..core.drying import DriedSheet
from ..core.fields import Choice, Flag, Item, Number, OptionalNumber, Rows, copies
from ..core.quantities import Quantity
from ..core.readings import Typed, is_blank
from ..core.sheet import required
from ..core.tins import WithMoisture, has_moisture

RING_SIZE = Quantity("cm", 0, 30, above_low=True)
IN_CENTIMETRES = Text("Give it in centimetres.")
DIVISIONS = Quantity("", 0, 100_000)
APPARENT_MASS = Quantity("g", -quantities.MASS.high, quantities.MASS.high)
FLOATING = Text("Negative for a specimen that floats, and is held under by a sinker.")
STRUCTURES = {"undisturbed": Text("Natural, undisturbed"), "fill": Text("Fill or remoulded")}


class RingSpecimen(WithMoisture):
    number = Item(Text("Ring no."), "ring", copies(ring="mass", volume="volume", diameter="diameter", height="height"))
    diameter = OptionalNumber(Text("Diameter"), RING_SIZE, symbol="d", advice=IN_CENTIMETRES, passed=True)
    height = OptionalNumber(Text("Height"), RING_SIZE, symbol="h", advice=IN_CENTIMETRES, passed=True)
    volume = OptionalNumber(
        Text("Ring volume"),
        quantities.VOLUME,
        symbol="V",
        hint=Text("If blank, it is worked out from the ring's size."),
    )
    ring = Number(Text("Empty ring"), quantities.MASS, symbol="m₂")
    plates = Number(Text("Cover plates"), quantities.MASS, default=0, symbol="m₃")
    total = Number(Text("Ring, soil and any plates"), quantities.SOIL_MASS, symbol="m₁")


class Lump(WithMoisture):
    mass = Number(Text("Specimen mass"), quantities.SOIL_MASS, symbol="m")


class WaxedLump(Lump):
    waxed = Number(Text("Waxed, in air"), quantities.SOIL_MASS, symbol="m₁")
    reweighed = OptionalNumber(Text("Reweighed after immersion"), quantities.SOIL_MASS)


class SubmergedLump(WaxedLump):
    submerged = Number(Text("Waxed, in water"), APPARENT_MASS, symbol="m₂", hint=FLOATING)


class DisplacingLump(WaxedLump):
    receiver = Number(Text("Empty receiver"), quantities.MASS, symbol="m₂")
    receiver_full = Number(Text("Receiver and water"), quantities.SOIL_MASS, symbol="m₃")


class KeroseneLump(Lump):
    rise = Number(Text("Divisions risen, basket and soil"), DIVISIONS, symbol="n₁")


def _each_has_moisture(sheet: Typed) -> bool:
    begun = [row for row in sheet.get("specimens") or [] if not is_blank(row)]
    return bool(begun) and all(map(has_moisture, begun))


class Density(DriedSheet):
    specimens: Rows[Any]
    least_volume: tuple[int, str] | None = None  # in cm³, with its clause

    moisture = OptionalNumber(
        Text("Moisture of the sample"),
        quantities.MOISTURE,
        symbol="W",
        hint=Text("Used for each specimen that has no moisture of its own."),
        offered="moisture",
        unless=_each_has_moisture,
        passed=True,
    )
    structure = Choice(Text("Soil structure"), STRUCTURES, default="", usual=True)


class Tcvn4202(Density):
    heterogeneous = Flag(Text("Heterogeneous or saturated soil"))


class Ring(Density):
    structure = required(Density.structure)
    specimens = Rows(Text("Specimens"), RingSpecimen, least=1)


class Waxed(Density):
    leak_clause: str

    structure = required(Density.structure)
    wax_density = Number(Text("Density of the wax"), Quantity("g/cm³", 0.5, 1.5), default=0.9, symbol="ρp")
    temperature = OptionalNumber(Text("Water temperature"), quantities.WATER_TEMPERATURE)


class Wax(Waxed):
    least_volume = (400, "14 TCN 126, 2.2.3 a")
    leak_clause = "14 TCN 126, 2.2.3 e"

    specimens = Rows(Text("Specimens"), SubmergedLump, least=1)


class Displacement(Waxed):
    leak_clause = "14 TCN 126, 2.3.3 b"

    specimens = Rows(Text("Specimens"), DisplacingLump, least=1)


class TcvnRing(Ring, Tcvn4202):
    least_volume = (50, "TCVN 4202, 2.1.1 a")

    structure = Density.structure


class TcvnWax(Wax, Tcvn4202):
    least_volume = (30, "TCVN 4202, 2.2.2")
    leak_clause = "TCVN 4202, 2.2.3"

    structure = Density.structure


class Kerosene(Tcvn4202):
    least_volume = (50, "TCVN 4202, 2.3.3 a")

    division = Number(Text("Volume of one division"), quantities.VOLUME, symbol="n")
    basket_rise = Number(Text("Divisions risen, basket alone"), DIVISIONS, symbol="n₂")
    specimens = Rows(Text("Specimens"), KeroseneLump, least=1)
