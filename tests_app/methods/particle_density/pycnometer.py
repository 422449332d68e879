"""The pycnometer of both standards: its formulas, and its calibration (AASHTO T 100, 7; 14 TCN 127, Appendix B)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from labsite.numbers import AsGiven, NotANumber, parse_number
from labsite.text import Text

from ..core import quantities
from ..core.fields import Number
from ..core.layout import Calculated, Entries, Section
from ..core.method import Kind
from ..core.readings import Field, Readings, Typed
from ..core.rounding import HUNDREDTH, THOUSANDTH
from ..core.tables import interpolate
from ..core.water import water_density
from ..core.work import Figure, Tabulation, Work

# AASHTO T 100, table 1.
# fmt: off
RELATIVE_DENSITY: dict[float, float] = {
    18: 0.9986244, 19: 0.9984347, 20: 0.9982343, 21: 0.9980233, 22: 0.9978019, 23: 0.9975702, 24: 0.9973286,
    25: 0.9970770, 26: 0.9968156, 27: 0.9965451, 28: 0.9962652, 29: 0.9959761, 30: 0.9956780,
}
# fmt: on
TABULATED = range(15, 36)
CAPACITY = Figure("volume", Text("Volume"), HUNDREDTH, "cm³")


def in_table_1(temperature: float) -> bool:
    return min(RELATIVE_DENSITY) <= temperature <= max(RELATIVE_DENSITY)


def relative_density(temperature: float) -> float:
    """Of water, by table 1 of T 100, and beyond it by table B.2 of 14 TCN 127."""
    return interpolate(RELATIVE_DENSITY, temperature) if in_table_1(temperature) else water_density(temperature)


def full_mass(temperature: float, empty: float, calibration_full: float, calibration_temperature: float) -> float:
    """Wa = ρ(T) / ρ(Tcal) × (full − empty) + empty, in g (T 100, formula 2).

    >>> round(full_mass(30, empty=30, calibration_full=130, calibration_temperature=20), 3)
    129.744
    """
    water = calibration_full - empty
    return relative_density(temperature) / relative_density(calibration_temperature) * water + empty


def liquid_displaced(row: Readings, cell: Field[float], dry: float, full: float, with_soil: float, work: Work) -> float:
    """The grams of liquid whose place the soil took: dry + full − with soil."""
    displaced = dry + full - with_soil
    if round(displaced, 9) <= 0:
        message = Text(
            "The soil would displace no liquid: this must be under {most} g. Weigh it again.", most=dry + full
        )
        work.refuse(row, cell, message)
    return displaced


def refuse_unless_filled(row: Readings, cell: Field[float], full: float, empty: float, work: Work) -> None:
    if full <= empty:
        message = Text("With water the vessel must weigh more than empty, {empty} g.", empty=empty)
        work.refuse(row, cell, message, too_small=True)


class Calibration(Readings):
    empty = Number(Text("Empty pycnometer"), quantities.SOIL_MASS, symbol="Wf")
    full = Number(Text("Pycnometer and water"), quantities.SOIL_MASS, symbol="Wa")
    temperature = Number(Text("Water temperature"), quantities.WATER_TEMPERATURE, symbol="Ti")


@dataclass(frozen=True)
class Results:
    empty: float
    full: float
    temperature: float
    volume: float


def calibrate(vessel: Calibration, work: Work) -> Results:
    refuse_unless_filled(vessel, Calibration.full, vessel.full, vessel.empty, work)

    def at(temperature: float) -> float:
        return full_mass(temperature, vessel.empty, vessel.full, vessel.temperature)

    work.tabulations["full_masses"] = Tabulation(
        (Text("Temperature (°C)"), Text("Pycnometer and water (g)"), Text("Half a degree warmer (g)")),
        [(AsGiven()(degrees), THOUSANDTH(at(degrees)), THOUSANDTH(at(degrees + 0.5))) for degrees in TABULATED],
    )
    volume = (vessel.full - vessel.empty) / relative_density(vessel.temperature)
    return Results(vessel.empty, vessel.full, vessel.temperature, volume)


def full_at_row_temperature(calibration: Mapping[str, Any], row: Typed) -> Typed:
    try:
        temperature = float(parse_number(str(row.get("temperature", ""))))
    except NotANumber:
        return {"with_liquid": None}
    if quantities.WATER_TEMPERATURE.objection(temperature):
        return {"with_liquid": None}
    full = full_mass(temperature, calibration["empty"], calibration["full"], calibration["temperature"])
    return {"with_liquid": THOUSANDTH.text(full)}


PYCNOMETER = Kind(
    id="pycnometer",
    name=Text("Pycnometer"),
    readings=Calibration,
    calculate=calibrate,
    figures=(Figure("empty", Text("Empty pycnometer"), AsGiven(), "g"), CAPACITY),
    layout=(
        Section(Text("Readings"), Entries(Calibration.empty, Calibration.full, Calibration.temperature)),
        Section(Text("Full mass against temperature"), Calculated("full_masses")),
    ),
    example={"empty": "31.204", "full": "130.912", "temperature": "25"},
)
