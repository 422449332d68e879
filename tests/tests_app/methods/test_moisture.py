from functools import partial

import pytest

from tests.tests_app.methods import bench
from tests.tests_app.methods.bench import codes, faulted, tin

oven = partial(bench.answer, "14tcn125-2002.oven")


def tins(*moistures):
    return [tin(moisture) for moisture in moistures]


@pytest.mark.parametrize(
    ("moistures", "expected"),
    [
        ((9.5, 10.5), []),
        ((9.4, 10.5), ["spread"]),
        ((9.3, 10.78), ["spread"]),  # the mean, 10.04, prints as 10.0
        ((9.3, 10.8), []),  # and 10.05 as 10.1
        ((20, 22.04), []),
        ((20, 22.05), ["spread"]),
    ],
)
def test_the_limit_is_one_up_to_a_printed_mean_of_ten_and_two_above(moistures, expected):
    assert codes(oven(tins=tins(*moistures))) == expected


@pytest.mark.parametrize(
    ("moistures", "mean"),
    [((20, 20.1, 25, 26, 27), 26), ((20, 21.9, 23), 22.45), ((20, 22, 24), 21)],
    ids=["largest", "then closest", "then earliest"],
)
def test_the_mean_is_that_of_the_best_group(moistures, mean):
    answer = oven(tins=tins(*moistures))
    assert answer["results"]["moisture"] == pytest.approx(mean)
    assert codes(answer) == ["outlier_dropped"]


@pytest.mark.parametrize(("passing", "notes"), [(80, []), (79.9, ["needs_equivalent_moisture"])])
def test_over_a_fifth_above_half_a_millimetre_asks_for_the_equivalent_moisture(passing, notes):
    assert codes(oven(tins=tins(20, 20), passing_05=passing), "note") == notes


def test_a_coarse_part_holding_more_water_than_the_whole_soil_is_refused():
    assert faulted(oven(tins=tins(5, 5), passing_05=20, coarse_moisture=10)) == ["coarse_moisture"]


def test_a_bad_tin_does_not_hide_a_missing_share():
    assert sorted(faulted(oven(tins=[{"tare": 10, "wet": 20, "dry": 30}], coarse_moisture=2))) == [
        "passing_05",
        "tins.0.dry",
    ]


@pytest.mark.parametrize(
    ("described", "notes", "warnings"),
    [
        ({"coarse_grains": "2"}, [], []),
        ({"tins": [tin(20, dry_soil=125)] * 2, "coarse_grains": "5"}, ["small_specimen"], []),
        ({"coarse_grains": "5"}, [], ["small_specimen"]),
        ({"drying_temperature": 110, "drying_time": 8}, [], []),
        ({"drying_time": 5}, ["drying_time"], []),
        ({"drying_time": 5, "soil_kind": "coarse_dry"}, [], []),
        ({"drying_time": 15, "soil_kind": "fine_wet"}, [], ["drying_time"]),
        ({"drying_time": 7, "tins": [tin(60)] * 2}, [], ["drying_time"]),
        ({"drying_temperature": 111, "drying_time": 4}, [], ["drying_temperature", "drying_time"]),
        ({"organic": True, "drying_temperature": 80, "drying_time": 12}, [], []),
        ({"organic": True, "drying_temperature": 105, "drying_time": 8}, [], ["drying_temperature", "drying_time"]),
    ],
)
def test_the_mass_and_the_drying_must_suit_the_soil(described, notes, warnings):
    found = oven(**{"tins": tins(20, 20), **described})
    assert (codes(found, "note"), codes(found, "warning")) == (notes, warnings)


def test_a_very_high_moisture_is_remarked_on_except_in_peat():
    assert codes(oven(tins=tins(300, 300)), "note") == ["unusual_value"]
    assert codes(oven(tins=tins(300, 300), organic=True), "note") == []
