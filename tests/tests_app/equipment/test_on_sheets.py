"""What typing an item's number does to a sheet."""

from datetime import timedelta
from random import Random

import pytest
from django.urls import reverse
from django.utils import timezone

from labsite.services import Refused
from tests_app import methods
from tests_app.methods.core.fields import Item, Rows
from tests_app.methods.core.soil import CLAY
from tests_app.models import Equipment, ItemUse
from tests_app.services import equipment, readings, workflow
from tests_app.services.readings import Edit
from tests_app.services.storing import fresh
from tests_app.sheets import paths
from tests_app.sheets.assessment import standing

from .shelf import IN_H1

PROCTOR, HYDROMETER = "14tcn135-2005.proctor", "tcvn4198-2014.hydrometer"
JUNK = ["abc", "-1", "0", "1e400", "NaN", "9" * 39, "9" * 2000, "1.000.000", "²", "٣", "0,000000001", ""]


def codes(record):
    return {check["code"]: check["level"] for check in record.revision.checks}


def tare(record):
    return record.revision.readings["tins"][0].get("tare")


def example(method):
    return methods.methods()[method].example(CLAY, Random(1))


def in_mould():
    return {name: value for name, value in example(PROCTOR).items() if not name.startswith("mould")} | {"mould": "K1"}


@pytest.mark.parametrize(("tested", "mass"), [(31, None), (30, "10"), (11, "10"), (10, "20"), (0, "20")])
def test_the_calibration_in_force_on_the_test_date_fills_the_sheet(shelf, tested, mass):
    shelf.calibrate(shelf.tin(on=30).equipment, {"mass": "20"}, on=10)
    assert tare(shelf.sheet(on=tested)) == mass


def test_a_number_is_found_however_it_is_spaced_or_cased(shelf):
    shelf.tin("Hộp 1")
    record = shelf.sheet({"tins": [{"number": "ho\u0323\u0302p1", "wet": "35", "dry": "30"}]})
    assert record.revision.reported["moisture"] == "25.0"


def test_an_item_of_another_kind_with_the_same_number_is_not_taken(shelf):
    shelf.calibrate(shelf.item("ring", "H1"))
    record = shelf.sheet()
    assert (tare(record), codes(record)["unknown_item"]) == (None, "note")


def test_what_is_typed_wins_over_the_register(shelf):
    shelf.tin()
    record = shelf.sheet({"tins": [{"number": "H1", "tare": "20", "wet": "35", "dry": "30"}]})
    assert record.revision.reported["moisture"] == "50.0"


def test_a_voided_calibration_gives_way_to_the_one_before(shelf, lab):
    wrong = shelf.calibrate(shelf.tin().equipment, {"mass": "20"}, on=20)
    equipment.void(lab.supervisor, wrong, "Nhầm")
    assert tare(shelf.sheet()) == "10"


@pytest.mark.parametrize(("tested", "level"), [(11, None), (10, None), (9, "fail")])
def test_an_item_is_overdue_from_the_day_after_its_due_date(shelf, tested, level):
    shelf.tin(due=10)
    record = shelf.sheet(on=tested)
    assert (codes(record).get("equipment_overdue"), tare(record)) == (level, "10")


def test_an_item_that_was_never_calibrated_fails_and_needs_a_reason(shelf, lab):
    shelf.item("balance", "C1")
    shelf.tin()
    record = shelf.sheet(IN_H1 | {"balance": "C1"})
    assert codes(record) == {"equipment_overdue": "fail"}
    with pytest.raises(Refused, match="A check failed"):
        workflow.move(lab.technician, record, "submit", record.version)


def test_a_retired_item_gets_a_note(shelf):
    Equipment.objects.filter(pk=shelf.tin().equipment_id).update(retired=True)
    assert codes(shelf.sheet()) == {"item_retired": "note"}


def test_an_open_sheet_follows_the_register_and_an_approved_one_keeps_its_copy(shelf):
    tin = shelf.tin().equipment
    draft, approved = shelf.sheet(), shelf.approved()
    fingerprint = approved.revision.fingerprint()
    shelf.calibrate(tin, {"mass": "20"}, on=15)
    assert standing(fresh(draft)).readings["tins"][0]["tare"] == "20"
    assert standing(fresh(approved)).readings["tins"][0]["tare"] == "10"
    assert fresh(approved).revision.fingerprint() == fingerprint


def test_a_mould_gives_its_mass_and_volume(shelf):
    shelf.calibrate(shelf.item("mould", "K1"), {"mass": "1985", "diameter": "10", "height": "12,73"})
    copied = shelf.sheet(in_mould(), PROCTOR).revision.readings
    assert (copied["mould_mass"], copied["mould_volume"]) == ("1985", "1000")  # π × 25 × 12.73 = 999.8


def test_a_judgement_in_review_leaves_the_copy_and_its_flag_alone(shelf, lab):
    mould = shelf.item("mould", "K1")
    shelf.calibrate(mould, {"mass": "1985", "volume": "1000"})
    record = shelf.submitted(in_mould(), PROCTOR)
    shelf.calibrate(mould, {"mass": "1900", "volume": "1000"}, on=15)
    record = readings.change_cells(lab.supervisor, record, [Edit("eye_reason", "", "Đỉnh phẳng")], record.version)
    assert record.revision.readings["mould_mass"] == "1985"
    assert ItemUse.objects.flagged().count() == 1


