"""Each class boundary, from both sides."""

from decimal import Decimal

import pytest

from tests.tests_app.methods.bench import answer
from tests_app.methods.classification import AASHTO, PHASES, TCN_123, USCS, plasticity_chart, readings_from


def run(procedure, curve=None, **readings):
    points = [{"size": size, "passing": passing} for size, passing in (curve or {}).items()]
    return procedure.run({"curve": points, **readings})


def limits(liquid, index):
    return {"liquid_limit": liquid, "plastic_limit": Decimal(str(liquid)) - Decimal(str(index))}


def codes(outcome):
    return [check.code for check in outcome.work.checks]


def qualifier(kind, curve, **readings):
    results = run(TCN_123, curve, **readings).results
    assert results.symbol
    return next((found.code for found in results.qualifiers if found.kind == kind), None)


def fine(clay=40, fines=90, gravel=0):
    return {20: 100, 2: 100 - gravel, 0.1: fines, 0.005: clay}


def sand(fines, clay=0):
    return {2: 100, 0.1: fines, 0.05: min(fines, 14), 0.005: clay}


def graded(d10, d30, d60):
    return {60: 100, d60: 60, d30: 30, d10: 10, 0.1: 0}


LEAN = limits(40, 20)
NP = {"non_plastic": True}
SAND = sand(3)
GRAVEL = graded(3, 8, 15)


@pytest.mark.parametrize(("moisture", "bulk", "expected"), [(40.8, 1.76, []), (40.84, 1.7605, ["oversaturated"])])
def test_saturation_over_102_is_flagged(moisture, bulk, expected):
    # A dry density of 1.25 and e = 1, so that saturation is 2.5 W.
    assert codes(PHASES.run({"moisture": moisture, "bulk_density": bulk, "particle_density": 2.5})) == expected


def test_a_soil_without_voids_is_refused():
    outcome = PHASES.run({"moisture": 10, "bulk_density": 2.75, "particle_density": 2.5})
    assert [problem.field for problem in outcome.problems] == ["bulk_density"]


@pytest.mark.parametrize(
    ("curve", "readings", "symbol"),
    [
        (sand(49.94), LEAN, "SIM-C"),
        (sand(49.95), LEAN, "M1IS-G"),
        (sand(4.9), {}, "SP"),
        (sand(5), {}, "SP-F"),
        (sand(15), {}, "SW-F"),
        (sand(15.1), NP, "SLM-C"),
        (sand(30, clay=7), LEAN, "SIM-C"),
        (sand(30, clay=7.1), LEAN, "SIC-M"),
        (graded(3, 6.5, 12), {}, "GW"),
        (graded(3, 6.5, 11.7), {}, "GP"),
        (graded(0.2, 0.6, 1.2), {}, "SW"),
        (graded(0.2, 0.6, 1.18), {}, "SP"),
        (graded(2.5, 5, 10), {}, "GW"),
        (graded(2.5, 5, 10.1), {}, "GP"),
        (graded(3, 15, 25), {}, "GW"),
        (graded(3, 15, 24.9), {}, "GP"),
        (fine(14.9), {}, "M1"),
        (fine(15), {}, "M2"),
        (fine(29.9), {}, "M2"),
        (fine(30), {}, "C1"),
        (fine(59.9), {}, "C1"),
        (fine(60), {}, "C2"),
        (fine(fines=85.1), LEAN, "C1"),
        (fine(fines=85), LEAN, "C1I-S"),
        (fine(fines=70.1), LEAN, "C1I-S"),
        (fine(fines=70), LEAN, "C1IS-G"),
        (fine(fines=70, gravel=15), LEAN, "C1IS-G"),
        (fine(fines=70, gravel=15.1), LEAN, "C1IG-S"),
        (fine(fines=80, gravel=10.1), LEAN, "C1I-G"),
        (fine(fines=80), limits(34.9, 20), "C1L-S"),
        (fine(fines=80), limits(35, 20), "C1I-S"),
        (fine(fines=80), limits(50, 20), "C1I-S"),
        (fine(fines=80), limits(50.1, 20), "C1H-S"),
        (fine(fines=80), limits(70, 20), "C1H-S"),
        (fine(fines=80), limits(70.1, 20), "C1V-S"),
        (None, limits(45, 10), None),
        (None, limits(45, 10.1), "M1"),
        (None, limits(45, 15), "M1"),
        (None, limits(45, 15.1), "M2"),
        (None, limits(45, 20), "M2"),
        (None, limits(45, 20.1), "C1"),
        (None, limits(45, 25), "C1"),
        (None, limits(45, 25.1), "C2"),
        (fine(), {"organic": 9.9}, "C1"),
        (fine(), {"organic": 10}, "C1O"),
        (fine(fines=70), {"organic": 49.9, **limits(60, 30)}, "C1HOS-G"),
        (None, {"organic": 50}, "Pt"),
    ],
)
def test_the_symbol_of_14_tcn_123(curve, readings, symbol):
    assert run(TCN_123, curve, **readings).results.symbol == symbol


