"""A figure of one part of a coarse soil never stands in for that of another."""

import pytest

from tests_app.properties.derived import derive_one
from tests_app.properties.names import SHALLOW_CONE, SYSTEMS, names_of, systems_of
from tests_app.properties.offering import offered_value

from .sheets import PYCNOMETER, SIEVE, curve, density, findings, limits, moisture, printed, stored, tin

SIPHON, ONE_POINT = "14tcn127-2002.siphon", "tcvn4197-2012.cone"
GRAVELLY = {40: 100, 20: 90, 5: 70, 2: 60, 0.5: 50, 0.1: 40, 0.05: 30, 0.005: 10}


def offered(source, name):
    records = list(source.sample.records.select_related("current"))
    return offered_value(next(record for record in records if record == source), name, records)


def parts(lab, sample, **siphon):
    return stored(lab, PYCNOMETER, sample, particle_density="2.70"), stored(
        lab, SIPHON, sample, particle_density="2.50", **siphon
    )


def test_a_plain_moisture_is_withheld_from_the_limits_once_the_grading_shows_a_coarse_soil(lab, sample):
    oven = moisture(lab, sample, 15)
    assert offered(oven, "fines_moisture") == "15.0"
    curve(lab, sample, GRAVELLY)
    assert (offered(oven, "fines_moisture"), offered(oven, "moisture")) == (None, "15.0")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"passing_05": "80"}, "15.0"),
        ({"passing_05": "79,9"}, None),
        ({"passing_05": "50", "coarse_moisture": "2"}, "28.0"),
    ],
)
def test_the_share_on_the_moisture_sheet_decides_too(lab, sample, typed, expected):
    assert offered(moisture(lab, sample, 15, **typed), "fines_moisture") == expected


def test_a_grading_lends_its_bands(lab, sample):
    source = curve(lab, sample, GRAVELLY, method=SIEVE)
    bands = ("silt_and_clay", "sand", "gravel_2_5", "gravel_5_20", "over_20")
    assert [offered(source, name) for name in bands] == ["30.0", "30.0", "10.0", "20.0", "10.0"]


def test_pycnometer_and_siphon_are_two_parts_of_one_result(lab, sample):
    fine, coarse = parts(lab, sample, whole_particle_density="2.62")
    assert (printed(sample), findings(sample)) == ({"particle_density": "2.62"}, {})
    assert [offered(source, "particle_density") for source in (fine, coarse)] == [None, "2.62"]
    assert [offered(source, "fine_particle_density") for source in (fine, coarse)] == ["2.70", None]


def test_two_parts_that_no_sheet_combines_wait_for_the_grading(lab, sample):
    both = parts(lab, sample)
    assert (printed(sample), findings(sample)) == ({}, {"needs_coarse_share": set(both)})
    curve(lab, sample, GRAVELLY, method=SIEVE)
    assert printed(sample)["particle_density"] == "2.62"  # 0.6 × 2.70 + 0.4 × 2.50


def test_one_part_alone_says_what_it_is_of(lab, sample, english):
    stored(lab, PYCNOMETER, sample, particle_density="2.70"), curve(lab, sample, GRAVELLY, method=SIEVE)
    assert str(derive_one(sample, approved_only=True).values["particle_density"].remark) == "of the part under 2 mm"


@pytest.mark.parametrize(
    ("places", "expected"), [(None, ("0.80", "2.248")), (2, ("0.80", "2.250")), (3, ("0.800", "2.250"))]
)
def test_a_project_may_work_from_the_dry_density_as_printed(lab, sample, places, expected):
    sample.project.dry_density_places = places
    moisture(lab, sample, 84.9), density(lab, sample, 1.48), stored(lab, PYCNOMETER, sample, particle_density="2.60")
    assert (printed(sample)["dry_density"], printed(sample)["void_ratio"]) == expected


def test_a_liquid_limit_and_what_rests_on_it_say_which_apparatus_gave_it(lab):
    deep, shallow = lab.sample(), lab.sample()
    limits(lab, deep), lab.approved(ONE_POINT, shallow), curve(lab, shallow, GRAVELLY, method=SIEVE)
    one, other = (derive_one(sample, approved_only=True) for sample in (deep, shallow))
    for name in ("liquid_limit", "plasticity_index"):
        assert (one.values[name].apparatus_key, other.values[name].apparatus_key) == ("80 g cone", "76 g cone at 10 mm")
    native, unified = names_of(other, [SYSTEMS["tcvn9362"], SYSTEMS["tcvn5747"]])
    assert (native.warnings, unified.warnings) == ((), (SHALLOW_CONE,))


def test_the_leading_names_come_first_and_tcvn_9362_takes_the_place_of_those_by_ip(lab):
    project = lab.project
    assert [system.id for system in systems_of(project)] == ["tcn123", "ip"]
    project.leading_names, project.names_by_tcvn9362, project.names_by_tcn123 = "tcvn5747", True, False
    assert [system.id for system in systems_of(project)] == ["tcvn5747", "tcvn9362"]


@pytest.mark.parametrize(("under_1", "expected"), [(80, "15.0"), (79, None)])
def test_the_one_point_cone_judges_coarseness_at_its_own_sieve(lab, sample, under_1, expected):
    oven = moisture(lab, sample, 15, passing_05="50", coarse_moisture="2")
    curve(lab, sample, {5: 100, 1: under_1, 0.5: 50}, method=SIEVE)
    lab.approved(ONE_POINT, sample, {"liquid_tins": [tin(30)] * 2, "plastic_tins": [tin(10)] * 2})
    assert offered(oven, "moisture_under_1") == expected
    assert printed(sample).get("liquidity_index") == (expected and "0.25")


def test_drafts_fill_themselves_with_the_part_that_each_needs(lab, sample):
    (
        parts(lab, sample, whole_particle_density="2.62"),
        moisture(lab, sample, 15),
        curve(lab, sample, GRAVELLY, method=SIEVE),
    )

    def filled(method, **typed):
        return lab.filled(method, sample, {"remarks": "x", **typed}).revision.readings

    gravelly = filled("14tcn135-2005.oversize")
    assert [gravelly[name] for name in ("particle_density", "gravel_density", "gravel_percent")] == [
        "2.70",
        "2.50",
        "40.0",
    ]
    assert (gravelly["over_20"], "moisture" in filled("14tcn128-2002.cone")) == ("10.0", False)
