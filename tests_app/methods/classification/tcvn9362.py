"""The name of a foundation soil: TCVN 9362:2012, clause 3."""

from collections.abc import Iterator
from decimal import Decimal

from labsite.text import Text

from ..core.curve import Curve, between
from ..core.rounding import TENTH, THOUSANDTH
from ..core.work import Work
from . import qualifiers, words
from .qualifiers import Qualifier, band, because
from .readings import Limits, Properties, curve_of, limits_of, liquidity_index, paste_moisture, printed
from .reasoning import GRADING, LIMITS, Lacking, as_far_as_known, passing
from .results import Qualified

STONES = (("boulder", 200), ("cobble", 10), ("gravel", 2))
SANDS = (("gravelly_sand", 2, 25), ("coarse_sand", 0.5, 50), ("medium_sand", 0.25, 50))
MUD_FROM = {"sandy_loam": "0.9", "clay_loam": "1.0", "clay": "1.5"}  # void ratio
# The size of 14 TCN 123 that has the same packing. Its "fine" sand is the silty one here.
PACKS_AS = {
    "gravelly_sand": "gravelly",
    "coarse_sand": "coarse",
    "medium_sand": "medium",
    "fine_sand": "small",
    "silty_sand": "fine",
}
PEAT_OVER = 60
NAMES = {
    "boulder": Text("Boulder ground"),
    "cobble": Text("Cobble ground"),
    "gravel": Text("Gravel ground"),
    "clay": words.BY_IP["clay"],
    "clay_loam": words.BY_IP["loam"],
    "sandy_loam": words.BY_IP["sandy_loam"],
    "gravelly_sand": Text("Gravelly sand"),
    "coarse_sand": Text("Coarse sand"),
    "medium_sand": Text("Medium sand"),
    "fine_sand": Text("Fine-grained sand"),
    "silty_sand": Text("Silt sand"),
}
MUDS = {"clay": Text("Clay mud"), "clay_loam": Text("Loam mud"), "sandy_loam": Text("Sandy loam mud")}


def calculate(sheet: Properties, work: Work) -> Qualified:
    """The `symbol` is a code for programs: the standard has names only."""
    curve, limits, results = curve_of(sheet, work), limits_of(sheet), Qualified()
    liquidity = liquidity_index(sheet, limits)
    with as_far_as_known(results, "TCVN 9362, 3", work):
        results.symbol = _stones(curve, results) or _clayey(limits, results) or _sand(curve, limits, results)
    results.describe_state(limits, liquidity, _consistency(results.symbol, liquidity))
    if (organic := printed(sheet.organic)) is not None and organic > PEAT_OVER:
        results.steps.append(Text("Plant remains are {organic} %, which is over 60 %: peat.", organic=organic))
        results.finish(words.GROUPS["Pt"], [])
    elif results.symbol in MUD_FROM:
        name = _with_gravel(_mud(sheet, limits, results) or NAMES[results.symbol], curve, results)
        results.finish(name, results.state(liquidity))
    elif results.symbol:
        results.finish(NAMES[results.symbol], _granular(results.symbol, sheet))
    return results


def _is_over(symbol: str, size: float, share: Decimal, least: int, results: Qualified) -> bool:
    if share > least:
        step = Text(
            "{share} % is over {size} mm, which is more than {least} %: {name}.",
            share=share,
            size=size,
            least=least,
            name=NAMES[symbol],
        )
        results.steps.append(step)
    return share > least


def _stones(curve: Curve, results: Qualified) -> str | None:
    share = None
    for symbol, size in STONES:
        share = printed(between(curve, None, size))
        if share is not None and _is_over(symbol, size, share, 50, results):
            return symbol
    if share is not None:
        results.steps.append(Text("{share} % is over 2 mm, which is not more than 50 %.", share=share))
    return None


def _clayey(limits: Limits, results: Qualified) -> str | None:
    if limits.index is None or limits.index < 1:
        return None
    symbol = "clay" if limits.index > 17 else "clay_loam" if limits.index > 7 else "sandy_loam"
    step = Text("Ip = {index}, and the names part at 1, 7 and 17: {name}.", index=limits.index, name=NAMES[symbol])
    results.steps.append(step)
    return symbol


def _sand(curve: Curve, limits: Limits, results: Qualified) -> str:
    if limits.non_plastic or limits.index is not None:
        results.steps.append(Text("The soil is non-plastic, or its Ip is under 1: a sand."))
    else:
        fines = printed(between(curve, 0.1, None))
        if fines is None or fines >= 15:
            raise Lacking(LIMITS if curve else GRADING)
        results.steps.append(Text("There are no limits, and only {fines} % is under 0.1 mm: a sand.", fines=fines))
    for symbol, size, least in SANDS:
        if _is_over(symbol, size, TENTH(100 - passing(curve, size)), least, results):
            return symbol
    share = TENTH(100 - passing(curve, 0.1))
    symbol = "fine_sand" if share >= 75 else "silty_sand"
    step = Text("{share} % is over 0.1 mm, and the names part at 75 %: {name}.", share=share, name=NAMES[symbol])
    results.steps.append(step)
    return symbol


def _consistency(symbol: str | None, liquidity: Decimal | None) -> str | None:
    if liquidity is None:
        return None
    return "plastic" if symbol == "sandy_loam" and 0 <= liquidity <= 1 else qualifiers.consistency(liquidity)


def _mud(sheet: Properties, limits: Limits, results: Qualified) -> Text | None:
    moisture, void_ratio = paste_moisture(sheet), printed(sheet.void_ratio, THOUSANDTH)
    if moisture is None or void_ratio is None or limits.liquid is None or results.symbol is None:
        return None
    least, name = Decimal(MUD_FROM[results.symbol]), MUDS[results.symbol]
    if moisture <= limits.liquid or void_ratio < least:
        return None
    results.steps.append(Text("W > WL and e = {e} ≥ {least}: {name}.", e=void_ratio, least=least, name=name))
    return name


def _with_gravel(name: Text, curve: Curve, results: Qualified) -> Text:
    share = printed(between(curve, None, 2))
    if share is None or share < 15:
        return name
    name = Text("{soil}, gravelly", soil=name) if share > 25 else Text("{soil} with gravel", soil=name)
    results.steps.append(
        Text("{share} % is over 2 mm, and the names part at 15 and 25 %: {name}.", share=share, name=name)
    )
    return name


def _granular(symbol: str, sheet: Properties) -> Iterator[Qualifier]:
    if symbol in PACKS_AS and (void_ratio := printed(sheet.void_ratio, THOUSANDTH)) is not None:
        yield qualifiers.packing(PACKS_AS[symbol], void_ratio)
    if (saturation := printed(sheet.saturation)) is not None:
        wetness = band(saturation, "saturated", slightly_moist="50", moist="80")
        yield because("wetness", wetness, Properties.saturation.label, saturation, "%")
