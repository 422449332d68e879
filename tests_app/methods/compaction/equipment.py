"""Moulds and rammers, calibrated as in 14 TCN 135, 3.3.1.2."""

from dataclasses import dataclass

from labsite.numbers import AsGiven
from labsite.text import Text

from ..bulk_density.equipment import cylinder_volume
from ..core.fields import Number, OptionalNumber
from ..core.layout import Entries, Section
from ..core.method import Kind
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.rounding import WHOLE
from ..core.work import Figure, Work
from .readings import DROP, MOULD_MASS, MOULD_VOLUME, RAMMER_MASS

LENGTH = Quantity("cm", 1, 60)
IN_CENTIMETRES = Text("Give it in centimetres.")
VOLUME = Figure("volume", Text("Mould volume"), AsGiven(), "cm³", "V")


class MouldCalibration(Readings):
    mass = Number(Text("Mould mass"), MOULD_MASS, symbol="m₀")
    diameter = OptionalNumber(Text("Mould's inner diameter"), LENGTH, advice=IN_CENTIMETRES)
    height = OptionalNumber(Text("Mould height"), LENGTH, advice=IN_CENTIMETRES)
    volume = OptionalNumber(VOLUME.label, MOULD_VOLUME, symbol="V", prompt=Text("Or known mould volume"))


@dataclass(frozen=True)
class MouldResults:
    mass: float
    volume: float


def mould_volume(diameter: float, height: float) -> float:
    """To 1 cm³, from cm.

    >>> mould_volume(15.2, 12.7)
    2305.0
    """
    return float(WHOLE(cylinder_volume(diameter, height)))


def _calibrate_mould(sheet: MouldCalibration, work: Work) -> MouldResults:
    either = Text("Give either the mould's diameter and height, or its volume.")
    if sheet.volume is not None:
        if sheet.diameter is not None or sheet.height is not None:
            work.refuse(sheet, MouldCalibration.volume, either)
        return MouldResults(sheet.mass, sheet.volume)
    volume = mould_volume(
        work.need(sheet, MouldCalibration.diameter, either), work.need(sheet, MouldCalibration.height, either)
    )
    return MouldResults(sheet.mass, work.possible(sheet, MouldCalibration.diameter, VOLUME.label, MOULD_VOLUME, volume))


MOULD = Kind(
    id="mould",
    name=Text("Compaction mould"),
    readings=MouldCalibration,
    calculate=_calibrate_mould,
    figures=(Figure("mass", Text("Mould mass"), AsGiven(), "g", "m₀"), VOLUME),
    layout=(Section(Text("Readings"), Entries(*MouldCalibration.fields.values())),),
    example={"mass": "1985", "diameter": "10.01", "height": "12.71"},
)


class RammerCalibration(Readings):
    mass = Number(Text("Rammer mass"), RAMMER_MASS, symbol="P")
    drop = Number(Text("Drop height"), DROP, symbol="h")


@dataclass(frozen=True)
class RammerResults:
    mass: float
    drop: float


RAMMER = Kind(
    id="rammer",
    name=Text("Rammer"),
    readings=RammerCalibration,
    calculate=lambda sheet, work: RammerResults(sheet.mass, sheet.drop),
    figures=(
        Figure("mass", Text("Rammer mass"), AsGiven(), "kg", "P"),
        Figure("drop", Text("Drop height"), AsGiven(), "cm", "h"),
    ),
    layout=(Section(Text("Readings"), Entries(RammerCalibration.mass, RammerCalibration.drop)),),
    example={"mass": "2.502", "drop": "30.0"},
)
