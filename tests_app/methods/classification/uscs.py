"""The Unified Soil Classification: ASTM D2487, for inorganic soil."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from labsite.text import Text

from ..core.curve import Curve, CurvePoint, passing_at
from ..core.rounding import TENTH
from ..core.work import Work
from .readings import Limits, Properties, curve_of, limits_of
from .reasoning import LIMITS, Lacking, Missing, Naming, as_far_as_known, grading_letter, needed, passing

LARGEST = 75
NO_SOIL = Missing("grading", Text("Nothing passes 75 mm. Test the particle size of a finer part."))
NAMES = {
    "CL": Text("Lean clay"),
    "CH": Text("Fat clay"),
    "CL-ML": Text("Silty clay"),
    "ML": Text("Low-plasticity silt"),
    "MH": Text("Elastic silt"),
    "GW": Text("Well-graded gravel"),
    "GP": Text("Poorly graded gravel"),
    "GM": Text("Silty gravel"),
    "GC": Text("Clayey gravel"),
    "GC-GM": Text("Silty, clayey gravel"),
    "SW": Text("Well-graded sand"),
    "SP": Text("Poorly graded sand"),
    "SM": Text("Silty sand"),
    "SC": Text("Clayey sand"),
    "SC-SM": Text("Silty, clayey sand"),
}


@dataclass(frozen=True)
class Cuts:
    """In mm. A curve that ends at the sieve `clean_on` is enough for a soil of which under 5 % passes it."""

    gravel: float
    fines: float
    clean_on: float | None = None


CUTS = Cuts(gravel=4.75, fines=0.075)


def calculate(sheet: Properties, work: Work) -> Naming:
    curve, limits, naming = curve_of(sheet, work), limits_of(sheet), Naming()
    with as_far_as_known(naming, "ASTM D2487", work):
        naming.symbol = symbol(CUTS, curve, limits, naming)
        naming.name = name(naming.symbol, NAMES)
    return naming


def a_line(liquid_limit: Decimal) -> Decimal:
    """
    >>> a_line(Decimal(40))
    Decimal('14.60')
    """
    return Decimal("0.73") * (liquid_limit - 20)


def _under_largest(curve: Curve, naming: Naming) -> Curve:
    share = passing_at(curve, LARGEST)
    if share is None or share >= 100:
        return curve
    if share == 0:
        raise Lacking(NO_SOIL)
    naming.steps.append(Text("Percentages are of the {share} % that passes 75 mm.", share=TENTH(share)))
    finer = (CurvePoint(point.size, 100 * point.passing / share) for point in curve if point.size < LARGEST)
    return [CurvePoint(LARGEST, 100), *finer]


def _fines_size(cuts: Cuts, curve: Curve) -> float:
    if cuts.clean_on and passing_at(curve, cuts.fines) is None:
        share = passing_at(curve, cuts.clean_on)
        if share is not None and TENTH(share) < 5:
            return cuts.clean_on
    return cuts.fines


def symbol(cuts: Cuts, whole: Curve, limits: Limits, naming: Naming) -> str:
    curve = _under_largest(whole, naming)
    size = _fines_size(cuts, curve)
    under_sand = passing(curve, size)
    fines = TENTH(under_sand)
    step = Text("{fines} % is under {size} mm, and the classes part at 5, 12 and 50 %.", fines=fines, size=size)
    naming.steps.append(step)
    if fines >= 50:
        return _fines(limits, naming)
    under_gravel = passing(curve, cuts.gravel)
    gravel, sand = TENTH(100 - under_gravel), TENTH(under_gravel - under_sand)
    group = "G" if gravel > sand else "S"
    naming.steps.append(Text("Gravel is {gravel} % and sand {sand} %: {group}.", gravel=gravel, sand=sand, group=group))
    if fines < 5:
        return group + grading_letter(curve, group, naming)
    if fines <= 12:
        return f"{group}{grading_letter(curve, group, naming)}-{group}{_fines(limits, naming)[0]}"
    kind = _fines(limits, naming)
    return f"{group}C-{group}M" if kind == "CL-ML" else group + kind[0]


def _fines(limits: Limits, naming: Naming) -> str:
    if limits.non_plastic:
        kind = "MH" if (limits.liquid or 0) >= 50 else "ML"
        naming.steps.append(Text("The soil is non-plastic: {letter}.", letter=kind))
        return kind
    liquid, index = needed(limits.liquid, LIMITS), needed(limits.index, LIMITS)
    above = index >= a_line(liquid)
    if liquid >= 50:
        kind = "CH" if above else "MH"
    else:
        kind = "ML" if not above or index < 4 else "CL" if index > 7 else "CL-ML"
    step = Text(
        "WL = {liquid} % and Ip = {index}, where the A-line is at {line}: {kind}.",
        liquid=liquid,
        index=index,
        line=a_line(liquid).normalize(),
        kind=kind,
    )
    naming.steps.append(step)
    return kind


def name(symbol: str, names: Mapping[str, Text]) -> Text:
    if symbol in names:
        return names[symbol]
    soil = names[symbol[:2]]
    return Text("{soil} with clay", soil=soil) if symbol.endswith("C") else Text("{soil} with silt", soil=soil)
