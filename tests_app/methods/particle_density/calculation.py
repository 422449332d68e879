"""Particle density by pycnometer and by siphon can: 14 TCN 127-2002, and TCVN 4195:2012 under its own rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from labsite.numbers import Places, Rounding
from labsite.text import Text

from ..core import quantities
from ..core.drying import advise_on_drying
from ..core.fields import Choice, Item, Number, OptionalNumber, Rows
from ..core.parallel import agree, check_masses, limit_rule
from ..core.quantities import Quantity
from ..core.readings import Field, Readings
from ..core.rounding import HUNDREDTH, THOUSANDTH
from ..core.rules import Rule
from ..core.sheet import qualified
from ..core.tins import dry_part
from ..core.water import warn_above_table, water_density
from ..core.work import Figure, Work
from . import properties
from .fractions import Fractions, lacks_share, other_share, whole_density
from .pycnometer import full_at_row_temperature, liquid_displaced, refuse_unless_filled

PARTICLE_DENSITY = properties.PARTICLE_DENSITY.figure()
FINE_PART, COARSE_PART = (qualified(PARTICLE_DENSITY, part) for part in (properties.UNDER_2, properties.OVER_2))
WHOLE_SOIL = qualified(PARTICLE_DENSITY, properties.WHOLE_SOIL, name="whole_particle_density", optional=True)
DRIED = Figure("dried", Text("Dry soil, worked out"), THOUSANDTH, "g", "m₁")
LIQUID = Figure("liquid", Text("Density of the liquid"), Places(5), "g/cm³", "ρn")

LIMIT = limit_rule("g/cm³", 1, "0.02")
USUAL = Decimal("2.40"), Decimal("2.90")
# 2.1.2 asks for about 15 g.
LEAST_IN_PYCNOMETER = Rule("least_mass", Text("Least dry mass of a specimen"), quantities.SOIL_MASS, "14")
LEAST_IN_SIPHON = {"fine": 500, "20": 2000, "40": 4000}  # 2.2.2
GRAINS = {
    size: Text("None over 20 mm") if size == "fine" else Text("Some over {size} mm", size=size)
    for size in LEAST_IN_SIPHON
}


class Specimen(Readings):
    dry = Number(Text("Dry soil"), quantities.SOIL_MASS, symbol="m₁")
    temperature = OptionalNumber(Text("Temperature"), quantities.WATER_TEMPERATURE, symbol="T")


class InPycnometer(Specimen):
    number = Item(Text("Pycnometer no."), "pycnometer", full_at_row_temperature)
    with_liquid = Number(Text("Pycnometer and liquid"), quantities.SOIL_MASS, symbol="m₂")
    with_soil = Number(Text("Pycnometer, soil and liquid"), quantities.SOIL_MASS, symbol="m₃")


class AirDried(InPycnometer):
    """It may be weighed air-dry, in place of oven-dry."""

    dry = OptionalNumber(Text("Dry soil"), quantities.SOIL_MASS, symbol="m₁")  # type: ignore[assignment]
    air_dry = OptionalNumber(
        Text("Air-dry soil"), quantities.SOIL_MASS, symbol="m", prompt=Text("Or air-dry soil"), passed=True
    )


class InSiphon(Specimen):
    cylinder = Number(Text("Empty measuring cylinder"), quantities.MASS, symbol="m₂")
    saturated = Number(Text("Saturated soil"), quantities.SOIL_MASS, symbol="m₃")
    cylinder_full = Number(Text("Cylinder and water"), quantities.SOIL_MASS, symbol="m₄")


S = TypeVar("S", bound=Specimen)


class ParticleDensity(Fractions):
    drops_outliers = True
    result: Figure

    liquid_density = OptionalNumber(
        Text("Density of the kerosene"),
        Quantity("g/cm³", 0.5, 2),
        symbol="ρd",
        hint=Text("Leave it blank if water was used."),
        passed=True,
    )


class Pycnometer(ParticleDensity):
    tests_coarse, result = False, FINE_PART

    specimens = Rows(Text("Specimens"), InPycnometer, least=1)
    other_density = OptionalNumber(properties.label_of(properties.OVER_2), quantities.PARTICLE_DENSITY, symbol="ρs")


class Tcvn4195(Pycnometer):
    drops_outliers, result = False, PARTICLE_DENSITY

    specimens = Rows(Text("Specimens"), AirDried, least=1)  # type: ignore[assignment]
    moisture = OptionalNumber(
        Text("Air-dry moisture"),
        quantities.MOISTURE,
        symbol="Wkg",
        hint=Text("Of the soil as it was weighed. It is not the natural moisture."),
        passed=True,
    )


class Siphon(ParticleDensity):
    tests_coarse, result = True, COARSE_PART

    other_density = OptionalNumber(
        properties.label_of(properties.UNDER_2),
        quantities.PARTICLE_DENSITY,
        symbol="ρs",
        offered="fine_particle_density",
        unless=lacks_share,
    )
    specimens = Rows(Text("Specimens"), InSiphon, least=1)
    coarse_grains = Choice(Text("Coarse grains"), GRAINS, default="")


@dataclass(frozen=True)
class Results:
    specimens: list[float]
    particle_density: float
    coarse_percent: float | None
    fine_percent: float | None
    whole_particle_density: float | None


def particle_density(dry: float, displaced: float, liquid_density: float) -> float:
    """ρs = dry soil / liquid displaced × ρ of the liquid, in g/cm³ from grams (formulas 2.1 and 2.4).

    >>> particle_density(15, displaced=4.8, liquid_density=0.8)
    2.5
    """
    return dry / displaced * liquid_density


def by_pycnometer(sheet: Pycnometer, work: Work) -> Results:
    masses = work.each(sheet.specimens, lambda row: _dry_mass(sheet, row, work))

    def specimen(row: InPycnometer) -> float:
        liquid = _liquid(sheet, row, work)
        if sheet.liquid_density is not None and row.with_soil <= row.with_liquid:
            message = Text(
                "This must be less than the mass with soil. Weigh the pycnometer full of kerosene: "
                "the register holds its mass with water."
            )
            work.refuse(row, InPycnometer.with_liquid, message)
        displaced = liquid_displaced(row, InPycnometer.with_soil, masses[row], row.with_liquid, row.with_soil, work)
        return _shown(row, InPycnometer.with_soil, particle_density(masses[row], displaced, liquid), work)

    work.round_as(work.rounding(sheet.result), PARTICLE_DENSITY)
    specimens = work.each(masses, specimen)
    results = _results(sheet, specimens, work)
    weighed = {row: THOUSANDTH(masses[row]) for row in specimens}
    check_masses(work, weighed, work.rule(LEAST_IN_PYCNOMETER), "14 TCN 127, 2.1.2")
    if sheet.organic and sheet.liquid_density is None:
        message = Text("This organic soil was tested in water, not in kerosene.")
        work.warn("needs_kerosene", "14 TCN 127, 2.1.4", message, Text("Use kerosene, and draw off the air by vacuum."))
    return results


def by_siphon(sheet: Siphon, work: Work) -> Results:
    def specimen(row: InSiphon) -> float:
        liquid = _liquid(sheet, row, work)
        if row.saturated < row.dry:
            message = Text("Saturated, the soil cannot weigh less than dry, {dry} g.", dry=row.dry)
            work.refuse(row, InSiphon.saturated, message, too_small=True)
        refuse_unless_filled(row, InSiphon.cylinder_full, row.cylinder_full, row.cylinder, work)
        displaced = (row.cylinder_full - row.cylinder) - (row.saturated - row.dry)
        if round(displaced, 9) <= 0:
            message = Text("The soil soaked up more water than it displaced. Check the dry and saturated masses.")
            work.refuse(row, InSiphon.dry, message, too_small=True)
        return _shown(row, InSiphon.cylinder_full, particle_density(row.dry, displaced, liquid), work)

    work.round_as(work.rounding(sheet.result), PARTICLE_DENSITY)
    specimens = work.each(sheet.specimens, specimen)
    results = _results(sheet, specimens, work)
    least = LEAST_IN_SIPHON[sheet.coarse_grains or "fine"]
    check_masses(work, {row: THOUSANDTH(row.dry) for row in specimens}, least, "14 TCN 127, 2.2.2")
    return results


def advise_if_unusual(value: float, rounding: Rounding, standard: str, work: Work) -> None:
    low, high = USUAL
    if not low <= rounding(value) <= high:
        message = Text(
            "{value} is unusual: most soils lie from {low} to {high}. Check the readings.",
            value=rounding(value),
            low=low,
            high=high,
        )
        work.note("unusual_value", standard, message)


def _dry_mass(sheet: Pycnometer, row: InPycnometer, work: Work) -> float:
    if not (isinstance(sheet, Tcvn4195) and isinstance(row, AirDried)):
        return row.dry
    either = Text("Give either the dry or the air-dry mass.")
    if row.air_dry is None:
        return work.need(row, AirDried.dry, either)
    if row.dry is not None:
        work.refuse(row, AirDried.air_dry, either)
    dry = dry_part(row.air_dry, work.need(sheet, Tcvn4195.moisture, Text("An air-dry mass needs its moisture.")))
    work.show(row, DRIED, dry)
    return dry


def _liquid(sheet: ParticleDensity, row: Specimen, work: Work) -> float:
    density = sheet.liquid_density or water_density(work.need(row, Specimen.temperature))
    work.show(row, LIQUID, density)
    return density


def _shown(row: Specimen, blamed: Field[float], density: float, work: Work) -> float:
    work.possible(row, blamed, PARTICLE_DENSITY.label, quantities.PARTICLE_DENSITY, density)
    work.show(row, PARTICLE_DENSITY, density)
    return density


def _results(sheet: ParticleDensity, specimens: Mapping[S, float], work: Work) -> Results:
    other = coarse = whole = None
    with work.attempt():
        other = other_share(sheet, work)
    mean = agree(
        work,
        specimens,
        rounding=work.rounding(sheet.result),
        limit=work.rule(LIMIT),
        clause="14 TCN 127, 1.4",
        drops_outliers=sheet.drops_outliers,
    ).mean
    if sheet.liquid_density is None:
        warn_above_table((work.need(row, Specimen.temperature) for row in specimens), work)
    if not sheet.organic:
        advise_if_unusual(mean, HUNDREDTH, "", work)
    advise_on_drying(sheet, work)
    if other is not None:
        coarse = 100 - other if sheet.tests_coarse else other
        whole = None if sheet.other_density is None else whole_density(mean, sheet.other_density, other)
    return Results(list(specimens.values()), mean, coarse, None if coarse is None else 100 - coarse, whole)
