"""A sheet takes its bare readings, each with one key after it, and nothing else."""

from playwright.sync_api import expect

from tests.browser.sheets import cell, expect_status, key_in, open_sheet, result, stored
from tests.tests_app.bench.support import HYDROMETER
from tests.tests_app.equipment.shelf import Shelf

COUNT_KEYS = "window.keys = 0; addEventListener('keydown', () => window.keys++, true)"


def counting(browse, lab, record):
    page = browse(lab.technician)
    page.add_init_script(COUNT_KEYS)
    return open_sheet(page, record)


def test_a_moisture_sheet_takes_28_keys_even_when_the_server_is_slower_than_the_typist(lab, browse):
    for number in ("1", "2"):
        Shelf(lab).tin(number)
    record = lab.ordered()
    page = counting(browse, lab, record)
    page.context.set_offline(True)
    key_in(page, "1", "35,00", "30,00", "2", "35,20", "30,00")
    page.context.set_offline(False)
    expect(result(page, "moisture")).to_have_text("25,5")
    assert page.evaluate("keys") == 28
    assert stored(record)["tins"][1] == {"number": "2", "wet": "35,20", "dry": "30,00"}


def test_enter_stops_on_the_tare_of_a_tin_that_is_not_registered(lab, browse):
    Shelf(lab).tin("H1")
    page = open_sheet(browse(lab.technician), lab.ordered())
    key_in(page, "h 1", "35", "30", "H2")
    expect(cell(page, "tins.1.tare")).to_be_focused()


def test_enter_stops_on_the_tare_of_a_tin_that_was_first_calibrated_after_the_test(lab, browse):
    Shelf(lab).tin("H1", on=5)
    page = open_sheet(browse(lab.technician), Shelf(lab).sheet({}, on=10))
    key_in(page, "H1")
    expect(cell(page, "tins.0.tare")).to_be_focused()


def test_a_hydrometer_sheet_takes_its_bare_readings_with_each_temperature_typed_once(lab, browse):
    shelf, sample = Shelf(lab), lab.sample()
    shelf.calibrate(shelf.item("hydrometer", "7"))
    lab.filled("14tcn127-2002.pycnometer", sample)
    record = lab.ordered(HYDROMETER, sample)
    page = counting(browse, lab, record)
    expect(cell(page, "specimen_sieves.0.size")).to_have_value("0,25")
    soil, sieves = ["200", "2,5", "30", "2,5"], ["1,2", "2,1", "3,4", "1,1", "2,6"]
    cool, warm = ["24", "23", "21,5", "20", "18", "16,5"], ["13", "12", "11"]
    key_in(page, *soil, *sieves, "7", "25", "27", *cool[1:])
    page.keyboard.type("15")
    page.keyboard.press("Tab")  # in place of Enter, where the temperature has changed
    key_in(page, "28", *warm)
    expect_status(page, "saved")
    typed = stored(record)
    assert [row["retained"] for row in typed["sieves"] + typed["specimen_sieves"] if "retained" in row] == sieves
    assert [row["reading"] for row in typed["observations"] if "reading" in row] == ["25", *cool[1:], "15", *warm]
    assert [row.get("temperature") for row in typed["observations"]] == ["27", *[None] * 4, "27", "28", *[None] * 3]
    assert record.revision.results is not None
    bare = [*soil, *sieves, "7", "25", "27", *cool[1:], "15", "28", *warm]
    assert page.evaluate("keys") == sum(len(reading) + 1 for reading in bare)


def test_the_coarse_sieves_are_walked_once_typing_starts_among_them(lab, browse):
    page = open_sheet(browse(lab.technician), lab.ordered(HYDROMETER))
    cell(page, "sieves.4.retained").focus()
    key_in(page, "12")
    expect(cell(page, "sieves.5.retained")).to_be_focused()


def test_the_next_sheet_opens_on_its_first_reading_with_the_date_of_the_last(lab, browse):
    shelf = Shelf(lab)
    done = shelf.sheet({"tins": [{"tare": "10", "wet": "35", "dry": "30"}] * 2})
    following = lab.ordered(sample=lab.sample(received_on=done.sample.received_on))
    page = open_sheet(browse(lab.technician), done)
    page.keyboard.press("Control+Enter")
    page.wait_for_url(f"**{following.get_absolute_url()}")
    expect(cell(page, "tins.0.number")).to_be_focused()
    expect(cell(page, "tested_on")).to_have_value(f"{done.revision.tested_on:%d/%m/%Y}")
