"""Liquid limits by different apparatus are different quantities, so AGS4 is told which was used."""

from ..core.ags import Ags, Code, Row, about, coded
from .properties import LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX

HEADINGS = (
    *(each.ags[0] for each in (LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX)),
    *about("LLPL"),
    coded("LLPL_TYPE"),
    coded("LLPL_CONE"),
)
FALL_CONE = Code("FALL CONE", "Fall cone")


def _always(row: Row) -> Ags:
    return Ags({"LLPL": HEADINGS}, lambda sheet, results: [("LLPL", row)])


CONE_80_G = _always({"LLPL_TYPE": FALL_CONE, "LLPL_CONE": Code("80g/30deg", "80g/30deg")})
CONE_76_G = _always({"LLPL_TYPE": FALL_CONE, "LLPL_CONE": Code("76g/30deg", "76g/30deg, Vasiliev's balanced cone")})
CASAGRANDE_CUP = _always({"LLPL_TYPE": Code("CASAGRANDE", "Casagrande")})
