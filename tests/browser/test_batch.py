from datetime import timedelta

from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from tests.cast import TWO_TINS
from tests.tests_app.bench.support import register_tin
from tests.tests_app.desk.making import move
from tests_app.models import Record
from tests_app.services import readings
from tests_app.services.readings import Edit

RING = "14tcn126-2002.ring"


def open_batch(page, records):
    page.goto("/batches/sheet/?" + "&".join(f"record={record.pk}" for record in records))
    page.wait_for_selector("#save-status[data-status]")


def lines(page, record):
    return page.locator(f'[data-record="{record.pk}"]')


def cell(page, record, path):
    return lines(page, record).locator(f'[data-path="{path}"]')


def enter(page, *values):
    for value in values:
        if value != "":
            page.keyboard.insert_text(str(value))
        page.keyboard.press("Enter")


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        }""",
        text,
    )


def expect_saved(page):
    expect(page.locator("#save-status")).to_have_attribute("data-status", "saved")


def stored(record):
    return Record.objects.get(pk=record.pk)


def wet_tins(*numbers):
    return {"tins": [{"number": number, "tare": "10", "wet": "35"} for number in numbers]}


def test_forty_samples_are_weighed_wet_then_dry_by_tin_number_and_submitted(lab, browse):
    records = [lab.ordered() for _ in range(40)]
    page = browse(lab.technician)
    page.goto("/batches/")
    page.click("text=Mở các thí nghiệm đã chọn")
    expect(cell(page, records[0], "tins.0.number")).to_be_focused()
    page.click("#weighings [value=first]")
    for tin in range(80):
        # 20 g of dry soil and 4 + n / 10 g of water: sample n has 20 + n / 2 %.
        enter(page, tin + 1, 10, f"{34 + tin // 2 / 10:.1f}".replace(".", ","))
    expect_saved(page)

    page.goto("/batches/oven/")
    expect(page.locator("#find")).to_be_focused()
    for tin in range(80):
        enter(page, tin * 37 % 80 + 1, 30)  # in the order they come out of the oven
    expect_saved(page)
    expect(page.locator("#ready-count")).to_have_text("40")
    expect(lines(page, records[39]).locator(".outcome b")).to_have_text("39,5")
    page.click("#submit button")

    expect(page.locator(".alert-success")).to_contain_text("40")
    outcomes = [(each.state, each.revision.reported["moisture"]) for each in map(stored, records)]
    assert outcomes == [("submitted", f"{20 + number / 2:.1f}") for number in range(40)]


def test_a_tin_used_twice_or_already_in_the_oven_is_caught_at_its_cell(lab, browse):
    earlier = lab.filled(typed=wet_tins("H7"))
    first, second = lab.ordered(), lab.ordered()
    page = browse(lab.technician)
    open_batch(page, [first, second])
    page.click("#weighings [value=first]")
    enter(page, "h 7", 10, 35, "8", 10, 35, "8")

    expect(lines(page, first)).to_contain_text(earlier.sample.number)
    expect(lines(page, second)).to_contain_text(f"“8” cũng có trong bảng này, ở mẫu {first.sample}")
    expect(page.locator(".clash")).to_have_count(3)

    cell(page, first, "tins.1.number").fill("9")
    page.keyboard.press("Enter")
    expect(page.locator(".clash")).to_have_count(1)


def test_the_finder_never_guesses(lab, browse):
    records = [lab.filled(typed=wet_tins("1", "2")), lab.filled(typed=wet_tins("2", "3"))]
    page = browse(lab.technician)
    open_batch(page, records)
    page.click("#weighings [value=second]")
    enter(page, "4")
    expect(page.locator("#found")).to_contain_text("“4” không có trong bảng này")
    enter(page, "1", "30", "1")
    expect(page.locator("#found")).to_contain_text("“1” không còn ô trống")
    enter(page, "2")
    expect(page.locator("#find")).to_be_focused()
    page.locator("#found button").last.click()
    expect(cell(page, records[1], "tins.0.dry")).to_be_focused()


def test_the_finder_passes_over_what_the_register_supplies(lab, browse):
    register_tin(lab.supervisor, "5", mass="10.00")
    record = lab.filled(typed={"tins": [{"number": "5"}]})
    page = browse(lab.technician)
    open_batch(page, [record])
    expect(cell(page, record, "tins.0.tare")).to_have_attribute("placeholder", "10")
    page.keyboard.type("/5\n35\n")
    expect(page.locator("#find")).to_be_focused()
    expect_saved(page)
    assert stored(record).revision.typed["tins"][0] == {"number": "5", "wet": "35"}


def test_a_block_pasted_offline_fills_several_records_and_outlives_a_reload(lab, browse):
    records = [lab.ordered(), lab.ordered()]
    page = browse(lab.technician)
    open_batch(page, records)
    expect(cell(page, records[0], "tins.0.number")).to_be_focused()
    page.context.set_offline(True)
    paste(page, "1\t10\t35\t30\r\n2\t10\t35,2\t30\r\n3\t10\t32\t30\r\n4\t10\t32\t30\r\n")
    expect(page.locator("#save-status")).to_have_attribute("data-status", "offline")
    page.route("**/save/", lambda route: route.abort())
    page.context.set_offline(False)
    page.reload()
    expect(cell(page, records[0], "tins.1.wet")).to_have_value("35,2")
    page.unroute("**/save/")

    expect(page.locator(".outcome b")).to_have_text(["25,5", "10,0"])
    assert [stored(record).revision.reported["moisture"] for record in records] == ["25.5", "10.0"]


def test_only_clean_complete_sheets_are_submitted_and_only_as_shown(lab, browse):
    clean, changed = lab.filled(), lab.filled()
    apart = lab.filled(typed={"tins": [TWO_TINS["tins"][0], {"tare": "10", "wet": "38", "dry": "30"}]})
    swapped = lab.filled(typed={"tins": [{"tare": "10", "wet": "30", "dry": "35"}]})
    page = browse(lab.technician)
    open_batch(page, [clean, changed, apart, swapped])
    expect(page.locator("[data-verdict]")).to_have_text(["Sẵn sàng", "Sẵn sàng", "Không đạt", "Lỗi"])
    readings.change_cells(lab.other_technician, changed, [Edit("tins.0.wet", "35", "35,1")], changed.version)
    page.click("#submit button")

    expect(page.locator(".alert-danger")).to_contain_text(changed.sample.number)
    assert [stored(each).state for each in (clean, changed, apart, swapped)] == ["submitted", *["draft"] * 3]
    expect(cell(page, clean, "tins.0.wet")).not_to_be_editable()


def test_a_returned_sheet_is_ready_only_once_it_is_corrected(lab, browse):
    record = move(lab.supervisor, lab.submitted(), "return", "Cân lại hộp 1")
    page = browse(lab.technician)
    open_batch(page, [record])
    expect(page.locator("[data-verdict]")).to_have_attribute("data-verdict", "uncorrected")
    expect(page.locator("#submit button")).to_be_disabled()
    cell(page, record, "tins.0.wet").fill("35,1")
    page.keyboard.press("Enter")
    expect(page.locator("#ready-count")).to_have_text("1")


def test_a_conflict_names_its_sample_and_keeps_the_choice(lab, browse):
    record = lab.filled(typed=wet_tins("1"))
    page = browse(lab.technician)
    page.goto("/batches/oven/?number=1")
    expect(cell(page, record, "tins.0.dry")).to_be_focused()
    readings.change_cells(lab.other_technician, record, [Edit("tins.0.dry", "", "31")], record.version)
    enter(page, "30")
    expect(page.locator("#conflict")).to_contain_text(record.sample.number)
    page.click("[data-part=mine]")
    expect_saved(page)
    assert stored(record).revision.typed["tins"][0]["dry"] == "30"


def test_rings_fit_a_tablet_take_a_third_specimen_and_the_samples_moisture(lab, browse):
    moisture = lab.filled()
    ring = lab.ordered(RING, moisture.sample)
    others = [lab.filled(method) for method in (RING, "14tcn127-2002.pycnometer", "t100-06.pycnometer")]
    page = browse(lab.technician, width=800)
    open_batch(page, [ring, *others])
    expect(cell(page, ring, "specimens.0.number")).to_be_focused()
    enter(page, "1", "60", "40", "160")
    # 120 g in 60 cm³ is 2.00 g/cm³, and 2.00 / 1.255 = 1.59.
    expect(lines(page, ring).locator(".outcome b")).to_have_text(["2,00", "1,59"])
    cell(page, ring, "specimens.1.total").press("*")
    expect(cell(page, ring, "specimens.2.number")).to_be_focused()

    assert page.evaluate("document.documentElement.scrollWidth") <= 800
    assert page.locator("#batch [data-column]:not([inputmode=decimal])").count() == 0
    for address in (None, "/batches/", "/batches/oven/", "/blank-sheets/"):
        if address:
            page.goto(address)
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()


def test_last_weeks_date_and_tester_are_set_once_and_change_only_the_lines_still_to_come(lab, browse):
    monday, tuesday = (timezone.localdate() - timedelta(back) for back in (8, 7))
    first, second, later = (lab.ordered(sample=lab.sample(received_on=monday)) for _ in range(3))
    page = browse(lab.technician)
    open_batch(page, [first, second])
    expect(cell(page, first, "tested_on")).to_have_attribute("placeholder", f"{timezone.localdate():%d/%m/%Y}")
    page.keyboard.press("PageUp")
    enter(page, f"{monday.day}/{monday.month}")
    page.select_option("#batch-tester", label=str(lab.other_technician))
    page.keyboard.press("Enter")
    expect(cell(page, first, "tins.0.number")).to_be_focused()
    enter(page, 1, 10, 35, 30, 2, 10, 35, 30)
    page.keyboard.press("PageUp")
    enter(page, f"{tuesday:%d/%m}", "")
    expect(cell(page, second, "tins.0.number")).to_be_focused()
    enter(page, 3, 10, 35, 30, 4, 10, 35, 30)
    expect_saved(page)
    done = [(stored(each).revision.tested_on, stored(each).revision.tested_by) for each in (first, second)]
    assert done == [(monday, lab.other_technician), (tuesday, lab.other_technician)]

    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#particulars [data-everywhere]")
    expect_saved(page)
    assert stored(first).revision.tested_on == tuesday

    open_batch(page, [later])
    expect(page.locator("#batch-date")).to_have_value(f"{tuesday:%d/%m/%Y}")
    cell(page, later, "tested_on").fill("31/2")
    page.keyboard.press("Enter")
    expect(page.locator("#save-status")).not_to_have_attribute("data-status", "saved")
    expect(page.locator("[data-verdict]")).to_have_attribute("data-verdict", "error")


OLD_BROWSER = """
    delete String.prototype.toWellFormed;
    delete Element.prototype.checkVisibility;
    delete Element.prototype.ariaPressed;
    delete HTMLFormElement.prototype.requestSubmit;
    delete AbortSignal.timeout;
