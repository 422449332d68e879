import pytest

from tests_app.methods.classification import TCN_123, readings_from
from tests_app.methods.external import VALUES


def test_an_empty_sheet_asks_for_a_source_and_a_value_at_once():
    problems = VALUES.run({}).problems
    assert {(problem.field, problem.kind) for problem in problems} == {("source", "missing"), ("organic", "missing")}


@pytest.mark.parametrize(
    ("name", "value", "notes"),
    [("swelling", 0.5, 0), ("swelling", 0.51, 1), ("collapse", 0.2, 0), ("collapse", 0.21, 1)],
)
def test_a_ratio_that_looks_like_a_percentage_gets_a_note(name, value, notes):
    checks = VALUES.run({name: value, "source": "Report 12"}).work.checks
    assert [check.code for check in checks] == ["unusual_ratio"] * notes


def test_the_values_given_reach_the_name_of_the_soil():
    results = VALUES.run({"organic": 60, "decomposition": 50, "source": "Report 12"}).results
    properties = {name: getattr(results, held_in) for name, (held_in,) in VALUES.gives.items()}
    assert TCN_123.run(readings_from(TCN_123, properties)).results.name.in_language("en") == "Peat, highly decomposed"
