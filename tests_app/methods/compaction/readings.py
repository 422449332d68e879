"""The readings of a compaction test: 14 TCN 135:2005."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from labsite.text import Text

from ..core import quantities
from ..core.fields import Flag, Group, Item, Number, OptionalNumber, Rows, Words, copies
from ..core.properties import Property
from ..core.quantities import Quantity
from ..core.readings import Problem, Readings, Typed, Unavailable, is_blank
from ..core.sheet import Sheet, required
from ..core.tins import Tin, WithMoisture
from ..grading.properties import CC, CU
from ..limits.properties import LIQUID_LIMIT, PLASTIC_LIMIT
from ..particle_density.properties import OVER_2, PARTICLE_DENSITY, UNDER_2, label_of

MOULD_MASS = Quantity("g", 50, 1_000_000)
MOULD_VOLUME = Quantity("cm³", 10, 1_000_000)
RAMMER_MASS = Quantity("kg", 0, 200, above_low=True)
DROP = Quantity("cm", 0, 250, above_low=True)
DRY_DENSITY = Quantity("g/cm³", 0, quantities.BULK_DENSITY.high, above_low=True)
COUNT = Quantity("", 1, 1000, whole=True)
BANDS = ("silt_and_clay", "sand", "gravel_2_5", "gravel_5_20", "over_20")
CALIBRATED = Text("Type the number before choosing the apparatus, to take its calibrated values.")


class Point(WithMoisture):
    total = Number(Text("Mould and soil"), quantities.SOIL_MASS, symbol="m₁")
    omitted = Flag(Text("Omit point"))


class Trays(Readings):
    """What the helper needs to plan the specimens. None of it enters the result."""

    moisture = OptionalNumber(Text("Air-dry moisture, under 5 mm"), quantities.MOISTURE, symbol="Wkg")
    coarse_percent = OptionalNumber(
        Text("Share of 5 to 20 mm"), quantities.PERCENT, symbol="m", hint=Text("For the large mould only.")
    )
    coarse_moisture = OptionalNumber(Text("Air-dry moisture, 5 to 20 mm"), quantities.MOISTURE, symbol="Wkg")
    mass = OptionalNumber(
        Text("Air-dry soil under 5 mm in a tray"),
        Quantity("g", 100, 1_000_000),
        symbol="mkg",
        hint=Text("Leave blank for the standard's mass."),
    )
    trial_water = OptionalNumber(Text("Water taken by the trial tray"), Quantity("cm³", 0, 1_000_000), symbol="Vn")


class Day(Words):
    """A date with its year, which means the same whenever it is read."""

    def convert(self, text: str, path: str, problems: list[Problem]) -> str:
        for pattern in ("%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y", "%Y-%m-%d"):
            with suppress(ValueError):
                return datetime.strptime(text, pattern).date().isoformat()
        problems.append(Problem(path, Text("Type the date with its year, such as 16/12/2026.")))
        raise Unavailable(path)


def _has_own_grading(sheet: Typed) -> bool:
    """Bands of two gradings would not add up."""
    return any(not is_blank(sheet.get(name)) for name in BANDS)


def _share(label: Text, offered: str, **options: Any) -> OptionalNumber:
    return OptionalNumber(label, quantities.PERCENT, offered=offered, passed=True, **options)


def _borrowed(of: Property, quantity: Quantity) -> OptionalNumber:
    return OptionalNumber(of.label, quantity, symbol=of.symbol, offered=of.name, passed=True)


def _density(part: Text, offered: str, symbol: str = "ρs") -> OptionalNumber:
    return OptionalNumber(label_of(part), quantities.PARTICLE_DENSITY, symbol=symbol, offered=offered, passed=True)


class InMould(Sheet):
    """What every compaction test has."""

    mould = Item(Text("Mould no."), "mould", copies(mould_mass="mass", mould_volume="volume"), hint=CALIBRATED)
    mould_mass = Number(Text("Mould mass"), MOULD_MASS, symbol="m₀")
    mould_volume = Number(Text("Mould volume"), MOULD_VOLUME, symbol="V")
    points = Rows(Text("Compacted specimens"), Point, start=6, least=1, most=24)
    particle_density = _borrowed(PARTICLE_DENSITY, quantities.PARTICLE_DENSITY)

    eye_density = OptionalNumber(Text("Maximum dry density, by eye"), quantities.BULK_DENSITY, judgement=True)
    eye_moisture = OptionalNumber(Text("Optimum moisture, by eye"), quantities.MOISTURE, judgement=True)
    eye_reason = Words(Text("Reason for setting the peak by eye"), judgement=True)


class Compaction(InMould):
    """With its apparatus typed, and a description of the soil."""

    rammer = Item(Text("Rammer no."), "rammer", copies(rammer_mass="mass", drop="drop"), hint=CALIBRATED)
    rammer_mass = Number(Text("Rammer mass"), RAMMER_MASS, symbol="P")
    drop = Number(Text("Drop height"), DROP, symbol="h")
    layers = Number(Text("Number of layers"), COUNT)
    blows = Number(Text("Blows per layer"), COUNT)
    trays = Group(Text("Preparing the specimens"), Trays)

    liquid_limit = _borrowed(LIQUID_LIMIT, quantities.MOISTURE)
    plastic_limit = _borrowed(PLASTIC_LIMIT, quantities.MOISTURE)
    silt_and_clay = _share(Text("Silt and clay"), "silt_and_clay", unless=_has_own_grading)
    sand = _share(Text("Sand, 2–0.05 mm"), "sand", unless=_has_own_grading)
    gravel_2_5 = _share(Text("Gravel, 2 to 5 mm"), "gravel_2_5", unless=_has_own_grading)
    gravel_5_20 = _share(Text("Gravel, 5 to 20 mm"), "gravel_5_20", unless=_has_own_grading)
    over_20 = _share(Text("Grains over 20 mm"), "over_20", unless=_has_own_grading)
    cu = _borrowed(CU, Quantity("", 1, 1_000_000))
    cc = _borrowed(CC, Quantity("", 0, 1_000_000))


class Tcn135(Compaction):
    """With what clauses 3.5 and C.5, and the form of Appendix B, ask of a report."""

    started_on = Day(Text("Date started"), printed="always", passed=True)
    finished_on = Day(Text("Date finished"), printed="always", passed=True)
    preparation = Words(Sheet.preparation.label, printed="always", usual=True)
    silt_and_clay, sand = required(Compaction.silt_and_clay), required(Compaction.sand)
    gravel_2_5, gravel_5_20 = required(Compaction.gravel_2_5), required(Compaction.gravel_5_20)
    over_20, cu, cc = required(Compaction.over_20), required(Compaction.cu), required(Compaction.cc)


class Proctor(Tcn135):
    particle_density = required(Compaction.particle_density)
    liquid_limit, plastic_limit = required(Compaction.liquid_limit), required(Compaction.plastic_limit)
    gravel_density = _density(OVER_2, "coarse_particle_density", "ρG")
    matrix_density = _density(UNDER_2, "fine_particle_density")


class Oversize(Tcn135):
    """The points are of the part under 2 mm."""

    particle_density = required(_density(UNDER_2, "fine_particle_density"))
    gravel_percent = Number(Text("Gravel content"), quantities.PERCENT, symbol="m", offered="gravel")
    gravel_density = Number(
        label_of(OVER_2), quantities.PARTICLE_DENSITY, symbol="ρG", offered="coarse_particle_density"
    )
    gravel_tins = Rows(Text("Gravel with a wet surface"), Tin, least=1)
    largest_grain = OptionalNumber(Text("Largest grain"), quantities.GRAIN_SIZE, printed="always")
    fines = _share(Text("Fines, under 0.1 mm"), "fines")
    silt = _share(Text("Silt, 0.05–0.005 mm"), "silt")
    clay = _share(Text("Clay, under 0.005 mm"), "clay")