@pytest.mark.parametrize(
    ("under", "group", "expected"),
    [
        ((50, 30, 10), "B", []),
        ((50.1, 30, 10), "Cb", ["nearest_class"]),
        ((80, 30, 10), "Cb", []),
        ((80, 50, 10), "Cb", ["nearest_class"]),
        ((80, 50.1, 10), "G", ["nearest_class"]),
        ((100, 80, 30), "G", []),
        ((100, 80, 30.1), "G", ["nearest_class"]),
        ((100, 80, 50), "G", ["nearest_class"]),
        ((100, 80, 50.1), "S", ["nearest_class"]),
        ((100, 80, 51.9), "S", ["nearest_class"]),
        ((100, 80, 52), "S", []),
    ],
)
def test_the_coarse_group_holds_half_or_is_the_nearest(under, group, expected):
    outcome = run(TCN_123, {500: 100, **dict(zip((200, 60, 2), under, strict=True)), 0.1: 2})
    assert (outcome.results.symbol[:-1], codes(outcome)) == (group, expected)


@pytest.mark.parametrize(
    ("curve", "symbol"), [({20: 90, 2: 20, 0.1: 2}, "G"), ({20: 40, 2: 20, 0.1: 2}, None), ({2: 90, 0.1: 2}, "S")]
)
def test_soil_on_the_coarsest_sieve_stops_the_name_only_if_it_could_change_it(curve, symbol):
    found = run(TCN_123, curve).results.symbol
    assert (found and found[0]) == symbol


def test_a_group_that_may_hold_half_is_not_said_to_fall_short():
    # Gravel is from 45 to 75 %, as the 30 % on the 20 mm sieve may or may not be cobbles.
    (check,) = run(TCN_123, {20: 70, 2: 25, 0.1: 2}).work.checks
    assert check.message.in_language("en").startswith("No group is known to hold 50 %")


@pytest.mark.parametrize(
    ("procedure", "curve", "readings", "test"),
    [
        (TCN_123, None, {}, "grading"),
        (TCN_123, {2: 100, 0.1: 12}, LEAN, "grading"),
        (TCN_123, {2: 100, 0.1: 90}, {}, "limits"),
        (TCN_123, {0.5: 90, 0.1: 60}, LEAN, "grading"),
        (TCN_123, {200: 100, 60: 80, 2: 45, 0.1: 20, 0.005: 2}, {}, "limits"),
        (USCS, {2: 100, 0.1: 60}, LEAN, "grading"),
        (USCS, {2: 100, 0.075: 60}, {"liquid_limit": 40}, "limits"),
        (USCS, {200: 100, 75: 0}, {}, "grading"),
        (AASHTO, {2: 100, 0.075: 5}, {}, "limits"),
    ],
)
def test_a_missing_test_is_named_and_is_the_only_check(procedure, curve, readings, test):
    outcome = run(procedure, curve, **readings)
    assert (outcome.results.symbol, outcome.results.missing.test, codes(outcome)) == (None, test, ["needs_data"])


@pytest.mark.parametrize(
    ("clay", "fines", "noted"), [(40, 70, False), (40, 70.1, True), (20, 70, True), (20, 71, False)]
)
def test_a_soil_that_crosses_the_rows_of_the_table_gets_a_note(clay, fines, noted):
    assert codes(run(TCN_123, fine(clay, fines), **LEAN)) == ["type_crossover"] * noted


@pytest.mark.parametrize(
    ("below", "above", "lower", "upper"),
    [
        (19.8, 20, "hard", "semi_hard"),
        (25, 25.2, "semi_hard", "stiff_plastic"),
        (30, 30.2, "stiff_plastic", "soft_plastic"),
        (35, 35.2, "soft_plastic", "very_soft_plastic"),
        (40, 40.2, "very_soft_plastic", "liquid"),
    ],
)
def test_consistency_follows_the_liquidity_index(below, above, lower, upper):
    assert [run(TCN_123, moisture=w, **LEAN).results.consistency for w in (below, above)] == [lower, upper]


