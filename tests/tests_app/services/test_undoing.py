from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labsite.history import recorder
from labsite.services import Refused, Stale
from samples import moving, services, voiding
from tests.labsite.operations.support import differences
from tests.tests_app.services.test_copies import RING, RINGS, tins
from tests_app.models import Record
from tests_app.services import orders, readings, transfers
from tests_app.services.storing import fresh, record_voided
from tests_app.services.workflow import move

pytestmark = pytest.mark.usefixtures("english")


def versions(*records):
    return tuple(fresh(record).version for record in records)


def test_a_voided_test_has_nothing_in_force_and_keeps_its_revision(lab):
    record, heard = lab.approved(), []

    def listen(record, reason, **signal):
        heard.append((record.approved, reason))

    with pytest.raises(PermissionDenied):
        move(lab.technician, record, "void", record.version, "Wrong sample")
    with pytest.raises(Refused, match="Give a reason"):
        move(lab.supervisor, record, "void", record.version)
    record_voided.connect(listen)
    record = move(lab.supervisor, record, "void", record.version, "Wrong sample")
    assert (record.state, heard) == ("voided", [(None, "Wrong sample")])
    assert record.revision.reported["moisture"] == "25.5" and not Record.objects.live().exists()
    assert differences() == []


def test_a_void_can_be_undone_even_in_the_middle_of_an_amendment(lab):
    record = lab.approved()
    first = record.revision
    record = move(lab.supervisor, record, "amend", record.version, "Misread")
    record = move(lab.supervisor, record, "void", record.version, "Wrong sample")
    record = move(lab.supervisor, record, "reinstate", record.version, "It was the right one")
    assert (record.state, record.approved, record.revision.number, differences()) == ("draft", first, 2, [])


def test_a_test_voided_behind_the_history_is_found(lab):
    lab.approved()
    Record.objects.update(state="voided", approved=None)
    assert "disagrees on whether this test is voided" in " ".join(differences())


def test_a_voided_sample_takes_its_tests_along_and_brings_back_only_those(lab, sample):
    earlier, approved, draft = lab.approved(sample=sample), lab.approved(sample=sample), lab.ordered(RING, sample)
    move(lab.supervisor, earlier, "void", earlier.version, "Wrong sample")
    voiding.void(lab.supervisor, [sample], "Registered twice")
    assert not Record.objects.live().exists() and differences() == []
    with pytest.raises(Refused, match="Restore the sample first"):
        move(lab.supervisor, approved, "reinstate", fresh(approved).version, "Oops")
    with pytest.raises(Refused, match="has been voided"):
        orders.retest(lab.technician, draft)
    voiding.restore(lab.supervisor, fresh(draft).sample, "It was not")
    assert [fresh(each).state for each in (earlier, approved, draft)] == ["voided", "approved", "draft"]
    assert fresh(approved).approved == approved.revision and differences() == []


def test_tests_go_with_their_sample_to_another_project_and_open_ones_stop_archiving(lab):
    record = lab.filled()
    moving.move(lab.supervisor, [record.sample], lab.other_project, "Wrong project")
    assert fresh(record).project == lab.other_project
    with pytest.raises(Refused, match=record.sample.number):
        services.archive(lab.supervisor, lab.other_project)


def test_readings_move_with_their_date_and_tester_and_leave_the_test_to_do(lab):
    received = {"received_on": timezone.localdate() - timedelta(5)}
    wrong, right = lab.filled(sample=lab.sample(**received)), lab.ordered(sample=lab.sample(**received))
    day = timezone.localdate() - timedelta(2)
    readings.set_particulars(lab.technician, wrong, tested_on=day, tester=lab.other_technician)
    moved = transfers.move_readings(lab.technician, wrong, right, versions(wrong, right), "One line too low").revision
    assert (moved.reported["moisture"], moved.tested_on, moved.tested_by) == ("25.5", day, lab.other_technician)
    emptied = fresh(wrong).revision
    assert (emptied.typed, emptied.tested_on, emptied.authors.count()) == ({}, None, 0)
    logged = next(each for each in recorder.history_of(wrong) if each.action == transfers.MOVED_AWAY.code)
    assert logged.note == "One line too low" and ["tins.0.wet", "35", ""] in logged.changes


def test_moving_an_approved_result_voids_it_and_orders_the_test_again(lab):
    wrong, right = lab.approved(), lab.ordered()
    with pytest.raises(Refused, match="Ask a supervisor to void it"):
        transfers.move_readings(lab.technician, wrong, right, versions(wrong, right), "Wrong sample")
    moved = transfers.move_readings(lab.supervisor, wrong, right, versions(wrong, right), "Wrong sample")
    assert (moved.state, moved.revision.reported["moisture"]) == ("draft", "25.5")
    assert [each.state for each in wrong.sample.records.all()] == ["voided", "draft"] and differences() == []


def test_swapped_sheets_go_through_review_again_and_take_their_new_samples_values(lab):
    wet, dry = lab.approved(typed=tins("35")), lab.approved(typed=tins("34"))
    light = {"specimens": [{"volume": "100", "ring": "50", "total": "200"}] * 2}
    one, other = lab.approved(RING, wet.sample, RINGS), lab.submitted(RING, dry.sample, light)
    anew = transfers.swap_readings(lab.supervisor, one, other, versions(one, other), "Lids changed")
    # By hand: 1.50 at 25 % is 1.20, and 1.80 at 20 % is 1.50.
    assert [fresh(each).revision.reported["dry_density"] for each in (anew, other)] == ["1.20", "1.50"]
    assert [fresh(each).state for each in (one, anew, other)] == ["voided", "draft", "returned"]
    assert anew.sample == one.sample and differences() == []


def test_a_transfer_never_overwrites_readings_or_acts_on_what_was_not_seen(lab):
    one, other, empty = lab.filled(), lab.filled(), lab.ordered()
    with pytest.raises(Refused, match="readings of its own"):
        transfers.move_readings(lab.technician, one, other, versions(one, other), "Why")
    with pytest.raises(Stale):
        transfers.move_readings(lab.technician, one, empty, (one.version, 99), "Why")
    with pytest.raises(Refused, match="same test on another sample"):
        transfers.swap_readings(lab.technician, one, (ring := lab.filled(RING)), versions(one, ring), "Why")


def test_the_page_finds_the_other_sample_and_keeps_the_reason_when_refused(lab, visit):
    wrong, right = lab.filled(), lab.ordered()
    browser, address = visit(lab.technician), f"/records/{wrong.pk}/transfer/"
    assert f'value="{right.pk}:1"' in browser.get(address, {"sample": right.sample.field_number}).text
    sent = {"version": wrong.version, "reason": "One line too low"}
    assert "One line too low" in browser.post(address, sent).text
    assert browser.post(address, sent | {"other": f"{right.pk}:1"}).url == right.get_absolute_url()
