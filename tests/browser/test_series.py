from playwright.sync_api import expect

from tests.browser.sheets import cell, expect_status, key_in, open_sheet, paste, stored
from tests_app.methods.core import series
from tests_app.sheets import paths

SHEAR = "tcvn4199-1995.shear"
STARTED = {"ring_factor": "2", "specimens": [{"normal": "100", "curve": [{"displacement": "0", "reading": "0"}]}]}


def test_a_short_series_is_typed_with_rows_always_ahead_and_a_blank_ends_it(lab, browse):
    record = lab.filled(SHEAR, typed=STARTED)
    page = open_sheet(browse(lab.technician), record)
    cell(page, "specimens.0.curve.1.displacement").focus()
    for row in range(1, 11):
        key_in(page, f"{row}", f"{10 * min(row, 3)}")
        expect_status(page, "saved")
    expect(page.locator('[data-figure="specimens.0.shear_stress"]')).to_have_text("60,0")
    assert len(stored(record)["specimens"][0]["curve"]) == 11
    key_in(page, "")
    expect(cell(page, "specimens.0.curve.11.reading")).not_to_be_focused()


def test_a_long_paste_goes_through_the_choice_of_columns_and_shows_as_a_curve(lab, browse):
    record = lab.filled(SHEAR, typed=STARTED)
    page = open_sheet(browse(lab.technician), record)
    cell(page, "specimens.0.curve.0.displacement").focus()
    paste(page, "Giờ\tSố đọc\tChuyển vị\n" + "".join(f"x\t{min(row, 300) / 10}\t{row / 100}\n" for row in range(700)))
    page.select_option("[name=unit-displacement]", "cm")
    expect(page.locator(".logged")).to_contain_text("69,9")
    page.locator("main .btn-primary").click()
    expect(page.locator('[data-figure="specimens.0.shear_stress"]')).to_have_text("10,0")  # 5.0 divisions at 5 mm
    expect(page.locator('[data-series="specimens.0.curve"] polyline')).to_be_visible()
    expect(page.locator('[data-series="specimens.0.curve"] input')).to_have_count(0)
    assert series.length(paths.value_at(stored(record), "specimens.0.curve")) == 700

    page.once("dialog", lambda dialog: dialog.accept())
    page.locator('[value="clear:specimens.0.curve"]').click()
    expect(page.locator("#sheet polyline")).to_have_count(0)
    assert stored(record)["specimens"] == [{"normal": "100"}]


def test_a_peak_set_by_eye_is_reset_with_one_click(lab, browse):
    record = lab.submitted("14tcn135-2005.proctor")
    page = browse(lab.supervisor)
    page.goto(record.get_absolute_url())
    page.locator('details:has([data-path="eye_reason"]) > summary').click()
    cell(page, "eye_density").fill("1,7")
    cell(page, "eye_reason").fill("Điểm 3 lệch")
    page.keyboard.press("Enter")
    expect_status(page, "saved")
    assert stored(record)["eye_density"] == "1,7"
    page.locator("[data-reset]").click()
    expect(page.locator("[data-reset]")).to_be_hidden()
    expect_status(page, "saved")
    assert not {"eye_density", "eye_reason"} & stored(record).keys()
