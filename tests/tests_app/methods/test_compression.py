import pytest

from tests.tests_app.methods.bench import answer, codes, faulted
from tests_app.methods.compression.equipment import OEDOMETER, supply_deformations

QUICK = "tcvn4200-2012.quick"
USUAL = ((50, 0.2), (100, 0.5), (200, 1.0), (400, 1.6))


def quick(steps=USUAL, **more):
    """Each mm takes 0.1 off the void ratio."""
    rows = [dict(zip(("pressure", "settlement", "machine"), step, strict=False)) for step in steps]
    return answer(QUICK, **({"height": 20, "void_ratio": 1, "steps": rows} | more))


def test_the_modulus_takes_both_factors_and_says_which_it_is():
    # a = 0.05 / 100 kPa, and E = 1.95 / a.
    plain, factored = quick(), quick(beta=0.4, mk=2)
    assert (plain["reported"]["a_1_2"], plain["reported"]["modulus_1_2"]) == ("0.500", "3900")
    assert plain["results"]["modulus_basis"]["en"] == "Oedometer modulus"
    assert factored["reported"]["modulus_1_2"] == "3120"
    assert "β = 0.4 and mk = 2" in factored["results"]["modulus_basis"]["en"]


@pytest.mark.parametrize(("pressure", "given"), [(97, True), (96.9, False), (103, True), (103.1, False)])
def test_a_step_within_three_percent_stands_for_100_kpa(pressure, given):
    answered = quick(((50, 0.2), (pressure, 0.5), (200, 1.0), (400, 1.6)))
    assert answered["results"]["a_1_2"] == (pytest.approx(50 / (200 - pressure)) if given else None)


def test_a_specimen_that_does_not_settle_has_no_modulus():
    results = quick(((50, 0.2), (100, 0.5), (200, 0.5), (400, 1.6)))["results"]
    assert (results["a_1_2"], results["modulus_1_2"]) == (0, None)


def test_the_stable_reading_is_taken_from_the_dials_zero_too():
    steps = ((0, 5), (50, 5.2, 0), (100, 5.5, 0), (200, 6.0, 0), (400, 6.7, 0.1))
    results = quick(steps, final_settlement=7.1)["results"]  # 2.0 mm for 1.6
    assert [step["void_ratio"] for step in results["steps"]] == pytest.approx([0.975, 0.9375, 0.875, 0.8])


def test_a_repeated_pressure_is_refused_unless_soaked():
    assert faulted(quick((*USUAL, (400, 1.7)))) == ["steps.4.pressure"]


def test_a_known_void_ratio_goes_before_what_the_sample_offers():
    offered = {"moisture": 25, "bulk_density": 2, "particle_density": 2.72}
    assert quick(**offered)["reported"]["void_ratio"] == "1.000"
    assert quick(**offered, void_ratio=None)["reported"]["void_ratio"] == "0.700"
    assert faulted(quick(void_ratio=None, moisture=25)) == ["bulk_density"]


def test_a_step_that_lacks_the_machines_deformation_is_named():
    assert codes(quick(((50, 0.2, 0.01), (100, 0.5, 0.02), (200, 1.0, 0.03), (400, 1.6)))) == ["machine_unknown"]


def test_the_register_gives_the_deformation_in_the_sheets_own_units_and_never_extrapolates():
    loads = [{"pressure": 100, "deformation": 4}, {"pressure": 400, "deformation": 10}]
    calibration = OEDOMETER.run({"dial": 0.01, "loads": loads}).as_json()["results"]
    sheet = {"unit": "kG/cm2", "dial": "0,002", "steps": [{"pressure": load} for load in ("0,5", "2", "8", "x")]}
    assert supply_deformations(calibration, sheet) == {"steps.0.machine": 10, "steps.1.machine": 30}
