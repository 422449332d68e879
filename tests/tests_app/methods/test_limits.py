from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tests_app.methods.bench import answer, codes, faulted, tin
from tests_app import methods
from tests_app.methods.core.soil import CLAY

CONE, VASILIEV, CUP = (f"14tcn128-2002.{name}" for name in ("cone", "vasiliev", "casagrande"))


def cone_points(*depths):
    """On the line W = 30 + depth, so that the liquid limit is 50 at 20 mm."""
    return [{"drops": [{"final": depth}] * 2, "moisture": 30 + depth} for depth in depths]


def cup_points(*blows):
    return [{"blows": count, "moisture": 60 - count / 4} for count in blows]


POINTS = cone_points(12, 17, 22, 27)


@pytest.mark.parametrize(("method", "limit"), [(CONE, "50.0"), (VASILIEV, "49.0")])
def test_each_cone_reads_the_line_at_its_own_depth(method, limit):
    assert answer(method, points=POINTS)["reported"]["liquid_limit"] == limit


def test_the_cup_fits_on_the_logarithm_of_the_blows():
    points = [{"blows": 5, "moisture": 60}, {"blows": 125, "moisture": 40}]
    assert answer(CUP, points=points)["results"]["liquid_limit"] == pytest.approx(50)


@pytest.mark.parametrize(
    ("depths", "expected"),
    [
        ((11, 14, 17, 20), []),
        ((11, 14, 17, 19.9), ["not_bracketed"]),
        ((20, 23, 26, 29), []),
        ((20.1, 23, 26, 29), ["not_bracketed"]),
        ((15, 20, 25), ["too_few"]),
    ],
)
def test_four_points_must_bracket_the_target_but_the_limit_is_read_anyway(depths, expected):
    found = answer(CONE, points=cone_points(*depths))
    assert (found["reported"]["liquid_limit"], codes(found)) == ("50.0", expected)


@pytest.mark.parametrize(
    ("blows", "expected"),
    [
        ((10, 20, 30, 45), []),
        ((9, 20, 30, 45), ["blows_range", "too_few"]),
        ((10, 20, 30, 46), ["blows_range", "too_few"]),
        ((10, 20, 30, 45, 46), ["blows_range"]),
    ],
)
def test_only_points_of_ten_to_forty_five_blows_count_towards_the_four(blows, expected):
    assert codes(answer(CUP, points=cup_points(*blows))) == expected


@pytest.mark.parametrize(("final", "expected"), [(16.1, []), (16.2, ["penetration_pair"])])
def test_two_drops_may_differ_by_half_a_millimetre(final, expected):
    point = {"drops": [{"initial": 0.3, "final": 15.1}, {"initial": 0.8, "final": final}], "moisture": 45}
    assert codes(answer(CONE, points=[*POINTS, point])) == expected


def test_drops_are_checked_before_the_tins_are_dry():
    point = {"drops": [{"final": 15}, {"final": 16}], "tins": [{"tare": 10, "wet": 30}]}
    checks = methods.methods()[CONE].run({"points": [point]}).work.checks
    assert [check.code for check in checks if check.level == "fail"] == ["penetration_pair"]


def test_paste_that_is_drier_at_a_deeper_penetration_has_no_liquid_limit():
    points = [{**point, "moisture": 100 - point["moisture"]} for point in POINTS]
    found = answer(CONE, points=points, plastic_tins=[tin(20)] * 2)
    assert codes(found) == ["wrong_slope"]
    assert (found["results"]["liquid_limit"], found["results"]["non_plastic"]) == (None, False)


@pytest.mark.parametrize("blows", [(25,), (25, 25, 25, 25)])
def test_points_at_one_reading_give_no_limit_and_fail(blows):
    found = answer(CUP, points=cup_points(*blows))
    assert (found["results"]["liquid_limit"], codes(found)) == (None, ["too_few"])


def test_a_line_that_runs_below_zero_moisture_is_refused():
    points = [{"drops": [{"final": 30}], "moisture": 10}, {"drops": [{"final": 31}], "moisture": 40}]
    assert faulted(answer(CONE, points=points)) == ["points"]


def test_one_answer_names_every_fault():
    points = [{"drops": [{"initial": 5, "final": 4}]}]
    found = answer(CONE, points=points, plastic_tins=[{"tare": 10, "wet": 20, "dry": 21}])
    assert faulted(found) == ["points.0.drops.0.final", "points.0.moisture", "plastic_tins.0.dry"]


