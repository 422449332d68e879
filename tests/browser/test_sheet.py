import pytest
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.browser.sheets import cell, enter_until, expect_status, key_in, open_sheet, paste, result, stored
from tests.tests_app.bench.support import HYDROMETER
from tests.tests_app.equipment.shelf import Shelf
from tests_app.services.readings import Edit, change_cells, change_method, remove_row
from tests_app.services.workflow import move


def test_results_follow_the_typing_and_the_focus_stays(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    key_in(page, "", "10", "35", "30", "", "10", "35,2")
    page.keyboard.type("30.0")
    expect(result(page, "moisture")).to_have_text("25,5")
    expect_status(page, "saved")
    expect(cell(page, "tins.1.dry")).to_be_focused()
    assert stored(record)["tins"][1] == {"tare": "10", "wet": "35,2", "dry": "30.0"}


@pytest.mark.parametrize("script", ["record", "batch", "timer", "calibration"])
def test_no_cell_takes_a_reading_before_the_script_that_saves_it_has_loaded(lab, browse, script):
    address = {
        "record": lambda: lab.ordered().get_absolute_url(),
        "batch": lambda: f"/batches/sheet/?record={lab.ordered().pk}",
        "timer": lambda: f"/timer/?record={lab.ordered(HYDROMETER).pk}",
        "calibration": lambda: f"/equipment/{Shelf(lab).item().pk}/calibrate/",
    }[script]()
    page = browse(lab.technician)
    page.route(f"**/soillab/{script}*.js", lambda route: route.abort(), times=1)
    page.goto(address)
    assert page.locator("input.cell").count() > 0
    expect(page.locator(".cell:enabled")).to_have_count(0)
    page.reload()
    expect(page.locator("input.cell").first).to_be_enabled()


def test_a_bad_cell_gets_its_message_beside_it_and_keeps_what_was_typed(lab, browse):
    page = open_sheet(browse(lab.technician), lab.ordered())
    key_in(page, "", "10", "3O,5")
    expect(page.locator('[data-message="tins.0.wet"]')).to_contain_text("3O,5")
    expect_status(page, "saved")
    page.reload()
    expect(cell(page, "tins.0.wet")).to_have_value("3O,5")
    expect(cell(page, "tins.0.wet")).to_have_attribute("aria-invalid", "true")


def test_a_hydrometer_sheet_is_done_with_no_mouse(lab, browse):
    record = lab.ordered("tcvn4198-2014.hydrometer")
    page = open_sheet(browse(lab.technician, width=800), record)
    enter_until(page, "specimen_mass")
    key_in(page, "50", "", "2,65")
    enter_until(page, "specimen_sieves.0.retained")
    key_in(page, "2", "3")
    enter_until(page, "hydrometer.type")
    key_in(page, "+")
    key_in(page, "1", "1", "40", "20", "30", "20")
    enter_until(page, "hydrometer.bulb_volume")
    key_in(page, "60", "8", "6", "0", "10", "60", "0")
    # By hand, for type A at 20 °C and ρs = 2.65: (40 + 1 + 0 − 1) / 50 = 80 %.
    expect(page.locator('[data-figure="observations.0.passing"]')).to_have_text("80")
    expect(page.locator("#chart .scatterlayer .point").first).to_be_visible()
    page.keyboard.press("Control+Enter")
    expect(page.locator("h1 .state")).to_have_text("Chờ duyệt")


def test_a_proctor_sheet_is_done_with_no_mouse(lab, browse):
    record = lab.ordered("14tcn135-2005.proctor")
    page = open_sheet(browse(lab.technician), record)
    enter_until(page, "mould_mass")
    key_in(page, "2000", "1000", "2,5", "30")
    enter_until(page, "blows")
    key_in(page, "30")
    # By hand, dry densities of 1.50, 1.60, 1.70, 1.70, 1.60, 1.50 at 10 to 20 %: symmetrical about 15 %.
    for total, wet in [("3650", "110"), ("3792", "112"), ("3938", "114"), ("3972", "116"), ("3888", "118")]:
        key_in(page, total, "", "0", wet, "100")
    key_in(page, "3800", "", "0", "120", "100")
    expect(result(page, "optimum_moisture")).to_have_text("15,0")
    expect(result(page, "energy")).to_have_text("662")
    page.keyboard.press("Control+Enter")
    expect(page.locator("h1 .state")).to_have_text("Chờ duyệt")


def test_arrows_move_by_column_and_the_star_adds_a_row(lab, browse):
    page = open_sheet(browse(lab.technician), lab.filled())
    page.keyboard.press("Enter")
    for key, path in [("ArrowRight", "tins.0.tare"), ("ArrowDown", "tins.1.tare"), ("ArrowRight", "tins.1.wet")]:
        page.keyboard.press(key)
        expect(cell(page, path)).to_be_focused()
    page.keyboard.press("*")
    expect(cell(page, "tins.2.number")).to_be_focused()
    expect(cell(page, "tins.1.wet")).to_have_value("35,2")


def test_plus_and_minus_choose_and_tick_while_arrows_change_nothing(lab, browse):
    record = lab.ordered("tcvn4198-2014.hydrometer")
    page = open_sheet(browse(lab.technician), record)
    kind, omitted = cell(page, "hydrometer.type"), cell(page, "observations.0.omitted")
    for key, chosen in [("+", "A"), ("+", "B"), ("+", "B"), ("-", "A"), ("ArrowDown", "A")]:
        kind.press(key)
        expect(kind).to_have_value(chosen)
    for key, ticked in [("+", True), ("-", False), ("+", True)]:
        omitted.press(key)
        expect(omitted).to_be_checked(checked=ticked)
    expect_status(page, "saved")
    assert stored(record)["hydrometer"]["type"] == "A"
    assert stored(record)["observations"][0]["omitted"]


def test_a_block_from_excel_fills_the_cells_and_adds_rows(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    cell(page, "tins.0.tare").focus()
    paste(page, "10,00\t35,00\t30,00\r\n10,00\t35,20\t30,00\r\n10,00\t35,10\t30,00\r\n")
    expect(cell(page, "tins.2.wet")).to_have_value("35,10")
    expect(result(page, "moisture")).to_have_text("25,5")
    assert [tin["wet"] for tin in stored(record)["tins"]] == ["35,00", "35,20", "35,10"]


def test_a_block_that_does_not_fit_pastes_nothing(lab, browse):
    page = open_sheet(browse(lab.technician), lab.ordered())
    cell(page, "tins.0.wet").focus()
    paste(page, "10\t35\t30\n10\t35\t30")
    expect(page.locator("#save-status")).to_contain_text("vượt ra ngoài bảng")
    expect(cell(page, "tins.0.wet")).to_have_value("")


def test_a_balance_types_its_weight_and_a_scanned_label_leaves_the_cell_alone(lab, browse):
    record, other = lab.ordered(), lab.sample()
    page = open_sheet(browse(lab.technician), record)
    key_in(page, "", "ST,GS,+0010.05 g", "US,GS,+0035.4 g", "0.03 kg")
    expect_status(page, "saved")
    weighed = {"tare": "10.05", "wet": "US,GS,+0035.4 g", "dry": "0.03 kg"}
    assert stored(record)["tins"][0] == weighed
    cell(page, "tins.0.tare").select_text()
    key_in(page, lab.laboratory.link(f"/s/{other.number}/"))
    expect(page.locator("h1")).to_contain_text(other.number)
    assert stored(record)["tins"][0] == weighed


def test_the_test_date_is_typed_day_first(lab, browse):
    record = lab.filled(sample=lab.sample(received_on="2020-01-01"))
    page = open_sheet(browse(lab.technician), record)
    cell(page, "tested_on").fill("31/02/2021")
    page.keyboard.press("Enter")
    expect(page.locator("#message-tested_on")).to_contain_text("31/01/2026")
    cell(page, "tested_on").fill("4/5/2021")
    page.keyboard.press("Enter")
    expect(cell(page, "tested_on")).to_have_value("04/05/2021")
    expect_status(page, "saved")
    stored(record)
    assert str(record.revision.tested_on) == "2021-05-04"


def test_typing_with_the_network_cut_loses_nothing(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    page.context.set_offline(True)
    key_in(page, "", "10", "35", "30", "", "10", "35,2", "30")
    expect_status(page, "offline")
    assert stored(record) == {}
    page.context.set_offline(False)
    expect_status(page, "saved")
    expect(result(page, "moisture")).to_have_text("25,5")


def test_a_save_whose_answer_was_lost_is_no_conflict_with_oneself(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    page.route("**/save/", lambda route: (route.fetch(), route.abort()))
    key_in(page, "", "10")
    expect_status(page, "offline")
    cell(page, "tins.0.tare").fill("10,5")
    page.unroute_all(behavior="wait")
    expect_status(page, "saved")
    assert stored(record)["tins"][0] == {"tare": "10,5"}


def test_readings_typed_after_the_login_expired_are_hidden_from_the_next_person_and_saved_later(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    page.context.clear_cookies(name="sessionid")
    key_in(page, "", "12,34")
    expect_status(page, "expired")

    second = page.context.new_page()
    log_in(second, lab.other_technician)
    expect(page.locator("#sheet")).to_have_count(0)
    expect(cell(open_sheet(second, record), "tins.0.tare")).to_have_value("")
    assert stored(record) == {}

    page.context.clear_cookies(name="sessionid")
    with second.expect_response("**/save/"):
        log_in(second, lab.technician)
    assert stored(record)["tins"][0] == {"tare": "12,34"}
    assert list(record.revision.authors.all()) == [lab.technician]


def test_a_tab_that_is_slow_to_leave_for_the_next_person_shows_nothing_and_its_script_does_not_fail(lab, browse):
    page, under_way = open_sheet(browse(lab.technician), lab.ordered()), []
    page.route("**/save/", lambda route: under_way.append(route))
    page.route("/", lambda route: route.fulfill(status=204))  # which leaves the browser on the page that it has
    with page.expect_request("**/save/"):
        key_in(page, "", "12,34")
    page.context.clear_cookies(name="sessionid")
    log_in(page.context.new_page(), lab.other_technician)
    expect(page.locator("body")).to_be_hidden()
    under_way[-1].abort()
    expect_status(page, "offline")


def test_two_tabs_in_conflict_ask_which_value_to_keep(lab, browse):
    record = lab.filled()
    first = open_sheet(browse(lab.technician), record)
    second = open_sheet(first.context.new_page(), record)
    for page, wet in ((first, "36"), (second, "37")):
        cell(page, "tins.0.wet").fill(wet)
        page.keyboard.press("Enter")
        expect_status(page, "saved" if page is first else "conflict")
    expect(second.locator("#conflict tbody td")).to_have_text([r"Mẫu thử 1 › Hộp + đất ẩm", "36", "37"])
    assert stored(record)["tins"][0]["wet"] == "36"
    second.get_by_role("button", name="Giữ giá trị của tôi").click()
    expect_status(second, "saved")
    assert stored(record)["tins"][0]["wet"] == "37"

    cell(first, "tins.0.wet").fill("38")
    first.keyboard.press("Enter")
    first.get_by_role("button", name="Bỏ giá trị của tôi").click()
    expect(cell(first, "tins.0.wet")).to_have_value("37")


def test_what_was_typed_on_a_sheet_that_got_locked_stays_in_view(lab, browse):
    record = lab.filled()
    page = open_sheet(browse(lab.technician), record)
    move(lab.other_technician, record, "submit", record.version)
    cell(page, "tins.0.wet").fill("36,6")
    page.keyboard.press("Enter")
    expect_status(page, "refused")
    page.reload()
    expect(page.locator("#conflict")).to_contain_text("36,6")


def test_a_reviewer_pins_a_comment_returns_the_sheet_and_sees_what_changed(lab, browse):
    record = lab.submitted()
    desk = browse(lab.supervisor)
    desk.goto(record.get_absolute_url())
    cell(desk, "tins.1.wet").click()
    key_in(desk, "Cân lại hộp này")
    expect(desk.locator(".message.pinned")).to_contain_text("Cân lại hộp này")
    desk.keyboard.press("r")
    key_in(desk, "Xem nhận xét")
    desk.wait_for_url("**/queue/")

    bench = open_sheet(browse(lab.technician), record)
    expect(bench.locator("main > .alert-danger")).to_contain_text("Xem nhận xét")
    cell(bench, "tins.1.wet").fill("35,1")
    bench.keyboard.press("Control+Enter")
    expect(bench.locator("h1 .state")).to_have_text("Chờ duyệt")

    desk.goto(record.get_absolute_url())
    expect(desk.locator(".beside del")).to_have_text("35,2")
    expect(desk.locator("#sheet .changed")).to_have_text("35,1")


def test_readings_of_a_tab_that_crashed_offline_are_there_when_the_sheet_is_opened_again(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    page.route("**/save/", lambda route: route.abort())  # this tab never gets through, and never closes
    key_in(page, "", "12,34")
    expect_status(page, "offline")
    again = page.context.new_page()
    with again.expect_response("**/save/"):
        again.goto(record.get_absolute_url())
    expect(cell(again, "tins.0.tare")).to_have_value("12,34")
    assert stored(record)["tins"][0] == {"tare": "12,34"}


def with_a_blank_first_row(lab):
    return lab.filled(typed={"tins": [{}, {"tare": "10", "wet": "35"}, {"tare": "11", "wet": "36"}]})


def test_a_double_click_removes_one_row_and_not_the_next_as_well(lab, browse):
    record = with_a_blank_first_row(lab)
    page = open_sheet(browse(lab.technician), record)
    page.locator('[value="remove:tins.0"]').evaluate("(button) => (button.click(), button.click())")
    expect(cell(page, "tins.2.wet")).to_have_count(0)
    cell(page, "remarks").fill("Xong")
    page.keyboard.press("Control+s")
    expect_status(page, "saved")
    assert [tin["wet"] for tin in stored(record)["tins"]] == ["35", "36"]


def test_a_row_that_someone_else_has_just_filled_is_not_removed_as_blank(lab, browse):
    record = with_a_blank_first_row(lab)
    page = open_sheet(browse(lab.technician), record)
    change_cells(lab.other_technician, record, [Edit("tins.0.wet", "", "34")], record.version)
    cell(page, "tins.1.dry").fill("30")
    page.locator('[value="remove:tins.0"]').evaluate("(button) => (document.activeElement.blur(), button.click())")
    expect_status(page, "refused")
    assert [tin["wet"] for tin in stored(record)["tins"]] == ["34", "35", "36"]


def test_what_is_pasted_while_rows_move_does_not_land_in_another_row(lab, browse):
    record = with_a_blank_first_row(lab)
    page = open_sheet(browse(lab.technician), record)
    held = []
    page.route("**/save/", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/save/"):
        page.locator('[value="remove:tins.0"]').click()
    cell(page, "tins.1.number").focus()
    paste(page, "H1\t10")
    held[0].continue_()
    expect_status(page, "conflict")
    assert stored(record)["tins"] == [{"tare": "10", "wet": "35"}, {"tare": "11", "wet": "36"}]


def test_a_reviewer_is_shown_readings_that_changed_while_they_set_a_peak(lab, browse):
    record = lab.submitted("14tcn135-2005.proctor")
    page = browse(lab.supervisor)
    page.goto(record.get_absolute_url())
    record = move(lab.technician, record, "recall", record.version)
    edit = Edit("blows", record.revision.typed["blows"], "31")
    record = change_cells(lab.technician, record, [edit], record.version)
    move(lab.technician, record, "submit", record.version)
    page.locator('details:has([data-path="eye_reason"])').evaluate("(section) => (section.open = true)")
    cell(page, "eye_reason").fill("Điểm 3 lệch")
    page.keyboard.press("Enter")
    expect(cell(page, "blows")).to_have_text("31")


def test_a_reading_typed_during_a_save_that_finds_rows_moved_is_asked_about_too(lab, browse):
    record = with_a_blank_first_row(lab)
    page = open_sheet(browse(lab.technician), record)
    remove_row(lab.other_technician, record, "tins.0", record.version)
    held = []
    page.route("**/save/", lambda route: route.continue_() if held else held.append(route))
    cell(page, "tins.1.number").fill("H1")
    with page.expect_request("**/save/"):
        cell(page, "tins.1.dry").fill("30")
    expect(cell(page, "tins.1.dry")).to_have_value("30")
    held[0].continue_()
    expect(page.locator("#conflict tbody tr")).to_have_count(2)


def test_a_sheet_names_the_method_that_someone_else_gave_it(lab, browse):
    record = lab.filled("tcvn4198-2014.dry")
    page = open_sheet(browse(lab.technician), record)
    change_method(lab.other_technician, record, "14tcn129-2002.dry", record.version)
    page.locator("#save").click()
    expect(page.locator("#method")).to_have_value("method:14tcn129-2002.dry")
