"""The readings of 14 TCN 128-2002, and of TCVN 4197:2012."""

from labsite.text import Text

from ..core import quantities
from ..core.drying import DriedSheet
from ..core.fields import Choice, Flag, Number, OptionalNumber, Rows, Words
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.sheet import required
from ..core.tins import Tin, WithMoisture
from ..moisture.properties import FINES_MOISTURE, MOISTURE_UNDER_1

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
    non_plastic = Flag(Text("Non-plastic"), hint=Text("Non-plastic (NP): no thread can be rolled"))
    moisture = OptionalNumber(
        FINES_MOISTURE.label,
        quantities.MOISTURE,
        symbol="Wₐ",
        hint=Text("For the liquidity index. With over 20 % above 0.5 mm, give the equivalent moisture."),
        offered="fines_moisture",
        unless=lambda sheet: Limits.non_plastic.tidy(sheet.get("non_plastic")),
        passed=True,
    )
    sieving = Choice(Text("Preparation of the paste"), SIEVING, default="", usual=True)
    preparation_temperature = OptionalNumber(Text("Hottest drying before the test"), Quantity("°C", 0, 300), usual=True)
    organic_content = OptionalNumber(Text("Organic content"), quantities.PERCENT, offered="organic", passed=True)
    apparatus = Words(Text("Apparatus no."), passed=True)


class Tcn128(Limits):
    """With what 2.3.4, 2.4.5 and 2.5.4 ask of a report."""

    sieving = required(Limits.sieving)
    passing_05 = OptionalNumber(
        Text("Share under 0.5 mm"), quantities.PERCENT, symbol="Pₐ", offered="passing_05", printed="always", passed=True
    )


class Cone(Tcn128):
    points = Rows(Text("Test points"), ConePoint, start=4)


class Cup(Tcn128):
    points = Rows(Text("Test points"), CupPoint, start=4)


class OnePoint(Limits):
    """The paste is of the part under 1 mm."""

    liquid_tins = Rows(Text("Paste into which the cone sinks 10 mm"), Tin)
    moisture = OptionalNumber(
        MOISTURE_UNDER_1.label,
        quantities.MOISTURE,
        symbol="Wₐ",
        hint=Text("For the liquidity index. The whole soil's will do, unless over 20 % of it is above 1 mm."),
        offered=MOISTURE_UNDER_1.name,
        unless=Limits.moisture.unless,
        passed=True,
    )
    sieving = Choice(
        Limits.sieving.label,
        SIEVING | {"wet": Text("Washed through the 1 mm sieve"), "dry": Text("Sieved dry through 1 mm")},
        default="",
    )
    passing_1 = OptionalNumber(Text("Share under 1 mm"), quantities.PERCENT, offered="passing_1", passed=True)
