from decimal import Decimal
from itertools import pairwise

import pytest

from tests.tests_app.methods.bench import answer, codes, faulted
from tests_app import methods
from tests_app.methods.core.water import DENSITY

PYCNOMETER, SIPHON, T100 = "14tcn127-2002.pycnometer", "14tcn127-2002.siphon", "t100-06.pycnometer"
CALIBRATION = {"empty": 30, "full": 130, "temperature": 20}
GRAVEL = {"dry": 2700, "saturated": 2730, "cylinder": 600, "cylinder_full": 1630, "temperature": 20}


def in_kerosene(*densities, **more):
    """Each specimen displaces 8 g, or 10 cm³, of kerosene."""
    specimens = [
        {"dry": round(10 * density, 6), "with_liquid": 110, "with_soil": round(102 + 10 * density, 6)}
        for density in densities
    ]
    return answer(PYCNOMETER, specimens=specimens, liquid_density=0.8, **more)


def flasks(*gravities, displaced=10, **more):
    vessel = {"empty": 30, "calibration_full": 130, "calibration_temperature": 20, "temperature": 20, **more}
    masses = [round(displaced * gravity, 6) for gravity in gravities]
    return [{**vessel, "dry": dry, "with_soil": round(130 + dry - displaced, 6)} for dry in masses]


def test_the_table_of_water_follows_a_smooth_curve():
    steps = [warmer - cooler for cooler, warmer in pairwise(DENSITY.values())]
    assert all(-4.5e-5 < later - earlier < 2.5e-5 for earlier, later in pairwise(steps))


@pytest.mark.parametrize(
    ("temperature", "water", "expected"), [(29, 0.99597, []), (35, 0.99406, []), (40, 0.99224, ["outside_table"])]
)
def test_water_is_taken_at_the_temperature_of_the_specimen(temperature, water, expected):
    found = answer(SIPHON, specimens=[{**GRAVEL, "temperature": temperature}] * 2)
    assert found["results"]["particle_density"] == pytest.approx(2.7 * water)
    assert codes(found) == expected


def test_water_needs_its_temperature_and_kerosene_does_not():
    assert faulted(answer(SIPHON, specimens=[{**GRAVEL, "temperature": ""}])) == ["specimens.0.temperature"]
    assert in_kerosene(2.7, 2.7)["reported"]["particle_density"] == "2.70"


@pytest.mark.parametrize(
    ("densities", "expected"), [((2.7, 2.724), []), ((2.7, 2.725), ["spread"]), ((2.7, 2.8, 2.72), ["outlier_dropped"])]
)
def test_specimens_may_differ_by_two_hundredths_as_printed(densities, expected):
    assert codes(in_kerosene(*densities)) == expected


def test_the_three_masses_give_the_share_of_the_fraction_not_tested():
    masses = {"coarse_mass": 500, "fine_mass": 1400, "washed_mass": 100, "other_density": 2.5}
    fine, coarse = in_kerosene(2.7, 2.7, **masses), answer(SIPHON, specimens=[GRAVEL] * 2, **masses)
    assert fine["results"]["whole_particle_density"] == pytest.approx(0.75 * 2.7 + 0.25 * 2.5)
    assert coarse["results"]["whole_particle_density"] == pytest.approx(0.25 * 2.7 * 0.99823 + 0.75 * 2.5)
    assert fine["reported"]["coarse_percent"] == coarse["reported"]["coarse_percent"] == "25.0"


@pytest.mark.parametrize(("share", "notes"), [(9.9, []), (10, ["needs_other_fraction"])])
def test_a_tenth_on_the_other_side_of_two_millimetres_asks_for_its_density(share, notes):
    assert codes(in_kerosene(2.7, 2.7, other_percent=share), "note") == notes


@pytest.mark.parametrize(
    ("given", "cell"),
    [
        ({"other_density": 2.6}, "other_percent"),
        ({"other_percent": 20, "coarse_mass": 1, "fine_mass": 4}, "other_percent"),
        ({"coarse_mass": 1}, "fine_mass"),
        ({"coarse_mass": 0, "fine_mass": 0}, "coarse_mass"),
    ],
)
def test_a_share_that_is_missing_or_given_twice_is_refused(given, cell):
    assert faulted(in_kerosene(2.7, 2.7, **given)) == [cell]


