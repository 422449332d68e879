import pytest

from .bench import answer, codes

FOUNDATIONS, BUILDING = "tcvn9362-2012.classification", "tcvn5747-1993.classification"


def curve(points):
    return [{"size": size, "passing": passing} for size, passing in points.items()]


def limits(index, **more):
    return {"liquid_limit": 20 + index, "plastic_limit": 20, **more}


def named(method=FOUNDATIONS, **readings):
    results = answer(method, **readings)["results"]
    return results["symbol"], results["name"] and results["name"]["vi"]


@pytest.mark.parametrize(
    ("index", "symbol"), [(1, "sandy_loam"), (7, "sandy_loam"), (7.1, "clay_loam"), (17, "clay_loam"), (17.1, "clay")]
)
def test_a_clayey_soil_is_named_by_its_index_alone(index, symbol):
    assert named(**limits(index))[0] == symbol


@pytest.mark.parametrize(
    ("readings", "name"),
    [
        (limits(6, moisture=23), "Cát pha, trạng thái dẻo"),
        (limits(10, moisture=28), "Sét pha, trạng thái dẻo chảy"),
        (limits(10, curve=curve({20: 100, 2: 85})), "Sét pha có sỏi"),
        (limits(10, curve=curve({20: 100, 2: 74.9})), "Sét pha sỏi"),
        (limits(20, moisture=41, void_ratio=1.5), "Bùn sét, trạng thái chảy"),
        (limits(20, moisture=41, void_ratio=1.499), "Sét, trạng thái chảy"),
        (limits(20, organic=61), "Than bùn"),
        (
            {"curve": curve({2: 100, 0.25: 60, 0.1: 14}), "void_ratio": 0.75, "saturation": 80},
            "Cát mịn, chặt vừa, ẩm vừa",
        ),
        (
            {"curve": curve({2: 100, 0.25: 60, 0.1: 26}), "non_plastic": True, "void_ratio": 0.8, "saturation": 81},
            "Cát bụi, chặt vừa, bão hòa nước",
        ),
    ],
)
def test_the_name_carries_what_is_known_of_the_soil(readings, name):
    assert named(**readings)[1] == name


def test_a_soil_with_many_fines_is_no_sand_until_its_limits_are_tested():
    found = answer(FOUNDATIONS, curve=curve({2: 100, 0.1: 15}))
    assert (found["results"]["missing"]["test"], codes(found)) == ("limits", ["needs_data"])


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        (limits(15, moisture=26, curve=curve({2: 100, 0.08: 60})), ("CL", "Sét ít dẻo, trạng thái dẻo cứng")),
        ({"curve": curve({2: 100, 0.08: 20}), "non_plastic": True}, ("SM", "Cát lẫn bụi")),
        ({"curve": curve({2: 100, 0.25: 30, 0.1: 4.9})}, ("SP", "Cát cấp phối kém")),
        ({"curve": curve({2: 100, 0.25: 30, 0.1: 5})}, (None, None)),
    ],
)
def test_the_unified_names_are_cut_at_the_vietnamese_sieves(readings, expected):
    assert named(BUILDING, **readings) == expected
