from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labsite.services import Refused
from tests_app import methods
from tests_app.equipment import pasting
from tests_app.models import Calibration, Equipment
from tests_app.services import equipment
from tests_app.sheets import paths

from .shelf import ago

KINDS = methods.equipment_kinds()
MANY = "/equipment/add-many/?kind=tin"


def test_each_item_has_its_standing_and_the_urgent_come_first(shelf, lab):
    for number, due in {"today": 0, "yesterday": 1, "in30": -30, "in31": -31}.items():
        shelf.tin(number, due=due)
    equipment.void(lab.supervisor, shelf.tin("voided"), "Nhầm")
    retired = shelf.tin("retired", due=5).equipment
    retired.retired = True
    equipment.save_item(lab.supervisor, retired)
    assert {item.number: item.get_standing_display() for item in Equipment.objects.with_standing()} == {
        "today": "Due soon",
        "yesterday": "Overdue",
        "in30": "Due soon",
        "in31": "In force",
        "voided": "Never calibrated",
        "retired": "Out of use",
    }
    assert [item.number for item in Equipment.objects.needing_calibration()] == ["yesterday", "today", "in30"]


@pytest.mark.parametrize(("on", "due"), [("2024-02-29", "2025-02-28"), ("2024-12-31", "2025-12-31")])
def test_a_calibration_holds_for_its_kinds_months_by_default(shelf, lab, on, due):
    assert str(equipment.calibrate(lab.technician, shelf.item(), {"mass": "10"}, date.fromisoformat(on)).due_on) == due


@pytest.mark.parametrize(("on", "due"), [(-1, -300), (5, 5), (700_000, -300)])
def test_impossible_dates_are_refused(shelf, on, due):
    with pytest.raises(ValidationError):
        shelf.tin(on=on, due=due)


def test_a_technician_may_neither_change_an_item_nor_void(shelf, lab):
    calibration = shelf.tin()
    with pytest.raises(PermissionDenied):
        equipment.save_item(lab.technician, calibration.equipment)
    with pytest.raises(PermissionDenied):
        equipment.void(lab.technician, calibration, "Nhầm")


def test_a_client_sees_nothing_of_the_register(shelf, lab, visit):
    calibration, client = shelf.tin(), visit(lab.client)
    for address in ("/equipment/", calibration.get_absolute_url(), calibration.equipment.get_absolute_url()):
        assert client.get(address).status_code == 403


def test_a_calibration_is_voided_once_and_with_a_reason(shelf, lab, visit):
    calibration = shelf.tin()
    address, supervisor = f"{calibration.get_absolute_url()}void/", visit(lab.supervisor)
    assert "required" in supervisor.post(address, {"reason": " "}).text
    assert "Enter it again" in supervisor.post(address, {"reason": "Nhầm"}, follow=True).text
    with pytest.raises(Refused, match="already"):
        equipment.void(lab.supervisor, calibration, "Lần nữa")
    assert (
        'value="10"' in supervisor.get(f"/equipment/{calibration.equipment_id}/calibrate/?like={calibration.pk}").text
    )


def test_a_number_is_taken_once_in_a_kind(shelf, lab, visit):
    shelf.item("tin", "H 1")
    technician = visit(lab.technician)
    assert "already has an item" in technician.post("/equipment/add/", {"kind_id": "tin", "number": "h1"}).text
    assert technician.post("/equipment/add/", {"kind_id": "ring", "number": "h1"}).status_code == 302


def test_a_number_cannot_change_once_a_sheet_names_it(shelf, lab, visit):
    address, supervisor = f"/equipment/{shelf.tin('H7').equipment_id}/edit/", visit(lab.supervisor)
    assert supervisor.post(address, {"number": "H1"}).status_code == 302
    shelf.sheet()
    assert "cannot change" in supervisor.post(address, {"number": "H2"}).text


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_kind_is_calibrated_on_its_own_form(shelf, lab, visit, kind):
    item, technician = shelf.item(kind.id), visit(lab.technician)
    typed = paths.flatten(kind.example) | {"calibrated_on": ago(0)}
    assert technician.post(f"/equipment/{item.pk}/calculate/", typed).json()["view"]["complete"]
    assert "In force" in technician.post(f"/equipment/{item.pk}/calibrate/", typed, follow=True).text
    stored = Calibration.objects.get()
    assert stored.readings == kind.example
    assert 'class="cell' not in technician.get(stored.get_absolute_url()).text


def test_a_stored_pycnometer_shows_its_table(shelf, lab, visit):
    calibration = shelf.calibrate(shelf.item("pycnometer"), {"empty": "30", "full": "130", "temperature": "20"})
    assert "129.744" in visit(lab.technician).get(calibration.get_absolute_url()).text


