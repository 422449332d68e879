from random import Random

import pytest

from labsite.text import speaking
from tests.tests_app.methods.bench import answer, codes, faulted
from tests_app import methods
from tests_app.methods.core import units
from tests_app.methods.core.loads import starter_in
from tests_app.methods.core.soil import CLAY
from tests_app.methods.shear import DIRECT_SHEAR
from tests_app.methods.shear.sheet import LOADS

SHEAR = DIRECT_SHEAR.id


def specimens(*shears):
    return [{"normal": 100 * (place + 1), "shear": shear} for place, shear in enumerate(shears)]


def with_curve(*rows, **more):
    curve = [{"displacement": displacement, "reading": reading} for displacement, reading in rows]
    return answer(SHEAR, ring_factor=2, specimens=[{"normal": 100, "curve": curve}], **more)


@pytest.mark.parametrize(
    ("rows", "shear", "warned"),
    [
        (((0, 0), (4, 30), (6, 40)), 70, False),  # at 5 mm, between its neighbours
        (((6, 40), (0, 0), (4, 30)), 70, False),
        (((0, 0), (2, 30), (4, 25)), 60, False),
        (((0, 0), (2, 30), (4, 30)), 60, False),  # level at the end
        (((0, 0), (2, 30), (5, 31)), 62, False),  # ends on the limit
        (((0, 0), (2, 30), (4.9, 31)), 62, True),
    ],
)
def test_a_curve_fails_at_its_greatest_stress_up_to_the_limit(rows, shear, warned):
    answered = with_curve(*rows)
    assert answered["results"]["specimens"][0]["shear"] == pytest.approx(shear)
    assert ("no_peak" in codes(answered)) is warned


def test_the_limit_is_a_rule():
    answered = with_curve((0, 0), (4, 30), (6, 40), rules={"failure_displacement": 4, "least": 1})
    assert (answered["results"]["specimens"][0]["shear"], codes(answered)) == (60, [])


def test_a_curve_that_starts_past_the_limit_is_refused():
    assert faulted(with_curve((6, 30), (7, 31))) == ["specimens.0"]


@pytest.mark.parametrize(("middle", "found"), [(57.5, []), (57.6, ["scatter"])])
def test_a_point_may_lie_off_the_line_by_a_tenth_of_the_mean(middle, found):
    # The ends add up to 92.5, so the middle point lies 57.5 − 50 = 7.5 off the line, which is 15 % of the mean.
    assert codes(answer(SHEAR, specimens=specimens(30, middle, 62.5), rules={"scatter": 15})) == found


def test_a_line_through_the_origin_is_not_called_negative():
    answered = answer(SHEAR, specimens=specimens(33.3, 66.6, 99.9))
    assert (answered["reported"]["cohesion"], codes(answered)) == ("0.0", [])


def test_a_load_with_no_reading_is_passed_over_only_at_the_end():
    planned = {"normal": 400}
    assert codes(answer(SHEAR, specimens=[*specimens(45, 70, 95), planned])) == []
    assert faulted(answer(SHEAR, specimens=[planned, *specimens(45, 70, 95)])) == ["specimens.0.reading"]


def test_a_specimen_takes_one_kind_of_reading():
    both = {"normal": 100, "reading": 20, "shear": 40}
    assert faulted(answer(SHEAR, ring_factor=2, specimens=[both])) == ["specimens.0.reading"]


def test_a_specimens_own_ring_never_borrows_the_factor_of_the_sheets():
    own = {"normal": 100, "reading": 20, "ring": "V2"}
    assert faulted(answer(SHEAR, ring_factor=2, specimens=[own])) == ["specimens.0.ring_factor"]


def test_a_line_set_by_eye_needs_a_reason_and_is_reported_beside_the_calculated_one():
    readings = {"specimens": specimens(45, 70, 95), "eye_cohesion": 18}
    assert faulted(answer(SHEAR, **readings)) == ["eye_reason"]
    outcome = DIRECT_SHEAR.run(readings | {"eye_reason": "Fissured"})
    assert (outcome.reported["cohesion"], outcome.reported["tan_phi"]) == ("18.0", "0.250")
    [check] = outcome.work.checks
    assert check.message.in_language("en").endswith("c = 20.0 kPa; φ = 14°00′. Reason: Fissured")
    assert [series.points[0] for series in outcome.work.chart.series if series.name] == [(0, 18), (0, 20)]


def test_loads_are_written_in_the_unit_of_the_sheet_and_keep_its_readings():
    typed = starter_in(DIRECT_SHEAR.readings, DIRECT_SHEAR.starter, units.KG_CM2)
    assert typed == {"unit": "kG/cm2", "specimens": [{"normal": "1"}, {"normal": "2"}, {"normal": "3"}]}
    typed["specimens"][0]["reading"] = "12"
    changed = LOADS.options["loads_25_50_75"].apply(typed)
    assert changed["specimens"] == [{"normal": "0.25", "reading": "12"}, {"normal": "0.5"}, {"normal": "0.75"}]


def test_loads_in_the_wrong_unit_get_a_note():
    assert codes(answer(SHEAR, unit="kG/cm2", specimens=specimens(0.45, 0.7, 0.95)), "note") == ["unusual_value"]


def test_a_saturated_test_gives_other_properties_than_a_natural_one():
    results = answer(SHEAR, specimens=specimens(45, 70, 95), state="saturated")["results"]
    given = {name for name in DIRECT_SHEAR.gives if methods.properties()[name].holds_for(results)}
    assert given == {"saturated_shear_at", "saturated_cohesion", "saturated_friction_angle"}


@pytest.mark.parametrize(
    ("name", "exact", "in_kpa", "in_kg"),
    [
        ("cohesion", 24.35, "24.4", "0.244"),
        ("friction_angle", 14.57, "14°36′", "14°36′"),
        ("a_1_2", 0.345, "0.345", "0.035"),
        ("modulus_1_2", 5221.4, "5221", "52.2"),
        ("preconsolidation", 131.2, "131", "1.31"),
        ("cv", 0.0008994, "0.899", "0.899"),
        ("permeability", 1.66e-6, "1.7 × 10⁻⁶", "1.7 × 10⁻⁶"),
    ],
)
def test_a_property_prints_in_either_unit(name, exact, in_kpa, in_kg):
    described = methods.properties()[name]
    with speaking("en"):
        assert (described.text(exact), described.text(exact, "kG/cm2")) == (in_kpa, in_kg)


@pytest.mark.parametrize(
    "method", [each for each in methods.methods().values() if "unit" in each.readings.fields], ids=lambda each: each.id
)
def test_the_same_readings_give_the_same_results_in_either_unit(method):
    def numbers(typed):
        results = method.run(typed).as_json()["results"]
        return {name: value for name, value in results.items() if isinstance(value, float)}

    in_kpa = method.example(CLAY, Random(1))
    assert numbers(starter_in(method.readings, in_kpa, units.KG_CM2)) == pytest.approx(numbers(in_kpa))
