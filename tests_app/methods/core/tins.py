"""Moisture by oven drying (14 TCN 125), which most other tests need too."""

from collections.abc import Sequence
from random import Random
from statistics import fmean

from labsite.text import Text

from . import quantities
from .fields import Item, Number, OptionalNumber, Rows, copies
from .layout import Table
from .readings import Readings, Typed
from .rounding import TENTH
from .work import Figure, Work

TIN_MOISTURE = Figure("tin_moisture", Text("Moisture"), TENTH, "%", "W")
MEAN_MOISTURE = Figure("mean_moisture", Text("Mean moisture"), TENTH, "%", "W")


class Tin(Readings):
    number = Item(Text("Tin no."), "tin", copies(tare="mass"), busy_until="dry")
    tare = Number(Text("Empty tin"), quantities.MASS, symbol="m₀")
    wet = Number(Text("Tin and wet soil"), quantities.SOIL_MASS, symbol="m₁")
    dry = Number(Text("Tin and dry soil"), quantities.SOIL_MASS, symbol="m₂")


class WithMoisture(Readings):
    """A row whose moisture comes from tins, or is given."""

    tins = Rows(Text("Moisture tins"), Tin, start=1)
    moisture = OptionalNumber(Text("Or known moisture"), quantities.MOISTURE, symbol="W")


def tin_table(rows: Rows[Tin]) -> Table:
    return Table(rows, Tin.number, Tin.tare, Tin.wet, Tin.dry, TIN_MOISTURE)


def tin_moisture(tin: Tin, work: Work) -> float:
    """W = 100 (m₁ − m₂) / (m₂ − m₀), in % (14 TCN 125, formula 2.1)."""
    if tin.wet <= tin.tare:
        message = Text("With wet soil the tin must weigh more than empty, {tare} g. Weigh it again.", tare=tin.tare)
        work.refuse(tin, Tin.wet, message, too_small=True)
    if tin.dry <= tin.tare:
        message = Text("With dry soil the tin must weigh more than empty, {tare} g. Weigh it again.", tare=tin.tare)
        work.refuse(tin, Tin.dry, message, too_small=True)
    if tin.dry > tin.wet:
        message = Text("The dry mass is more than the wet mass, {wet} g. Were the two swapped?", wet=tin.wet)
        work.refuse(tin, Tin.dry, message)
    moisture = 100 * (tin.wet - tin.dry) / (tin.dry - tin.tare)
    work.possible(tin, Tin.dry, TIN_MOISTURE.label, quantities.MOISTURE, moisture)
    work.show(tin, TIN_MOISTURE, moisture)
    return moisture


def dry_part(wet: float, moisture: float) -> float:
    """A mass or a density without its water, where moisture is in % of the dry soil.

    >>> dry_part(250, moisture=25), dry_part(2.0, moisture=25)
    (200.0, 1.6)
    """
    return wet / (1 + 0.01 * moisture)


def mean_of_tins(tins: Sequence[Tin], work: Work) -> float:
    return fmean(work.every(tins, lambda tin: tin_moisture(tin, work)))


def moisture_if_any(row: WithMoisture, work: Work) -> float | None:
    if row.tins and row.moisture is not None:
        work.refuse(row, WithMoisture.moisture, Text("Give either tins or a known moisture, not both."))
    moisture = mean_of_tins(row.tins, work) if row.tins else row.moisture
    work.show(row, MEAN_MOISTURE, moisture)
    return moisture


def moisture_of(row: WithMoisture, work: Work) -> float:
    moisture = moisture_if_any(row, work)
    if moisture is None:
        return work.need(row, WithMoisture.moisture, Text("Weigh a tin, or give a known moisture."))
    return moisture


def example_tin(moisture: float, random: Random, dry_soil: float = 25) -> Typed:
    tare, soil = random.uniform(14, 19), dry_soil * random.uniform(0.95, 1.2)
    return {"tare": f"{tare:.2f}", "wet": f"{tare + soil * (1 + moisture / 100):.2f}", "dry": f"{tare + soil:.2f}"}