def test_a_bad_calibration_is_not_saved_and_keeps_what_was_typed(shelf, lab, visit):
    typed = {"calibrated_on": ago(0), "mass": "15,4x", "certificate": "GCN 12"}
    page = visit(lab.technician).post(f"/equipment/{shelf.item().pk}/calibrate/", typed).text
    assert all(text in page for text in ('value="15,4x"', 'value="GCN 12"', "is not a number"))
    assert not Calibration.objects.exists()


@pytest.mark.parametrize(
    "pasted",
    ["H 1\t15,42\r\nH2\t16.1\r\n", "Số hộp\tm0 (g)\nH 1\t15,42\t\n\n\t\nH2\t16.1", "H 1; 15,42\n H2 ;16.1;"],
)
def test_a_block_is_read_however_it_was_copied(pasted):
    assert pasting.read(KINDS["tin"], pasted) == {"H 1": {"mass": "15,42"}, "H2": {"mass": "16.1"}}


@pytest.mark.parametrize(
    ("pasted", "message"),
    [
        ("H1\tabc\nH2\t15", "Line 1: Empty tin"),
        ("H1\t15\nh 1\t16", "Line 2: “h 1” is on line 1 too."),
        ("H1\t15\nH 12", "Line 2: Give these columns"),
        ("1\tH1\t15", "Line 1: Give these columns"),
        ("\t15", "Line 1: Start with"),
        ("H1\t15\n" * 501, "from 1 to 500"),
    ],
    ids=range(6),
)
def test_a_bad_line_is_named_and_nothing_is_added(lab, visit, pasted, message):
    assert message in visit(lab.technician).post(MANY, {"lines": pasted, "calibrated_on": ago(0)}).text
    assert not Equipment.objects.exists()


def test_known_tins_are_calibrated_again_only_when_asked(shelf, lab, visit):
    tin, technician = shelf.tin().equipment, visit(lab.technician)
    form = {"lines": "H1\t11\nH2\t12", "calibrated_on": ago(0)}
    assert "Already in the register: H1" in technician.post(MANY, form).text
    assert "Added: 1. Calibrated again: 1." in technician.post(MANY, form | {"recalibrate": "on"}, follow=True).text
    assert tin.calibration_on(ago(0)).results == {"mass": 11}


def test_the_register_is_filtered_and_in_the_order_of_its_numbers(shelf, lab, visit):
    for number, due in {"H10": -300, "H2": -300, "H3": 1}.items():
        shelf.tin(number, due=due)
    shelf.item("ring", "D1")

    def listed(query):
        return [item.number for item in visit(lab.technician).get(f"/equipment/?{query}").context["page"].rows]

    assert listed("kind=tin") == ["H2", "H3", "H10"]
    assert (listed("standing=overdue"), listed("find=h 10")) == (["H3"], ["H10"])


def test_an_item_lists_its_tests_and_its_pages_cost_the_same_with_more(shelf, lab, visit):
    tin, technician = shelf.tin().equipment, visit(lab.technician)

    def queries():
        with CaptureQueriesContext(connection) as made:
            technician.get("/equipment/")
            page = technician.get(tin.get_absolute_url())
        return len(made), [use.revision.record for use in page.context["page"].rows]

    first = shelf.approved()
    queries()
    few, _ = queries()
    second = shelf.sheet()
    shelf.tin("H2")
    assert queries() == (few, [second, first])


def test_a_calibration_with_neither_certificate_nor_reading_is_refused(lab, english):
    balance = equipment.save_item(lab.technician, Equipment(kind_id="balance", number="C1"))
    with pytest.raises(Refused, match="certificate"):
        equipment.calibrate(lab.technician, balance, {}, ago(0))
    assert equipment.calibrate(lab.technician, balance, {}, ago(0), certificate="12/HC").due_on


def test_the_register_is_in_the_order_that_people_give_numbers(lab, visit):
    masses = {number: {"mass": "15"} for number in ("H10", "T1", "H2")}
    equipment.calibrate_many(lab.technician, "tin", masses, timezone.localdate())
    rows = visit(lab.technician).get("/equipment/").context["page"].rows
    assert [item.number for item in rows] == ["H2", "H10", "T1"]


def test_a_blank_calibration_does_not_say_that_every_check_is_met(lab, visit):
    oven, client = equipment.save_item(lab.technician, Equipment(kind_id="oven", number="1")), visit(lab.technician)
    assert "All checks are met" not in client.get(f"/equipment/{oven.pk}/calibrate/").text
    assert "All checks are met" in client.post(f"/equipment/{oven.pk}/calculate/", {"deviation": "1"}).text
