"""The readings of 14 TCN 128-2002."""

from labsite.text import Text

from ..core import quantities
from ..core.drying import DriedSheet
from ..core.fields import Choice, Flag, Number, OptionalNumber, Rows, Words
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.tins import Tin, WithMoisture

DIAL = Quantity("mm", 0, 100)
SIEVING = {
    "natural": Text("At natural moisture, not sieved"),
    "wet": Text("Washed through the 0.5 mm sieve"),
    "dry": Text("Sieved dry through 0.5 mm"),
}


class Drop(Readings):
    initial = Number(Text("Initial dial reading"), DIAL, default=0)
    final = Number(Text("Final dial reading"), DIAL)


class ConePoint(WithMoisture):
    drops = Rows(Text("Cone drops"), Drop, least=1, most=6)


class CupPoint(WithMoisture):
    blows = Number(Text("Blows to close the groove"), Quantity("", 1, 1000, whole=True), symbol="N")


class Limits(DriedSheet):
    plastic_tins = Rows(Text("Soil threads"), Tin)
    non_plastic = Flag(Text("Non-plastic (NP): no thread can be rolled"))
    moisture = OptionalNumber(
        Text("Natural moisture of the part under 0.5 mm"),
        quantities.MOISTURE,
        symbol="Wₐ",
        hint=Text("For the liquidity index. With over 20 % above 0.5 mm, give the equivalent moisture."),
        offered="fines_moisture",
    )
    sieving = Choice(Text("Preparation of the paste"), SIEVING, default="")
    preparation_temperature = OptionalNumber(Text("Hottest drying before the test"), Quantity("°C", 0, 300))
    passing_05 = OptionalNumber(Text("Share under 0.5 mm"), quantities.PERCENT, symbol="Pₐ")
    organic_content = OptionalNumber(Text("Organic content"), quantities.PERCENT, offered="organic")
    apparatus = Words(Text("Apparatus no."))


class Cone(Limits):
    points = Rows(Text("Test points"), ConePoint, start=4)


class Cup(Limits):
    points = Rows(Text("Test points"), CupPoint, start=4)
