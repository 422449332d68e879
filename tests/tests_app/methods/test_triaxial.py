"""Unconfined and triaxial compression."""

from math import pi, sqrt

import pytest

from tests.tests_app.methods.bench import answer, codes, faulted

UNCONFINED, UU, CU = "astm-d2166.unconfined", "tcvn8868-2011.uu", "tcvn8868-2011.cu"
SIZE = {"diameter": sqrt(4000 / pi), "height": 100}  # 1000 mm², so that each newton is a kPa


def cylinder(*rows):
    return {**SIZE, "curve": [dict(zip(("displacement", "load", "pore"), row, strict=False)) for row in rows]}


def test_sensitivity_is_qu_over_the_remoulded_peak():
    intact, remoulded = cylinder((0, 0), (10, 100), (12, 90)), cylinder((0, 0), (10, 25), (12, 20))
    reported = answer(UNCONFINED, specimens=[intact, remoulded | {"remoulded": True}])["reported"]
    assert reported == {"strength": "90.0", "undrained_strength": "45.0", "sensitivity": "4.0"}


def test_remoulded_specimens_alone_give_no_strength():
    answered = answer(UNCONFINED, specimens=[cylinder((0, 0), (10, 25), (12, 20)) | {"remoulded": True}])
    assert (answered["results"]["strength"], codes(answered)) == (None, ["only_remoulded"])


def test_the_divisions_of_an_unknown_ring_do_not_pass_for_newtons():
    assert faulted(answer(UNCONFINED, ring="V9", specimens=[cylinder((0, 0), (10, 25))])) == ["load_factor"]


def test_a_logged_curve_gives_the_same_peak_as_its_corners():
    rows = [(step / 100, 100 - abs(step - 1000) / 10) for step in range(1501)]
    assert answer(UNCONFINED, specimens=[cylinder(*rows)])["results"]["strength"] == pytest.approx(90)


def test_circles_of_a_soil_with_no_cohesion_give_its_angle():
    # σ₁ = 3 σ₃ at 30°.
    reported = answer(UU, specimens=[{"cell": cell, "deviator": 2 * cell} for cell in (50, 100, 200)])["reported"]
    assert (reported["cohesion"], reported["friction_angle"]) == ("0.0", "30.0")


def test_a_correction_greater_than_the_deviator_is_refused():
    specimen = {"cell": 50, "deviator": 4, "correction": 5}
    assert faulted(answer(UU, specimens=[specimen])) == ["specimens.0.correction"]


def test_the_pore_pressure_is_read_at_the_peak():
    specimen = {"cell": 300, "back_pressure": 200, **cylinder((0, 0, 200), (10, 100, 240), (30, 200, 260))}
    [failure] = answer(CU, specimens=[specimen])["results"]["specimens"]
    assert (failure["deviator"], failure["strain"], failure["pore"]) == pytest.approx((115, 20, 250))


@pytest.mark.parametrize(
    ("specimen", "warned"),
    [
        ({"deviator": 90, "pore": 40}, True),
        ({"deviator": 90, "pore": 240}, False),
        (cylinder((0, 0, 0), (10, 100, 40), (12, 90, 42)), True),
        (cylinder((0, 0, 200), (10, 100, 150), (12, 90, 140)), False),  # a dense soil
    ],
)
def test_a_pore_pressure_that_looks_like_an_excess_gets_a_warning(specimen, warned):
    answered = answer(CU, specimens=[{"cell": 300, "back_pressure": 200, **specimen}])
    assert ("excess_pore_pressure" in codes(answered)) is warned


@pytest.mark.parametrize(
    ("specimen", "place"),
    [
        ({"deviator": 90}, "pore"),
        ({"deviator": 90, "pore": 50, "back_pressure": 301}, "back_pressure"),
        ({"volume_change": 101, **cylinder((0, 0, 0), (10, 100, 40))}, "volume_change"),
        (cylinder((0, 0, 0), (10, 100), (12, 90, 42)), "curve.1.pore"),
    ],
)
def test_impossible_or_missing_pressures_are_named(specimen, place):
    assert faulted(answer(CU, specimens=[{"cell": 300, **specimen}])) == [f"specimens.0.{place}"]


@pytest.mark.parametrize(("pore", "warned"), [(300, False), (302, True)])
def test_a_pore_pressure_over_the_cells_is_calculated_with_a_warning(pore, warned):
    answered = answer(CU, specimens=[{"cell": 300, "deviator": 90, "pore": pore}])
    assert ("pore_above_cell" in codes(answered)) is warned


def test_an_envelope_as_steep_as_90_degrees_is_refused():
    specimens = [{"cell": cell, "deviator": cell, "pore": cell} for cell in (50, 100, 200)]
    assert faulted(answer(CU, specimens=specimens)) == ["specimens"]


def test_one_total_pressure_gives_no_effective_envelope_either():
    specimens = [{"cell": 100, "deviator": 80, "pore": 50}, {"cell": 100, "deviator": 95, "pore": 30}]
    assert answer(CU, specimens=specimens)["results"]["effective_friction_angle"] is None


def test_the_effective_envelope_is_moved_apart_from_the_total_one():
    specimens = [{"cell": cell, "deviator": cell, "pore": cell / 2} for cell in (50, 100, 200)]
    answered = answer(CU, specimens=specimens, eye_effective_friction_angle=29, eye_reason="Barrelled")
    assert (answered["reported"]["friction_angle"], answered["reported"]["effective_friction_angle"]) == (
        "19.5",
        "29.0",
    )
    assert codes(answered) == ["envelope_by_eye"]