def test_the_moisture_of_the_fines_goes_before_that_of_the_whole_soil():
    assert run(TCN_123, moisture=22, fines_moisture=30, **LEAN).reported["liquidity_index"] == "0.50"


@pytest.mark.parametrize(
    ("index", "code"), [(0.9, None), (1, "sandy_loam"), (7, "sandy_loam"), (7.1, "loam"), (17, "loam"), (17.1, "clay")]
)
def test_the_name_by_plasticity_index(index, code):
    assert run(TCN_123, **limits(40, index)).results.class_by_ip == code


def sand_over(size, share):
    coarser = {2: 2.5, 0.5: 2, 0.25: 0.5, 0.1: 0.25}[size]
    return {coarser: 100, size: 100 - share, 0.005: 0}


@pytest.mark.parametrize(
    ("kind", "curve", "code"),
    [
        ("gravel_size", {60: 100, 20: 49.9, 0.1: 0}, "coarse"),
        ("gravel_size", {60: 100, 20: 50, 0.1: 0}, "medium"),
        ("gravel_size", {20: 100, 5: 49.9, 0.1: 0}, "medium"),
        ("gravel_size", {20: 100, 5: 50, 0.1: 0}, "fine"),
        ("gravel_size", {5: 100, 2: 49.9, 0.1: 0}, "fine"),
        ("gravel_size", {5: 100, 2: 50, 0.1: 0}, None),
        ("sand_size", {5: 100, 2: 74.9, 0.5: 40, 0.1: 0}, "gravelly"),
        ("sand_size", {5: 100, 2: 75, 0.5: 40, 0.1: 0}, "coarse"),
        ("sand_size", sand_over(0.5, 50.1), "coarse"),
        ("sand_size", sand_over(0.5, 50), "medium"),
        ("sand_size", sand_over(0.25, 50.1), "medium"),
        ("sand_size", {0.5: 100, 0.25: 50, 0.1: 0}, "small"),
        ("sand_size", sand_over(0.1, 75.1), "small"),
        ("sand_size", sand_over(0.1, 75), "fine"),
    ],
)
def test_the_size_of_gravel_and_sand(kind, curve, code):
    assert qualifier(kind, curve, **NP) == code


LIQUID = {"moisture": 40.2, **LEAN}


@pytest.mark.parametrize(
    ("kind", "curve", "readings", "name", "below", "above", "lower", "upper"),
    [
        ("packing", SAND, {}, "void_ratio", 0.549, 0.55, "dense", "medium"),
        ("packing", SAND, {}, "void_ratio", 0.7, 0.701, "medium", "loose"),
        ("packing", sand_over(0.1, 80), NP, "void_ratio", 0.599, 0.6, "dense", "medium"),
        ("packing", sand_over(0.1, 80), NP, "void_ratio", 0.75, 0.751, "medium", "loose"),
        ("packing", sand_over(0.1, 70), NP, "void_ratio", 0.599, 0.6, "dense", "medium"),
        ("packing", sand_over(0.1, 70), NP, "void_ratio", 0.8, 0.801, "medium", "loose"),
        ("wetness", SAND, {}, "saturation", 50, 50.1, "slightly_moist", "moist"),
        ("wetness", SAND, {}, "saturation", 85, 85.1, "moist", "saturated"),
        ("mud", sand(15.1), LIQUID, "void_ratio", 0.9, 0.901, None, "sand"),
        ("mud", sand(15), LIQUID, "void_ratio", 0.9, 2, None, None),
        ("mud", fine(20), LIQUID, "void_ratio", 1, 1.001, None, "silt"),
        ("mud", fine(40), LIQUID, "void_ratio", 1.5, 1.501, None, "clay"),
        ("mud", fine(40), {"void_ratio": 2, **LEAN}, "moisture", 40, 40.2, None, "clay"),
        ("organic", SAND, {}, "organic", 2.9, 3, None, "tainted"),
        ("organic", fine(), {}, "organic", 4.9, 5, None, "tainted"),
        ("organic", fine(), {}, "organic", 9.9, 10, "tainted", "low"),
        ("organic", fine(), {}, "organic", 25, 25.1, "low", "medium"),
        ("organic", fine(), {}, "organic", 40, 40.1, "medium", "high"),
        ("decomposition", None, {"organic": 60}, "decomposition", 20, 20.1, "low", "medium"),
        ("decomposition", None, {"organic": 60}, "decomposition", 45, 45.1, "medium", "high"),
        ("salt", SAND, {}, "salt", 0.4, 0.5, None, "saline"),
        ("salt", fine(), {}, "salt", 4.9, 5, None, "saline"),
        ("salt", GRAVEL, {}, "salt", 1.9, 2, None, "saline"),
        ("salt", {60: 100, 2: 40, 0.05: 30, 0.005: 5}, NP, "salt", 4.9, 5, None, "saline"),
        ("salt", {60: 100, 2: 40, 0.05: 29.9, 0.005: 5}, NP, "salt", 1.9, 2, None, "saline"),
        ("salt", {60: 100, 2: 42, 0.1: 2}, {}, "salt", 0.4, 0.5, None, "saline"),
        ("salt", {60: 100, 2: 41.9, 0.1: 2}, {}, "salt", 1.9, 2, None, "saline"),
        ("swelling", fine(20), {}, "swelling", 0.039, 0.04, "none", "weak"),
        ("swelling", fine(70), {}, "swelling", 0.08, 0.081, "weak", "medium"),
        ("swelling", fine(70), {}, "swelling", 0.12, 0.121, "medium", "strong"),
        ("swelling", fine(40), {}, "swelling", 0.01, 0.2, None, None),
        ("collapse", fine(), {}, "collapse", 0.009, 0.01, None, "collapsible"),
    ],
)
def test_a_qualifier_changes_at_its_boundary(kind, curve, readings, name, below, above, lower, upper):
    assert [qualifier(kind, curve, **readings, **{name: value}) for value in (below, above)] == [lower, upper]


