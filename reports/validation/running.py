"""Holding this installation's answers against the shipped cases. Only a laboratory's scope needs a database."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace

from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.cases import Case, Comparison, shipped_cases
from tests_app.methods.core.method import Method, Procedure
from tests_app.methods.core.rules import NAME as RULES
from tests_app.methods.twins import origin_id
from tests_app.scope.catalogue import Listed

from . import adopted

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trial:
    case: Case
    comparisons: list[Comparison]
    changed_by_rules: bool = False  # the laboratory's rules give another answer, which it must check by hand
    broke: bool = False

    @property
    def agrees(self) -> bool:
        return bool(self.comparisons) and all(each.agrees for each in self.comparisons)


@dataclass(frozen=True)
class Series:
    """The trials of one procedure. `listed` is its place in the laboratory's scope, where that is known."""

    procedure: Procedure
    trials: list[Trial]
    listed: Listed | None = None
    under_own_rules: bool = False

    @property
    def title(self) -> Text:
        return self.procedure.title if isinstance(self.procedure, Method) else self.procedure.name

    @property
    def standard(self) -> str:
        return self.procedure.standard if isinstance(self.procedure, Method) else ""

    @property
    def in_use(self) -> bool:
        return self.listed is None or self.listed.in_use

    @property
    def values(self) -> int:
        return sum(len(trial.comparisons) for trial in self.trials)

    @property
    def failures(self) -> list[Trial]:
        return [trial for trial in self.trials if not (trial.agrees or trial.changed_by_rules)]

    @property
    def to_check(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.changed_by_rules]

    @property
    def passed(self) -> bool:
        """A procedure with no case is not validated."""
        return bool(self.trials) and not self.failures


@dataclass(frozen=True)
class Validation:
    series: list[Series]

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.series)

    @property
    def verdict(self) -> Text:
        cases = sum(len(each.trials) for each in self.series)
        if self.passed and (to_check := sum(len(each.to_check) for each in self.series)):
            return Text(
                "Passed. {agreeing} of {cases} cases agree. The laboratory's own rules change the answers of the "
                "other {to_check}, which are marked: check those by hand.",
                agreeing=cases - to_check,
                cases=cases,
                to_check=to_check,
            )
        if self.passed:
            values = sum(each.values for each in self.series)
            return Text("Passed. All {cases} cases agree, in {values} values compared.", cases=cases, values=values)
        return Text(
            "Failed. Cases that differ: {failed} of {cases}. Do not rely on the methods marked as not met.",
            failed=sum(len(each.failures) for each in self.series),
            cases=cases,
        )


def run(scope: Mapping[str, Listed] | None = None) -> Validation:
    """With a laboratory's `scope`, each twin, and each method with rules of its own, has a second series."""
    scope = scope or {}
    procedures = {**methods.methods(), **methods.procedures()}
    shipped = {id_: Series(procedure, [], scope.get(id_)) for id_, procedure in procedures.items()}
    for case in shipped_cases():
        shipped[case.method].trials.append(_try(case))
    series = []
    for id_, each in shipped.items():
        own = (listed for key, listed in scope.items() if origin_id(key) == id_ and (key != id_ or listed.own_rules))
        series += [each, *(_as_adopted(each, listed) for listed in own)]
    return Validation(series)


def _as_adopted(shipped: Series, listed: Listed) -> Series:
    trials = []
    for before in shipped.trials:
        if RULES not in before.case.readings:  # such a case tries rules of its own
            trial = _try(adopted.as_adopted(before.case, listed), listed.method)
            # Even other digits can change a result, since limits are judged, and Ip is worked out, as printed.
            explained = bool(listed.own_rules) and before.agrees and not trial.broke
            trials.append(replace(trial, changed_by_rules=explained and not trial.agrees))
    return Series(listed.method, trials, listed, under_own_rules=True)


def _try(case: Case, method: Method | None = None) -> Trial:
    try:
        sheet = {"method": case.method, "readings": case.readings}
        answer = method.run(case.readings).as_json() if method else methods.answer(sheet)
    except Exception as error:  # a calculation that breaks is a finding to print, like any wrong answer
        logger.exception("The case %r of %s broke", case.name, case.method)
        return Trial(case, [Comparison("errors", case.refused, repr(error), agrees=False)], broke=True)
    return Trial(case, case.compare(answer))
