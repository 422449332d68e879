import pytest

from tests.tests_app.methods.bench import answer, codes, faulted, tin
from tests_app import methods

TCVN_RING, RING = "tcvn4202-1995.ring", "14tcn126-2002.ring"
TCVN_WAX, WAX = "tcvn4202-1995.wax", "14tcn126-2002.wax"
# 18 g of wax fill 20 cm³ of the 520 displaced, which leaves 500 cm³ of soil.
LUMP = {"mass": 982, "waxed": 1000, "submerged": 480, "reweighed": 1000}


def rings(*densities, **more):
    return [{"ring": 40, "volume": 100, "total": round(40 + 100 * density, 6), **more} for density in densities]


@pytest.mark.parametrize("method", [TCVN_RING, RING])
@pytest.mark.parametrize(("second", "expected"), [(1.834, []), (1.835, ["spread"])])
def test_specimens_may_differ_by_three_hundredths_as_printed(method, second, expected):
    assert codes(answer(method, specimens=rings(1.8, second))) == expected


def test_only_14_tcn_126_drops_an_outlier_and_its_dry_density_goes_with_it():
    readings = {"specimens": rings(1.8, 2.1, 1.82), "moisture": 25}
    dropping, keeping = answer(RING, **readings), answer(TCVN_RING, **readings)
    assert (dropping["reported"]["bulk_density"], dropping["reported"]["dry_density"]) == ("1.81", "1.45")
    assert (codes(dropping), codes(keeping)) == (["outlier_dropped"], ["spread"])
    assert keeping["reported"]["bulk_density"] == "1.91"


@pytest.mark.parametrize(
    ("second", "expected", "extremes"), [(1.83, [], (None, None)), (1.84, ["spread_allowed"], ("1.80", "1.84"))]
)
def test_heterogeneous_soil_beyond_the_limit_is_reported_with_its_extremes(second, expected, extremes):
    found = answer(TCVN_RING, specimens=rings(1.8, second), heterogeneous=True)
    assert codes(found) == expected
    assert (found["reported"]["bulk_density_min"], found["reported"]["bulk_density_max"]) == extremes


def test_a_specimen_uses_its_own_moisture_before_that_of_the_sheet():
    found = answer(RING, specimens=[*rings(2, tins=[tin(25)]), *rings(2)], moisture=100)
    assert found["results"]["dry_density"] == pytest.approx((1.6 + 1.0) / 2)


def test_there_is_no_dry_density_while_a_specimen_in_the_mean_lacks_a_moisture():
    found = answer(RING, specimens=[*rings(2, moisture=25), *rings(2)])
    assert found["reported"]["dry_density"] is None
    assert codes(found, "note") == ["needs_moisture"]
    assert answer(RING, specimens=[*rings(2, 2, moisture=25), *rings(1.5)])["reported"]["dry_density"] == "1.60"


def test_the_bulk_density_shows_while_the_tins_are_still_in_the_oven():
    outcome = methods.methods()[RING].run({"specimens": rings(1.8, 1.9, tins=[{"tare": 10, "wet": 40}])})
    assert outcome.reported["bulk_density"] == "1.85"
    assert [check.code for check in outcome.work.checks if check.level == "fail"] == ["spread"]
    assert {problem.kind for problem in outcome.problems} == {"missing"}


@pytest.mark.parametrize(
    ("method", "temperature", "water", "expected"),
    [(TCVN_WAX, 38, 1, []), (WAX, None, 1, []), (WAX, 35, 0.99406, []), (WAX, 35.5, 0.993885, ["outside_table"])],
)
def test_only_14_tcn_126_takes_the_water_at_its_temperature(method, temperature, water, expected):
    found = answer(method, specimens=[LUMP, LUMP], temperature=temperature)
    assert found["results"]["bulk_density"] == pytest.approx(982 / (520 / water - 20))
    assert codes(found) == expected


@pytest.mark.parametrize(
    ("reweighed", "expected"), [(1002, []), (998, []), (1002.1, ["wax_leak"]), (997.9, ["wax_leak"])]
)
def test_a_waxed_specimen_may_change_by_two_in_a_thousand(reweighed, expected):
    assert codes(answer(WAX, specimens=[LUMP, {**LUMP, "reweighed": reweighed}])) == expected


def test_a_specimen_that_was_not_reweighed_gets_a_note():
    found = answer(TCVN_WAX, specimens=[LUMP, {**LUMP, "reweighed": ""}], moisture=20)
    assert (codes(found), codes(found, "note")) == ([], ["needs_reweighing"])


@pytest.mark.parametrize(("volume", "notes"), [(50, []), (49.99, ["small_specimen"])])
def test_a_ring_under_fifty_cubic_centimetres_gets_a_note(volume, notes):
    specimens = [{"ring": 40, "total": 135, "volume": volume}] * 2
    assert codes(answer(TCVN_RING, specimens=specimens, moisture=20), "note") == notes


@pytest.mark.parametrize(
    ("method", "specimen", "sheet", "cell"),
    [
        (RING, {"ring": 40, "plates": 30, "total": 70, "volume": 60}, {}, "total"),
        (RING, {"ring": 40, "total": 391, "volume": 100}, {}, "total"),
        (RING, {"ring": 40, "total": 69, "volume": 100}, {}, "total"),
        (WAX, {**LUMP, "submerged": 1000}, {}, "submerged"),
        (WAX, {**LUMP, "submerged": 980}, {}, "submerged"),
        (
            "14tcn126-2002.displacement",
            {"mass": 9, "waxed": 10, "receiver": 9, "receiver_full": 9},
            {},
            "receiver_full",
        ),
        ("tcvn4202-1995.kerosene", {"mass": 90, "rise": 6}, {"basket_rise": 6, "division": 0.5}, "rise"),
    ],
)
def test_an_impossible_specimen_is_refused_at_its_cell(method, specimen, sheet, cell):
    assert faulted(answer(method, specimens=[specimen], **sheet)) == [f"specimens.0.{cell}"]


def test_a_ring_in_the_register_fills_in_its_mass_and_size():
    calibration = methods.equipment_kinds()["ring"].run({"mass": "42,6", "diameter": "10", "height": "4"}).as_json()
    number = methods.methods()[RING].readings.specimens.of.number
    assert number.supply(calibration["results"], {}) == {"ring": 42.6, "volume": 314.16, "diameter": 10, "height": 4}


@pytest.mark.parametrize("size", [{}, {"diameter": 61.8, "height": 20}], ids=["none", "in millimetres"])
def test_a_ring_needs_a_believable_size(size):
    assert faulted(methods.equipment_kinds()["ring"].run({"mass": 42, **size}).as_json()) == ["diameter"]


@pytest.mark.parametrize(
    ("method", "specimen", "meant"),
    [
        (WAX, {"mass": "1.050", "waxed": 1068, "submerged": 548}, 1050),
        (WAX, {"mass": "1.050", "waxed": "1.068", "submerged": 548}, 1068),
        (RING, {"ring": 400, "volume": "1.000", "total": 2300}, 1000),
    ],
)
def test_a_thousands_separator_that_makes_a_specimen_impossible_is_named(method, specimen, meant):
    (error,) = methods.procedures()[method].run({"specimens": [specimen]}).problems
    assert f"if you meant {meant}" in error.message.in_language("en").replace(",", "")


def test_a_mass_read_to_the_milligram_is_not_taken_for_thousands():
    (error,) = methods.procedures()[RING].run({"specimens": [{"ring": "42.615", "volume": 6, "total": 160}]}).problems
    assert "if you meant" not in error.message.in_language("en")
