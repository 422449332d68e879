"""The declarations that a method's folder exports, and running one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from random import Random
from typing import Any

from labsite.text import Text

from .layout import Batch, Section, Timer
from .readings import Problem, Readings, Typed, Unavailable
from .soil import Soil
from .work import Check, Figure, Work


@dataclass(frozen=True)
class Outcome:
    """While there are problems, `results` is None or provisional: fit for the bench, but not to store or print."""

    results: Any
    reported: dict[str, str | None]
    work: Work

    @property
    def problems(self) -> list[Problem]:
        return self.work.problems

    def as_json(self) -> dict[str, Any]:
        """The answer of `soillab calc`, in the current language."""
        if self.problems:
            return {"errors": [{"field": p.field, "message": str(p.message)} for p in self.problems]}
        checks = [{**vars(check), "message": str(check.message)} for check in self.work.checks]
        return {"results": to_json(self.results), "reported": self.reported, "checks": checks}


def to_json(value: Any) -> Any:
    if is_dataclass(value):
        return {part.name: to_json(getattr(value, part.name)) for part in fields(value)}
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    return value.in_every_language() if isinstance(value, Text) else value


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """
    Readings, and how to calculate them into a dataclass of results. Each of `figures` names a result that is printed.
    Raise `version` whenever the same readings would give another answer.
    """

    id: str
    name: Text
    readings: type[Readings]
    calculate: Callable[[Any, Work], Any]
    figures: tuple[Figure, ...] = ()
    layout: tuple[Section, ...] = ()
    starter: Typed = field(default_factory=dict)
    rulings: tuple[Text, ...] = ()
    version: int = 1

    def run(self, typed: Mapping[str, Any]) -> Outcome:
        work = Work()
        sheet = self.readings(typed, "", work.problems)
        try:
            results = self.calculate(sheet, work)
        except Unavailable:
            return Outcome(None, {}, work)
        reported = {}
        for figure in self.figures:
            value = getattr(results, figure.name)
            work.show(sheet, figure, value)
            reported[figure.name] = None if value is None else work.rounding(figure).text(value)
        return Outcome(results, reported, work)


@dataclass(frozen=True)
class Test:
    """What a client orders. Several methods may serve it. `position` places it in lists."""

    __test__ = False  # not pytest's

    id: str
    name: Text
    position: int


@dataclass(frozen=True, kw_only=True)
class Method(Procedure):
    """
    A procedure that is done on a sample and reported.

    `gives` maps a property of the sample to the results that hold it; the first that is not None counts.
    `peak_points` names the worked columns, moisture and dry density, of the curve whose peak it gives.
    `example` makes up the readings that a soil would give. `compare` checks the stored results of a parallel pair.
    """

    standard: str
    test: Test
    gives: Mapping[str, tuple[str, ...]]
    example: Callable[[Soil, Random], Typed]
    compare: Callable[[Mapping[str, Any], Mapping[str, Any]], list[Check]] | None = None
    timer: Timer | None = None
    batch: Batch | None = None
    peak_points: tuple[Figure, Figure] | None = None

    @property
    def title(self) -> Text:
        return Text("{test}: {name}", test=self.test.name, name=self.name)


@dataclass(frozen=True, kw_only=True)
class Kind(Procedure):
    """A kind of equipment. Its readings are those of a calibration, which by default holds for `months`."""

    months: int = 12
    example: Typed
