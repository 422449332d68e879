"""A hydrometer with its cylinder, calibrated as in TCVN 4198, Annex A; and sieves."""

from dataclasses import dataclass

from labsite.numbers import AsGiven
from labsite.text import Text

from ..core import quantities
from ..core.fields import Number, OptionalNumber, Rows
from ..core.layout import Entries, Remark, Section, Table
from ..core.method import Kind
from ..core.quantities import Quantity
from ..core.readings import Field, Readings, Unavailable
from ..core.rounding import HUNDREDTH, TENTH, THOUSANDTH
from ..core.work import Figure, Work
from .figures import DEPTH
from .readings import BULB_VOLUME, DISPERSANT, MENISCUS, MOST_ROWS, SCALE, SHORT_FORM, Hydrometer, Mark, Stem
from .stem import area, depth_at_lowest_mark, distances, in_short_form, rise

LEVEL = Quantity("cm³", 0, 2000, above_low=True)
AREA = Figure("cylinder_area", Text("Section of the cylinder"), HUNDREDTH, "cm²", "F")
RISE = Figure("water_rise", Text("Rise of the water"), THOUSANDTH, "cm", "b")


class HydrometerCalibration(Stem):
    level_before = Number(Text("Water level without the hydrometer"), LEVEL, symbol="V₁")
    level_after = Number(Text("Water level with it sunk to the lowest mark"), LEVEL, symbol="V₂")
    meniscus_bottom = Number(Text("Reading at the bottom of the meniscus"), SCALE)
    meniscus_top = Number(Text("Reading at the top of the meniscus"), SCALE)
    in_water = Number(Text("Reading in distilled water"), SCALE, symbol="R₂₀")
    in_dispersant = Number(
        Text("Reading with the dispersant"), SCALE, symbol="R′₂₀", hint=Text("The same reading, if none is used.")
    )


@dataclass(frozen=True)
class CalibratedMark:
    reading: float
    distance: float


@dataclass(frozen=True)
class Calibrated:
    """The `hydrometer` of a sheet, with type B in short form."""

    type: str
    cylinder: str
    meniscus: float
    dispersant: float
    bulb_volume: float
    bulb_centre: float
    cylinder_diameter: float
    marks: list[CalibratedMark]


def calibrate(sheet: HydrometerCalibration, work: Work) -> Calibrated:
    form = HydrometerCalibration
    meniscus = dispersant = marks = None
    with work.attempt():  # A.3.2
        edges = abs(_difference(sheet, form.meniscus_bottom, form.meniscus_top))
        meniscus = work.possible(sheet, form.meniscus_top, Hydrometer.meniscus.label, MENISCUS, edges)
    with work.attempt():  # formula (A.4)
        added = _difference(sheet, form.in_dispersant, form.in_water)
        if added < 0:
            message = Text("A dispersant cannot lower the reading. Were the two readings swapped?")
            work.refuse(sheet, form.in_dispersant, message)
        dispersant = work.possible(sheet, form.in_dispersant, Hydrometer.dispersant.label, DISPERSANT, added)
    with work.attempt():
        marks = [CalibratedMark(*mark) for mark in distances(sheet, work).items()]
    volume = round(sheet.level_after - sheet.level_before, 9)
    work.possible(sheet, form.level_after, Hydrometer.bulb_volume.label, BULB_VOLUME, volume)
    work.show(sheet, AREA, area(sheet.cylinder_diameter))
    work.show(sheet, RISE, rise(volume, sheet.cylinder_diameter))
    lowest = depth_at_lowest_mark(sheet, volume, work)
    work.each(sheet.marks, lambda mark: work.show(mark, DEPTH, mark.distance + lowest))
    if meniscus is None or dispersant is None or marks is None:
        raise Unavailable
    return Calibrated(
        sheet.type, sheet.cylinder, meniscus, dispersant, volume, sheet.bulb_centre, sheet.cylinder_diameter, marks
    )


