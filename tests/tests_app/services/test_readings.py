from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labsite.history import recorder
from labsite.services import Refused
from tests_app import methods
from tests_app.records import record_history
from tests_app.services import comments, orders, readings
from tests_app.services.readings import Conflict, Edit
from tests_app.services.storing import cells_of
from tests_app.services.workflow import move
from tests_app.sheets.editing import Malformed

pytestmark = pytest.mark.usefixtures("english")
HYDROMETER, DRY_SIEVE, PROCTOR = "tcvn4198-2014.hydrometer", "tcvn4198-2014.dry", "14tcn135-2005.proctor"
THREE_TINS = {"tins": [{"tare": "10", "wet": wet, "dry": "30"} for wet in ("35.0", "35.1", "35.2")]}


def edit(lab, record, path, typed, by=None):
    seen = cells_of(record.revision).get(path, "")
    return readings.change_cells(by or lab.technician, record, [Edit(path, seen, typed)], record.version)


def codes(record, level="fail"):
    return [check["code"] for check in record.revision.checks if check["level"] == level]


def pycnometer(with_soil):
    """By hand, in a liquid of density 1: 15 / (15 + 130 − with_soil)."""
    specimen = {"dry": "15", "with_liquid": "130", "with_soil": with_soil, "temperature": "20"}
    return {"specimens": [specimen] * 2, "liquid_density": "1"}


def test_a_bad_cell_is_kept_as_typed_and_withholds_the_result(lab):
    record = edit(lab, lab.filled(), "tins.0.wet", "3O,5")
    assert (record.revision.typed["tins"][0]["wet"], record.revision.results) == ("3O,5", None)


def test_the_first_reading_dates_the_test(lab):
    assert edit(lab, lab.ordered(), "tins.0.tare", "10").revision.tested_on == timezone.localdate()


@pytest.mark.parametrize(("days", "cause"), [(1, "in the future"), (-1, "only received on")])
def test_an_impossible_test_date_stops_submission(lab, days, cause):
    record = edit(lab, lab.filled(), "tested_on", str(timezone.localdate() + timedelta(days)))
    with pytest.raises(Refused, match=cause):
        move(lab.technician, record, "submit", record.version)


def test_two_people_typing_in_different_cells_both_keep_their_readings(lab):
    seen = lab.ordered()
    edit(lab, seen, "tins.0.tare", "10")
    record = edit(lab, seen, "tins.1.tare", "11", by=lab.other_technician)
    assert record.revision.typed == {"tins": [{"tare": "10"}, {"tare": "11"}]}


def test_two_people_typing_in_one_cell_is_a_conflict_and_the_first_value_stands(lab):
    seen = lab.filled()
    edit(lab, seen, "tins.0.wet", "36")
    with pytest.raises(Conflict) as conflict:
        edit(lab, seen, "tins.0.wet", "37", by=lab.other_technician)
    assert conflict.value.theirs == {"tins.0.wet": "36"}


def test_an_edit_made_before_rows_moved_never_lands_in_another_row(lab):
    seen = lab.filled(typed=THREE_TINS)
    readings.remove_row(lab.other_technician, seen, "tins.0", seen.version)
    with pytest.raises(Conflict):
        edit(lab, seen, "tins.1.dry", "31")


def test_sending_an_edit_twice_logs_it_once(lab):
    seen = lab.filled()
    first, again = (edit(lab, seen, "tins.0.wet", " 36 ") for _ in range(2))
    assert first.version == again.version
    assert [event.changes for event in recorder.history_of(seen)].count([["tins.0.wet", "35", "36"]]) == 1


@pytest.mark.parametrize("path", ["nothing", "tins", "tins.0", "tins.12.wet", "tins.-1.wet", "tins.01.wet", "oven.0"])
def test_a_path_that_names_no_cell_is_refused(lab, path):
    with pytest.raises(Malformed):
        edit(lab, lab.ordered(), path, "1")


@pytest.mark.parametrize("typed", ["a\0b", "x" * 2001])
def test_text_that_cannot_be_stored_is_refused(lab, typed):
    with pytest.raises(Malformed):
        edit(lab, lab.ordered(), "remarks", typed)


def test_rows_can_be_added_only_up_to_the_limit(lab):
    record = lab.ordered()
    for _ in range(10):
        record = readings.add_row(lab.technician, record, "tins", record.version)
    assert len(record.revision.typed["tins"]) == 12
    with pytest.raises(Refused, match="at most 12"):
        readings.add_row(lab.technician, record, "tins", record.version)


