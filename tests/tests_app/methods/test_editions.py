"""The TCVN editions: what their rules change, and what the shipped cases do not reach."""

from random import Random

import pytest

from tests_app import methods
from tests_app.methods.core.soil import CLAY

from .bench import answer, codes, faulted, tin
from .test_compaction import HILL

OVEN, PYCNOMETER, CONE = "tcvn4196-2012.oven", "tcvn4195-2012.pycnometer", "tcvn4197-2012.cone"
PROCTOR, ROADS = "tcvn4201-2012.proctor", "tcvn12790-2020.proctor"
EDITIONS = (OVEN, PYCNOMETER, CONE, PROCTOR, ROADS, *(f"tcvn4202-2012.{way}" for way in ("ring", "wax", "kerosene")))


def points(volume, states=HILL):
    return [{"moisture": moisture, "total": 2000 + volume * dry * (1 + moisture / 100)} for moisture, dry in states]


def roads(states=HILL, **readings):
    return answer(
        ROADS,
        **{"procedure": "I-A", "mould_mass": 2000, "mould_volume": 943, "points": points(943, states), **readings},
    )


def whole(found):
    return found["reported"]["whole_max_dry_density"], found["reported"]["whole_optimum_moisture"]


@pytest.mark.parametrize("id", EDITIONS)
def test_an_edition_has_a_batch_grid_and_formulas_and_never_cites_the_standard_that_it_shares_code_with(id):
    method = methods.methods()[id]
    typed = method.example(CLAY, Random(1)) | {"drying_temperature": "200"}
    for name in {"tins", "specimens", "liquid_tins", "points"} & typed.keys():
        typed[name] = typed[name][:1]
    checks = method.run(typed).work.checks
    assert method.batch and method.formulas and checks
    assert not [check for check in checks if "TCN" in check.clause + check.in_full.in_language("vi")]


@pytest.mark.parametrize(
    ("moistures", "rules", "expected"),
    [
        ((5, 7), {}, []),
        ((20, 20.1, 22.1), {}, ["spread"]),
        ((47.5, 52.5), {"limit_percent": 10}, []),
        ((47.4, 52.6), {"limit_percent": 10}, ["spread"]),
        ((20,), {"least": 1}, []),
        ((20, 22.04), {"moisture_digits": 2}, ["spread"]),
    ],
)
def test_the_moisture_follows_the_rules_and_drops_no_tin(moistures, rules, expected):
    found = answer(OVEN, tins=[tin(each) for each in moistures], rules=rules)
    assert codes(found) == expected
    assert found["results"]["moisture"] == pytest.approx(sum(moistures) / len(moistures))


@pytest.mark.parametrize(
    ("masses", "sheet", "cell"),
    [
        ({}, {}, "specimens.0.dry"),
        ({"air_dry": 15}, {}, "moisture"),
        ({"air_dry": 15, "dry": 15}, {"moisture": 2}, "specimens.0.air_dry"),
    ],
)
def test_a_pycnometer_takes_one_mass_and_an_air_dry_one_needs_its_moisture(masses, sheet, cell):
    specimen = {"with_liquid": 130, "with_soil": 139.4, "temperature": 20, **masses}
    assert faulted(answer(PYCNOMETER, specimens=[specimen], **sheet)) == [cell]


def test_the_air_dry_moisture_is_never_offered_the_natural_one():
    assert not methods.methods()[PYCNOMETER].readings.fields["moisture"].offered


def test_a_failed_limit_says_which_of_the_two_it_is(english):
    found = answer(CONE, liquid_tins=[tin(40), tin(42.1)], plastic_tins=[tin(20)])
    findings = [check["finding"] for check in found["checks"] if check["level"] == "fail"]
    assert [finding.partition(":")[0] for finding in findings] == ["Liquid limit", "Plastic limit"]


