"""Holding this installation's answers against the shipped cases. It needs no database."""

import logging
from dataclasses import dataclass

from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.cases import Case, Comparison, shipped_cases
from tests_app.methods.core.method import Method, Procedure

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trial:
    case: Case
    comparisons: list[Comparison]

    @property
    def agrees(self) -> bool:
        return bool(self.comparisons) and all(each.agrees for each in self.comparisons)


@dataclass(frozen=True)
class Series:
    """The trials of one procedure."""

    procedure: Procedure
    trials: list[Trial]

    @property
    def title(self) -> Text:
        return self.procedure.title if isinstance(self.procedure, Method) else self.procedure.name

    @property
    def standard(self) -> str:
        return self.procedure.standard if isinstance(self.procedure, Method) else ""

    @property
    def values(self) -> int:
        return sum(len(trial.comparisons) for trial in self.trials)

    @property
    def failures(self) -> list[Trial]:
        return [trial for trial in self.trials if not trial.agrees]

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
        if self.passed:
            values = sum(each.values for each in self.series)
            return Text("Passed. All {cases} cases agree, in {values} values compared.", cases=cases, values=values)
        return Text(
            "Failed. Cases that differ: {failed} of {cases}. Do not rely on the methods marked as not met.",
            failed=sum(len(each.failures) for each in self.series),
            cases=cases,
        )


def run() -> Validation:
    series = {id_: Series(procedure, []) for id_, procedure in {**methods.methods(), **methods.procedures()}.items()}
    for case in shipped_cases():
        series[case.method].trials.append(_try(case))
    return Validation(list(series.values()))


def _try(case: Case) -> Trial:
    try:
        answer = methods.answer({"method": case.method, "readings": case.readings})
    except Exception as error:  # a calculation that breaks is a finding to print, like any wrong answer
        logger.exception("The case %r of %s broke", case.name, case.method)
        return Trial(case, [Comparison("errors", case.refused, repr(error), agrees=False)])
    return Trial(case, case.compare(answer))
