"""The eight sets of apparatus (14 TCN 135, 3.2.2 and 4.2.2), and the energy of compaction."""

from dataclasses import dataclass
from math import isclose

from labsite.numbers import NotANumber, parse_number, plain
from labsite.text import Text

from ..core.layout import Preset
from ..core.readings import Typed, is_blank
from ..core.rounding import WHOLE
from ..core.work import Figure, Work
from .readings import Compaction

GRAVITY = 9.81
LAYERS = 3
SMALL_MOULD, LARGE_MOULD = 1000, 2305
TOLERANCE = 0.03  # a calibrated mould or rammer is still the standard's within this share of its nominal value
ENERGY = Figure("energy", Text("Compaction energy"), WHOLE, "kJ/m³", "A")
EFFORT = Figure("effort", Text("Compaction method"), WHOLE)

STANDARD, MODIFIED = Text("Standard Proctor"), Text("Modified Proctor")
LIGHT, HEAVY = Text("light silt or sand"), Text("heavy silt or clay")


@dataclass(frozen=True)
class Apparatus:
    clause: str
    effort: Text
    soil: Text
    mould_volume: float
    rammer_mass: float
    drop: float
    blows: int

    @property
    def label(self) -> Text:
        size = 5 if self.mould_volume == SMALL_MOULD else 20
        return Text("{effort}: {soil}, under {size} mm", effort=self.effort, soil=self.soil, size=size)

    @property
    def preset(self) -> Preset:
        return Preset(self.label, self.fill)

    def fill(self, typed: Typed) -> Typed:
        """A value that was measured, or is to come from a named item's calibration, is left as it is."""
        nominal = {
            cell: plain(getattr(self, cell))
            for cell, item in ITEM_OF_CELL.items()
            if is_blank(typed.get(item)) and not _is_measured(cell, typed)
        }
        return {**typed, **nominal, "layers": str(LAYERS), "blows": str(self.blows)}

    def is_used_on(self, sheet: Compaction) -> bool:
        near = all(isclose(getattr(sheet, cell), getattr(self, cell), rel_tol=TOLERANCE) for cell in ITEM_OF_CELL)
        return near and (sheet.layers, sheet.blows) == (LAYERS, self.blows)


ITEM_OF_CELL = {"mould_volume": "mould", "rammer_mass": "rammer", "drop": "rammer"}
SETS = {
    "standard-light-5": Apparatus("3.2.2.1", STANDARD, LIGHT, SMALL_MOULD, 2.5, 30, 30),
    "standard-heavy-5": Apparatus("3.2.2.2", STANDARD, HEAVY, SMALL_MOULD, 2.5, 30, 40),
    "standard-light-20": Apparatus("3.2.2.3", STANDARD, LIGHT, LARGE_MOULD, 2.5, 30, 74),
    "standard-heavy-20": Apparatus("3.2.2.4", STANDARD, HEAVY, LARGE_MOULD, 2.5, 30, 94),
    "modified-light-5": Apparatus("4.2.2.1", MODIFIED, LIGHT, SMALL_MOULD, 4.5, 45, 25),
    "modified-heavy-5": Apparatus("4.2.2.2", MODIFIED, HEAVY, SMALL_MOULD, 4.5, 45, 30),
    "modified-light-20": Apparatus("4.2.2.3", MODIFIED, LIGHT, LARGE_MOULD, 4.5, 45, 56),
    "modified-heavy-20": Apparatus("4.2.2.4", MODIFIED, HEAVY, LARGE_MOULD, 4.5, 45, 70),
}


def _is_measured(cell: str, typed: Typed) -> bool:
    if is_blank(typed.get(cell)):
        return False
    try:
        return float(parse_number(str(typed[cell]))) not in {getattr(known, cell) for known in SETS.values()}
    except NotANumber:
        return True


def energy(rammer_mass: float, drop: float, layers: float, blows: float, volume: float) -> float:
    """A = P g h m n / V (1.4), in kJ/m³ from kg, cm and cm³.

    >>> round(energy(2.5, 30, layers=3, blows=40, volume=1000))
    883
    """
    return 10 * rammer_mass * GRAVITY * drop * layers * blows / volume


def energy_of(sheet: Compaction) -> float:
    return energy(sheet.rammer_mass, sheet.drop, sheet.layers, sheet.blows, sheet.mould_volume)


def effort_of(sheet: Compaction) -> Text:
    """The variant that was done. The rammer tells the two apart, whatever the mould and the blows."""
    for known in SETS.values():
        if all(
            isclose(getattr(sheet, cell), getattr(known, cell), rel_tol=TOLERANCE) for cell in ("rammer_mass", "drop")
        ):
            return known.effort
    return Text("Proctor, with a {mass} kg rammer falling {drop} cm", mass=sheet.rammer_mass, drop=sheet.drop)


def show_effort(sheet: Compaction, work: Work) -> None:
    work.variant = effort_of(sheet)
    if used := next((known for known in SETS.values() if known.is_used_on(sheet)), None):
        work.say(sheet, EFFORT, used.label)
    else:
        work.say(sheet, EFFORT, Text("Other apparatus, as stated"))
        message = Text("The mould, rammer, layers and blows match none of the standard's eight sets. Check them.")
        work.note("other_apparatus", "14 TCN 135, 3.2.2", message)
    if sheet.mould and sheet.mould_volume in (SMALL_MOULD, LARGE_MOULD):
        # A button pressed before the number was typed leaves a value that hides the calibration.
        message = Text(
            "The mould volume is the nominal one. If a button filled it in, clear it to take the calibrated volume."
        )
        work.note("nominal_volume", "14 TCN 135, 3.3.1.2", message)
