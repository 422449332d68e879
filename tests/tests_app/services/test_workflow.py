from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from labsite.history import recorder
from labsite.services import Refused, Stale
from samples.services import save_sample
from tests.cast import TWO_TINS
from tests.unguarded import unguarded
from tests_app.integrity import approved_revisions_stand
from tests_app.models import Revision
from tests_app.services import orders, readings
from tests_app.services.readings import Edit
from tests_app.services.workflow import move

pytestmark = pytest.mark.usefixtures("english")
ONE_TIN = {"tins": TWO_TINS["tins"][:1]}
# By hand: 100 × 6 / 20 = 30.0 % twice.
WETTER = {"tins": [{"tare": "10", "wet": "36", "dry": "30"}] * 2}


def test_a_sheet_goes_from_draft_to_approved_with_its_signers(lab):
    record = lab.approved()
    assert (record.state, record.approved.reported["moisture"]) == ("approved", "25.5")
    assert (record.approved.tested_by, record.approved.approved_by) == (lab.technician, lab.supervisor)


def test_a_half_filled_sheet_saves_but_cannot_be_submitted(lab):
    record = lab.filled(typed={"tins": [{"tare": "10", "wet": "35"}]})
    assert record.revision.results is None
    with pytest.raises(Refused, match="Specimens 1 › Tin and dry soil"):
        move(lab.technician, record, "submit", record.version)


def test_a_failed_check_is_submitted_only_with_a_reason(lab):
    record = lab.filled(typed=ONE_TIN)
    with pytest.raises(Refused, match="give a reason"):
        move(lab.technician, record, "submit", record.version, "  ")
    record = move(lab.technician, record, "submit", record.version, "Too little soil")
    assert record.revision.deviation_reason == "Too little soil"


def test_no_one_approves_readings_that_they_entered(lab):
    record = lab.filled()
    record = readings.change_cells(lab.supervisor, record, [Edit("tins.0.wet", "35", "35.1")], record.version)
    record = move(lab.technician, record, "submit", record.version)
    with pytest.raises(Refused, match="someone else"):
        move(lab.supervisor, record, "approve", record.version)
    assert move(lab.manager, record, "approve", record.version).state == "approved"


def test_the_authors_of_a_sheet_cannot_approve_its_amendment_either(lab):
    record = lab.submitted(by=lab.manager)
    record = move(lab.supervisor, record, "approve", record.version)
    record = move(lab.supervisor, record, "amend", record.version, "A slip")
    record = move(lab.technician, record, "submit", record.version)
    with pytest.raises(Refused, match="someone else"):
        move(lab.manager, record, "approve", record.version)


@pytest.mark.parametrize("who", ["other_technician", "client"])
def test_only_supervisors_approve(lab, who):
    record = lab.submitted()
    with pytest.raises(PermissionDenied):
        move(getattr(lab, who), record, "approve", record.version)


def test_a_return_needs_a_reason_and_opens_the_sheet_again(lab):
    record = lab.submitted()
    with pytest.raises(Refused, match="reason"):
        move(lab.supervisor, record, "return", record.version)
    record = move(lab.supervisor, record, "return", record.version, "Weigh tin 2 again")
    assert (record.editable, record.return_reason) == (True, "Weigh tin 2 again")


def test_approval_applies_only_to_the_version_that_was_seen(lab):
    seen = lab.submitted()
    record = move(lab.technician, seen, "recall", seen.version)
    record = readings.replace_readings(lab.technician, record, WETTER, record.version)
    move(lab.technician, record, "submit", record.version)
    with pytest.raises(Stale):
        move(lab.supervisor, seen, "approve", seen.version)


def test_with_two_step_review_three_different_people_sign(lab):
    lab.laboratory.two_step_review = True
    lab.laboratory.save()
    record = lab.submitted()
    with pytest.raises(Refused, match="not possible"):
        move(lab.supervisor, record, "approve", record.version)
    record = move(lab.supervisor, record, "check", record.version)
    with pytest.raises(Refused, match="You checked"):
        move(lab.supervisor, record, "approve", record.version)
    approved = move(lab.manager, record, "approve", record.version).approved
    assert (approved.checked_by, approved.approved_by) == (lab.supervisor, lab.manager)


