import pytest

from labsite.charts.description import Axis, Chart
from labsite.text import Text
from tests_app.methods.core.checks import finding_of
from tests_app.methods.core.method import to_json
from tests_app.methods.core.work import Work
from tests_app.sheets import display, grid
from tests_app.sheets.editing import storable

from .sample_method import BY_PRACTICE, BY_TEXT, faults, sheet

pytestmark = pytest.mark.usefixtures("english")


def cells(method, readings):
    typed = storable(method, readings)
    filled = grid.fill(method, typed, typed, method.run(typed).work)
    return {cell.path: cell for cell in (*filled.cells, *filled.results)}


def test_the_one_chart_is_the_first_of_several():
    first, second, other = (Chart(title, Axis("x"), Axis("y"), ()) for title in "abc")
    work = Work(chart=first)
    work.charts.append(second)
    work.chart = other
    assert (work.chart, work.charts, Work().chart, Work().charts) == (other, [other, second], None, [])


def test_staff_get_the_advice_and_a_report_only_the_finding():
    outcome = BY_TEXT.run(sheet(600))
    [stored] = to_json(outcome.work.checks)
    assert outcome.as_json()["checks"][0]["message"] == stored["message"]["en"] == "Over 500.0. Squeeze less."
    assert finding_of(stored) == {"en": "Over 500.0.", "vi": "Over 500,0."}


def test_a_check_stored_with_its_advice_loses_it_only_where_the_finding_is_the_same():
    now = BY_TEXT.run(sheet(600)).work.checks

    def printed(english):
        return finding_of({"code": "high", "message": {"en": english, "vi": "…"}}, now)["en"]

    assert printed("Over 500.0. Try again.") == "Over 500.0."
    assert printed("Over 400.0. Try again.") == "Over 400.0. Try again."


def test_a_rule_takes_its_proposal_until_it_is_given():
    def failed(**more):
        return [(check.code, check.clause) for check in BY_PRACTICE.run(sheet(600, **more)).work.checks]

    assert failed() == failed(rules={}) == failed(rules={"peak_digits": 2}) == [("high", "")]
    assert failed(rules={"limit": "600"}) == []


@pytest.mark.parametrize(
    ("rules", "field"),
    [({"limit": -1}, "rules.limit"), ({"peak_digits": 1.5}, "rules.peak_digits"), ({"x": 1}, "rules.x"), (3, "rules")],
)
def test_a_bad_rule_is_refused_by_name(rules, field):
    assert [error["field"] for error in BY_PRACTICE.run(sheet(rules=rules)).as_json()["errors"]] == [field]


def test_the_limits_of_a_standards_text_are_fixed_but_its_twin_takes_rules_and_cites_nothing():
    loose = sheet(600, rules={"limit": 550})
    assert faults(BY_TEXT, loose) == [("rules", "malformed")]
    assert BY_TEXT.run(sheet(600)).work.checks[0].clause == "4.2"
    [check] = BY_TEXT.twin(standard="Another").twin(standard="A third").run(loose).work.checks
    assert (check.clause, str(check.message)) == ("", "Over 550.")


def test_printed_digits_are_rules_for_each_unit():
    rules = {"peak_digits": 0, "peak_digits_kg": 2, "flow_digits": 3}
    assert BY_PRACTICE.run(sheet("12,34", rules=rules)).reported == {
        "peak": "12",
        "slope": "14.6",
        "flow": "0.00000166",
    }
    assert BY_PRACTICE.run(sheet("0,1234", unit="kG/cm2", rules=rules)).reported["peak"] == "0.12"
    assert BY_PRACTICE.proposed_rules == {
        "limit": "500.0",
        "peak_digits": "1",
        "peak_digits_kg": "3",
        "slope_digits": "1",
        "flow_digits": "2",
    }


def test_rules_are_never_stored_as_typed():
    assert "rules" not in storable(BY_PRACTICE, sheet(rules={"limit": 900}))


def test_a_sheet_in_kilograms_is_typed_and_printed_so_while_its_results_and_rules_stay_in_kpa():
    readings = sheet("0,07", [{"time": 1, "stress": "5"}], unit="kg/cm2", rules={"limit": 506})
    outcome = BY_PRACTICE.run(readings)
    assert (outcome.results.peak, outcome.reported["peak"], len(outcome.work.checks)) == (507, "5.070", 1)
    shown = cells(BY_PRACTICE, readings)
    assert {shown[path].declared.unit for path in ("specimens.0.seating", "specimens.0.curve.0.pore", "peak")} == {
        "kG/cm²"
    }
    [error] = BY_PRACTICE.run(sheet(11, unit="kG/cm2")).as_json()["errors"]
    assert error["message"] == "11 kG/cm² is impossible: it must be from 0 to 10."
    assert faults(BY_PRACTICE, sheet(11)) == []


def test_an_angle_and_a_power_of_ten_are_written_as_engineers_write_them():
    shown = cells(BY_TEXT, sheet())
    assert (display.text_of(shown["slope"].value), shown["slope"].declared.unit) == ("14°36′", "")
    assert Text("{k}", k=shown["flow"].value).in_every_language() == {"vi": "1,7 × 10⁻⁶", "en": "1.7 × 10⁻⁶"}


def test_a_report_prints_a_required_blank_as_not_recorded_and_no_mass_that_was_never_typed():
    blank, filled = cells(BY_TEXT, sheet(unit="kPa")), cells(BY_TEXT, sheet(tray=0, source="Pit 2"))
    assert [display.text_of(blank[name].printed) for name in ("source", "tray", "unit")] == ["not recorded", "", ""]
    assert [display.text_of(filled[name].printed) for name in ("source", "tray")] == ["Pit 2", "0"]
    assert faults(BY_TEXT, sheet()) == []


def test_a_value_set_by_eye_shows_at_once_but_is_not_final_without_its_reason():
    assert BY_TEXT.run(sheet(eye_peak=20)).reported["peak"] == "20.0"
    assert faults(BY_TEXT, sheet(eye_peak=20)) == [("eye_reason", "missing")]
    assert faults(BY_TEXT, sheet(eye_peak=20, eye_reason="A kink")) == []


def test_a_result_sheet_names_the_variant_that_was_done():
    assert str(BY_TEXT.title_as_done(Work(variant=Text("hard")))) == "Squeeze: hard"
    assert str(BY_TEXT.title_as_done(Work())) == "Squeeze: soft or hard"