def test_removing_a_row_logs_its_readings_alone_and_comments_follow_their_cells(lab):
    record = lab.filled(typed=THREE_TINS)
    pinned = comments.comment(lab.supervisor, record, "Weigh again", "tins.2.wet")
    record = readings.remove_row(lab.technician, record, "tins.1", record.version)
    pinned.refresh_from_db()
    assert pinned.path == "tins.1.wet"
    assert {old for _, old, _ in recorder.history_of(record)[-1].changes} == {"", "10", "35.1", "30"}


def test_changing_the_method_keeps_the_readings_that_both_have(lab):
    record = lab.filled(DRY_SIEVE, typed={"mass": "100", "sieves": [{"size": "2", "retained": "7,5"}]})
    record = readings.change_method(lab.technician, record, HYDROMETER, record.version)
    assert record.revision.typed["sieves"] == [{"size": "2", "retained": "7,5"}]
    assert record.revision.typed["observations"][0] == {"time": "30"}
    with pytest.raises(Refused):
        readings.change_method(lab.technician, record, PROCTOR, record.version)


def test_choosing_the_method_of_an_untouched_sheet_makes_no_one_its_author(lab):
    record = lab.ordered(DRY_SIEVE)
    record = readings.change_method(lab.supervisor, record, HYDROMETER, record.version)
    assert (list(record.revision.authors.all()), record.revision.tested_on) == ([], None)


def test_whoever_changes_the_method_under_the_readings_cannot_approve_them(lab):
    record = lab.filled(DRY_SIEVE)
    typed = record.revision.typed
    record = readings.change_method(lab.supervisor, record, "14tcn129-2002.dry", record.version)
    assert record.revision.typed == typed
    record = move(lab.technician, record, "submit", record.version, "Hết mẫu")
    with pytest.raises(Refused, match="someone else must review"):
        move(lab.supervisor, record, "approve", record.version)


def test_a_sheet_with_no_result_and_no_failed_check_cannot_be_submitted(lab):
    record = lab.filled("14tcn128-2002.cone", typed={"remarks": "Not begun"})
    with pytest.raises(Refused, match="no readings"):
        move(lab.technician, record, "submit", record.version)


def test_a_value_that_a_draft_asked_for_follows_its_source_too(lab):
    source = lab.approved("14tcn127-2002.pycnometer", typed=pycnometer("139"))  # 15 / 6 = 2.50
    record = lab.filled(HYDROMETER, source.sample)
    record = readings.borrow(lab.technician, record, "particle_density", record.version)
    assert (record.revision.typed["particle_density"], record.revision.borrowings.get().source) == ("2.50", source)

    lab.amended(source, pycnometer("140"))  # 15 / 5 = 3.00
    record.revision.refresh_from_db()
    assert record.revision.readings["particle_density"] == "3.00"
    assert not record.revision.borrowings.get().source_changed


def test_typing_over_a_borrowed_value_forgets_its_source(lab):
    source = lab.filled("14tcn127-2002.pycnometer", typed=pycnometer("139"))
    record = lab.ordered(HYDROMETER, source.sample)
    record = readings.borrow(lab.technician, record, "particle_density", record.version)
    assert not edit(lab, record, "particle_density", "2.7").revision.borrowings.exists()


def test_a_supervisor_who_sets_the_peak_by_eye_may_still_approve(lab):
    record = lab.submitted(PROCTOR)
    peak = [Edit("eye_density", "", "1,67"), Edit("eye_moisture", "", "19"), Edit("eye_reason", "", "Flat top")]
    with pytest.raises(PermissionDenied):
        readings.change_cells(lab.technician, record, peak, record.version)
    record = readings.change_cells(lab.supervisor, record, peak, record.version)
    assert move(lab.supervisor, record, "approve", record.version).approved.reported["max_dry_density"] == "1.67"


def test_half_a_judgement_cannot_be_approved(lab):
    record = edit(lab, lab.submitted(PROCTOR), "eye_density", "1,67", by=lab.supervisor)
    with pytest.raises(Refused, match="has an error"):
        move(lab.supervisor, record, "approve", record.version)


@pytest.mark.parametrize(("retained", "failures"), [("52.9", []), ("53", ["pair_differs"])])
def test_a_parallel_pair_must_differ_by_under_three_percent(lab, retained, failures):
    def sieved(mass):
        return {"mass": "100", "sieves": [{"size": "5", "retained": "0"}, {"size": "2", "retained": mass}]}

    first = lab.approved(DRY_SIEVE, typed=sieved("50"))
    second = lab.filled(DRY_SIEVE, first.sample, sieved(retained))
    assert sorted(set(codes(orders.declare_pair(lab.technician, second, first)))) == failures


