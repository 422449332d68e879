"""A cell for each property, which takes its value as another laboratory's report would print it."""

import re
from typing import Any

from labsite.numbers import Angle, Scientific, plain
from labsite.text import Text

from ..core import quantities
from ..core.fields import Number, OptionalNumber, Rows
from ..core.loads import STRESS
from ..core.properties import DENSITY, Property
from ..core.quantities import Quantity
from ..core.readings import Field, Problem, Readings, Unavailable

BY_UNIT = {
    "kPa": STRESS,
    "°": Quantity("°", 0, 80),
    "mm": quantities.GRAIN_SIZE,
    "%": quantities.MOISTURE,
    DENSITY: quantities.BULK_DENSITY,
    "1/MPa": Quantity("1/MPa", -1000, 1000),
    "cm/s": Quantity("cm/s", 0, 1000, above_low=True),
}
MODULUS = Quantity("kPa", 0, 10_000_000, above_low=True)
BY_NAME = {
    "particle_density": quantities.PARTICLE_DENSITY,
    "modulus_1_2": MODULUS,
    "consolidation_modulus_1_2": MODULUS,
}


class Degrees(OptionalNumber):
    """
    >>> [Degrees(Text("Angle"), BY_UNIT["°"]).read(typed, "", []) for typed in ("14°36'", "14 36", "14,6")]
    [14.6, 14.6, 14.6]
    """

    WITH_MINUTES = re.compile(r"([0-9]{1,2})\s*(?:[°ºo ]\s*([0-5]?[0-9])\s*['′’]?|[°º])")

    def convert(self, text: str, path: str, problems: list[Problem]) -> Any:
        if found := self.WITH_MINUTES.fullmatch(text):
            text = plain(int(found[1]) + int(found[2] or 0) / 60)
        return super().convert(text, path, problems)


class Tiny(OptionalNumber):
    """
    A value far under the smallest reading, with or without a power of ten.

    >>> [Tiny(Text("k"), BY_UNIT["cm/s"]).read(typed, "", []) for typed in ("1,7e-7", "1.7 × 10⁻⁷", "0,00000017")]
    [1.7e-07, 1.7e-07, 1.7e-07]
    """

    WITH_POWER = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,20})?)\s*(?:(?:e|[x×*·]\s*10\s*\^?)\s*([+-][0-9]{1,2}))?", re.I)
    LOWERED = str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")

    def convert(self, text: str, path: str, problems: list[Problem]) -> Any:
        found = self.WITH_POWER.fullmatch(text.translate(self.LOWERED))
        value = float(f"{found[1].replace(',', '.')}e{found[2] or 0}") if found else 0
        if not 1e-15 <= value <= self.quantity.high:
            problems.append(Problem(path, Text("Type a permeability such as 1,7e-7, or 0,00000017.")))
            raise Unavailable(path)
        return value


def cell_for(described: Property) -> Field[Any]:
    quantity = BY_NAME.get(described.name) or BY_UNIT.get(described.unit) or Quantity(described.unit, 0, 10_000)
    if described.by_load:
        cells = {
            "load": Number(Text("Pressure"), STRESS),
            "value": Number(described.label, quantity, symbol=described.symbol),
        }
        return Rows(described.label, type("AtLoad", (Readings,), cells), start=3)
    if isinstance(described.rounding, Scientific):
        return Tiny(described.label, quantity, symbol=described.symbol, hint=Text("Such as 1,7e-7."))
    kind = Degrees if isinstance(described.rounding, Angle) else OptionalNumber
    return kind(described.label, quantity, symbol=described.symbol)
