"""What is typed on a particle-size sheet."""

from collections.abc import Callable
from typing import Any

from labsite.numbers import NotANumber, parse_number
from labsite.text import Text

from ..core import quantities
from ..core.fields import Choice, Flag, Group, Item, Number, Numbers, OptionalNumber, Rows, Words, copies
from ..core.quantities import Quantity
from ..core.readings import Problem, Readings, Typed, is_blank, join
from ..core.sheet import Sheet
from ..particle_density.properties import UNDER_2, label_of

MOST_ROWS = 40
SCALE = Quantity("", -20, 100)
LENGTH = Quantity("cm", 0, 60)
TYPES = {"A": Text("Type A (0 to 60)"), "B": Text("Type B (0.995 to 1.030)")}
SHORT_FORM = Text("Type B: 1.0252 or 25.2, as you prefer.")


class Sieve(Readings):
    size = Number(Text("Sieve size"), quantities.GRAIN_SIZE)
    retained = OptionalNumber(Text("Mass retained"), quantities.MASS)


def _coarser_than(size: float) -> Callable[[Typed], bool]:
    def is_coarser(row: Typed) -> bool:
        try:
            return parse_number(str(row.get("size", ""))) > size
        except NotANumber:
            return False

    return is_coarser


class Stack(Rows[Sieve]):
    """Its rows without a mass are read too, since those at the top of a stack say that nothing was that coarse."""

    def __init__(self, label: Text, **options: Any) -> None:
        super().__init__(label, Sieve, prefilled=("size",), most=MOST_ROWS, **options)

    def entries(self, typed: Any, path: str, problems: list[Problem]) -> list[tuple[str, Any]]:
        super().entries(typed, path, problems)
        rows = enumerate(typed or [])
        return [(join(path, index), row) for index, row in rows if self.is_used(row) or not is_blank(row)]


class Mark(Readings):
    reading = Number(Text("Mark on the stem"), SCALE, symbol="R")
    distance = Number(Text("Distance from the lowest mark"), LENGTH, symbol="L₁")


class Stem(Readings):
    """What a sheet and a calibration both say of a hydrometer and its cylinder."""

    type = Choice(Text("Hydrometer type"), TYPES)
    cylinder = Words(Text("Cylinder no."), passed=True)
    bulb_centre = Number(Text("Bulb centre to the lowest mark"), Quantity("cm", 0, 60, above_low=True), symbol="a")
    cylinder_diameter = Number(
        Text("Inside diameter of the cylinder"), Quantity("cm", 1, 30), symbol="D", advice=Text("Give it in cm.")
    )
    marks = Rows(Text("Marks on the stem"), Mark, least=2, most=MOST_ROWS)


BULB_VOLUME = Quantity("cm³", 0, 500, above_low=True)
MENISCUS = Quantity("", 0, 10)
DISPERSANT = Quantity("", -20, 50)
CALIBRATED = ("type", "cylinder", "meniscus", "dispersant", "bulb_volume", "bulb_centre", "cylinder_diameter", "marks")


class Hydrometer(Stem):
    number = Item(Text("Hydrometer no."), "hydrometer", copies(**{name: name for name in CALIBRATED}))
    meniscus = Number(
        Text("Meniscus correction"),
        MENISCUS,
        symbol="n",
        advice=Text(
            "n is added to the reading, so it is positive. Tables C.3 and C.4 of 14 TCN 129 print it negative "
            "only because they go from mark to reading."
        ),
    )
    dispersant = Number(Text("Dispersant correction"), DISPERSANT, symbol="C", hint=Text("0 if none was used."))
    bulb_volume = Number(Text("Bulb volume"), BULB_VOLUME, symbol="V₀")


class Observation(Readings):
    time = Number(Text("Settling time"), Quantity("s", 0, 10_000_000, above_low=True), symbol="t")
    reading = Number(Text("Hydrometer reading"), SCALE, symbol="R", hint=SHORT_FORM)
    temperature = OptionalNumber(
        Text("Temperature"),
        Quantity("°C", 10, 40),
        symbol="T",
        hint=Text("A blank takes the next temperature typed below it, or else the last one above."),
        printed="never",  # the temperature used is
        repeats=True,
    )
    omitted = Flag(Text("Omit"))


class Grading(Sheet):
    moisture = OptionalNumber(
        Text("Moisture of the soil taken"), quantities.MOISTURE, symbol="W", hint=Text("Leave blank if oven-dried.")
    )
    pan = OptionalNumber(Text("Mass in the pan"), quantities.MASS, hint=Text("Leave blank if it was not weighed."))
    sieve_set = Item(Text("Sieve set no."), "sieve", passed=True)
    dispersion = Words(Text("Method of dispersion"), usual=True)
    extra_decimal = Flag(Text("Print TCVN 4198 percentages to 0.1"), setting="grading_decimal")


class Sieving(Grading):
    mass = Number(Text("Mass of soil taken"), quantities.SOIL_MASS)
    sieves = Stack(Text("Sieves"), least=1, seldom=_coarser_than(20))


class Sedimentation(Grading):
    mass = OptionalNumber(
        Text("Mass of soil taken"), quantities.SOIL_MASS, hint=Text("Leave blank if the soil was not sieved first.")
    )
    sieves = Stack(Text("Sieves"), seldom=_coarser_than(2))
    pan = OptionalNumber(Grading.pan.label, quantities.MASS, hint=Grading.pan.hint, passed=True)
    specimen_mass = Number(Text("Mass of the hydrometer specimen"), quantities.SOIL_MASS)
    specimen_moisture = OptionalNumber(
        Text("Moisture of the specimen"), quantities.MOISTURE, symbol="W", hint=Text("Leave blank if oven-dried.")
    )
    specimen_top = OptionalNumber(
        Text("Sieve that the specimen passed"),
        quantities.GRAIN_SIZE,
        hint=Text("If blank: the standard's own, or else the last sieve used."),
        passed=True,
    )
    specimen_sieves = Stack(Text("Sieves of the hydrometer specimen"), seldom=_coarser_than(2))
    particle_density = Number(
        label_of(UNDER_2), quantities.PARTICLE_DENSITY, symbol="ρs", offered="fine_particle_density"
    )
    mass_after_peroxide = OptionalNumber(Text("Dry mass after peroxide"), quantities.SOIL_MASS, symbol="m′")
    wash_volume = OptionalNumber(Text("Volume of wash water"), quantities.VOLUME)
    salt_residues = Numbers(Text("Salt in 100 cm³ of wash water"), quantities.MASS)
    hydrometer = Group(Text("Hydrometer and cylinder"), Hydrometer)
    observations = Rows(Text("Hydrometer readings"), Observation, prefilled=("time",), least=1, most=MOST_ROWS)