def test_the_name_and_its_steps_come_in_both_languages():
    answer = run(TCN_123, fine(fines=65), moisture=28, saturation=90, **LEAN).as_json()["results"]
    assert answer["name"] == {
        "vi": "Đất sét bình thường, pha cát, lẫn sỏi (sạn), dẻo trung bình, trạng thái dẻo cứng, bão hòa nước",
        "en": "Ordinary clay, sandy, with some gravel, intermediate plasticity, stiff plastic consistency, saturated",
    }
    assert answer["steps"][1]["en"] == "Clay is 40.0 %, and the types part at 15, 30 and 60 %: C1."


def test_a_low_plasticity_index_alone_gives_the_provisional_name():
    assert run(TCN_123, **limits(25, 8)).results.name.in_language("vi") == "Đất cát pha sét (tên tạm)"


@pytest.mark.parametrize(
    ("points", "field"), [([(2, 80), (0.1, 81)], "curve.1.passing"), ([(2, 80), (2, 70)], "curve.1.size")]
)
def test_a_curve_that_rises_or_repeats_a_size_is_refused(points, field):
    outcome = TCN_123.run({"curve": [{"size": size, "passing": passing} for size, passing in points]})
    assert [problem.field for problem in outcome.problems] == [field]


def test_a_bad_point_of_a_curve_does_not_hide_a_rise_between_the_others():
    curve = [{"size": size, "passing": passing} for size, passing in [(5, 101), (2, 80), (0.1, 81)]]
    assert [problem.field for problem in TCN_123.run({"curve": curve}).problems] == [
        "curve.0.passing",
        "curve.2.passing",
    ]


def test_the_curve_that_a_sieve_test_answers_can_be_classified_as_it_is():
    # In binary, 100.7 − (50.3 + 50.4) leaves a crumb. The curve is straight from 2 to 0.1 mm: Cu = 20^0.5, under 6.
    sieves = [{"size": 2, "retained": 0}, {"size": 0.45, "retained": 50.3}, {"size": 0.1, "retained": 50.4}]
    curve = answer("tcvn4198-2014.dry", mass=100.7, sieves=sieves)["results"]["curve"]
    assert 0 < curve[-1]["passing"] < 1e-9
    assert answer(TCN_123.id, curve=curve)["results"]["symbol"] == "SP"


def test_the_properties_of_a_sample_feed_a_procedure():
    curve = [{"size": 0.1, "passing": -1e-14}, {"size": 2, "passing": 100.00000000000001}]
    properties = {"curve": curve, "max_dry_density": 1.8, "liquid_limit": None, "non_plastic": None}
    assert TCN_123.run(readings_from(TCN_123, properties)).results.symbol == "SP"


def mixed(fines, gravel=0):
    return {75: 100, 4.75: 100 - gravel, 0.075: fines, 0.002: 0}


