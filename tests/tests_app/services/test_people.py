from copy import copy
from datetime import timedelta

import pytest
from django.utils import timezone

from labsite import history
from labsite.history import recorder
from labsite.services import Refused
from labsite.text import speaking
from tests.labsite.operations.support import differences
from tests.unguarded import unguarded
from tests_app.models import Record, Revision
from tests_app.services import orders, readings, reviewers
from tests_app.services.readings import Edit
from tests_app.services.storing import fresh
from tests_app.services.workflow import move

pytestmark = pytest.mark.usefixtures("english")
LAST_WEEK = timezone.localdate() - timedelta(7)


def rename(lab, user, name):
    renamed = copy(user)
    renamed.full_name = name
    recorder.save(lab.manager, renamed)


def may_review(user, record):
    by_filter = Record.objects.filter(reviewers.reviewable_by(user), pk=record.pk).exists()
    assert by_filter == (reviewers.objection(user, record.revision) is None)
    return by_filter


@pytest.fixture
def redated(lab):
    """A laboratory of two, whose head has corrected only a date."""
    record = lab.submitted(sample=lab.sample(received_on=LAST_WEEK))
    lab.supervisor.is_active = False
    lab.supervisor.save()
    record = move(lab.manager, record, "return", record.version, "The date")
    assert "no one is left" in str(reviewers.warning_before_edit(lab.manager, record))
    record = readings.set_particulars(lab.manager, record, tested_on=LAST_WEEK)
    return move(lab.manager, record, "submit", record.version)


def test_neither_the_tester_nor_the_typist_may_approve(lab):
    record = readings.set_particulars(lab.technician, lab.ordered(), tester=lab.supervisor)
    record = readings.replace_readings(lab.manager, record, lab.filled().revision.typed, record.version)
    record = move(lab.manager, record, "submit", record.version)
    assert (record.revision.tester_name, record.revision.typist_name) == (str(lab.supervisor), str(lab.manager))
    for user, why in ((lab.supervisor, "You did this test"), (lab.manager, "You entered")):
        assert not may_review(user, record)
        with pytest.raises(Refused, match=why):
            move(user, record, "approve", record.version, "A reason changes nothing")


def test_a_tester_cannot_win_the_right_to_approve_by_naming_another(lab):
    record = readings.set_particulars(lab.technician, lab.filled(), tester=lab.supervisor)
    record = readings.set_particulars(lab.supervisor, record, tester=lab.technician)
    assert not may_review(lab.supervisor, record)
    with pytest.raises(Refused, match="member of staff"):
        readings.set_particulars(lab.technician, record, tester=lab.client)


def test_dating_a_sheet_before_it_has_readings_costs_no_right(lab):
    record = readings.set_particulars(lab.supervisor, lab.ordered(), tested_on=timezone.localdate())
    assert reviewers.would_lose_review(lab.supervisor, record)


def test_with_no_second_person_left_the_refusal_names_the_setting(lab, redated):
    assert redated.revision.tested_by == lab.technician and not may_review(lab.manager, redated)
    with pytest.raises(Refused, match="A manager can allow"):
        move(lab.manager, redated, "approve", redated.version, "Only two of us")


def test_the_setting_allows_approval_with_a_reason_which_is_signed_and_logged(lab, redated, visit):
    lab.laboratory.self_approval = True
    lab.laboratory.save()
    assert may_review(lab.manager, redated)
    with pytest.raises(Refused, match="give a reason"):
        move(lab.manager, redated, "approve", redated.version, "In bulk", allow_own=False)
    browser, sent = visit(lab.manager), {"move": "approve:next", "version": redated.version, "reason": "For returning"}
    assert browser.post(f"/records/{redated.pk}/move/", sent | {"own_reason": ""}).status_code == 409
    browser.post(f"/records/{redated.pk}/move/", sent | {"own_reason": "Only two of us"})
    assert fresh(redated).approved.self_approval_reason == "Only two of us"
    assert "With no second person" in browser.get(redated.get_absolute_url()).text and differences() == []
    with unguarded():
        Revision.objects.update(self_approval_reason="")
    assert "differs from what was approved" in " ".join(differences())


def test_the_setting_does_nothing_while_a_second_person_is_left(lab):
    lab.laboratory.self_approval = True
    lab.laboratory.save()
    record = lab.submitted(by=lab.supervisor)
    assert (may_review(lab.supervisor, record), may_review(lab.manager, record)) == (False, True)


@pytest.mark.parametrize("stored_by_release_1_0", [False, True])
def test_old_work_keeps_the_names_as_signed(lab, stored_by_release_1_0):
    rename(lab, lab.technician, "Before")
    lab.technician.refresh_from_db()
    record = lab.approved()
    if stored_by_release_1_0:
        with unguarded():
            Revision.objects.update(signed_names={}, entered_by=None)
    for user, name in ((lab.technician, "After"), (lab.technician, "Later still"), (lab.supervisor, "Other")):
        rename(lab, user, name)
    revision = fresh(record).revision
    assert (revision.tester_name, revision.checker_name, revision.approver_name) == ("Before", "", "Giám sát viên 1")
    assert lab.amended(fresh(record), revision.typed).revision.tester_name == "Before"


def test_a_retest_is_not_given_to_one_who_has_left(lab):
    record = lab.ordered()
    lab.technician.is_active = False
    lab.technician.save()
    assert orders.retest(lab.supervisor, record).assignee is None


def test_the_history_shows_numbers_with_the_readers_decimal_mark(lab):
    edits = [Edit("tins.0.tare", "", "10.5"), Edit("tins.0.wet", "", "35,2"), Edit("tins.0.number", "", "A.1")]
    record = readings.change_cells(lab.technician, lab.ordered(), edits, 1)
    with speaking("vi"):
        shown = {line.new for entry in history.entries_of(record) for line in entry.lines}
    assert {"10,5", "35,2", "A.1"} <= shown


def test_the_next_sheet_begins_with_the_date_and_equipment_but_no_readings(lab, visit):
    done, following = (lab.ordered(sample=lab.sample(received_on=LAST_WEEK)) for _ in range(2))
    typed = {"oven": "T1", "tins": [{"number": name, "tare": "10", "wet": "35", "dry": "30"} for name in "AB"]}
    done = readings.replace_readings(lab.technician, done, typed, done.version, LAST_WEEK)
    answer = visit(lab.technician).post(f"/records/{done.pk}/move/", {"move": "submit:next", "version": done.version})
    begun = fresh(following).revision
    assert answer.url == following.get_absolute_url()
    assert (begun.typed, begun.tested_on, begun.authors.count()) == ({"oven": "T1"}, LAST_WEEK, 0)
