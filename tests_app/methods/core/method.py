"""The declarations that a method's folder exports, and running one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from random import Random
from typing import Any, Self

from labsite.text import Text

from . import units
from .ags import Ags
from .layout import Batch, Section, Timer
from .readings import Field, Problem, Readings, Typed, Unavailable
from .rules import Rule, digits_rules, in_force, with_rules
from .soil import Soil
from .work import Check, Figure, Work


class Basis(StrEnum):
    TEXT = "standard"  # the standard's text was read: its limits are fixed, and checks cite their clause
    PRACTICE = "practice"  # its limits are proposals, and checks cite nothing

    @property
    def label(self) -> Text:
        return Text("The standard's text") if self is Basis.TEXT else Text("General practice")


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
        checks = [check.as_json() for check in self.work.checks]
        return {"results": to_json(self.results), "reported": self.reported, "checks": checks}


def to_json(value: Any) -> Any:
    if isinstance(value, Check):
        return value.stored()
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

    `rules` are its limits. They are fixed at their proposals where the `basis` is the standard's text. Otherwise
    they, and the digits of each figure, can be given as `rules` among the readings.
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
    basis: Basis = Basis.TEXT
    rules: tuple[Rule, ...] = ()

    def __post_init__(self) -> None:
        adjustable = self.all_rules if self.basis is Basis.PRACTICE else ()
        readings = with_rules(self.readings, adjustable)  # type: ignore[arg-type]  # mypy doubts that a class hashes
        object.__setattr__(self, "readings", readings)

    @cached_property
    def all_rules(self) -> tuple[Rule, ...]:
        """Its limits, then its printed digits: what an adoption lists."""
        return (*self.rules, *digits_rules(self.figures))

    @property
    def proposed_rules(self) -> dict[str, str]:
        return {rule.name: rule.proposal for rule in self.all_rules if rule.proposal is not None}

    def run(self, typed: Mapping[str, Any], *, version: int | None = None) -> Outcome:
        """An approved sheet is run again as the `version` that it was approved under."""
        work = Work(unit=units.of(typed), results=self.figures, version=version or self.version)
        sheet = self.readings(typed, "", work.problems)
        work.rules = in_force(self.all_rules, sheet)
        try:
            results = self.calculate(sheet, work)
        except Unavailable:
            return Outcome(None, {}, work)
        finally:
            work.checks = self.citing(work.checks)
        reported = {}
        for figure in self.figures:
            value = getattr(results, figure.name)
            work.show(sheet, figure, value)
            reported[figure.name] = None if value is None else f"{Decimal(work.printed(figure, value)):f}"
        return Outcome(results, reported, work)

    def citing(self, checks: list[Check]) -> list[Check]:
        """A calculation may be shared with a standard whose clauses are not this one's to cite."""
        return checks if self.basis is Basis.TEXT else [replace(check, clause="") for check in checks]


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
    `formulas` say in plain words what it calculates, for whoever adopts it.
    `ags` declares its rows in AGS4, where its properties' headings are not enough.
    `form_items` names the details of the project or the sample that its standard's form asks for.
    Methods of one test that each name a different `part` give halves of one result, and are not repeats.
    """

    standard: str
    test: Test
    gives: Mapping[str, tuple[str, ...]]
    example: Callable[[Soil, Random], Typed]
    compare: Callable[[Mapping[str, Any], Mapping[str, Any]], list[Check]] | None = None
    timer: Timer | None = None
    batch: Batch | None = None
    peak_points: tuple[Figure, Figure] | None = None
    formulas: tuple[Text, ...] = ()
    form_code: str = ""
    form_items: tuple[str, ...] = ()
    part: str = ""
    ags: Ags | None = None

    @property
    def title(self) -> Text:
        return Text("{test}: {name}", test=self.test.name, name=self.name)

    def title_as_done(self, work: Work) -> Text:
        """For a result sheet."""
        return Text("{test}: {name}", test=self.test.name, name=work.variant or self.name)

    @property
    def usual_fields(self) -> dict[str, Field[Any]]:
        """Those for which a laboratory or a project may give a default."""
        return {name: each for name, each in self.readings.fields.items() if each.usual}

    def twin(self, *, standard: str, id: str = "", form_code: str = "", name: Text | None = None) -> Self:
        """The same calculation under another designation. It takes rules, and cites nothing of this standard."""
        return replace(
            self,
            id=id or self.id,
            standard=standard,
            form_code=form_code,
            name=name or self.name,
            basis=Basis.PRACTICE,
            rulings=self.rulings if self.basis is Basis.PRACTICE else (),
            timer=self.timer and replace(self.timer, clause=""),
        )


@dataclass(frozen=True, kw_only=True)
class Kind(Procedure):
    """A kind of equipment. Its readings are those of a calibration, which by default holds for `months`."""

    months: int = 12
    example: Typed
