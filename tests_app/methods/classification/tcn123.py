"""The symbol and name of a soil: 14 TCN 123-2002, 3.2 and 3.3."""

from dataclasses import dataclass
from decimal import Decimal

from labsite.text import Text

from ..core.curve import Curve, passing_at
from ..core.rounding import TENTH
from ..core.work import Work
from . import qualifiers, words
from .qualifiers import Qualifier
from .readings import Limits, Properties, curve_of, limits_of, liquidity_index, printed
from .reasoning import (
    COARSER_SIEVES,
    GRADING,
    HYDROMETER,
    LIMITS,
    Lacking,
    as_far_as_known,
    grading_letter,
    listed,
    needed,
    passing,
    plasticity_index,
)
from .results import Qualified

PLASTICITY_BOUNDS = (35, 50, 70)
CROSSOVER = Text("Table 3.4 does not pair this type with this coarse part. The type is kept, and given its ending.")


@dataclass
class Results(Qualified):
    class_by_ip: str | None = None
    name_by_ip: Text | None = None


@dataclass(frozen=True)
class Mineral:
    """A symbol in its parts, since an organic soil's O stands after the plasticity letter."""

    group: str
    plasticity: str = ""
    ending: str = ""

    def symbol(self, organic: bool) -> str:
        mark = "O" if organic else ""
        return self.group + (self.plasticity + mark + self.ending if self.plasticity else self.ending + mark)


def calculate(sheet: Properties, work: Work) -> Results:
    curve, limits, results = curve_of(sheet, work), limits_of(sheet), Results()
    liquidity = liquidity_index(sheet, limits)
    results.describe_state(limits, liquidity, None if liquidity is None else qualifiers.consistency(liquidity))
    if limits.index is not None:
        results.class_by_ip = class_by_ip(limits.index)
        results.name_by_ip = words.BY_IP.get(results.class_by_ip or "")
    found: list[Qualifier] = []
    with as_far_as_known(results, "14 TCN 123, 3.3", work):
        group = _name(Classifier(curve, limits, results, work), printed(sheet.organic), results)
        found = qualifiers.of(group, sheet, curve, liquidity)
    if results.short_name:
        results.finish(results.short_name, found)
    return results


def class_by_ip(index: Decimal) -> str | None:
    """The names of building practice.

    >>> class_by_ip(Decimal("7.0")), class_by_ip(Decimal("7.1"))
    ('sandy_loam', 'loam')
    """
    if index < 1:
        return None
    return "sandy_loam" if index <= 7 else "loam" if index <= 17 else "clay"


def plasticity_letter(liquid_limit: Decimal) -> str:
    """Table 3.3, note 2.

    >>> "".join(plasticity_letter(Decimal(limit)) for limit in (34, 35, 50, 70, 71))
    'LIIHV'
    """
    low, intermediate, high = PLASTICITY_BOUNDS
    if liquid_limit < low:
        return "L"
    return "I" if liquid_limit <= intermediate else "H" if liquid_limit <= high else "V"


def _name(classifier: "Classifier", organic: Decimal | None, results: Results) -> str:
    """Sets the symbol and the short name, and returns the group."""
    if organic is not None and organic >= 50:
        results.steps.append(Text("Organic content {organic} %, which is 50 % or more: Pt.", organic=organic))
        results.symbol, results.short_name = "Pt", words.GROUPS["Pt"]
        return "Pt"
    mineral = classifier.mineral()
    is_organic = organic is not None and organic >= 10
    if is_organic:
        results.steps.append(Text("Organic content {organic} %, from 10 to under 50 %: O.", organic=organic))
    letter = mineral.plasticity or classifier.unwritten_plasticity(mineral.group)
    parts = (words.GROUPS[mineral.group], words.ENDINGS.get(mineral.ending), words.PLASTICITY.get(letter))
    results.symbol, results.short_name = mineral.symbol(is_organic), listed([part for part in parts if part])
    return mineral.group