@pytest.mark.parametrize(
    ("curve", "readings", "symbol"),
    [
        (mixed(49.9), LEAN, "SC"),
        (mixed(50), LEAN, "CL"),
        (mixed(80), limits(40, 14.6), "CL"),
        (mixed(80), limits(40, 14.5), "ML"),
        (mixed(80), limits(25, 7.1), "CL"),
        (mixed(80), limits(25, 7), "CL-ML"),
        (mixed(80), limits(25, 4), "CL-ML"),
        (mixed(80), limits(25, 3.9), "ML"),
        (mixed(80), limits(49.9, 25), "CL"),
        (mixed(80), limits(50, 21.9), "CH"),
        (mixed(80), limits(50, 21.8), "MH"),
        (mixed(80), NP, "ML"),
        (mixed(80), limits(30, 0), "ML"),
        (mixed(20, gravel=40), NP, "SM"),
        (mixed(20, gravel=40.1), NP, "GM"),
        (mixed(20, gravel=60), limits(25, 5), "GC-GM"),
        (mixed(4.9), {}, "SP"),
        (mixed(5), NP, "SP-SM"),
        (mixed(12), limits(25, 5), "SW-SC"),  # Cu = 17.6, Cc = 1.04
        (mixed(12.1), limits(25, 5), "SC-SM"),
        (graded(5, 10, 20), {}, "GW"),
        (graded(5, 10, 19.5), {}, "GP"),
        ({200: 100, 75: 80, 4.75: 70, 0.075: 40}, LEAN, "CL"),
        ({200: 100, 75: 80, 4.75: 70, 0.075: 39.9}, LEAN, "SC"),
    ],
)
def test_the_unified_symbol(curve, readings, symbol):
    results = run(USCS, curve, **readings).results
    assert (results.symbol, bool(results.name), bool(results.steps)) == (symbol, True, True)


@pytest.mark.parametrize(
    ("passing", "readings", "symbol", "index"),
    [
        ((50.4, 30, 15), limits(30, 6), "A-1-a", 0),
        ((50.5, 30, 15), NP, "A-1-b", 0),
        ((50, 31, 15), NP, "A-1-b", 0),
        ((50, 30, 16), NP, "A-1-b", 0),
        ((50, 30, 15), limits(30, 7), "A-2-4", 0),
        ((50, 30, 15), {"liquid_limit": 30.5, "plastic_limit": 24.4}, "A-2-4", 0),
        ((90, 50, 25), limits(30, 6), "A-1-b", 0),
        ((90, 50, 26), NP, "A-2-4", 0),
        ((90, 51, 10), NP, "A-3", 0),
        ((90, 51, 11), NP, "A-2-4", 0),
        ((90, 51, 10), limits(20, 1), "A-2-4", 0),
        ((90, 51, 10), {"liquid_limit": 20.4, "plastic_limit": 19.5}, "A-3", 0),  # 20 − 20: non-plastic
        ((90, 51, 10), {"liquid_limit": 20.5, "plastic_limit": 20.4}, "A-2-4", 0),  # 21 − 20
        ((90, 60, 35), limits(41, 10), "A-2-5", 0),
        ((90, 60, 35), limits(40, 11), "A-2-6", 0),
        ((90, 60, 35), limits(50, 30), "A-2-7", 4),
        ((90, 60, 36), limits(40, 10), "A-4", 0),
        ((99, 90, 80), NP, "A-4", 0),
        ((99, 90, 40), limits(20, 2), "A-4", 0),
        ((99, 90, 75), limits(41, 10), "A-5", 8),
        ((99, 90, 65), limits(40, 11), "A-6", 7),
        ((99, 90, 75), limits(50, 20), "A-7-5", 16),
        ((99, 90, 75), limits(50, 21), "A-7-6", 17),
    ],
)
def test_the_aashto_group_and_its_index(passing, readings, symbol, index):
    results = run(AASHTO, dict(zip((2, 0.425, 0.075), passing, strict=True)), **readings).results
    assert (results.symbol, results.group_index) == (symbol, index)


def test_the_plasticity_chart_holds_every_point_with_the_a_line_and_the_letters():
    chart = plasticity_chart({"1": [(44, 20), (118, 95)], "2": [], "3": [(30, 9)]})
    line, *groups = chart.series
    assert line.points == ((20, 0), (120, 73))
    assert [group.name for group in groups] == ["1", "3"]
    assert (chart.x.high, chart.y.high) == (120, 100)
    assert [(zone.name, zone.high) for zone in chart.zones] == [("L", 35), ("I", 50), ("H", 70), ("V", 120)]
