import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests_app.methods.compaction import MOULD, OVERSIZE, PROCTOR
from tests_app.methods.compaction.apparatus import SETS
from tests_app.methods.core.soil import CLAY, SAND

APPARATUS = {"mould_mass": 2000, "mould_volume": 1000, "rammer_mass": 2.5, "drop": 30, "layers": 3, "blows": 40}
# Symmetric, so that the peak is the middle point whatever the spline.
HILL = [(10, 1.5), (12, 1.58), (14, 1.66), (16, 1.7), (18, 1.66), (20, 1.58), (22, 1.5)]
GRAVEL = {"gravel_percent": 20, "gravel_density": 2.5, "gravel_tins": [{"tare": 500, "wet": 3560, "dry": 3500}] * 2}
BY_EYE = {"eye_density": 1.69, "eye_moisture": 17, "eye_reason": "Flat {top}"}


def points(states):
    return [{"moisture": moisture, "total": 2000 + 10 * dry * (100 + moisture)} for moisture, dry in states]


def run(states=HILL, method=PROCTOR, **readings):
    return method.run({**APPARATUS, "points": points(states), **readings})


def codes(outcome, *levels):
    assert outcome.problems == []
    return [check.code for check in outcome.work.checks if check.level in (levels or ("fail", "warning"))]


def message(outcome, code):
    return next(check.in_full.in_language("en") for check in outcome.work.checks if check.code == code)


def faults(outcome):
    return [problem.field for problem in outcome.problems]


def top(outcome, prefix=""):
    return outcome.reported[f"{prefix}max_dry_density"], outcome.reported[f"{prefix}optimum_moisture"]


@pytest.mark.parametrize(("key", "energy"), list(zip(SETS, [662, 883, 709, 900, 1490, 1788, 1448, 1810], strict=True)))
def test_each_preset_gives_the_energy_that_the_standard_prints(key, energy):
    outcome = PROCTOR.run(SETS[key].preset.apply({"mould_mass": 2000, "points": points(HILL)}))
    assert outcome.reported["energy"] == str(energy)
    assert PROCTOR.title_as_done(outcome.work).in_language("en").lower() == f"compaction: {key.split('-')[0]} proctor"


def test_a_preset_replaces_another_but_keeps_what_was_measured_or_is_to_be_calibrated():
    typed = {"mould_volume": "997,5", "rammer_mass": "2,5", "drop": "30", "blows": "40", "points": [{"total": "3900"}]}
    preset = SETS["modified-light-20"].preset
    assert preset.apply(typed) == typed | {"rammer_mass": "4.5", "drop": "45", "layers": "3", "blows": "56"}
    assert preset.apply({"mould": "C1", "rammer": "B1"}).keys() == {"mould", "rammer", "layers", "blows"}


@pytest.mark.parametrize(("mould", "volume", "noted"), [("C1", 1000, True), ("C1", 997, False), ("", 1000, False)])
def test_a_nominal_volume_beside_a_numbered_mould_gets_a_note(mould, volume, noted):
    assert ("nominal_volume" in codes(run(mould=mould, mould_volume=volume), "note")) == noted


def test_other_apparatus_is_allowed_with_a_note():
    assert "other_apparatus" in codes(run(blows=25), "note")
    assert "other_apparatus" not in codes(run(mould_volume=997), "note")


@pytest.mark.parametrize(("states", "expected"), [(HILL[1:], []), (HILL[1:-1], ["too_few"])])
def test_six_points_are_needed(states, expected):
    assert codes(run(states)) == expected


def test_an_omitted_point_stays_on_the_sheet_and_the_chart_but_off_the_curve():
    outcome = run(points=[*points(HILL), {**points([(17, 2.0)])[0], "omitted": True}], particle_density=2.7)
    assert (top(outcome), codes(outcome), outcome.work.left_out) == (("1.70", "16.0"), ["point_omitted"], {"points.7"})
    assert len(outcome.results.points) == 8
    assert [series.points for series in outcome.work.chart.series if series.marker == "cross"] == [((17, 2.0),)]


@pytest.mark.parametrize(("end", "expected"), [(1.69, []), (1.6901, ["unclear_peak"]), (1.7, ["no_peak"])])
def test_the_peak_must_stand_clear_of_both_ends(end, expected):
    outcome = run([*HILL[:-1], (22, end)])
    assert codes(outcome) == expected
    assert (outcome.results.max_dry_density is None) == (expected == ["no_peak"])


@pytest.mark.parametrize(
    ("states", "advice"), [(HILL[:4], "wetter than 16.0"), (HILL[4:6], "drier than 18.0"), (HILL[:1], "both")]
)
def test_without_a_peak_the_side_to_add_a_point_is_named(states, advice):
    assert advice in message(run(states), "no_peak")


def test_points_whose_moisture_prints_alike_are_averaged():
    assert top(run([*HILL[:3], (15.96, 1.68), (16.04, 1.72), *HILL[4:]])) == ("1.70", "16.0")


