"""Soil groups for roads: AASHTO M 145."""

from dataclasses import dataclass
from decimal import Decimal

from labsite.text import Text

from ..core.curve import Curve
from ..core.rounding import WHOLE
from ..core.work import Figure, Work
from .readings import Limits, Properties, curve_of, limits_of
from .reasoning import Naming, as_far_as_known, passing, plasticity_index

FIGURES = (Figure("group_index", Text("Group index"), WHOLE, symbol="GI"),)
NAMES = {
    "A-1": Text("Stone fragments, gravel and sand"),
    "A-2": Text("Silty or clayey gravel and sand"),
    "A-3": Text("Fine sand"),
    "A-4": Text("Silty soil"),
    "A-5": Text("Silty soil"),
    "A-6": Text("Clayey soil"),
    "A-7": Text("Clayey soil"),
}


@dataclass
class Results(Naming):
    group_index: int | None = None


def calculate(sheet: Properties, work: Work) -> Results:
    curve, limits, results = curve_of(sheet, work), limits_of(sheet, WHOLE), Results()
    with as_far_as_known(results, "AASHTO M 145", work):
        fines = _passing(curve, 0.075, results)
        index = plasticity_index(limits)
        symbol = _coarse_group(curve, fines, limits, results) or _group_by_limits(fines, limits, results)
        results.symbol, results.name = symbol, NAMES[symbol[:3]]
        results.group_index = 0 if limits.liquid is None else group_index(symbol, fines, limits.liquid, index)
        step = Text(
            "The first group that fits is {group}, with group index {gi}.", group=symbol, gi=results.group_index
        )
        results.steps.append(step)
    return results


def group_index(symbol: str, fines: Decimal, liquid_limit: Decimal, index: Decimal) -> int:
    """GI = (F − 35)(0.2 + 0.005 (LL − 40)) + 0.01 (F − 15)(Ip − 10), all in %.

    >>> group_index("A-6", Decimal(55), Decimal(40), Decimal(25))
    10
    """
    by_liquid_limit = (fines - 35) * (Decimal("0.2") + Decimal("0.005") * (liquid_limit - 40))
    by_index = Decimal("0.01") * (fines - 15) * (index - 10)
    if fines > 35:
        return max(0, int(WHOLE(float(by_liquid_limit + by_index))))
    return max(0, int(WHOLE(float(by_index)))) if symbol in ("A-2-6", "A-2-7") else 0


def _passing(curve: Curve, size: float, naming: Naming) -> Decimal:
    share = WHOLE(passing(curve, size))
    naming.steps.append(Text("{share} % passes {size} mm.", share=share, size=size))
    return share


def _coarse_group(curve: Curve, fines: Decimal, limits: Limits, naming: Naming) -> str | None:
    index = plasticity_index(limits)
    naming.steps.append(Text("The soil is non-plastic.") if limits.non_plastic else Text("Ip = {index}.", index=index))
    if fines > 25 or index > 6:
        return None
    medium_sand = _passing(curve, 0.425, naming)
    if fines <= 15 and medium_sand <= 30 and _passing(curve, 2, naming) <= 50:
        return "A-1-a"
    if medium_sand <= 50:
        return "A-1-b"
    return "A-3" if fines <= 10 and limits.non_plastic else None


def _group_by_limits(fines: Decimal, limits: Limits, naming: Naming) -> str:
    liquid, index = limits.liquid or Decimal(0), plasticity_index(limits)
    if limits.liquid is not None:
        naming.steps.append(Text("WL = {liquid} %.", liquid=liquid))
    number = 4 + (liquid > 40) + 2 * (index > 10)
    if fines <= 35:
        return f"A-2-{number}"
    if number == 7:
        return "A-7-5" if index <= liquid - 30 else "A-7-6"
    return f"A-{number}"
