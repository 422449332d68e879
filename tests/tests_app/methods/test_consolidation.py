from math import log10

import numpy as np
import pytest

from tests.tests_app.methods.bench import answer, codes, faulted
from tests_app.methods.consolidation import CONSOLIDATION
from tests_app.sheets.editing import with_preset

TIMES = np.array([6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14_400, 28_800, 86_400.0])
# With h₀ = 20 mm and e₀ = 1, each mm takes 0.1 off the void ratio.
BILINEAR = ((25, 0.1), (50, 0.2), (100, 0.3), (200, 1.3), (400, 2.3))


def consolidate(steps=BILINEAR, **more):
    rows = [{"pressure": step[0], "settlement": step[1], **(step[2] if step[2:] else {})} for step in steps]
    return answer(CONSOLIDATION.id, height=20, void_ratio=1, steps=rows, **more)


def terzaghi(factors):
    """By the full series, apart from the product's own."""
    roots = (2 * np.arange(300) + 1) * np.pi / 2
    return 1 - (2 / roots**2 * np.exp(-np.outer(factors, roots**2))).sum(axis=1)


def timed(times, settlements):
    return {"times": [{"time": float(t), "settlement": float(d)} for t, d in zip(times, settlements, strict=True)]}


def one_step(times, settlements, final=1.0):
    answered = consolidate([(100, final, timed(times, settlements))])
    return answered["results"]["steps"][0], codes(answered, "note")


def shares_within_15_percent(count, seed=1):
    """Cv from 0.1 to 5 × 10⁻³ cm²/s; seating up to 10 %, creep up to 8 % a decade, and noise of 0.002 mm."""
    random, errors = np.random.default_rng(seed), []
    for _ in range(count):
        cv, primary = np.exp(random.uniform(np.log(1e-4), np.log(5e-3))), random.uniform(0.2, 1.2)
        final = 1.2 * primary
        factors = cv * TIMES / ((20 - final / 2) / 20) ** 2
        shares = random.uniform(0, 0.1) + terzaghi(factors) + random.uniform(0, 0.08) * np.log10(1 + factors)
        step, _ = one_step(TIMES, (primary * shares + random.normal(0, 0.002, len(TIMES))).round(3), final)
        errors.append([(step[name] or 0) / cv - 1 for name in ("cv_root", "cv_log")])
    return (np.abs(errors) <= 0.15).mean(axis=0)


@pytest.mark.slow
def test_automatic_cv_is_within_15_percent_on_95_percent_of_noisy_curves_by_both_methods():
    assert min(shares_within_15_percent(200)) >= 0.95


@pytest.mark.parametrize("sign", [1, -1], ids=["settling", "swelling"])
@pytest.mark.parametrize("times", [TIMES, np.arange(0, 40_000, 2.0)], ids=["by hand", "logged"])
def test_a_clean_curve_gives_terzaghis_own_times(times, sign):
    step, notes = one_step(times, (3 + sign * terzaghi(times / 1000)).round(4))
    assert (step["t90"], step["t50"]) == (pytest.approx(848, rel=0.03), pytest.approx(197, rel=0.02))
    assert notes == []


@pytest.mark.parametrize(
    "settlements",
    [
        np.full(14, 0.5),
        0.5 + 0.02 * np.log10(TIMES),
        np.random.default_rng(1).normal(0.5, 0.01, 14),
        terzaghi(TIMES / 5),
        terzaghi(TIMES / 1e6),
    ],
    ids=["still", "creep alone", "noise", "over before the first reading", "barely begun"],
)
def test_readings_that_support_no_construction_give_none_and_a_note(settlements):
    step, notes = one_step(TIMES, settlements.round(3))
    assert (step["t90"], step["t50"], step["permeability"], notes) == (None, None, None, ["no_construction"])


def test_a_step_cut_short_has_a_root_time_but_no_log_time():
    step, _ = one_step(TIMES[:9], terzaghi(TIMES[:9] / 1200).round(3))
    assert (step["t90"], step["t50"]) == (pytest.approx(1018, rel=0.05), None)


def test_a_time_set_by_eye_stands_without_readings_and_is_reported():
    answered = consolidate([(100, 2.0, {"t90": 848, "t50": 394})])  # H = 0.95 cm, and mv = 1 / MPa
    step = answered["results"]["steps"][0]
    assert (step["cv_root"], step["cv_log"]) == pytest.approx((9.025e-4, 4.5125e-4))
    assert step["permeability"] == pytest.approx(9.025e-4 * 9.81e-5)
    assert (answered["reported"]["cv"], codes(answered, "warning")) == ("0.903", ["time_by_eye"] * 2)


@pytest.mark.parametrize(("with_times", "load"), [((100, 200, 400), 200), ((50, 100), 100), ((100, 400, 40), 400)])
def test_the_sample_takes_cv_from_200_kpa_or_else_the_last_loading_step(with_times, load):
    steps = [(*step, {"t90": 600} if step[0] in with_times else {}) for step in (*BILINEAR, (40, 2.0))]
    results = consolidate(steps)["results"]
    assert results["cv_load"] == load
    assert results["cv_step"]["en"] == f"Step from {load // 2} to {load} kPa"


def test_a_sharp_knee_on_the_virgin_line_is_the_preconsolidation_pressure():
    answered = consolidate()
    assert answered["results"]["compression_index"] == pytest.approx(0.1 / log10(2))
    assert (answered["reported"]["preconsolidation"], codes(answered)) == ("100", [])


def test_a_moved_knee_gives_another_pressure_and_is_reported():
    # At 50 kPa e is 0.98 and the tangent falls 0.01 a doubling. So 0.98 − 0.005 n = 1.07 − 0.1 n, after n doublings.
    answered = consolidate(knee=50)
    assert answered["results"]["preconsolidation"] == pytest.approx(50 * 2 ** (0.09 / 0.095))
    assert codes(answered) == ["knee_by_eye"]


@pytest.mark.parametrize(("knee", "refused"), [(0, True), (24.9, True), (25, False), (400, False), (401, True)])
def test_the_knee_must_lie_among_the_virgin_steps(knee, refused):
    assert faulted(consolidate(knee=knee)) == ["knee"] * refused


@pytest.mark.parametrize(
    ("after", "index"),
    [
        (((100, 2.1), (25, 1.9), (0, 1.0)), 0.01 / log10(2)),
        (((200, 2.2), (800, 3.3), (25, 1.0)), 0.01 / log10(2)),
        (((0, 1.0), (400, 2.4), (100, 2.2)), None),
    ],
)
def test_the_swelling_index_is_of_the_first_unloading_down_to_its_last_load(after, index):
    assert consolidate((*BILINEAR, *after))["results"]["swelling_index"] == (index and pytest.approx(index))


def test_the_usual_times_are_planned_without_touching_a_series_that_was_read():
    read = {"pressure": "100", "settlement": "1", "times": [{"time": "5", "settlement": "0.1"}]}
    typed = {
        "height": "20",
        "void_ratio": "1",
        "steps": [read, {"pressure": "200", "settlement": "2"}, {"pressure": "400"}],
    }
    planned = with_preset(CONSOLIDATION, typed, "usual_times")
    assert [len(step["times"]) for step in planned["steps"]] == [1, 14, 14]
    outcome = CONSOLIDATION.run(planned)
    assert (outcome.problems, len(outcome.results.steps)) == ([], 2)
