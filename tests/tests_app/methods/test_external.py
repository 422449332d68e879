import pytest

from tests.tests_app.methods.bench import answer, faulted
from tests_app import methods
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


def test_every_single_property_that_a_method_measures_for_a_table_can_be_given():
    measured = {name for method in methods.methods().values() for name in method.gives}
    in_tables = {name for name, each in methods.properties().items() if each.family and name in measured}
    assert in_tables - VALUES.gives.keys() == {"dry_density", "fines_moisture"}  # both are worked out


def test_values_are_typed_as_another_report_prints_them():
    typed = {"cohesion": "0,245", "friction_angle": "14°36'", "a_1_2": "0,031", "cv": "0,85", "permeability": "2e-8"}
    given = answer(VALUES.id, source="Report 12", unit="kG/cm2", shear_at=[{"load": 1, "value": "0,5"}], **typed)
    assert [given["results"][name] for name in typed] == pytest.approx([24.5, 14.6, 0.31, 0.00085, 2e-8])
    assert [given["reported"][name] for name in typed] == ["0.245", "14.6", "0.031", "0.850", "0.000000020"]
    assert given["results"]["shear_at"] == [{"load": 100, "value": 50}]


@pytest.mark.parametrize(
    ("typed", "place"),
    [
        ({"min_void_ratio": 0.9, "max_void_ratio": 0.6}, "min_void_ratio"),
        ({"curve": [{"size": 0.1, "passing": 60}, {"size": 2, "passing": 50}]}, "curve.0.passing"),
        ({"permeability": "1,7 x 10"}, "permeability"),
        ({"friction_angle": "14°61'"}, "friction_angle"),
    ],
)
def test_a_value_that_cannot_be_right_is_named(typed, place):
    assert faulted(answer(VALUES.id, source="Report 12", **typed)) == [place]
