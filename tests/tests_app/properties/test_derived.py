from random import Random

import pytest

from tests_app import methods
from tests_app.methods.core.soil import CLAY
from tests_app.models import Borrowing
from tests_app.properties.derived import derive_one
from tests_app.properties.names import names_of, systems_of

from .sheets import CONE, PYCNOMETER, curve, density, findings, limits, moisture, outside, printed, stored

FINE = {2: 100, 0.5: 100, 0.1: 90, 0.05: 80, 0.005: 40}


def solids(lab, sample, value="2.70"):
    return stored(lab, PYCNOMETER, sample, particle_density=value)


def limits_with_moisture(lab, sample, value):
    typed = methods.methods()[CONE].example(CLAY, Random(1))
    return lab.approved(CONE, sample, typed | {"moisture": value})


def moisture_behind_b(sample):
    value = derive_one(sample, approved_only=True).fines_moisture
    return value and str(value.printed)


def names(sample):
    return {
        name.system.id: name for name in names_of(derive_one(sample, approved_only=True), systems_of(sample.project))
    }


def test_phases_come_from_unrounded_values(lab, sample):
    moisture(lab, sample, 25.04), density(lab, sample, 1.904), solids(lab, sample)
    # γc = 1.904 / 1.2504 = 1.52271, e = 0.77315, where the printed 1.90 and 25.0 would give 0.776.
    expected = {"dry_density": "1.52", "void_ratio": "0.773", "porosity": "43.6", "saturation": "87.4"}
    assert expected.items() <= printed(sample).items()
    assert derive_one(sample, approved_only=True).values["void_ratio"].record is None


def test_the_density_sheets_moisture_serves_until_there_is_a_moisture_test(lab, sample):
    ring = density(lab, sample, 1.8, moisture=20)
    assert printed(sample) == {"moisture": "20.0", "bulk_density": "1.80", "dry_density": "1.50"}
    oven = moisture(lab, sample, 25)
    assert printed(sample) == {"moisture": "25.0", "bulk_density": "1.80", "dry_density": "1.44"}
    assert findings(sample) == {"moistures_differ": {ring, oven}}


def test_moistures_two_points_apart_agree(lab, sample):
    density(lab, sample, 1.8, moisture=23), moisture(lab, sample, 25)
    assert findings(sample) == {}


def test_the_liquidity_index_takes_the_equivalent_moisture(lab, sample):
    moisture(lab, sample, 20, passing_05="75", coarse_moisture="2"), limits(lab, sample)
    assert printed(sample)["liquidity_index"] == "0.30"  # Wa = (2000 − 50) / 75 = 26


@pytest.mark.parametrize(("under_half", "index"), [(80, "0.25"), (79.9, None)])
def test_a_coarse_soils_whole_moisture_gives_no_liquidity_index(lab, sample, under_half, index):
    moisture(lab, sample, 25), limits(lab, sample), curve(lab, sample, {2: 100, 0.5: under_half, 0.1: 60, 0.005: 30})
    assert printed(sample).get("liquidity_index") == index
    assert ("needs_equivalent_moisture" in findings(sample)) == (index is None)


@pytest.mark.parametrize(("under_half", "used"), [(80, "25.0"), (70, "33.0")])
def test_the_limits_sheets_moisture_serves_where_the_whole_soils_will_not_do(lab, sample, under_half, used):
    moisture(lab, sample, 25), limits_with_moisture(lab, sample, "33,0")
    curve(lab, sample, {2: 100, 0.5: under_half, 0.1: 60, 0.005: 30})
    assert moisture_behind_b(sample) == used


def test_a_borrowed_moisture_gives_way_to_its_source(lab, sample):
    oven, cone = moisture(lab, sample, 25), limits_with_moisture(lab, sample, "24")
    Borrowing.objects.create(revision=cone.revision, source=oven, sample_property="fines_moisture", value="24")
    assert moisture_behind_b(sample) == "25.0"