def test_tests_of_different_samples_are_no_pair(lab):
    with pytest.raises(Refused):
        orders.declare_pair(lab.technician, lab.filled(DRY_SIEVE), lab.filled(DRY_SIEVE))


@pytest.mark.parametrize(("age", "failures"), [(15, []), (16, ["past_storage_deadline"])])
def test_an_undisturbed_sample_past_its_deadline_gives_a_moisture_only_as_a_deviation(lab, age, failures):
    sample = lab.sample(sampled_on=timezone.localdate() - timedelta(age))
    assert codes(lab.filled(sample=sample)) == failures
    assert codes(lab.filled(DRY_SIEVE, sample)) == []


def test_torn_wrapping_matters_only_for_an_undisturbed_sample(lab):
    assert codes(lab.filled(sample=lab.sample(wrapping_torn=True))) == ["wrapping_torn"]
    assert codes(lab.filled(sample=lab.sample(wrapping_torn=True, type="disturbed"))) == []


def test_the_laboratorys_setting_adds_a_decimal_to_tcvn_percentages(lab):
    typed = {"mass": "200", "sieves": [{"size": "60", "retained": "0"}, {"size": "2", "retained": "25"}]}
    assert lab.filled(DRY_SIEVE, typed=typed).revision.reported["gravel"] == "13"
    lab.laboratory.grading_decimal = True
    lab.laboratory.save()
    assert lab.filled(DRY_SIEVE, typed=typed).revision.reported["gravel"] == "12.5"


def test_the_reviewer_is_shown_the_net_change_since_the_return(lab):
    record = lab.submitted(typed=THREE_TINS)
    record = move(lab.supervisor, record, "return", record.version, "Look again")
    for path, typed in [("tins.2.wet", "99"), ("tins.2.wet", "35.3"), ("tins.1.dry", "31"), ("tins.1.dry", "30")]:
        record = edit(lab, record, path, typed)
    record = readings.remove_row(lab.technician, record, "tins.0", record.version)
    assert sorted(record_history.since_reopened(recorder.history_of(record))) == [
        ("tins.0.dry", "30", ""),
        ("tins.0.tare", "10", ""),
        ("tins.0.wet", "35.0", ""),
        ("tins.1.wet", "35.2", "35.3"),
    ]


@pytest.mark.parametrize("method", methods.methods())
@pytest.mark.slow
def test_every_sheet_opens_blank_filled_and_approved(lab, visit, method):
    page = visit(lab.supervisor, "vi")
    assert "data-order" in page.get(lab.ordered(method).get_absolute_url()).text
    record = lab.filled(method)
    typed = page.get(record.get_absolute_url()).text
    assert all(f'name="{path}"' in typed for path in cells_of(record.revision))
    record = move(lab.technician, record, "submit", record.version)
    record = move(lab.supervisor, record, "approve", record.version)
    assert "data-order" not in page.get(record.get_absolute_url()).text


def test_a_second_tin_still_in_the_oven_is_not_called_too_few(lab):
    assert codes(lab.filled(typed={"tins": [THREE_TINS["tins"][0], {"tare": "10", "wet": "35"}]})) == []


def test_a_checked_sheet_takes_no_judgement_that_its_checker_never_saw(lab):
    lab.laboratory.two_step_review = True
    lab.laboratory.save()
    record = lab.submitted(PROCTOR)
    record = move(lab.supervisor, record, "check", record.version)
    with pytest.raises(Refused, match="locked"):
        edit(lab, record, "eye_density", "1,67", by=lab.manager)


def test_cancelling_one_of_a_pair_frees_the_other_for_a_retest(lab):
    kept = lab.filled(DRY_SIEVE)
    spoilt = orders.declare_pair(lab.technician, lab.filled(DRY_SIEVE, kept.sample), kept)
    move(lab.supervisor, spoilt, "cancel", spoilt.version, "Spilt")
    assert orders.declare_pair(lab.technician, orders.retest(lab.technician, kept), kept).pair == kept


def test_a_sheet_in_kpa_stays_in_kpa_when_its_method_is_chosen_again(lab):
    lab.project.stress_unit = "kG/cm2"
    lab.project.save()
    specimens = [{"normal": str(normal), "shear": str(20 + normal / 4)} for normal in (100, 200, 300)]
    record = lab.filled("tcvn4199-1995.shear", typed={"specimens": specimens})
    record = readings.change_method(lab.technician, record, "tcvn4199-1995.shear", record.version)
    assert record.revision.results["cohesion"] == pytest.approx(20)
