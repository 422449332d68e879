import pytest

from tests_app import methods
from tests_app.methods.core.cases import Case, shipped_cases


@pytest.mark.parametrize("case", shipped_cases(), ids=lambda case: f"{case.method} {case.name}")
def test_a_shipped_case_gets_its_expected_answer(case):
    answer = methods.answer({"method": case.method, "readings": case.readings})
    assert [comparison for comparison in case.compare(answer) if not comparison.agrees] == []


@pytest.mark.parametrize(
    "wanted",
    [
        {"expect": {"results": {"moisture": 25.001}}},
        {"expect": {"reported": {"moisture": "25"}}},
        {"expect": {"checks": []}},
        {"refused": "tins"},
    ],
)
def test_a_wrong_answer_is_seen_to_differ(wanted):
    sheet = {"method": "14tcn125-2002.oven", "readings": {"tins": [{"tare": 10, "wet": 35, "dry": 30}]}}
    comparisons = Case(name="one tin", **sheet, **wanted).compare(methods.answer(sheet))
    assert not all(comparison.agrees for comparison in comparisons)
