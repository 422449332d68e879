"""What 14 TCN 123-2002 adds to a name, each where its value is known (the notes to 3.2.1, 3.3.1 and 3.3.2)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from labsite.text import Text

from ..core.curve import Curve, between, passing_at
from ..core.rounding import THOUSANDTH
from . import words
from .readings import Properties, printed

COARSE_GROUPS = ("B", "Cb", "G", "S")
# A code holds where more than a share (%) lies above a size (mm). The first that holds counts.
GRAVEL_SIZES = (("coarse", 20, 50), ("medium", 5, 50), ("fine", 2, 50))
SAND_SIZES = (("gravelly", 2, 25), ("coarse", 0.5, 50), ("medium", 0.25, 50), ("small", 0.1, 75), ("fine", 0.1, 0))
MEDIUM_PACKING = {
    "gravelly": ("0.55", "0.70"),
    "coarse": ("0.55", "0.70"),
    "medium": ("0.55", "0.70"),
    "small": ("0.60", "0.75"),
    "fine": ("0.60", "0.80"),
}
MUD = {"S": ("sand", "0.9"), "M": ("silt", "1"), "C": ("clay", "1.5")}


@dataclass(frozen=True)
class Qualifier:
    kind: str
    code: str
    name: Text
    reason: Text


def of(group: str, sheet: Properties, curve: Curve, liquidity: Decimal | None) -> list[Qualifier]:
    void_ratio = printed(sheet.void_ratio, THOUSANDTH)
    return [
        *_grains(group, curve, void_ratio),
        *_state(group, liquidity, printed(sheet.saturation)),
        *_mud(group, curve, liquidity, void_ratio),
        *_organic(group, printed(sheet.organic), printed(sheet.decomposition)),
        *_salt(group, curve, printed(sheet.salt)),
        *_on_wetting(group, printed(sheet.swelling, THOUSANDTH), printed(sheet.collapse, THOUSANDTH)),
    ]


def consistency(liquidity: Decimal) -> str:
    """
    >>> consistency(Decimal("0.25")), consistency(Decimal("0.26"))
    ('semi_hard', 'stiff_plastic')
    """
    if liquidity < 0:
        return "hard"
    bounds = {"semi_hard": "0.25", "stiff_plastic": "0.5", "soft_plastic": "0.75", "very_soft_plastic": "1"}
    return band(liquidity, "liquid", **bounds)


def band(value: Decimal, above: str, **upper_bounds: str) -> str:
    return next((code for code, bound in upper_bounds.items() if value <= Decimal(bound)), above)


def because(kind: str, code: str, what: Text, value: Decimal, unit: str = "") -> Qualifier:
    name = words.QUALIFIERS[kind][code]
    reason = Text("{what} = {value}{unit}: {name}.", what=what, value=value, unit=unit and f" {unit}", name=name)
    return Qualifier(kind, code, name, reason)


def _grains(group: str, curve: Curve, void_ratio: Decimal | None) -> Iterator[Qualifier]:
    if group == "G":
        yield from _size("gravel_size", GRAVEL_SIZES, curve)
    for size in _size("sand_size", SAND_SIZES, curve) if group == "S" else ():
        yield size
        if void_ratio is not None:
            yield packing(size.code, void_ratio)


def packing(sand_size: str, void_ratio: Decimal) -> Qualifier:
    least, most = MEDIUM_PACKING[sand_size]
    code = "dense" if void_ratio < Decimal(least) else band(void_ratio, "loose", medium=most)
    return because("packing", code, Properties.void_ratio.label, void_ratio)


def _size(kind: str, rules: tuple[tuple[str, float, int], ...], curve: Curve) -> Iterator[Qualifier]:
    for code, size, least in rules:
        share = printed(between(curve, None, size))
        if share is None and 100 - curve[0].passing > least:
            return  # the coarsest sieve held so much that this rule may hold
        if share is not None and share > least:
            yield because(kind, code, Text("Share over {size} mm", size=size), share, "%")
            return


def _state(group: str, liquidity: Decimal | None, saturation: Decimal | None) -> Iterator[Qualifier]:
    if liquidity is not None and group not in (*COARSE_GROUPS, "Pt"):
        yield because("consistency", consistency(liquidity), Text("Liquidity index"), liquidity)
    if saturation is not None:
        wetness = band(saturation, "saturated", slightly_moist="50", moist="85")
        yield because("wetness", wetness, Properties.saturation.label, saturation, "%")


def _mud(group: str, curve: Curve, liquidity: Decimal | None, void_ratio: Decimal | None) -> Iterator[Qualifier]:
    if liquidity is None or void_ratio is None or group in ("B", "Cb", "G", "Pt"):
        return
    if group == "S" and (printed(passing_at(curve, 0.1)) or 0) <= 15:
        return
    code, least = MUD[group[0]]
    if liquidity > 1 and void_ratio > Decimal(least):
        name = words.QUALIFIERS["mud"][code]
        reason = Text("IL > 1 and e = {e} > {least}: {name}.", e=void_ratio, least=Decimal(least), name=name)
        yield Qualifier("mud", code, name, reason)


def _organic(group: str, organic: Decimal | None, decomposition: Decimal | None) -> Iterator[Qualifier]:
    if group == "Pt":
        if decomposition is not None:
            code = band(decomposition, "high", low="20", medium="45")
            yield because("decomposition", code, Properties.decomposition.label, decomposition, "%")
    elif organic is not None and organic >= (3 if group in COARSE_GROUPS else 5):
        code = "tainted" if organic < 10 else band(organic, "high", low="25", medium="40")
        found = because("organic", code, Properties.organic.label, organic, "%")
        yield replace(found, name=Text("{name} ({share} %)", name=found.name, share=organic))  # 3.3.2, note 2


def _salt(group: str, curve: Curve, salt: Decimal | None) -> Iterator[Qualifier]:
    if salt is not None and group != "Pt" and salt >= _least_salt(group, curve):
        yield because("salt", "saline", Properties.salt.label, salt, "%")


def _least_salt(group: str, curve: Curve) -> Decimal:
    if group == "S":
        return Decimal("0.5")
    # A coarse soil is named on a curve that ends at 0.1 mm only when it has 15 % of fines or less.
    if group not in COARSE_GROUPS or (printed(passing_at(curve, 0.05)) or 0) >= 30:
        return Decimal(5)
    sand = printed(between(curve, 2, 0.05) or between(curve, 2, 0.1)) or 0
    return Decimal("0.5") if sand >= 40 else Decimal(2)


def _on_wetting(group: str, swelling: Decimal | None, collapse: Decimal | None) -> Iterator[Qualifier]:
    if swelling is not None and group in ("M2", "C2"):
        code = "none" if swelling < Decimal("0.04") else band(swelling, "strong", weak="0.08", medium="0.12")
        yield because("swelling", code, Properties.swelling.label, swelling)
    if collapse is not None and collapse >= Decimal("0.01") and group not in (*COARSE_GROUPS, "Pt"):
        yield because("collapse", "collapsible", Properties.collapse.label, collapse)