@pytest.mark.parametrize("state", ["submitted", "approved"])
@pytest.mark.parametrize(
    ("write", "argument"),
    [
        (readings.change_cells, [Edit("tins.0.wet", "35", "36")]),
        (readings.change_cells, [Edit("tested_on", "", "2020-01-01")]),
        (readings.replace_readings, WETTER),
        (readings.add_row, "tins"),
        (readings.remove_row, "tins.0"),
        (readings.change_method, "14tcn125-2002.oven"),
    ],
)
def test_a_sheet_past_draft_is_locked_in_the_services(lab, state, write, argument):
    record = getattr(lab, state)()
    with pytest.raises(Refused):
        write(lab.manager, record, argument, record.version)
    record.revision.refresh_from_db()
    assert record.revision.typed == TWO_TINS


def test_an_amendment_is_a_new_revision_and_the_old_one_stays(lab):
    record = lab.amended(lab.approved(), WETTER)
    assert [revision.reported["moisture"] for revision in record.revisions.all()] == ["25.5", "30.0"]
    assert record.approved.number == 2


def test_the_approved_revision_stays_in_force_during_an_amendment_and_after_it_is_abandoned(lab):
    record = lab.approved()
    record = move(lab.supervisor, record, "amend", record.version, "A slip")
    record = readings.replace_readings(lab.technician, record, WETTER, record.version)
    assert record.approved.reported["moisture"] == "25.5"
    record = move(lab.supervisor, record, "abandon", record.version, "It was right")
    assert (record.state, record.revision.reported["moisture"]) == ("approved", "25.5")


def test_a_retest_is_a_new_editable_record_and_the_supervisor_picks_the_one_that_counts(lab):
    first = lab.approved()
    repeat = orders.retest(lab.technician, first)
    assert (repeat.sample, repeat.editable, repeat.revision.results) == (first.sample, True, None)
    with pytest.raises(Refused):
        orders.choose(lab.supervisor, repeat)
    second = lab.approved(sample=first.sample, typed=WETTER)
    orders.choose(lab.supervisor, first)
    orders.choose(lab.supervisor, second)
    assert list(first.sample.records.filter(chosen=True)) == [second]


def test_every_step_is_in_an_unbroken_history(lab):
    record = lab.approved()
    actions = [event.action for event in recorder.history_of(record)]
    assert list(dict.fromkeys(actions)) == ["record.ordered", "record.readings", "record.submitted", "record.approved"]
    assert list(recorder.broken_links()) == []


def test_an_amendment_cannot_be_abandoned_to_shed_a_storage_check(lab):
    record = lab.approved()
    record = move(lab.supervisor, record, "amend", record.version, "The wrapping was torn")
    record.sample.wrapping_torn = True
    save_sample(lab.supervisor, record.sample, "Noticed late")
    record.refresh_from_db()
    with pytest.raises(Refused, match="Finish the amendment"):
        move(lab.supervisor, record, "abandon", record.version, "Never mind")


@pytest.mark.parametrize(
    "forge",
    [
        lambda revision: revision.authors.clear(),
        lambda revision: revision.authors.add(revision.approved_by),
        lambda revision: Revision.objects.update(approved_at=revision.approved_at - timedelta(days=1)),
        lambda revision: Revision.objects.update(amendment_reason="Khác"),
    ],
)
def test_the_fingerprint_covers_the_authors_the_date_of_approval_and_the_reason_for_amending(lab, english, forge):
    record = lab.approved()
    assert list(approved_revisions_stand()) == []
    with unguarded():
        forge(record.revision)
    [fault] = approved_revisions_stand()
    assert "differs from what was approved" in str(fault)