def test_organic_soil_in_water_and_a_light_specimen_are_remarked_on():
    specimens = [{"dry": 10, "with_liquid": 130, "with_soil": 135, "temperature": 20}] * 2
    found = answer(PYCNOMETER, specimens=specimens, organic=True, drying_temperature=105)
    assert (codes(found, "warning"), codes(found, "note")) == (
        ["drying_temperature", "needs_kerosene"],
        ["small_specimen"],
    )


def test_a_mass_full_of_water_cannot_pass_for_one_full_of_kerosene():
    specimens = [{"dry": 15, "with_liquid": 130, "with_soil": 120.6}]
    assert faulted(answer(PYCNOMETER, specimens=specimens, liquid_density=0.8)) == ["specimens.0.with_liquid"]


@pytest.mark.parametrize(
    ("vessel", "gravity", "printed"), [("flask", 2.665, "2.66"), ("flask", 2.675, "2.68"), ("bottle", 2.6645, "2.664")]
)
def test_t_100_rounds_halves_to_even_and_takes_one_specimen(vessel, gravity, printed):
    found = answer(T100, vessel=vessel, specimens=flasks(gravity))
    assert (found["reported"]["gravity_20"], codes(found)) == (printed, [])


@pytest.mark.parametrize(
    ("second", "sheet", "expected"),
    [
        (2.66, {}, []),
        (2.67, {}, ["spread"]),
        (2.66, {"top_sieve": "4,75"}, []),
        (2.65, {"top_sieve": 2.0}, []),
        (2.66, {"top_sieve": "2,00"}, ["spread"]),
        (2.9, {"cohesionless": True}, []),
    ],
)
def test_the_limit_of_t_100_depends_on_the_sieve_and_drops_none(second, sheet, expected):
    found = answer(T100, vessel="flask", specimens=flasks(2.6, 2.6, second), **sheet)
    assert found["results"]["gravity_20"] == pytest.approx((5.2 + second) / 3)
    assert codes(found) == expected


@pytest.mark.parametrize(
    ("vessel", "displaced", "expected"),
    [("flask", 10, []), ("flask", 9.99, ["small_specimen"]), ("bottle", 4, []), ("bottle", 3.99, ["small_specimen"])],
)
def test_each_vessel_has_its_least_mass(vessel, displaced, expected):
    assert codes(answer(T100, vessel=vessel, specimens=flasks(2.5, displaced=displaced))) == expected


@pytest.mark.parametrize("cell", ["temperature", "calibration_temperature"])
@pytest.mark.parametrize(("degrees", "outside"), [(17.5, True), (18, False), (30, False), (30.5, True), (38, True)])
def test_either_temperature_beyond_table_1_is_warned_of_once(cell, degrees, outside):
    found = answer(T100, vessel="flask", specimens=flasks(2.7, **{cell: degrees}))
    assert codes(found) == (["outside_table"] if outside else [])


def test_t_100_combines_its_portions_by_the_harmonic_mean():
    found = answer(T100, vessel="flask", specimens=flasks(2.5), coarse_percent=50, coarse_gravity=3)
    assert found["results"]["whole_gravity_20"] == pytest.approx(30 / 11)


def test_a_calibration_tabulates_the_full_mass_against_temperature():
    table = methods.equipment_kinds()["pycnometer"].run(CALIBRATION).work.tabulations["full_masses"]
    # 30 + 100 × 0.9970770 / 0.9982343, and with 0.9969463 at 25.5 °C
    assert (25, Decimal("129.884"), Decimal("129.871")) in table.rows


@pytest.mark.parametrize(
    ("typed", "full"), [("25,5", "129.871"), (20, "130.000"), ("", None), ("x", None), ("99", None)]
)
def test_the_register_supplies_the_full_mass_at_the_temperature_of_the_row(typed, full):
    calibration = methods.equipment_kinds()["pycnometer"].run(CALIBRATION).as_json()["results"]
    number = methods.methods()[PYCNOMETER].readings.specimens.of.number
    assert number.supply(calibration, {"temperature": typed}) == {"with_liquid": full}


def test_the_register_supplies_the_calibration_cells_of_t_100():
    calibration = methods.equipment_kinds()["pycnometer"].run(CALIBRATION).as_json()["results"]
    supplied = methods.methods()[T100].readings.specimens.of.number.supply(calibration, {})
    assert supplied == {"empty": 30, "calibration_full": 130, "calibration_temperature": 20}
