"""AGS4 tells the two Proctors apart by the rammer."""

from collections.abc import Callable
from typing import Any

from ..core.ags import Ags, Code, about, coded, key
from .properties import MAX_DRY_DENSITY, OPTIMUM_MOISTURE

HEADINGS = (key("CMPG_TESN"), coded("CMPG_TYPE"), *MAX_DRY_DENSITY.ags, *OPTIMUM_MOISTURE.ags, *about("CMPG"))
RAMMERS = {2.5: Code("2.5KG", "2.5kg"), 4.5: Code("4.5KG", "4.5kg Heavy compaction")}
SAME_RAMMER = 0.1  # kg


def rammer_code(mass: float) -> Code:
    """
    >>> rammer_code(4.536).code, rammer_code(10).code
    ('4.5KG', '10KG')
    """
    usual = (code for known, code in RAMMERS.items() if abs(mass - known) <= SAME_RAMMER)
    return next(usual, Code(f"{mass:g}KG", f"{mass:g}kg rammer"))


def by_rammer(mass_of: Callable[[Any], float] = lambda sheet: sheet.rammer_mass) -> Ags:
    """`mass_of` finds the rammer's mass, in kg, in a sheet's readings."""
    return Ags({"CMPG": HEADINGS}, lambda sheet, results: [("CMPG", {"CMPG_TYPE": rammer_code(mass_of(sheet))})])
