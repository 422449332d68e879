"""A name with what is added to it, as the Vietnamese systems give one."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from labsite.text import Text

from ..limits.properties import LIQUIDITY_INDEX, PLASTICITY_INDEX
from . import words
from .qualifiers import Qualifier, because
from .readings import Limits
from .reasoning import Naming, listed

FIGURES = (PLASTICITY_INDEX.figure(optional=True), LIQUIDITY_INDEX.figure(optional=True))


@dataclass
class Qualified(Naming):
    """`short_name` is the name without its qualifiers."""

    short_name: Text | None = None
    qualifiers: list[Qualifier] = field(default_factory=list)
    plasticity_index: float | None = None
    liquidity_index: float | None = None
    consistency: str | None = None
    consistency_name: Text | None = None

    def describe_state(self, limits: Limits, liquidity: Decimal | None, consistency: str | None) -> None:
        """These are given even where there is no symbol."""
        self.plasticity_index = None if limits.index is None else float(limits.index)
        self.liquidity_index = None if liquidity is None else float(liquidity)
        self.consistency, self.consistency_name = consistency, words.CONSISTENCY.get(consistency or "")

    def state(self, liquidity: Decimal | None) -> list[Qualifier]:
        if liquidity is None or self.consistency is None:
            return []
        return [because("consistency", self.consistency, LIQUIDITY_INDEX.label, liquidity)]

    def finish(self, short_name: Text, qualifiers: Iterable[Qualifier]) -> None:
        self.short_name, self.qualifiers = short_name, list(qualifiers)
        self.steps += [qualifier.reason for qualifier in self.qualifiers]
        self.name = listed([short_name, *(qualifier.name for qualifier in self.qualifiers)])
