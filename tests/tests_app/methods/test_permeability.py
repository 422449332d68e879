import pytest

from tests.tests_app.methods.bench import answer, codes, faulted


def constant_head(*volumes, temperature=20):
    runs = [{"time": 100, "temperature": temperature, "head": 10, "volume": volume} for volume in volumes]
    return answer("tcvn8723-2012.constant", length=10, area=10, runs=runs)


@pytest.mark.parametrize(("greatest", "found"), [(20, []), (20.1, ["spread"])])
def test_the_greatest_run_may_be_twice_the_least(greatest, found):
    assert codes(constant_head(10, 15, greatest)) == found


def test_warm_water_is_brought_to_20_degrees():
    assert constant_head(10, temperature=30)["results"]["permeability"] == pytest.approx(0.01 * 801 / 1005)


def test_the_table_of_viscosity_is_not_extrapolated():
    assert faulted(constant_head(10, temperature=9.9)) == ["runs.0.temperature"]