def test_a_name_has_its_qualifiers_and_the_systems_that_the_project_asks_for(lab, sample, english):
    sample.project.names_by_uscs = sample.project.names_by_aashto = True
    curve(lab, sample, FINE), limits(lab, sample), moisture(lab, sample, 28), outside(lab, sample, organic="6")
    density(lab, sample, 1.92), solids(lab, sample)
    found = names(sample)
    # F = 86, so GI = 51 × 0.2 + 0.01 × 71 × 10 = 17.3. B = 0.40, e = 0.8 and G = 94.5.
    assert {key: name.symbol for key, name in found.items()} == {
        "tcn123": "C1",
        "ip": "",
        "uscs": "CL",
        "aashto": "A-6 (17)",
    }
    assert str(found["tcn123"].words) == (
        "Ordinary clay, intermediate plasticity, stiff plastic consistency, saturated, "
        "tainted with organic matter (6.0 %)"
    )
    assert str(found["ip"].words) == "Clay soil"


def test_without_a_name_the_missing_test_is_named(lab, sample):
    assert {key: name.missing.test for key, name in names(sample).items()} == {"tcn123": "grading", "ip": "limits"}


def test_a_soil_is_not_named_by_ip_alone_while_its_curve_awaits_a_choice(lab, sample):
    limits(lab, sample), curve(lab, sample, FINE), curve(lab, sample, FINE)
    assert names(sample)["tcn123"].symbol == ""


@pytest.mark.parametrize(("bulk", "flagged"), [(2.03, False), (2.04, True)])
def test_oversaturation_names_its_three_records(lab, sample, bulk, flagged):
    records = {moisture(lab, sample, 25), density(lab, sample, bulk), solids(lab, sample)}  # G = 101.9 and 103.1
    assert findings(sample) == ({"oversaturated": records} if flagged else {})


def test_a_dry_density_over_the_particle_density_gives_no_phases(lab, sample):
    records = {moisture(lab, sample, 5), density(lab, sample, 2.3), solids(lab, sample, "2.10")}
    assert findings(sample) == {"impossible_phases": records}
    assert "void_ratio" not in printed(sample)


@pytest.mark.parametrize(("assumed", "flagged"), [(2.72, False), (2.73, True), (2.68, False), (2.67, True)])
def test_the_hydrometer_sheet_must_use_the_measured_particle_density(lab, sample, assumed, flagged):
    records = {solids(lab, sample), curve(lab, sample, FINE, particle_density=assumed)}
    assert findings(sample) == ({"particle_density_differs": records} if flagged else {})


@pytest.mark.parametrize(
    ("clay", "liquid", "flagged"),
    [
        (15, "27.0", True),
        (14.9, "27.0", False),
        (15, "27.1", False),
        (4.9, "37.1", True),
        (5, "37.1", False),
        (4.9, "37.0", False),
    ],
)
def test_clay_as_a_share_of_the_paste_must_fit_the_plasticity_index(lab, sample, clay, liquid, flagged):
    records = {curve(lab, sample, {2: 100, 0.5: 50, 0.1: 40, 0.005: clay}), limits(lab, sample, liquid)}
    assert findings(sample) == ({"clay_contradicts_ip": records} if flagged else {})


@pytest.mark.parametrize(("own", "flagged"), [("0.738", False), ("0.739", True)])
def test_an_oedometer_must_start_near_the_samples_void_ratio(lab, sample, own, flagged):
    moisture(lab, sample, 25), density(lab, sample, 2.00), solids(lab, sample)  # e = 2.70 × 1.25 / 2.00 − 1 = 0.688
    steps = [{"pressure": 50 * 2**step, "settlement": 0.3 * (step + 1)} for step in range(4)]
    lab.approved("tcvn4200-2012.quick", sample, {"height": "20", "void_ratio": own, "steps": steps})
    assert ("void_ratios_differ" in findings(sample)) == flagged
