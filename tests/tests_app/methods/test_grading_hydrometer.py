"""The bench is chosen for easy sums: 40 g at 2.65 g/cm³ and 20 °C, so type A gives 2.5 % a division."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests_app import methods
from tests_app.methods.core.curve import passing_at
from tests_app.methods.core.method import to_json
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.methods.grading.readings import Hydrometer

TCVN, TCN = "tcvn4198-2014.hydrometer", "14tcn129-2002.hydrometer"
TYPE_A = {
    "type": "A",
    "meniscus": 1,
    "dispersant": 1,
    "bulb_volume": 60,
    "bulb_centre": 10.9,
    "cylinder_diameter": 6.63,
    "marks": [{"reading": 0, "distance": 12}, {"reading": 60, "distance": 0}],
}
TYPE_B = TYPE_A | {"type": "B", "marks": [{"reading": -5, "distance": 7}, {"reading": 30, "distance": 0}]}


def stack(*rows):
    return [{"size": size, "retained": retained} for size, retained in rows]


def timed(*readings, temperature=20):
    return [{"time": 60 * 4**n, "reading": reading, "temperature": temperature} for n, reading in enumerate(readings)]


def run(method=TCVN, **readings):
    bench = {"specimen_mass": 40, "particle_density": 2.65, "hydrometer": TYPE_A, "observations": timed(20, 10)}
    return methods.methods()[method].run(bench | readings)


def washed(method=TCVN, **readings):
    """Nothing stayed on the 0.1 mm sieve."""
    return run(method, specimen_sieves=stack((0.1, 0)), **readings)


def faults(outcome):
    return [problem.field for problem in outcome.problems]


def checks(outcome):
    assert outcome.problems == []
    return [(check.code, check.level) for check in outcome.work.checks if check.level != "note"]


def test_every_worked_column_of_a_reading_is_shown():
    # L = 12 × (1 − 21/60) + 10.9 − 0.869; d = √(1800 × 0.00894 × 17.831 / (981 × 1.65 × 60)); P = 21.7 × 2.5
    cells = run(TCN, observations=timed(20, temperature=25)).work.cells
    names = ("temperature_correction", "corrected", "viscosity", "depth", "size", "passing")
    assert [str(cells[f"observations.0.{name}"]) for name in names] == [
        "1.7",
        "21.7",
        "0.00894",
        "17.83",
        "0.0544",
        "54.3",
    ]


@pytest.mark.parametrize(
    ("typed", "short"),
    [
        (["1,0252", "1.01", "1"], [25.2, 10, 0]),
        (["1,0252", "10", "1.0"], [25.2, 10, 1]),
        (["25.2", "1.02", "1.000"], [25.2, 1.02, 0]),
        (["1.07", "1.02"], [1.07, 1.02]),
    ],
)
def test_type_b_is_read_in_full_or_short_form(typed, short):
    observations = run(hydrometer=TYPE_B, observations=timed(*typed)).results.observations
    assert [point.corrected for point in observations] == pytest.approx(short)


def test_a_type_b_calibration_in_full_form_is_the_same_hydrometer():
    marks = [{"reading": "0.995", "distance": 7}, {"reading": "1.03", "distance": 0}]
    full = TYPE_B | {"meniscus": "0,001", "dispersant": "0.0010", "marks": marks}
    assert run(hydrometer=full).results == run(hydrometer=TYPE_B).results


@pytest.mark.parametrize(("reading", "on_the_stem"), [(61, True), (61.1, False), (-3, True), (-3.1, False)])
def test_a_reading_may_run_two_divisions_past_an_end_mark(reading, on_the_stem):
    assert faults(run(observations=timed(reading))) == ([] if on_the_stem else ["observations.0.reading"])


@pytest.mark.parametrize(
    ("temperature", "correction", "extended"), [(10, -2, False), (30, 3.7, False), (30.5, 3.95, True), (40, 8.8, True)]
)
def test_the_temperature_correction_is_extended_above_30_degrees(temperature, correction, extended):
    outcome = washed(observations=timed(20, temperature=temperature))
    assert outcome.results.observations[0].corrected == pytest.approx(20 + correction)
    assert checks(outcome) == [("outside_table", "warning")] * extended


@pytest.mark.parametrize(("temperature", "viscosity"), [(19, "0.01030"), (36, "0.00708")])
def test_the_misprinted_viscosities_are_mended(temperature, viscosity):
    assert str(run(observations=timed(20, temperature=temperature)).work.cells["observations.0.viscosity"]) == viscosity


@pytest.mark.parametrize(
    ("readings", "level"),
    [
        ((20, 20.4), None),
        ((20, 20.41), "warning"),
        ((20, 22), "warning"),
        ((20, 22.01), "fail"),
        ((20, 21, 23), "fail"),
    ],
)
def test_a_rise_is_held_level_and_judged_unrounded(readings, level):
    outcome = washed(observations=timed(*readings))
    assert outcome.results.curve[-1].passing == pytest.approx(50)
    assert checks(outcome) == ([("curve_rises", level)] if level else [])


@pytest.mark.parametrize(("reading", "expected"), [(36, [("coarse_not_sieved", "fail")]), (36.04, [])])
def test_sieving_may_be_skipped_only_where_over_ninety_percent_is_in_suspension(reading, expected):
    assert checks(run(TCN, observations=timed(reading, 10))) == expected


def test_the_bands_that_no_sieve_told_apart_are_printed_as_one():
    headings = [heading.in_language("en") for heading in run().work.tabulations["bands"].headings]
    assert "0.5–0.05" in headings


def test_a_sheet_approved_before_that_check_keeps_its_figures():
    typed = {"specimen_mass": 40, "particle_density": 2.65, "hydrometer": TYPE_A, "observations": timed(20, 10)}
    fines = [methods.methods()[TCN].run(typed, version=version).reported["fines"] for version in (1, 2)]
    assert fines == ["100.0", None]


def test_a_blank_temperature_takes_the_next_one_in_time_or_else_the_last():
    observations = [row | {"temperature": t} for row, t in zip(timed(20, 18, 16, 14), (20, None, 25, ""), strict=True)]
    cells = washed(observations=observations[::-1]).work.cells
    assert [cells[f"observations.{row}.used_temperature"] for row in (3, 2, 1, 0)] == [20, 25, 25, 25]
    assert faults(washed(observations=timed(20, 10, temperature=None))) == ["observations.0.temperature"]


def test_no_negative_percentage_is_printed():
    below_water = washed(observations=timed(20, -0.4))
    assert (below_water.work.cells["observations.1.passing"], checks(below_water)) == (
        0,
        [("negative_passing", "warning")],
    )
    overfull = run(specimen_sieves=stack((0.1, 41)))
    assert (
        overfull.work.cells["specimen_sieves.0.passing"],
        overfull.work.cells["specimen_sieves.0.passing_mass"],
    ) == (0, 0)


@pytest.mark.parametrize(
    ("mass", "found"),
    [
        (9, ("small_specimen", "warning")),
        (19, ("small_specimen", "note")),
        (22, None),
        (30, ("large_specimen", "note")),
    ],
)
def test_a_clay_is_settled_from_twenty_to_twenty_five_grams(mass, found):
    outcome = washed(specimen_mass=mass, observations=timed(*[0.6 * mass] * 6))
    assert [(check.code, check.level) for check in outcome.work.checks] == ([found] if found else [])


def test_the_astm_stack_says_which_sieve_the_specimen_passed():
    presets = next(b for s in methods.methods()[TCVN].layout for b in s.blocks if hasattr(b, "options")).options
    astm = presets["astm"].apply({})
    assert (astm["specimen_top"], presets["standard"].apply(astm)["specimen_top"]) == ("0.425", "")


def test_a_rise_names_both_readings():
    [check] = [check for check in washed(observations=timed(30, 10, 20)).work.checks if check.level == "fail"]
    assert "25.00 % from the reading at 240 s to the reading at 960 s" in check.message.in_language("en")


def test_the_curve_stops_at_zero():
    results = run(observations=timed(20, -0.4)).results
    assert (results.observations[-1].passing, results.curve[-1].passing) == (pytest.approx(-1), 0)


def test_a_reading_coarser_than_the_last_sieve_stays_off_the_curve():
    early = {"time": 15, "reading": 22, "temperature": 20}  # d = 0.114 mm
    results = washed(TCN, observations=[early, *timed(20)]).results
    assert [point.passing for point in results.curve] == pytest.approx([100, 50])


def test_an_omitted_reading_is_marked_on_the_sheet_and_the_chart():
    observations = timed(20, 30, 10)
    observations[1]["omitted"] = True
    outcome = washed(observations=observations)
    curve, crosses = outcome.work.chart.series
    assert [passing for _, passing in curve.points] == pytest.approx([100, 50, 25])
    assert [passing for _, passing in crosses.points] == pytest.approx([75])
    assert (outcome.work.left_out, checks(outcome)) == ({"observations.1"}, [("point_omitted", "warning")])


@pytest.mark.parametrize(
    ("method", "readings", "start"),
    [
        (TCVN, {}, (0.5, 100)),
        (TCN, {"observations": timed(37, 10)}, (0.1, 100)),
        (TCN, {"specimen_top": 2, "specimen_sieves": stack((0.1, 4))}, (2, 100)),
        (TCN, {"specimen_sieves": stack((0.1, 4))}, (0.1, 90)),
        (TCVN, {"specimen_sieves": stack((2, 4), (0.1, 4))}, (2, 90)),
    ],
)
def test_with_no_first_stage_the_curve_starts_at_what_the_specimen_passed(method, readings, start):
    first = run(method, **readings).results.curve[0]
    assert (first.size, first.passing) == pytest.approx(start)


@pytest.mark.parametrize(("method", "top"), [(TCVN, None), (TCN, 0.5)])
def test_empty_sieves_above_the_one_that_the_specimen_passed_do_not_move_the_start_of_the_curve(method, top):
    # All passed 0.5 mm and half passed 0.25 mm, so D60 = 0.25 × 2^(10/50).
    outcome = run(method, specimen_top=top, specimen_sieves=stack((2, ""), (0.25, 20)), observations=timed(10))
    assert [(point.size, point.passing) for point in outcome.results.curve[:3]] == [(2, 100), (0.5, 100), (0.25, 50)]
    assert outcome.reported["d60"] == "0.287"


@pytest.mark.parametrize(("top", "faulted"), [(None, []), (0.425, []), (0.5, ["specimen_sieves"])])
def test_the_last_astm_sieve_stands_in_for_the_default_half_millimetre_but_not_for_a_typed_one(top, faulted):
    first = {"mass": 200, "sieves": stack((2, 0), (0.425, 40))}
    assert faults(run(**first, specimen_top=top, specimen_sieves=stack((0.25, 4)))) == faulted


@pytest.mark.parametrize(
    ("method", "last", "top", "share"),
    [(TCVN, 0.5, None, 60), (TCVN, 0.425, None, 60), (TCN, 0.1, None, 60), (TCN, 0.1, 2, 80), (TCVN, 0.5, 1, 60)],
)
def test_the_specimen_stands_for_what_passed_its_sieve_or_else_the_last(method, last, top, share):
    outcome = run(method, mass=200, sieves=stack((2, 40), (last, 40)), specimen_top=top)
    assert outcome.results.observations[0].passing == pytest.approx(share / 2)


def test_blank_specimen_sieves_do_not_repeat_the_first_stage():
    specimen = stack((2, ""), (0.5, ""), (0.25, ""), (0.1, 10))
    sieves = run(mass=200, sieves=stack((2, 0), (0.5, 40)), specimen_sieves=specimen).results.sieves
    assert [(sieve.size, sieve.passing) for sieve in sieves] == [(2, 100), (0.5, 80), (0.25, 80), (0.1, 60)]


def test_organic_matter_and_salt_are_shares_of_the_untreated_mass_and_both_leave_it():
    outcome = run(
        specimen_mass=44, specimen_moisture=10, mass_after_peroxide=36, wash_volume=800, salt_residues=[0.1, 0.15]
    )
    assert [outcome.reported[name] for name in ("organic", "salt", "specimen_dry_mass")] == ["10.0", "2.50", "35.00"]


@pytest.mark.parametrize(
    ("readings", "field"),
    [
        ({"mass": 200}, "sieves"),
        ({"sieves": stack((0.5, 10))}, "mass"),
        ({"mass": 200, "sieves": stack((0.5, 9), (0.25, 9)), "specimen_sieves": stack((0.1, 1))}, "specimen_sieves"),
        ({"mass": 200, "sieves": stack((0.5, 9)), "specimen_sieves": stack((1, 1))}, "specimen_sieves.0.retained"),
        ({"specimen_sieves": stack((0.1, 42.1))}, "specimen_sieves"),
        ({"mass_after_peroxide": 40.01}, "mass_after_peroxide"),
        ({"salt_residues": [0.1]}, "wash_volume"),
        ({"wash_volume": 800}, "salt_residues"),
        ({"wash_volume": 800, "salt_residues": [5]}, "salt_residues"),
        ({"observations": timed(20, temperature=9.9)}, "observations.0.temperature"),
        ({"observations": timed(20, temperature=40.1)}, "observations.0.temperature"),
        ({"hydrometer": TYPE_A | {"cylinder_diameter": 60}}, "hydrometer.cylinder_diameter"),
        ({"hydrometer": TYPE_A | {"bulb_centre": 0.8}}, "hydrometer.bulb_centre"),
        ({"hydrometer": TYPE_A | {"marks": TYPE_A["marks"][:1] * 2}}, "hydrometer.marks.1.reading"),
        (
            {"hydrometer": TYPE_A | {"marks": [{"reading": 0, "distance": 0}, {"reading": 60, "distance": 12}]}},
            "hydrometer.marks.1.distance",
        ),
    ],
)
def test_impossible_readings_are_refused_at_their_cell(readings, field):
    assert faults(run(**readings)) == [field]


def test_a_sheet_gives_the_errors_of_all_its_parts_at_once():
    outcome = run(mass=10, sieves=stack((2, 50)), mass_after_peroxide=50, observations=timed(70))
    assert faults(outcome) == ["sieves", "mass_after_peroxide", "observations.0.reading"]


def test_a_fault_in_the_marks_does_not_hide_one_in_the_bulb():
    hydrometer = TYPE_A | {"bulb_centre": 0.8, "marks": TYPE_A["marks"][:1] * 2}
    assert sorted(faults(run(hydrometer=hydrometer))) == ["hydrometer.bulb_centre", "hydrometer.marks.1.reading"]


def test_the_sieves_are_drawn_before_the_hydrometer_is_read():
    outcome = run(mass=200, sieves=stack((2, 0), (0.5, 40)), observations=[{"time": 30}], hydrometer={})
    assert outcome.work.chart.series[0].points == ((2, 100), (0.5, 80))


def test_a_calibration_does_the_sums_of_annex_a_and_fills_the_whole_group():
    # The hydrometer of 14 TCN 129, table C.4.
    outcome = methods.equipment_kinds()["hydrometer"].run(
        {name: TYPE_B[name] for name in ("type", "bulb_centre", "cylinder_diameter")}
        | {"level_before": 900, "level_after": 960, "cylinder": "5"}
        | {"meniscus_bottom": "0,9996", "meniscus_top": "0,9992", "in_water": "-0,8", "in_dispersant": "0,3"}
        | {"marks": [{"reading": "1.050", "distance": 0}, {"reading": "0.995", "distance": 14.33}]}
    )
    assert outcome.reported == {"bulb_volume": "60", "meniscus": "0.4", "dispersant": "1.1"}
    assert [str(outcome.work.cells[name]) for name in ("water_rise", "marks.1.depth")] == ["0.869", "24.36"]
    supplied = Hydrometer.number.supply(to_json(outcome.results), {})
    assert set(supplied) == set(Hydrometer.fields) - {"number"}
    [point] = run(hydrometer=supplied, observations=timed(-5.4)).results.observations
    assert (point.depth, point.corrected) == pytest.approx((24.361, -6.1), abs=0.001)


@pytest.mark.parametrize(
    ("cell", "typed"), [("level_after", "900"), ("in_dispersant", "0.9990"), ("meniscus_top", "25")]
)
def test_an_impossible_calibration_is_refused_at_its_cell(cell, typed):
    kind = methods.equipment_kinds()["hydrometer"]
    assert faults(kind.run(kind.example | {cell: typed})) == [cell]


def test_a_sieve_calibration_gives_its_largest_deviation():
    kind = methods.equipment_kinds()["sieve"]
    assert kind.run({"sieves": [{"size": 2, "measured": 2.02}, {"size": 0.5, "measured": 0.49}]}).reported == {
        "largest_deviation": "-2.0"
    }


@pytest.mark.parametrize(
    ("method", "minutes"), [(TCVN, [15, 30, 60, 120, 180, 240]), (TCN, [15, 30, 60, 120, 240, 480, 1440])]
)
def test_the_sheet_starts_with_the_timers_plan_which_restarts_after_five_minutes(method, minutes):
    method = methods.methods()[method]
    times = [int(row["time"]) for row in method.starter["observations"]]
    assert times == list(method.timer.times) == [30, 60, 120, 300, *(60 * minute for minute in minutes)]
    assert [time for time in times if not method.timer.after_restir(time)] == [30, 60, 120, 300]


GRAVEL = replace(SAND, curve=((80, 100), (20, 60), (2, 25), (0.1, 3), (0.001, 0)))
MUD = replace(CLAY, curve=((0.25, 100), (0.05, 95), (0.005, 70), (0.001, 50)), particle_density=2.45)


@pytest.mark.parametrize("soil", [CLAY, SAND, GRAVEL, MUD], ids=["clay", "sand", "gravel", "mud"])
@pytest.mark.parametrize("method", [TCVN, TCN])
def test_an_example_gives_back_the_curve_of_its_soil(method, soil):
    method = methods.methods()[method]
    outcome = method.run(method.example(soil, Random(1)))
    assert checks(outcome) == []
    for size, passing in soil.curve[:-1]:
        assert passing_at(outcome.results.curve, size) == pytest.approx(passing, abs=1.5)


@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(st.data(), st.sampled_from([TCVN, TCN]), st.integers(0, 99))
def test_the_order_of_sieves_observations_and_marks_does_not_matter(data, method, seed):
    method = methods.methods()[method]
    sheet = method.example(CLAY, Random(seed))
    sheet["observations"].append(sheet["observations"][3] | {"reading": data.draw(st.integers(0, 25))})
    shuffled = {name: data.draw(st.permutations(sheet[name])) for name in ("sieves", "specimen_sieves", "observations")}
    shuffled["hydrometer"] = sheet["hydrometer"] | {"marks": data.draw(st.permutations(sheet["hydrometer"]["marks"]))}
    answer = method.run(sheet | shuffled).as_json()
    assert "results" in answer
    assert answer == method.run(sheet).as_json()