def test_the_limits_taken_over_from_an_older_method_are_rules_too():
    lump = {"mass": 180, "waxed": 190, "submerged": 79, "reweighed": 190.5, "tins": [tin(20), tin(22.5)]}
    assert codes(answer("tcvn4202-2012.wax", specimens=[lump] * 2)) == ["tin_spread"] * 2 + ["wax_leak"] * 2
    assert codes(answer("tcvn4202-2012.wax", specimens=[lump] * 2, rules={"tin_spread": 3, "wax_leak": 0.3})) == []


@pytest.mark.parametrize(
    ("percent", "rules", "expected"),
    # 1.7 × 2.7 / (2.7 − 0.2 × 1.0) = 1.836, and 16 × 0.8 = 12.8
    [(20, {}, ("1.84", "12.8")), (3, {}, (None, None)), (20, {"oversize_from": 20}, (None, None))],
)
def test_the_standard_peak_is_corrected_above_the_rule(percent, rules, expected):
    apparatus = {"mould_mass": 2000, "mould_volume": 1000, "rammer_mass": 2.5, "drop": 30, "layers": 3, "blows": 25}
    oversize = {"oversize_percent": percent, "oversize_density": 2.7}
    assert whole(answer(PROCTOR, points=points(1000), rules=rules, **apparatus, **oversize)) == expected


def test_the_oversize_and_its_gravity_are_worked_out_from_their_masses():
    masses = {"fine_mass": 8800, "fine_moisture": 10, "oversize_mass": 2040}
    found = roads(**masses, oven_dry=2000, surface_dry=2030, submerged=1230)
    assert (found["reported"]["oversize_percent"], found["reported"]["oversize_gravity"]) == ("20.0", "2.500")
    assert whole(found) == ("1.816", "13.2")  # 425 / (34 + 200), and 12.8 + 0.4


@pytest.mark.parametrize(
    ("readings", "cells"),
    [
        ({"oversize_percent": 6}, ["oversize_gravity"]),
        ({"oversize_percent": 6, "fine_mass": 100, "oversize_gravity": 2.5}, ["oversize_percent"]),
        ({"fine_mass": 100}, ["fine_moisture", "oversize_mass"]),
        ({"oven_dry": 100, "surface_dry": 101, "submerged": 101}, ["submerged"]),
    ],
)
def test_an_oversize_that_is_half_given_or_given_twice_is_refused(readings, cells):
    assert faulted(roads(**readings)) == cells


def test_a_small_oversize_is_corrected_only_on_request():
    small = {"oversize_percent": 5, "oversize_gravity": 2.5}
    assert (whole(roads(**small)), whole(roads(**small, always_correct=True))) == ((None, None), ("1.728", "15.3"))


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ({"mould_volume": 957}, []),
        ({"mould_volume": 957.1}, ["mould_volume"]),
        ({"oversize_percent": 40, "oversize_gravity": 2.5}, []),
        ({"oversize_percent": 31, "oversize_gravity": 2.5, "procedure": "II-C"}, ["oversize_range"]),
        ({"states": HILL[:5]}, ["wet_side"]),
        ({"states": [*HILL[:5], (20, 1.65)]}, ["wet_side"]),
        ({"states": HILL[2:6]}, []),
    ],
)
def test_the_road_proctor_holds_its_mould_its_oversize_and_its_wet_side_to_the_standard(readings, expected):
    assert codes(roads(**readings)) == expected


@pytest.mark.parametrize("id", ["tcvn4198-2014.dry", "14tcn129-2002.hydrometer", "14tcn135-2005.proctor", PROCTOR])
@pytest.mark.parametrize(("temperature", "warned"), [(105, False), (70, False), (90, True), (150, True)])
def test_a_sheet_that_does_not_say_whether_its_soil_is_organic_takes_either_range_of_drying(id, temperature, warned):
    typed = methods.methods()[id].example(CLAY, Random(1)) | {"drying_temperature": temperature}
    assert ("drying_temperature" in codes(answer(id, **typed), "warning")) == warned