def test_a_ring_gives_its_mass_and_volume(shelf):
    shelf.calibrate(shelf.item("ring", "D1"), {"mass": "40", "diameter": "6,18", "height": "2"})
    record = shelf.sheet({"specimens": [{"number": "D1", "total": "160"}]}, "tcvn4202-1995.ring")
    assert record.revision.reported["bulk_density"] == "2.00"  # 120 / 59.99


def test_a_hydrometer_gives_its_whole_group_with_the_marks(shelf):
    shelf.calibrate(shelf.item("hydrometer", "T1"))
    typed = example(HYDROMETER) | {"hydrometer": {"number": "T1", "dispersant": "0", "marks": [{}, {}]}}
    copied = shelf.sheet(typed, HYDROMETER).revision.readings["hydrometer"]
    # From the kind's example: 962 − 900 = 62 cm³, and 1.0000 − 0.9995 is half a division.
    assert [copied[name] for name in ("type", "bulb_volume", "meniscus", "dispersant")] == ["B", "62", "0.5", "0"]
    marks = {(mark["reading"], mark["distance"]) for mark in copied["marks"]}
    assert marks == {("-5", "9.4"), ("0", "8"), ("10", "5.3"), ("20", "2.6"), ("30", "0")}


def test_a_copied_hydrometer_gives_the_results_of_a_typed_one(shelf):
    marks = [{"reading": "0.995", "distance": "9.4"}, {"reading": "1.030", "distance": "0"}]
    item = shelf.item("hydrometer", "T1")
    shelf.calibrate(item, item.kind.example | {"marks": marks})
    by_hand = {"type": "B", "meniscus": "0.5", "dispersant": "1", "bulb_volume": "62", "bulb_centre": "9.8"}
    sheet = {"specimen_mass": "40", "particle_density": "2.7"}
    sheet["observations"] = [{"time": "60", "reading": "1.0200", "temperature": "25"}]
    typed = shelf.sheet(sheet | {"hydrometer": by_hand | {"cylinder_diameter": "6.1", "marks": marks}}, HYDROMETER)
    copied = shelf.sheet(sheet | {"hydrometer": {"number": "T1"}}, HYDROMETER)
    assert copied.revision.results is not None
    assert copied.revision.results == typed.revision.results


def test_a_pycnometer_gives_its_full_mass_at_each_rows_temperature(shelf):
    shelf.calibrate(shelf.item("pycnometer", "B1"), {"empty": "30", "full": "130", "temperature": "20"})
    rows = [{"number": "B1", "temperature": degrees} for degrees in ("20", "30,0", "")]
    copied = shelf.sheet({"specimens": rows}, "14tcn127-2002.pycnometer").revision.readings["specimens"]
    # 30 + 100 × 0.9956780 / 0.9982343, by table 1 of T 100.
    assert [row.get("with_liquid") for row in copied] == ["130.000", "129.744", None]


def test_a_tin_that_is_in_the_oven_for_another_sample_is_noted_until_weighed(shelf, lab):
    wet = {"tins": [{"number": "H1", "wet": "35"}]}
    first = shelf.sheet(wet)
    second = shelf.sheet(wet)
    assert "item_busy" not in codes(first)
    assert first.sample.number in str(standing(second).advice["tins.0.number"])
    readings.change_cells(lab.technician, first, [Edit("tins.0.dry", "", "30")], first.version)
    assert "item_busy" not in {check["code"] for check in standing(second).checks}


def test_a_tin_named_twice_on_a_sheet_is_noted(shelf):
    assert "item_busy" in codes(shelf.sheet({"tins": [{"number": "H1"}, {"number": "h1"}]}))


def test_a_very_long_number_fits_its_column(shelf):
    shelf.sheet({"tins": [{"number": "ß" * 2000}]})
    ItemUse.objects.get().clean_fields(exclude=["equipment", "calibration"])


def filled_with(sheet, text):
    fields = sheet.fields.items()
    return {name: [filled_with(field.of, text)] if isinstance(field, Rows) else text for name, field in fields}


@pytest.mark.parametrize("method", methods.methods().values(), ids=lambda method: method.id)
def test_any_row_however_wrong_takes_what_its_item_supplies(method):
    for sheet, _, path in paths.rows_of(method.readings, method.readings.tidy(example(method.id))):
        for item in (field for field in sheet.fields.values() if isinstance(field, Item)):
            kind = methods.equipment_kinds()[item.kind]
            calibration = kind.run(kind.example).as_json()["results"]
            for junk in JUNK:
                supplied = item.supply(calibration, filled_with(sheet, junk))
                assert all(paths.trace(sheet, place) for place in supplied), path


def test_a_copy_keeps_the_digits_that_were_weighed(shelf):
    shelf.calibrate(shelf.item(), {"mass": "16,60"})
    assert shelf.sheet().revision.readings["tins"][0]["tare"] == "16.60"


def test_an_item_entered_today_with_an_earlier_calibration_serves_last_weeks_sheet(lab, visit):
    last_week = timezone.localdate() - timedelta(7)
    typed = {"tins": [{"number": "H5", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "35", "dry": "30"}]}
    record = lab.filled(sample=lab.sample(received_on=last_week), typed=typed)
    readings.set_particulars(lab.technician, record, tested_on=last_week)
    client, given = visit(lab.technician), {"lines": "H5\t10"}
    address = reverse("equipment-add-many", query={"kind": "tin"})
    assert not client.get(address).context["form"]["calibrated_on"].value()
    client.post(address, given | {"calibrated_on": f"{last_week - timedelta(30):%d/%m/%Y}"})
    stored = fresh(record).revision
    assert (stored.reported["moisture"], stored.checks) == ("25.0", [])
