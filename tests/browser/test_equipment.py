from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.tests_app.equipment.shelf import Shelf
from tests_app.models import Calibration

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
ANNEX_A = {
    "level_before": "900",
    "level_after": "962",
    "cylinder_diameter": "6,1",
    "bulb_centre": "9,8",
    "meniscus_bottom": "1,0000",
    "meniscus_top": "0,9995",
    "in_water": "0,9995",
}


def test_a_hydrometer_is_added_and_calibrated_as_in_annex_a(lab, browse):
    page = browse(lab.technician)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/equipment/add/?kind=hydrometer")
    page.fill("[name=number]", "TK1")
    page.press("[name=number]", "Enter")
    page.fill("[name=calibrated_on]", f"{timezone.localdate():%d/%m}")
    page.select_option("[name=type]", "B")
    for name, text in ANNEX_A.items():
        page.fill(f"[name={name}]", text)
    expect(page.locator("[data-figure=cylinder_area]")).to_have_text("29,22")  # π × 6.1² / 4

    page.locator("[name='marks.0.reading']").evaluate(PASTE, "0,995\t9,4\n1,010\t77\n1,030\t0\n")
    expect(page.locator("[name='marks.2.distance']")).to_have_value("0")
    expect(page.locator("[name='marks.1.distance']")).to_have_attribute("aria-invalid", "true")
    page.click("[value='remove:marks.1']")
    expect(page.locator("[name='marks.1.reading']")).to_have_value("1,030")
    page.click("[value='add:marks']")
    expect(page.locator("[name='marks.2.reading']")).to_be_focused()

    page.click("#save")
    expect(page.locator("#save-status")).to_contain_text("Chưa lưu")
    expect(page.locator("[name=in_dispersant]")).to_be_focused()
    page.keyboard.type("1,0005")
    page.click("#save")
    expect(page.locator("h1")).to_contain_text("Còn hiệu lực")
    results = Calibration.objects.get().results
    assert (results["bulb_volume"], results["meniscus"], results["dispersant"], len(results["marks"])) == (
        62,
        0.5,
        1,
        2,
    )


def test_a_calibration_outlasts_a_lost_connection_and_an_expired_login(lab, browse):
    page = browse(lab.technician)
    page.goto(f"/equipment/{Shelf(lab).item().pk}/calibrate/")
    page.fill("[name=calibrated_on]", f"{timezone.localdate():%d/%m}")
    page.fill("[name=mass]", "15,42")
    page.context.set_offline(True)
    page.click("#save")
    expect(page.locator("#save-status")).to_contain_text("Mất kết nối")
    page.context.set_offline(False)
    page.context.clear_cookies(name="sessionid")
    page.click("#save")
    expect(page.locator("#save-status")).to_contain_text("hết hạn")
    log_in(page.context.new_page(), lab.technician)
    page.click("#save")
    expect(page.locator("h1")).to_contain_text("Còn hiệu lực")
    assert Calibration.objects.get().readings == {"mass": "15,42"}
