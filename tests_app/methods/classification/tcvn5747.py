"""TCVN 5747:1993, as laboratories use it: the unified system, cut at 2 and 0.08 mm."""

from labsite.text import Text

from ..core.work import Work
from . import qualifiers, uscs
from .readings import Properties, curve_of, limits_of, liquidity_index
from .reasoning import as_far_as_known
from .results import Qualified

CUTS = uscs.Cuts(gravel=2, fines=0.08, clean_on=0.1)
NAMES = uscs.NAMES | {
    "GP": Text("Gravel, poorly graded"),
    "GM": Text("Gravel with silt"),
    "GC": Text("Gravel with clay"),
    "GC-GM": Text("Gravel with clay and silt"),
    "SP": Text("Sand, poorly graded"),
    "SM": Text("Sand with silt"),
    "SC": Text("Sand with clay"),
    "SC-SM": Text("Sand with clay and silt"),
}
WITHOUT_CONSISTENCY = ("W", "P")  # the second letter of a soil with at most 12 % of fines


def calculate(sheet: Properties, work: Work) -> Qualified:
    curve, limits, results = curve_of(sheet, work), limits_of(sheet), Qualified()
    liquidity = liquidity_index(sheet, limits)
    results.describe_state(limits, liquidity, None if liquidity is None else qualifiers.consistency(liquidity))
    with as_far_as_known(results, "", work):
        symbol = results.symbol = uscs.symbol(CUTS, curve, limits, results)
        results.finish(uscs.name(symbol, NAMES), [] if symbol[1] in WITHOUT_CONSISTENCY else results.state(liquidity))
    return results
