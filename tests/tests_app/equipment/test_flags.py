"""Records whose copy of a calibration is no longer the one in force."""

import pytest
from django.core.exceptions import PermissionDenied

from labsite.history import recorder
from labsite.services import Refused
from tests.tests_app.desk.making import retype
from tests_app.models import ItemUse
from tests_app.services import equipment, workflow
from tests_app.services.storing import fresh

from .shelf import IN_H1, ago


def flagged():
    return {use.revision.record for use in ItemUse.objects.flagged()}


def test_voiding_flags_the_submitted_and_approved_records_and_changes_none(shelf, lab):
    calibration = shelf.tin()
    shelf.sheet()
    submitted, approved = shelf.submitted(), shelf.approved()
    equipment.void(lab.supervisor, calibration, "Nhầm")
    assert flagged() == {submitted, approved}
    assert (fresh(approved).version, fresh(approved).revision.reported["moisture"]) == (approved.version, "25.0")


def test_a_back_dated_calibration_flags_only_the_days_that_it_covers(shelf):
    tin = shelf.tin(on=30).equipment
    shelf.calibrate(tin, on=10)
    records = {day: shelf.submitted(on=day) for day in (21, 20, 11, 10)}
    shelf.calibrate(tin, on=20)
    assert flagged() == {records[20], records[11]}


def test_an_open_sheet_whose_date_is_corrected_to_before_a_new_calibration_is_not_flagged(shelf, lab):
    tin, record = shelf.tin(on=30).equipment, shelf.sheet(on=10)
    shelf.calibrate(tin, on=20)
    record = retype(lab, record, "tested_on", ago(25).isoformat())
    workflow.move(lab.technician, record, "submit", record.version)
    assert flagged() == set()


def test_many_at_once_flag_as_one_does(shelf, lab):
    shelf.tin()
    record = shelf.submitted()
    equipment.calibrate_many(lab.technician, "tin", {"H2": {"mass": "9"}, "h1": {"mass": "11"}}, ago(20))
    assert flagged() == {record}


def test_a_first_calibration_entered_late_flags_the_record_that_had_none(shelf):
    balance = shelf.item("balance", "C1")
    shelf.tin()
    record = shelf.submitted(IN_H1 | {"balance": "C1"})
    shelf.calibrate(balance)
    assert flagged() == {record}


def test_a_flag_goes_when_the_back_dated_calibration_is_voided(shelf, lab):
    tin = shelf.tin().equipment
    shelf.approved()
    equipment.void(lab.supervisor, shelf.calibrate(tin, on=20), "Nhầm")
    assert flagged() == set()


def test_a_flag_stays_until_the_amendment_that_follows_the_register_is_approved(shelf, lab):
    tin = shelf.tin().equipment
    record = shelf.approved()
    shelf.calibrate(tin, {"mass": "10,5"}, on=20)
    record = shelf.move(record, "amend")
    record = workflow.move(lab.technician, record, "submit", record.version, "Thử")
    assert [use.revision.number for use in ItemUse.objects.flagged()] == [1]
    assert shelf.move(record, "approve").revision.readings["tins"][0]["tare"] == "10.5"
    assert flagged() == set()


def test_only_a_supervisor_dismisses_a_flag_and_only_with_a_reason(shelf, lab):
    calibration = shelf.tin()
    record = shelf.approved()
    equipment.void(lab.supervisor, calibration, "Nhầm")
    uses = list(ItemUse.objects.flagged())
    with pytest.raises(PermissionDenied):
        equipment.keep_copies(lab.technician, uses, "Không đáng kể")
    with pytest.raises(Refused, match="reason"):
        equipment.keep_copies(lab.supervisor, uses, " ")
    assert flagged() == {record}
    equipment.keep_copies(lab.supervisor, uses, "Không đáng kể")
    assert (flagged(), recorder.history_of(record)[-1].note) == (set(), "Không đáng kể")


def test_a_dismissed_flag_returns_only_if_its_own_day_is_touched_again(shelf, lab):
    tin = shelf.tin().equipment
    record = shelf.approved()
    first = shelf.calibrate(tin, on=20)
    shelf.calibrate(tin, on=20)
    equipment.keep_copies(lab.supervisor, ItemUse.objects.flagged(), "Không đáng kể")
    shelf.calibrate(tin, on=25)
    shelf.calibrate(tin, on=5)
    equipment.void(lab.supervisor, first, "Nhập hai lần")
    assert flagged() == set()
    shelf.calibrate(tin, on=15)
    assert flagged() == {record}


def test_a_flag_shows_on_the_record_and_the_item_and_is_dismissed_there(shelf, lab, visit):
    calibration = shelf.tin()
    record = shelf.approved()
    equipment.void(lab.supervisor, calibration, "Nhầm")
    for address in (record.get_absolute_url(), calibration.equipment.get_absolute_url()):
        seen = visit(lab.technician).get(address).text
        assert "unchanged" in seen
        assert "Keep the result" not in seen
        assert "Keep the result" in visit(lab.supervisor).get(address).text
    supervisor = visit(lab.supervisor)
    address = f"/equipment/{calibration.equipment_id}/keep-copies/"
    assert 'value="Được"' in supervisor.post(address, {"reason": "Được"}).text
    form = {"use": ItemUse.objects.flagged().get().pk, "reason": "Được", "on_record": ""}
    assert supervisor.post(address, form).url == record.get_absolute_url()
    assert "has been voided" not in supervisor.get(record.get_absolute_url()).text
