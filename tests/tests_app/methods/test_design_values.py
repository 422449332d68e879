import pytest

from tests.tests_app.methods.bench import answer, codes, faulted

DESIGN = "tcvn9362-2012.design-values"


def of_values(*values):
    return answer(DESIGN, values=[{"value": value} for value in values])


def of_points(*points):
    return answer(DESIGN, points=[{"normal": normal, "shear": shear} for normal, shear in points])


def test_three_values_are_the_fewest_that_give_design_values():
    assert of_values(1)["results"]["deviation"] is None
    assert of_values(1, 3)["results"]["design"] == []
    row = of_values(1, 2, 3)["results"]["design"][2]
    assert (row["confidence"], row["low"]) == (0.95, pytest.approx(2 - 2.92 / 3**0.5))


def test_four_points_are_the_fewest_that_give_design_values():
    points = ((100, 44), (100, 46), (200, 69), (200, 71))
    assert of_points(*points[:3])["results"]["design"] == []
    results = of_points(*points)["results"]  # στ = √2 and Δ = 40,000
    assert (results["cohesion_deviation"], results["tan_phi_deviation"]) == pytest.approx((5**0.5, 2**0.5 / 100))
    assert results["design"][0]["cohesion"] == pytest.approx(20 - 1.34 * 5**0.5)


def test_six_points_are_needed_at_each_normal_stress():
    six = [(100, 45), (200, 70)] * 6
    assert (codes(of_points(*six)), codes(of_points(*six, (300, 95)))) == ([], ["too_few"])


def test_points_at_one_normal_stress_give_no_line():
    results = of_points(*[(100, 45)] * 6)["results"]
    assert (results["cohesion"], results["design"]) == (None, [])


def test_values_and_points_do_not_mix():
    assert faulted(answer(DESIGN, values=[{"value": 1}], points=[{"normal": 1, "shear": 1}])) == ["points"]
    assert faulted(answer(DESIGN)) == ["values"]
