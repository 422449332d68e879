from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests_app import methods
from tests_app.methods.core.curve import Band, CurvePoint, bands
from tests_app.methods.core.layout import Presets

TCVN, TCN = "tcvn4198-2014.dry", "14tcn129-2002.wet"
SAND = {5: 0, 2: 100, 0.5: 400, 0.1: 450}


def run(method=TCVN, retained=SAND, mass=1000, **readings):
    sieves = [{"size": size, "retained": held} for size, held in retained.items()]
    return methods.methods()[method].run({"mass": mass, "sieves": sieves, **readings})


def levels(outcome):
    assert outcome.problems == []
    return {check.code: check.level for check in outcome.work.checks}


@pytest.mark.parametrize(
    ("pan", "tcvn", "tcn", "base_of_tcn"),
    [
        (39.6, None, None, 989.6),
        (39.5, "fail", "warning", 989.5),
        (60.4, None, None, 1010.4),
        (60.5, "fail", "warning", 1010.5),
        (0, "fail", "warning", 950),
        (100.4, "fail", "warning", 1050.4),
        (100.5, "fail", "fail", 1000),
    ],
)
def test_the_loss_is_judged_as_printed_and_decides_what_percentages_are_of(pan, tcvn, tcn, base_of_tcn):
    by_tcvn, by_tcn = run(TCVN, pan=pan), run(TCN, pan=pan)
    assert (levels(by_tcvn).get("mass_loss"), levels(by_tcn).get("mass_loss")) == (tcvn, tcn)
    assert by_tcvn.results.gravel == pytest.approx(10)
    assert by_tcn.results.gravel == pytest.approx(100 * 100 / base_of_tcn)


@pytest.mark.parametrize(
    ("last", "held", "pan", "needed"),
    [
        (0.1, 899.6, 100.4, False),
        (0.1, 899.5, 100.5, True),
        (0.1, 899.6, None, False),
        (0.1, 899.5, None, True),
        (0.106, 800, 200, True),
        (0.15, 800, 200, False),
    ],
)
def test_over_a_tenth_of_fines_needs_the_hydrometer(last, held, pan, needed):
    assert ("needs_hydrometer" in levels(run(retained={2: 0, last: held}, pan=pan))) is needed


def test_the_sieves_may_hold_105_percent_but_the_curve_stops_at_zero():
    results = run(retained={2: 0, 0.1: 1050.4}).results
    assert (results.sieves[-1].passing, results.curve[-1].passing) == (pytest.approx(-5.04), 0)
    assert [problem.field for problem in run(retained={2: 0, 0.1: 1050.5}).problems] == ["sieves"]


def test_a_mass_typed_with_a_thousands_separator_is_named_as_the_cause():
    [problem] = run(mass="1.000").problems
    assert "if you meant 1000" in problem.message.in_language("en")


def test_blank_rows_held_nothing_at_the_top_of_the_stack_and_were_not_used_below():
    results = run(retained={20: "", 10: None, 5: 100, 2: "", 0.5: 400, 0.1: ""}).results
    assert [(point.size, point.passing) for point in results.curve] == [(20, 100), (10, 100), (5, 90), (0.5, 50)]


def test_without_an_empty_sieve_on_top_the_coarse_groups_are_unknown():
    results = run(retained={5: 100, 0.1: 850}).results
    assert (results.boulder, results.cobble, results.gravel) == (None, None, None)


@pytest.mark.parametrize(
    "method", [m for m in methods.methods().values() if m.test.id == "grading"], ids=lambda m: m.id
)
def test_a_new_sheet_lacks_readings_but_has_no_bad_ones(method):
    assert {problem.kind for problem in method.run(method.starter).problems} == {"missing"}


def test_the_laboratory_may_add_a_decimal_to_whole_percents():
    gravel = {5: 0, 2: 125, 0.1: 800}
    printed = [run(TCVN, gravel), run(TCVN, gravel, extra_decimal=True), run(TCN, gravel)]
    assert [outcome.reported["gravel"] for outcome in printed] == ["13", "12.5", "12.5"]


