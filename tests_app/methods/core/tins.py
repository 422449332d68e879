"""Moisture by oven drying (14 TCN 125), which most other tests need too."""

from collections.abc import Sequence
from decimal import Decimal
from random import Random
from statistics import fmean

from labsite.text import Text

from . import quantities
from .fields import Item, Number, OptionalNumber, Rows, copies
from .layout import Table
from .parallel import spread
from .quantities import Quantity
from .readings import Readings, Typed, is_blank
from .rounding import HUNDREDTH, TENTH
from .rules import Rule
from .work import Figure, Work

TIN_MOISTURE = Figure("tin_moisture", Text("Moisture"), TENTH, "%", "W")
MEAN_MOISTURE = Figure("mean_moisture", Text("Mean moisture"), TENTH, "%", "W")
WATER = Figure("water", Text("Mass of water"), HUNDREDTH, "g")
DRY_SOIL = Figure("dry_soil", Text("Dry soil"), HUNDREDTH, "g")

DRY_UP_TO = 10  # %: table 1.2 has a closer limit up to this moisture
SPREAD = Rule("tin_spread", Text("Greatest difference between moisture tins"), Quantity("%", 0, 50), "2.0")
DRY_SPREAD = Rule("tin_spread_dry", Text("The same, where the moisture is 10 % or less"), SPREAD.quantity, "1.0")
TIN_RULES = (SPREAD, DRY_SPREAD)
TIN_FORMULA = Text(
    "A tin's moisture is W = 100 (m₁ − m₂) / (m₂ − m₀), where it weighs m₀ empty, m₁ with wet soil and m₂ with dry."
)


class Tin(Readings):
    number = Item(Text("Tin no."), "tin", copies(tare="mass"), busy_until="dry")
    tare = Number(Text("Empty tin"), quantities.MASS, symbol="m₀")
    wet = Number(Text("Tin and wet soil"), quantities.SOIL_MASS, symbol="m₁")
    dry = Number(Text("Tin and dry soil"), quantities.SOIL_MASS, symbol="m₂")


class WithMoisture(Readings):
    """A row whose moisture comes from tins, or is given."""

    tins = Rows(Text("Moisture tins"), Tin, start=1)
    moisture = OptionalNumber(
        Text("Moisture given"), quantities.MOISTURE, symbol="W", prompt=Text("Or known moisture"), passed=True
    )


def has_moisture(row: Typed) -> bool:
    """Whether a row, as typed, has or will have a moisture of its own."""
    return not (is_blank(row.get("tins")) and is_blank(row.get("moisture")))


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
    work.show(tin, WATER, tin.wet - tin.dry)
    work.show(tin, DRY_SOIL, tin.dry - tin.tare)
    return moisture


def dry_part(wet: float, moisture: float) -> float:
    """A mass or a density without its water, where moisture is in % of the dry soil.

    >>> dry_part(250, moisture=25), dry_part(2.0, moisture=25)
    (200.0, 1.6)
    """
    return wet / (1 + 0.01 * moisture)


def disagreement(moistures: Sequence[float], work: Work) -> dict[str, Decimal]:
    """The `spread` and its `limit`, for a message; or nothing, if they agree (14 TCN 125, 1.4.3)."""
    limit = work.rule(DRY_SPREAD if TENTH(fmean(moistures)) <= DRY_UP_TO else SPREAD)
    return {"spread": spread(moistures, TENTH), "limit": limit} if spread(moistures, TENTH) > limit else {}


def mean_of_tins(tins: Sequence[Tin], work: Work, of: Text | None = None) -> float:
    """None is dropped. `of` says whose tins they are."""
    moistures = work.every(tins, lambda tin: tin_moisture(tin, work))
    if found := disagreement(moistures, work):
        what = of or WithMoisture.tins.label
        message = Text("{what}: the tins differ by {spread} %, and the limit is {limit} %.", what=what, **found)
        advice = Text("Check their weighings, or measure the moisture again.")
        work.fail("tin_spread", "14 TCN 125, 1.4.3", message, advice)
    return fmean(moistures)


def moisture_if_any(row: WithMoisture, work: Work) -> float | None:
    if row.tins and row.moisture is not None:
        work.refuse(row, WithMoisture.moisture, Text("Give either tins or a known moisture, not both."))
    in_table = row.path.rpartition(".")[2].isdigit()
    of = Text("Specimen {row}", row=row.position) if in_table else None
    moisture = mean_of_tins(row.tins, work, of) if row.tins else row.moisture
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