def test_a_flat_top_gives_its_middle():
    assert top(run([(10, 1.5), (12, 1.7), (13, 1.7), (18, 1.7), (20, 1.6)])) == ("1.70", "15.0")


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.data(), st.lists(st.tuples(st.floats(5, 30), st.floats(1.2, 2)), min_size=1, max_size=9))
def test_the_order_of_the_points_does_not_matter(data, states):
    shuffled = data.draw(st.permutations(states))
    for method, more in ((PROCTOR, {}), (OVERSIZE, GRAVEL)):
        one, other = (run(order, method, particle_density=2.7, **more) for order in (states, shuffled))
        assert (one.reported, codes(one)) == (other.reported, codes(other))
        assert one.results.optimum_moisture == other.results.optimum_moisture


@pytest.mark.parametrize(("dry", "expected"), [(1.254, []), (1.255, ["above_saturation"])])
def test_a_point_above_the_saturation_line_is_judged_as_printed(dry, expected):
    states = [(20, 1.2), (24, 1.3), (28, 1.4), (32, 1.35), (36, 1.3), (40, dry)]  # the line is at 1.25 for 40 %
    assert codes(run(states, particle_density=2.5)) == expected


@pytest.mark.parametrize(("reach", "noted"), [(5.5, False), (5.4, True)])
def test_points_should_span_about_six_percent_each_side(reach, noted):
    outcome = run([(16 - reach, 1.5), *HILL[1:-1], (16 + reach, 1.5)])
    assert ("narrow_span" in codes(outcome, "note")) == noted


@pytest.mark.parametrize(
    ("readings", "noted"),
    [
        ({"gravel_5_20": 4, "over_20": 1}, False),
        ({"gravel_5_20": 4.1, "over_20": 1}, True),
        ({"mould_volume": 2305, "gravel_5_20": 30, "over_20": 5}, False),
        ({"mould_volume": 2305, "over_20": 5.1}, True),
    ],
)
def test_soil_coarser_than_the_mould_allows_gets_a_note(readings, noted):
    assert ("too_coarse" in codes(run(**readings), "note")) == noted


def test_a_peak_set_by_eye_is_reported_with_its_reason_and_the_calculated_one():
    outcome = run(**BY_EYE)
    assert (top(outcome), top(outcome, "calculated_")) == (("1.69", "17.0"), ("1.70", "16.0"))
    assert message(outcome, "peak_by_eye").endswith("1.70 g/cm³ at 16.0 %. Reason: Flat {top}")
    assert top(run(), "calculated_") == (None, None)


@pytest.mark.parametrize(
    "slip",
    [{"eye_reason": ""}, {"eye_density": ""}, {"eye_moisture": ""}, {"eye_moisture": 22.1}, {"eye_moisture": 9.9}],
)
def test_a_peak_set_by_eye_must_be_whole_and_among_the_points(slip):
    assert faults(run(**BY_EYE | slip)) == list(slip)


def test_a_peak_set_by_eye_does_not_lift_a_failed_check():
    assert codes(run([*HILL[:-1], (22, 1.7)], **BY_EYE)) == ["no_peak", "peak_by_eye"]


def test_the_chart_has_the_curve_its_peak_and_the_saturation_line():
    curve, dots, peak, line = run(particle_density=2.5).work.chart.series
    assert max(density for _, density in curve.points) == pytest.approx(1.7)
    assert (len(dots.points), peak.points[0]) == (7, pytest.approx((16, 1.7)))
    assert line.points[-1] == pytest.approx((23, 2.5 / 1.575))


def test_the_wet_density_is_shown_while_the_tins_are_still_in_the_oven():
    outcome = run(points=[{"total": 3900, "tins": [{"tare": 15, "wet": 60}]}])
    assert (outcome.work.cells["points.0.bulk_density"], faults(outcome)) == (Decimal("1.90"), ["points.0.tins.0.dry"])


def test_the_helper_plans_the_trays_of_an_empty_sheet():
    work = PROCTOR.run({"trays": {"moisture": 25, "trial_water": 100}}).work  # 2000 g of dry soil
    assert (work.cells["trays.fine_mass"], work.cells["trays.estimated_optimum"]) == (2500, 30)
    dried, *others = work.tabulations["trays"].rows
    assert dried[2].in_language("en") == "Dry off 40 g"
    assert [row[2] for row in others] == [10, 60, 100, 140, 190, 240]


@pytest.mark.parametrize(("mass", "expected"), [(None, (3465, 2244)), (6930, (6930, 4488))])
def test_the_helper_weighs_out_both_fractions_for_the_large_mould(mass, expected):
    cells = PROCTOR.run({"trays": {"moisture": 5, "coarse_percent": 40, "coarse_moisture": 2, "mass": mass}}).work.cells
    assert (cells["trays.fine_mass"], cells["trays.coarse_mass"]) == expected


