from labsite.text import Text

from ..core.envelope import STEEPEST, WithEnvelope
from ..core.fields import Flag, Number, OptionalNumber, Rows
from ..core.loads import SIZE, STRESS
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.series import LongRows
from ..unconfined.axial import Frame, Point

PORE_PRESSURE = Quantity("kPa", -1000, STRESS.high)


class Specimen(Readings):
    cell = Number(Text("Cell pressure"), STRESS, symbol="σc")
    diameter = OptionalNumber(Text("Specimen diameter"), SIZE, symbol="d")
    height = OptionalNumber(Text("Specimen height"), SIZE, symbol="h")
    deviator = OptionalNumber(Text("Deviator, as read"), STRESS, prompt=Text("Or known deviator at failure"))
    correction = Number(Text("Correction for membrane and drains"), STRESS, default=0)
    curve = LongRows(Text("Readings during compression"), Point)
    omitted = Flag(Text("Omit point"))


class PorePoint(Point):
    pore = OptionalNumber(Text("Pore pressure"), PORE_PRESSURE, symbol="u")


class ConsolidatedSpecimen(Specimen):
    back_pressure = Number(Text("Back pressure"), STRESS, symbol="u₀", default=0)
    volume_change = Number(
        Text("Volume lost in consolidation"), Quantity("cm³", -100_000, 100_000), symbol="ΔV", default=0
    )
    pore = OptionalNumber(
        Text("Pore pressure, as read"),
        PORE_PRESSURE,
        prompt=Text("Or known pore pressure at failure"),
        hint=Text("A pore pressure is the gauge's reading, with the back pressure in it."),
    )
    curve = LongRows(Text("Readings during compression"), PorePoint)


class Unconsolidated(WithEnvelope, Frame):
    specimens = Rows(Text("Specimens"), Specimen, start=3, least=1)


class Consolidated(Unconsolidated):
    specimens = Rows(Text("Specimens"), ConsolidatedSpecimen, start=3, least=1)  # type: ignore[assignment]
    eye_effective_cohesion = OptionalNumber(Text("Effective cohesion, by eye"), STRESS, symbol="c′", judgement=True)
    eye_effective_friction_angle = OptionalNumber(
        Text("Effective angle of friction, by eye"), STEEPEST, symbol="φ′", judgement=True
    )
