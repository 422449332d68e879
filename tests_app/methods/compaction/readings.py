"""The readings of a compaction test: 14 TCN 135:2005."""

from labsite.text import Text

from ..core import quantities
from ..core.fields import Flag, Group, Item, Number, OptionalNumber, Rows, Words, copies
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.sheet import Sheet
from ..core.tins import Tin, WithMoisture

MOULD_MASS = Quantity("g", 50, 1_000_000)
MOULD_VOLUME = Quantity("cm³", 10, 1_000_000)
RAMMER_MASS = Quantity("kg", 0, 200, above_low=True)
DROP = Quantity("cm", 0, 250, above_low=True)
DRY_DENSITY = Quantity("g/cm³", 0, quantities.BULK_DENSITY.high, above_low=True)
COUNT = Quantity("", 1, 1000, whole=True)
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


class Compaction(Sheet):
    mould = Item(Text("Mould no."), "mould", copies(mould_mass="mass", mould_volume="volume"), hint=CALIBRATED)
    rammer = Item(Text("Rammer no."), "rammer", copies(rammer_mass="mass", drop="drop"), hint=CALIBRATED)
    mould_mass = Number(Text("Mould mass"), MOULD_MASS, symbol="m₀")
    mould_volume = Number(Text("Mould volume"), MOULD_VOLUME, symbol="V")
    rammer_mass = Number(Text("Rammer mass"), RAMMER_MASS, symbol="P")
    drop = Number(Text("Drop height"), DROP, symbol="h")
    layers = Number(Text("Number of layers"), COUNT)
    blows = Number(Text("Blows per layer"), COUNT)
    points = Rows(Text("Compacted specimens"), Point, start=6, least=1, most=24)
    trays = Group(Text("Preparing the specimens"), Trays)

    particle_density = OptionalNumber(
        Text("Particle density"), quantities.PARTICLE_DENSITY, symbol="ρs", offered="particle_density"
    )
    liquid_limit = OptionalNumber(Text("Liquid limit"), quantities.MOISTURE, symbol="WL", offered="liquid_limit")
    plastic_limit = OptionalNumber(Text("Plastic limit"), quantities.MOISTURE, symbol="Wp", offered="plastic_limit")
    silt_and_clay = OptionalNumber(Text("Silt and clay"), quantities.PERCENT)
    sand = OptionalNumber(Text("Sand, 0.05 to 2 mm"), quantities.PERCENT)
    gravel_2_5 = OptionalNumber(Text("Gravel, 2 to 5 mm"), quantities.PERCENT)
    gravel_5_20 = OptionalNumber(Text("Gravel, 5 to 20 mm"), quantities.PERCENT)
    over_20 = OptionalNumber(Text("Grains over 20 mm"), quantities.PERCENT)
    cu = OptionalNumber(Text("Uniformity coefficient"), Quantity("", 1, 1_000_000), symbol="Cu")
    cc = OptionalNumber(Text("Curvature coefficient"), Quantity("", 0, 1_000_000, above_low=True), symbol="Cc")

    eye_density = OptionalNumber(Text("Maximum dry density, by eye"), quantities.BULK_DENSITY, judgement=True)
    eye_moisture = OptionalNumber(Text("Optimum moisture, by eye"), quantities.MOISTURE, judgement=True)
    eye_reason = Words(Text("Reason for setting the peak by eye"), judgement=True)


class Proctor(Compaction):
    gravel_density = OptionalNumber(Text("Particle density of the gravel"), quantities.PARTICLE_DENSITY, symbol="ρG")
    matrix_density = OptionalNumber(Text("Particle density under 2 mm"), quantities.PARTICLE_DENSITY)


class Oversize(Compaction):
    """The points are of the part under 2 mm."""

    particle_density = OptionalNumber(
        Text("Particle density under 2 mm"), quantities.PARTICLE_DENSITY, symbol="ρs", offered="particle_density"
    )
    gravel_percent = Number(Text("Gravel content"), quantities.PERCENT, symbol="m")
    gravel_density = Number(Text("Particle density of the gravel"), quantities.PARTICLE_DENSITY, symbol="ρG")
    gravel_tins = Rows(Text("Gravel with a wet surface"), Tin, least=1)
    largest_grain = OptionalNumber(Text("Largest grain"), quantities.GRAIN_SIZE)
    fines = OptionalNumber(Text("Fines, under 0.1 mm"), quantities.PERCENT, symbol="X")
    silt = OptionalNumber(Text("Silt, 0.005 to 0.05 mm"), quantities.PERCENT, symbol="X")
    clay = OptionalNumber(Text("Clay, under 0.005 mm"), quantities.PERCENT, symbol="X")
