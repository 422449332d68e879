"""How a method's results are written in AGS4, beyond the single figures that its properties name."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from labsite.numbers import Places


class AgsHeading(NamedTuple):
    """Its group is the part of `name` before the underscore. A `type` of "" takes the printed decimal places."""

    name: str
    unit: str = ""
    type: str = ""
    key: bool = False

    @property
    def group(self) -> str:
        return self.name.partition("_")[0]


class Code(NamedTuple):
    """The value of a heading of type PA. The file lists each one that it uses, with its meaning."""

    code: str
    meaning: str


Row = Mapping[str, Decimal | Code | str | None]


@dataclass(frozen=True)
class Ags:
    """
    Each of `groups` has its headings in the dictionary's order, after the sample's and specimen's keys.
    `rows` gives each row's group and values, from the sheet's readings and its stored results. A row of a
    group that the method's properties have already is added to theirs.
    """

    groups: Mapping[str, tuple[AgsHeading, ...]]
    rows: Callable[[Any, Mapping[str, Any]], Iterable[tuple[str, Row]]]


CONDITIONS = {"undisturbed": Code("UNDISTURBED", "Undisturbed"), "remoulded": Code("REMOULDED", "Remoulded")}


def words(name: str) -> AgsHeading:
    return AgsHeading(name, type="X")


def coded(name: str) -> AgsHeading:
    return AgsHeading(name, type="PA")


def key(name: str) -> AgsHeading:
    return AgsHeading(name, type="X", key=True)


def about(group: str) -> tuple[AgsHeading, ...]:
    """The export fills these in: remarks, method, laboratory, accreditation, status and deviations."""
    names = (f"{group}_REM", f"{group}_METH", f"{group}_LAB", f"{group}_CRED", "TEST_STAT", f"{group}_DEV")
    return tuple(map(words, names))


def to_places(value: float | None, places: int) -> Decimal | None:
    return None if value is None else Places(places)(value)