@pytest.mark.parametrize(
    ("method", "size", "percent", "least"),
    [
        (TCVN, 2, 0, 100),
        (TCVN, 2, 10, 300),
        (TCVN, 2, 10.1, 1000),
        (TCVN, 2, 30, 1000),
        (TCVN, 2, 30.1, 2000),
        (TCVN, 20, 10, 300),
        (TCVN, 20, 10.1, 5000),
        (TCN, 2, 10, 200),
        (TCN, 2, 10.1, 500),
        (TCN, 20, 10.1, 2000),
        (TCN, 60, 10.1, 50_000),
    ],
)
def test_less_than_the_tabled_mass_gets_a_note(method, size, percent, least):
    for mass, noted in ((least, False), (least - 1, True)):
        retained = {2: 0, 0.1: 0} | {size * 1.3: 0, size: mass * percent / 100}
        assert ("small_specimen" in levels(run(method, retained, mass))) is noted


def test_a_sieved_sand_shows_its_bands_down_to_the_last_sieve():
    outcome = run(TCN, {10: "", 5: 0, 2: 100, 1: 150, 0.5: 250, 0.25: 300, 0.1: 150}, pan=50)
    table = outcome.work.tabulations["bands"]
    headings = [heading.in_language("en") for heading in table.headings[1:]]
    assert headings == ["> 5", "5–2", "2–1", "1–0.5", "0.5–0.25", "0.25–0.1", "< 0.1"]
    assert table.rows[0][1:] == [Decimal(percent) for percent in (0, 10, 15, 25, 30, 15, 5)]
    assert (outcome.reported["sand"], outcome.reported["sieved_sand"]) == (None, "85.0")


def test_bands_merge_at_either_end_that_the_curve_does_not_reach():
    curve = [CurvePoint(5, 90), CurvePoint(0.5, 40)]
    assert bands(curve, (0.1, 0.5, 5, 40)) == [Band(None, 5, 10), Band(5, 0.5, 50), Band(0.5, None, 40)]
    assert bands(curve, (40, 0.1)) == []


@pytest.mark.parametrize(
    ("one", "other", "agree"), [(50, 60, True), (50, 61, False), (200, 229, True), (200, 230, False), (90, 110, True)]
)
def test_a_pair_agrees_within_one_percent_in_a_small_band_and_under_three_in_a_large(one, other, agree):
    pair = [run(retained={5: 0, 2: gravel, 1: 500 - gravel}).as_json()["results"] for gravel in (one, other)]
    checks = methods.methods()[TCVN].compare(*pair)
    assert {(check.code, check.level) for check in checks} == (set() if agree else {("pair_differs", "fail")})


def test_a_pair_is_compared_only_as_far_as_both_curves_reach():
    pair = [run(retained=stack).as_json()["results"] for stack in (SAND, {5: 0, 2: 100, 0.5: 400})]
    assert methods.methods()[TCVN].compare(*pair) == []


def test_changing_the_stack_keeps_every_mass():
    [presets] = [block for block in methods.methods()[TCVN].layout[0].blocks if isinstance(block, Presets)]
    weighed = [{"size": "5", "retained": "0"}, {"size": "2,0", "retained": "12,5"}, {"size": "?", "retained": "3"}]
    typed = presets.options["astm"].apply({"mass": "500", "sieves": [{"size": "200"}, {}, *weighed]})
    sizes = " ".join(row["size"] for row in typed["sieves"])
    assert sizes == "75 50 37.5 25 19 9.5 5 4.75 2,0 0.85 0.425 0.25 0.15 0.106 0.075 ?"
    assert ([row for row in typed["sieves"] if "retained" in row], typed["mass"]) == (weighed, "500")


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.data(), st.sampled_from([TCVN, TCN]))
def test_the_order_of_sieves_does_not_matter(data, method):
    sizes = st.sampled_from([60, 20, 4.75, 2, 0.5, 0.25, 0.1])
    stack = data.draw(st.dictionaries(sizes, st.none() | st.floats(0.01, 140))) | {1: 10}
    shuffled = dict(data.draw(st.permutations(list(stack.items()))))
    answer = run(method, shuffled, pan=30).as_json()
    assert "results" in answer
    assert answer == run(method, stack, pan=30).as_json()