def _difference(sheet: HydrometerCalibration, one: Field[float], other: Field[float]) -> float:
    readings = in_short_form(sheet.type, [(sheet, one), (sheet, other)])
    if len(readings) < 2:
        raise Unavailable
    return round(readings[sheet, one] - readings[sheet, other], 9)


HYDROMETER = Kind(
    id="hydrometer",
    name=Text("Hydrometer and cylinder"),
    readings=HydrometerCalibration,
    calculate=calibrate,
    figures=(
        Figure("bulb_volume", Hydrometer.bulb_volume.label, AsGiven(), "cm³", "V₀"),
        Figure("meniscus", Hydrometer.meniscus.label, AsGiven(), symbol="n"),
        Figure("dispersant", Hydrometer.dispersant.label, AsGiven(), symbol="C"),
    ),
    layout=(
        Section(Text("Hydrometer and cylinder"), Entries(Stem.type, Stem.cylinder), Remark(SHORT_FORM)),
        Section(
            Text("Settling depth"),
            Entries(
                HydrometerCalibration.level_before,
                HydrometerCalibration.level_after,
                Stem.cylinder_diameter,
                Stem.bulb_centre,
                AREA,
                RISE,
            ),
            Table(Stem.marks, Mark.reading, Mark.distance, DEPTH),
            Remark(Text("The two end marks are enough for an evenly divided stem.")),
        ),
        Section(
            Hydrometer.meniscus.label,
            Entries(HydrometerCalibration.meniscus_bottom, HydrometerCalibration.meniscus_top),
        ),
        Section(
            Hydrometer.dispersant.label, Entries(HydrometerCalibration.in_water, HydrometerCalibration.in_dispersant)
        ),
    ),
    example={
        "type": "B",
        "cylinder": "1",
        "level_before": "900",
        "level_after": "962",
        "cylinder_diameter": "6.1",
        "bulb_centre": "9.8",
        "marks": [
            {"reading": "0.995", "distance": "9.4"},
            {"reading": "1.000", "distance": "8.0"},
            {"reading": "1.010", "distance": "5.3"},
            {"reading": "1.020", "distance": "2.6"},
            {"reading": "1.030", "distance": "0"},
        ],
        "meniscus_bottom": "1.0000",
        "meniscus_top": "0.9995",
        "in_water": "0.9995",
        "in_dispersant": "1.0005",
    },
)


class Aperture(Readings):
    size = Number(Text("Sieve size"), quantities.GRAIN_SIZE)
    measured = OptionalNumber(Text("Measured aperture"), quantities.GRAIN_SIZE)


class SieveCalibration(Readings):
    sieves = Rows(Text("Sieves"), Aperture, start=1, most=MOST_ROWS)


@dataclass(frozen=True)
class Apertures:
    sizes: list[float]
    largest_deviation: float | None


DEVIATION = Figure("deviation", Text("Deviation from the nominal size"), TENTH, "%")


def check_apertures(sheet: SieveCalibration, work: Work) -> Apertures:
    def deviation(row: Aperture) -> float | None:
        value = None if row.measured is None else 100 * (row.measured - row.size) / row.size
        work.show(row, DEVIATION, value)
        return value

    deviations = [value for value in work.every(sheet.sieves, deviation) if value is not None]
    return Apertures([row.size for row in sheet.sieves], max(deviations, key=abs, default=None))


SIEVE = Kind(
    id="sieve",
    name=Text("Sieve or sieve set"),
    readings=SieveCalibration,
    calculate=check_apertures,
    figures=(Figure("largest_deviation", Text("Largest deviation"), TENTH, "%", optional=True),),
    layout=(Section(Text("Sieves"), Table(SieveCalibration.sieves, Aperture.size, Aperture.measured, DEVIATION)),),
    example={"sieves": [{"size": "2", "measured": "2.01"}, {"size": "0.5", "measured": "0.497"}]},
)