@dataclass(frozen=True)
class Classifier:
    """Follows tables 3.3 and 3.4, and writes down each step."""

    curve: Curve
    limits: Limits
    results: Results
    work: Work

    def mineral(self) -> Mineral:
        if not self.curve:
            if self.limits.index is None:
                raise Lacking(GRADING)
            return Mineral(self._type_by_plasticity())
        fines = TENTH(passing(self.curve, 0.1))
        if fines < 50:
            self._step(Text("{fines} % is under 0.1 mm, which is less than 50 %: a coarse soil.", fines=fines))
            return self._coarse_soil(fines)
        self._step(Text("{fines} % is under 0.1 mm, which is 50 % or more: a fine soil.", fines=fines))
        return self._fine_soil(100 - fines)

    def unwritten_plasticity(self, group: str) -> str:
        """A fine soil's name keeps its plasticity, where that is known, though its symbol has no letter."""
        known = self.limits.non_plastic or self.limits.liquid is not None
        return self._plasticity() if known and group not in qualifiers.COARSE_GROUPS else ""

    def _step(self, step: Text) -> None:
        self.results.steps.append(step)

    def _coarse_soil(self, fines: Decimal) -> Mineral:
        group = self._coarse_group()
        if fines < 5:
            self._step(Text("Fines are under 5 %: a clean soil."))
            return Mineral(group, ending=grading_letter(self.curve, group, self.results))
        if fines <= 15:
            self._step(Text("Fines are from 5 to 15 %: -F."))
            return Mineral(group, ending=grading_letter(self.curve, group, self.results) + "-F")
        under_silt = passing(self.curve, 0.005)
        clay, silt = TENTH(under_silt), TENTH(passing(self.curve, 0.05) - under_silt)
        ending = "C-M" if clay > silt else "M-C"
        step = Text(
            "Fines are over 15 %, with {clay} % clay and {silt} % silt: {end}.", clay=clay, silt=silt, end=ending
        )
        self._step(step)
        return Mineral(group, self._plasticity(), ending)

    def _coarse_group(self) -> str:
        # What stayed on the coarsest sieve may be of any larger size, so the group must hold for both extremes.
        group, share = _leading_group(self.curve, beyond_top=self.curve[0].passing)
        if group != _leading_group(self.curve, beyond_top=100)[0]:
            raise Lacking(COARSER_SIEVES)
        name = words.GROUPS[group]
        if share is None:
            step = Text("No group is known to hold 50 %. Added from the coarsest, the nearest is: {name}.", name=name)
            self.work.warn("nearest_class", "14 TCN 123, 3.3.1.1", step)
        else:
            step = Text("Group {group} holds {share} %, which is 50 % or more.", group=group, share=share)
        self._step(step)
        return group

    def _fine_soil(self, coarse: Decimal) -> Mineral:
        clay = printed(passing_at(self.curve, 0.005))
        kind = self._type_by_plasticity() if clay is None else self._type_by_clay(clay)
        if kind.endswith("1") != (coarse >= 30):
            self.work.note("type_crossover", "14 TCN 123, 3.3.1.2", CROSSOVER)
            self._step(CROSSOVER)
        if coarse < 15:
            self._step(Text("The coarse part is {coarse} %, which is under 15 %: no ending.", coarse=coarse))
            return Mineral(kind)
        gravel = TENTH(100 - passing(self.curve, 2))
        sand = coarse - gravel
        main, other = ("G", "S") if gravel > sand else ("S", "G")
        ending = f"{main}-{other}" if coarse >= 30 else f"-{main}"
        step = Text(
            "The coarse part is {coarse} %, of which gravel is {gravel} % and sand {sand} %: {end}.",
            coarse=coarse,
            gravel=gravel,
            sand=sand,
            end=ending,
        )
        self._step(step)
        return Mineral(kind, self._plasticity(), ending)

    def _type_by_clay(self, clay: Decimal) -> str:
        kind = "M1" if clay < 15 else "M2" if clay < 30 else "C1" if clay < 60 else "C2"
        self._step(Text("Clay is {clay} %, and the types part at 15, 30 and 60 %: {kind}.", clay=clay, kind=kind))
        return kind

    def _type_by_plasticity(self) -> str:
        index = plasticity_index(self.limits)
        if index <= 10:
            if not self.limits.non_plastic:
                self.results.short_name = words.PROVISIONAL
            self._step(Text("With Ip of 10 or less, the type cannot be told without the clay content."))
            raise Lacking(HYDROMETER if self.curve else GRADING)
        kind = "M1" if index <= 15 else "M2" if index <= 20 else "C1" if index <= 25 else "C2"
        self._step(Text("Ip = {index}, and the types part at 10, 15, 20 and 25: {kind}.", index=index, kind=kind))
        message = Text("The clay content is not known, so the soil is named by its plasticity index.")
        self.work.warn("by_plasticity", "14 TCN 123, 3.3.1.2", message)
        return kind

    def _plasticity(self) -> str:
        if self.limits.non_plastic:
            self._step(Text("The soil is non-plastic: {letter}.", letter="L"))
            return "L"
        liquid = needed(self.limits.liquid, LIMITS)
        letter = plasticity_letter(liquid)
        self._step(
            Text("WL = {liquid} %, and the letters part at 35, 50 and 70 %: {letter}.", liquid=liquid, letter=letter)
        )
        return letter


def _leading_group(curve: Curve, beyond_top: float) -> tuple[str, Decimal | None]:
    """The group that holds 50 % with its share, or else the nearest. `beyond_top` is taken to pass any larger size."""
    under = {size: beyond_top if size > curve[0].size else passing(curve, size) for size in (200, 60, 2)}
    under_sand = passing_at(curve, 0.05)
    bounds = (100, *under.values(), passing(curve, 0.1) if under_sand is None else under_sand)
    for group, upper, lower in zip(("B", "Cb", "G", "S"), bounds, bounds[1:], strict=False):
        if TENTH(upper - lower) >= 50:
            return group, TENTH(upper - lower)
    reaching = (group for group, size in (("Cb", 60), ("G", 2)) if TENTH(100 - under[size]) >= 50)
    return next(reaching, "S"), None
