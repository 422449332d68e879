"""A revision's calculation, with all that the laboratory knows beyond its readings. Nothing here writes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.utils import timezone

from labsite.models import Laboratory
from labsite.text import Text
from samples import storage
from samples.models import Project, Sample
from tests_app.methods.core.method import Outcome, to_json
from tests_app.methods.core.readings import Problem, Typed
from tests_app.methods.core.work import Check
from tests_app.models import Adoption, Borrowing, ItemUse, Record, Revision
from tests_app.scope.rules import adoption_for, rules_under

from . import borrowed, defaults, grid, pairs, paths, register
from .paths import TESTED_ON

NEEDS_INTACT_SOIL = {"moisture", "bulk_density"}


@dataclass
class Assessment:
    revision: Revision
    readings: Typed
    outcome: Outcome
    problems: list[Problem]
    checks: list[dict[str, Any]]  # in the form that a revision stores
    uses: list[ItemUse] = field(default_factory=list)
    advice: dict[str, Text] = field(default_factory=dict)  # by path
    adoption: Adoption | None = None
    copies: dict[str, Borrowing] | None = None  # None for a revision as stored

    @cached_property
    def borrowed(self) -> dict[str, Borrowing]:
        """By path, the cells that hold another test's value."""
        if self.copies is not None:
            return self.copies
        return {each.path: each for each in self.revision.borrowings.select_related("source__current")}

    @property
    def results(self) -> Any:
        return None if self.problems else to_json(self.outcome.results)

    @property
    def reported(self) -> dict[str, str | None]:
        return {} if self.problems else self.outcome.reported

    @property
    def agrees_with_stored(self) -> bool:
        """Whether each stored figure comes out again. A later release may add others, and add checks."""
        return self.revision.reported.items() <= self.reported.items()

    def grid(self) -> grid.Grid:
        return grid.fill(self.revision.method, self.revision.typed, self.readings, self.outcome.work)


def assess(record: Record) -> Assessment:
    """The current revision as it stands in memory, against today's register, sibling tests and settings."""
    revision, method = record.revision, record.revision.method
    day = revision.tested_on or timezone.localdate()
    consulted = register.consult(revision, day, keep_copies=record.in_review)
    copies, adoption = borrowed.copies_for(record), adoption_for(revision)
    supplied = {
        **defaults.supplied(record),
        **{path: copy.value for path, copy in copies.items()},
        **consulted.supplied,
        **_settings(record),
        **rules_under(method, adoption),
    }
    readings = method.readings.tidy(paths.with_values(revision.typed, supplied))
    outcome = method.run(readings)
    checks = _stored([*outcome.work.checks, *consulted.checks.values(), *_storage_checks(record.sample, revision, day)])
    if record.pair_id and not outcome.problems:
        checks += pairs.verdict(record, to_json(outcome.results))
    problems = [*outcome.problems, *_date_problems(record)]
    advice = {path: check.in_full for path, check in consulted.checks.items()}
    return Assessment(revision, readings, outcome, problems, checks, consulted.uses, advice, adoption, copies)


def replay(revision: Revision) -> Assessment:
    """A revision exactly as stored, with its worked columns and chart calculated again from its own copies."""
    outcome = revision.method.run(revision.readings, version=revision.calculation_version)
    return Assessment(revision, revision.readings, outcome, outcome.problems, revision.checks)


def corrected_since(revision: Revision) -> dict[str, tuple[str | None, str | None]]:
    """By name, each figure that a newer version of the calculation gives otherwise: as stored, and as it is now."""
    if revision.calculation_version >= revision.method.version:
        return {}
    outcome = revision.method.run(revision.readings)
    if outcome.results is None:  # a new refusal is a new check, and says nothing of the figures
        return {}
    now = outcome.reported
    return {name: (then, now.get(name)) for name, then in revision.reported.items() if then and then != now.get(name)}


def standing(record: Record) -> Assessment:
    """What to show: an open sheet follows the register, and a submitted one stands as it was."""
    return assess(record) if record.editable else replay(record.revision)


def storage_checks_hold(sample: Sample, revision: Revision) -> bool:
    """Whether the sample's card, as it is now, gives the storage checks that the revision was saved with."""
    now = _storage_checks(sample, revision, revision.tested_on or timezone.localdate())
    saved = (check["code"] for check in revision.checks if check["clause"] == storage.CLAUSE)
    return {check.code for check in now} == set(saved)


def _stored(checks: list[Check]) -> list[dict[str, Any]]:
    stored = [to_json(check) for check in checks]
    return [check for index, check in enumerate(stored) if check not in stored[:index]]


def _settings(record: Record) -> dict[str, Any]:
    """Each is the project's, if projects have a setting of that name, or else the laboratory's."""
    wanted = {name: each.setting for name, each in record.revision.method.readings.fields.items() if each.setting}
    return {
        name: getattr(record.project if hasattr(Project, setting) else Laboratory.current(), setting)
        for name, setting in wanted.items()
    }


def _date_problems(record: Record) -> Iterator[Problem]:
    tested_on, received_on = record.revision.tested_on, record.sample.received_on
    if tested_on is None:
        return
    if tested_on > timezone.localdate():
        yield Problem(TESTED_ON, Text("This date is in the future."))
    elif tested_on < received_on:
        yield Problem(TESTED_ON, Text("The sample was only received on {day}.", day=f"{received_on:%d/%m/%Y}"))


def _storage_checks(sample: Sample, revision: Revision, day: date) -> Iterator[Check]:
    if not revision.method.standard:  # values from elsewhere, for which no soil was tested here
        return
    if sample.disposed_on and sample.disposed_on < day:
        message = Text("The sample was disposed of on {day}, before this test.", day=f"{sample.disposed_on:%d/%m/%Y}")
        yield Check("sample_disposed", "fail", storage.CLAUSE, message)
    if sample.type != Sample.Type.UNDISTURBED or not NEEDS_INTACT_SOIL & revision.method.gives.keys():
        return
    ruling = Text("It counts as disturbed, and gives no natural moisture or density.")
    if sample.wrapping_torn:
        message = Text("The sample's wrapping was torn. {ruling}", ruling=ruling)
        yield Check("wrapping_torn", "fail", storage.CLAUSE, message)
    if sample.storage_deadline and sample.storage_deadline < day:
        message = Text(
            "The sample was tested after its storage deadline, {deadline}. {ruling}",
            deadline=f"{sample.storage_deadline:%d/%m/%Y}",
            ruling=ruling,
        )
        yield Check("past_storage_deadline", "fail", storage.CLAUSE, message)
