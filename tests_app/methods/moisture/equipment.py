"""The equipment of a moisture test, which the other tests share."""

from dataclasses import dataclass

from labsite.numbers import AsGiven
from labsite.text import Text

from ..core import quantities
from ..core.fields import Number, OptionalNumber
from ..core.layout import Entries, Section
from ..core.method import Kind
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.work import Figure


class TinCalibration(Readings):
    mass = Number(Text("Empty tin"), quantities.SOIL_MASS)


@dataclass(frozen=True)
class TinResults:
    mass: float


TIN = Kind(
    id="tin",
    name=Text("Moisture tin"),
    readings=TinCalibration,
    calculate=lambda sheet, work: TinResults(sheet.mass),
    figures=(Figure("mass", Text("Empty tin"), AsGiven(), "g"),),
    layout=(Section(Text("Readings"), Entries(TinCalibration.mass)),),
    example={"mass": "15.42"},
)


class BalanceCalibration(Readings):
    capacity = OptionalNumber(Text("Capacity"), quantities.SOIL_MASS)
    readability = OptionalNumber(Text("Readability"), quantities.SOIL_MASS)


@dataclass(frozen=True)
class BalanceResults:
    capacity: float | None
    readability: float | None


BALANCE = Kind(
    id="balance",
    name=Text("Balance"),
    readings=BalanceCalibration,
    calculate=lambda sheet, work: BalanceResults(sheet.capacity, sheet.readability),
    figures=(
        Figure("capacity", Text("Capacity"), AsGiven(), "g", optional=True),
        Figure("readability", Text("Readability"), AsGiven(), "g", optional=True),
    ),
    layout=(Section(Text("Readings"), Entries(BalanceCalibration.capacity, BalanceCalibration.readability)),),
    example={"capacity": "2200", "readability": "0.01"},
)


class OvenCalibration(Readings):
    deviation = OptionalNumber(Text("Deviation at 105 °C"), Quantity("°C", -50, 50))


@dataclass(frozen=True)
class OvenResults:
    deviation: float | None


OVEN = Kind(
    id="oven",
    name=Text("Drying oven"),
    readings=OvenCalibration,
    calculate=lambda sheet, work: OvenResults(sheet.deviation),
    figures=(Figure("deviation", Text("Deviation at 105 °C"), AsGiven(), "°C", optional=True),),
    layout=(Section(Text("Readings"), Entries(OvenCalibration.deviation)),),
    example={"deviation": "1.5"},
)