@pytest.mark.parametrize(
    ("moistures", "expected"), [((20, 22.04), []), ((20, 20, 22.05), ["spread"]), ((20,), ["too_few"])]
)
def test_the_plastic_limit_is_the_mean_of_all_its_tins_and_needs_no_points(moistures, expected):
    found = answer(CONE, plastic_tins=[tin(moisture) for moisture in moistures])
    assert found["results"]["plastic_limit"] == pytest.approx(sum(moistures) / len(moistures))
    assert codes(found) == expected


def test_the_indices_come_from_the_values_as_printed():
    results = answer(CONE, points=POINTS, plastic_tins=[tin(29.96)] * 2, moisture=35.04)["results"]
    assert (results["plasticity_index"], results["liquidity_index"]) == (20, 0.25)


@pytest.mark.parametrize(("plastic_limit", "index"), [(49.94, 0.1), (49.95, None), (55, None)])
def test_a_soil_with_no_plasticity_index_is_non_plastic(plastic_limit, index):
    results = answer(CONE, points=POINTS, plastic_tins=[tin(plastic_limit)] * 2, moisture=40)["results"]
    assert (results["plasticity_index"], results["non_plastic"]) == (index, index is None)
    assert (results["liquidity_index"] is None) == (index is None)


def test_the_sheet_prints_np_for_a_declared_soil_but_never_for_a_test_not_done():
    declared = methods.methods()[CONE].run({"points": POINTS, "non_plastic": True}).work.cells
    assert [str(declared[name]) for name in ("liquid_limit", "plastic_limit", "plasticity_index")] == [
        "50.0",
        "NP",
        "NP",
    ]
    assert "NP" not in methods.methods()[CONE].run({"points": POINTS}).work.cells.values()


@pytest.mark.parametrize(
    ("described", "notes"),
    [
        ({"plastic_tins": [tin(25, dry_soil=8)] * 2, "preparation_temperature": 50}, []),
        ({"plastic_tins": [tin(25, dry_soil=7.9)] * 2}, ["small_specimen"]),
        ({}, ["needs_plastic_limit"]),
    ],
)
def test_the_threads_and_the_preparation_get_notes(described, notes):
    assert codes(answer(CONE, points=POINTS, **described), "note") == notes


@pytest.mark.parametrize(
    ("described", "warnings"),
    [
        ({"preparation_temperature": 60}, []),
        ({"preparation_temperature": 61}, ["dried_before_test"]),
        ({"organic": True, "sieving": "dry"}, ["needs_wet_sieving"]),
        ({"drying_time": 7}, ["drying_time"]),
    ],
)
def test_a_preparation_that_the_standard_forbids_is_a_warning(described, warnings):
    assert codes(answer(CONE, points=POINTS, non_plastic=True, **described), "warning") == warnings


def test_the_cone_chart_has_the_moisture_across_and_marks_the_limit_on_the_line():
    chart = methods.methods()[CONE].run({"points": POINTS}).work.chart
    points, line, _, limit = (series.points for series in chart.series)
    assert points == ((42, 12), (47, 17), (52, 22), (57, 27))
    assert [*line[0], *line[1], *limit[0]] == pytest.approx([42, 12, 57, 27, 50, 20])


def test_the_cup_chart_extends_its_line_to_twenty_five_blows():
    chart = methods.methods()[CUP].run({"points": cup_points(30, 40, 60)}).work.chart
    assert (chart.x.log, chart.x.low, chart.x.high) == (True, 10, 70)
    assert [blows for blows, _ in chart.series[1].points] == [25, 60]


@pytest.mark.parametrize("method", [CONE, VASILIEV, CUP])
@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(0, 10**6), odd_moisture=st.integers(5, 120), order=st.permutations(range(5)))
def test_the_order_of_the_points_does_not_matter(method, seed, odd_moisture, order):
    readings = methods.methods()[method].example(CLAY, Random(seed))
    points = [*readings["points"], {**readings["points"][0], "tins": [], "moisture": odd_moisture}]
    first = answer(method, **{**readings, "points": points})
    second = answer(method, **{**readings, "points": [points[index] for index in order]})
    assert second["results"]["liquid_limit"] == pytest.approx(first["results"]["liquid_limit"])
    assert (second["reported"], codes(second)) == (first["reported"], codes(first))
