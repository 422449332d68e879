"""The oedometer, with its own deformation at each pressure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from labsite.numbers import AsGiven, Significant
from labsite.text import Text

from ..core import units
from ..core.fields import Number, Rows
from ..core.layout import Entries, Section, Table
from ..core.loads import STRESS, typed_number
from ..core.method import Kind
from ..core.quantities import Quantity
from ..core.readings import Readings, Typed, is_blank
from ..core.stresses import WithStresses
from ..core.tables import interpolate
from ..core.work import Figure, Work

DIAL = Quantity("mm", 0, 10, above_low=True)
SAME_LOAD = 0.03  # a true kilogram gives 98.1 kPa


class Load(Readings):
    pressure = Number(Text("Pressure"), STRESS, symbol="p")
    deformation = Number(Text("Machine's deformation, divisions"), Quantity("", 0, 1_000_000))


class Calibration(WithStresses):
    dial = Number(Text("One division of the dial"), DIAL, default=0.01)
    loads = Rows(Text("Load steps"), Load, start=6, least=1, most=30)


@dataclass(frozen=True)
class Deformation:
    pressure: float
    millimetres: float


@dataclass(frozen=True)
class Results:
    deformations: list[Deformation]
    greatest_pressure: float


def calibrate(machine: Calibration, work: Work) -> Results:
    found: dict[float, float] = {}
    for load in machine.loads:
        with work.attempt():
            if load.pressure in found:
                work.refuse(load, Load.pressure, Text("This pressure is in the table already."))
            found[load.pressure] = load.deformation * machine.dial
    return Results([Deformation(*each) for each in sorted(found.items())], max(found, default=0))


def supply_deformations(calibration: Mapping[str, Any], sheet: Typed) -> Typed:
    """In the sheet's own divisions, by straight lines between the pressures calibrated, and none beyond them."""
    table = {0: 0.0} | {each["pressure"]: each["millimetres"] for each in calibration.get("deformations", ())}
    dial = 1 if is_blank(sheet.get("dial")) else typed_number(sheet["dial"])
    if not dial or dial < 0 or len(table) < 2:
        return {}
    supplied, unit = {}, units.of(sheet)
    for index, step in enumerate(sheet.get("steps") or ()):
        pressure = unit.to_declared(typed_number((step or {}).get("pressure")) or 0)
        if 0 < pressure <= max(table) * (1 + SAME_LOAD):
            divisions = interpolate(table, min(pressure, max(table))) / dial
            supplied[f"steps.{index}.machine"] = float(Significant(3)(divisions))
    return supplied


OEDOMETER = Kind(
    id="oedometer",
    name=Text("Oedometer"),
    readings=Calibration,
    calculate=calibrate,
    figures=(Figure("greatest_pressure", Text("Calibrated up to"), AsGiven(), "kPa"),),
    layout=(
        Section(
            Text("Readings"),
            Entries(Calibration.unit, Calibration.dial),
            Table(Calibration.loads, Load.pressure, Load.deformation),
        ),
    ),
    example={
        "loads": [
            {"pressure": pressure, "deformation": deformation}
            for pressure, deformation in (
                ("25", "2.1"),
                ("50", "3.2"),
                ("100", "4.9"),
                ("200", "7.4"),
                ("400", "11.2"),
                ("800", "17.0"),
            )
        ]
    },
)