@pytest.mark.parametrize(
    ("percent", "factor", "expected"),
    [
        (4.9, "0.98", ["gravel_range"]),
        (5, "0.98", []),
        (30.04, "0.98", []),
        (30.1, "0.96", []),
        (50, "0.96", []),
        (50.1, "0.96", ["gravel_range"]),
    ],
)
def test_the_gravel_content_sets_the_factor_and_has_a_range(percent, factor, expected):
    outcome = run(method=OVERSIZE, **GRAVEL | {"gravel_percent": percent})
    assert (str(outcome.work.cells["factor"]), codes(outcome)) == (factor, expected)


def test_gravelly_soil_gets_both_peaks_both_curves_and_its_own_saturation_line():
    outcome = run(method=OVERSIZE, particle_density=3, clay=20, **GRAVEL)
    # 0.98 × 1.7 × 2.5 / (0.2 × 1.666 + 0.8 × 2.5) = 1.785, and 0.8 × 16 + 0.2 × 2 = 13.2
    assert (top(outcome), top(outcome, "whole_")) == (("1.70", "16.0"), ("1.79", "13.2"))
    assert outcome.work.cells["rescaled_clay"] == 25
    series = outcome.work.chart.series
    assert [each.line for each in series if each.line != "none"] == ["solid", "solid", "dashed"]
    moisture, density = series[-1].points[0]
    assert 1 / density - moisture / 100 == pytest.approx(0.2 / 2.5 + 0.8 / 3)


def test_a_peak_set_by_eye_is_converted_to_the_whole_soil():
    assert top(run(method=OVERSIZE, **GRAVEL, **BY_EYE), "whole_") == ("1.78", "14.0")


def test_a_fraction_cannot_exceed_the_part_under_2_mm():
    assert [faults(run(method=OVERSIZE, fines=fines, **GRAVEL)) for fines in (80, 80.1)] == [[], ["fines"]]


@pytest.mark.parametrize(
    ("readings", "volume", "expected"),
    [
        ({"diameter": 10, "height": 12.7}, "997", []),
        ({"volume": "2304,6"}, "2304.6", []),
        ({"diameter": 100, "height": 12.7}, None, ["diameter"]),
        ({"diameter": 10}, None, ["height"]),
        ({"diameter": 10, "height": 12.7, "volume": 1000}, None, ["volume"]),
    ],
)
def test_a_mould_is_measured_or_has_a_known_volume(readings, volume, expected):
    outcome = MOULD.run({"mass": 1985, **readings})
    assert (outcome.reported.get("volume"), faults(outcome)) == (volume, expected)


@pytest.mark.parametrize(
    "soil",
    [
        CLAY,
        SAND,
        replace(SAND, max_dry_density=2.1, optimum_moisture=7),
        replace(CLAY, max_dry_density=1.25, optimum_moisture=36),
    ],
)
def test_the_example_finds_the_peak_of_its_soil(soil):
    outcome = PROCTOR.run(PROCTOR.example(soil, Random(3)))
    assert codes(outcome) == []
    assert outcome.results.max_dry_density == pytest.approx(soil.max_dry_density, abs=0.02)
    assert outcome.results.optimum_moisture == pytest.approx(soil.optimum_moisture, abs=1)


@pytest.mark.parametrize(
    ("bands", "expected"),
    [
        ((50, 30, 10, 10, 0), []),
        ((51, 31, 11, 10, 0), []),
        ((80, 50, 10, 10, 0), ["grading_sum"]),
        ((50, 30, 10, 0, 0), ["grading_sum"]),
        ((50, 30), []),
    ],
)
def test_the_size_bands_must_add_up_as_far_as_they_are_given(bands, expected):
    names = ("silt_and_clay", "sand", "gravel_2_5", "gravel_5_20", "over_20")
    assert codes(run(**dict(zip(names, bands, strict=False)))) == expected


def test_the_gravel_needs_two_trays_of_three_kilograms_that_agree():
    def found(*trays):
        tins = [{"tare": 0, "wet": wet, "dry": dry} for wet, dry in trays]
        return codes(run(method=OVERSIZE, **GRAVEL | {"gravel_tins": tins}))

    assert found((3060, 3000)) == ["single_tray"]
    assert found((3060, 3000), (1020, 1000)) == ["small_specimen"]
    assert found((3060, 3000), (3093, 3000)) == ["tin_spread"]


@pytest.mark.parametrize(
    ("finished", "expected"),
    [("17/12/2026", []), ("2026-12-16", []), ("15/12/2026", ["finished_on"]), ("17/12", ["finished_on"])],
)
def test_a_test_ends_on_a_whole_date_that_is_not_before_its_start(finished, expected):
    assert faults(run(started_on="16/12/2026", finished_on=finished)) == expected


def test_declaring_the_method_does_not_import_scipy():
    program = "import sys, tests_app.methods.compaction; print('scipy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