"""


def test_a_batch_works_on_an_old_browser_and_never_says_saved_after_a_script_error(lab, browse):
    record, page = lab.ordered(), browse(lab.technician)
    page.add_init_script(OLD_BROWSER)
    open_batch(page, [record])
    page.keyboard.type("1\n10\n35\n30\n")
    expect_saved(page)
    assert stored(record).revision.typed["tins"][0] == {"number": "1", "tare": "10", "wet": "35", "dry": "30"}

    page.evaluate("dispatchEvent(new ErrorEvent('error', {message: 'made up'}))")
    with page.expect_response("**/save/"):
        page.keyboard.type("2\n")
    expect(page.locator("#save-status")).to_have_attribute("data-status", "broken")


def test_the_limits_are_typed_table_by_table_and_are_ready_only_with_both(lab, browse):
    first, second = lab.ordered("tcvn4197-2012.cone"), lab.ordered("tcvn4197-2012.cone")
    page = browse(lab.technician)
    open_batch(page, [first, second])
    enter(page, 1, 10, 38, 30, 2, 10, 38, 30)  # 8 g of water in 20 g
    expect(cell(page, first, "plastic_tins.0.number")).to_be_focused()
    expect_saved(page)
    expect(page.locator("#ready-count")).to_have_text("0")
    enter(page, 3, 10, 34, 30, 4, 10, 34, 30)
    expect(cell(page, second, "liquid_tins.0.number")).to_be_focused()
    expect(lines(page, first).locator(".outcome b")).to_have_text(["40,0", "20,0", "20,0"])
    expect(page.locator("#ready-count")).to_have_text("1")
