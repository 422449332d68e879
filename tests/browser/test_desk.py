from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reports.desk.lots import issue_lot
from reports.models import Lot, Report
from tests.tests_app.desk.making import move, with_first_tin
from tests_app.models import Record, State


def deviating(lab):
    return lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")


def faults(page):
    return [each["id"] for each in Axe().run(page).response["violations"] if each["impact"] in ("serious", "critical")]


def test_twenty_records_are_approved_from_the_keyboard_with_the_doubtful_first(lab, browse):
    clean = [lab.submitted() for _ in range(19)]
    doubtful = deviating(lab)
    page = browse(lab.supervisor)
    page.goto("/queue/")
    key = "Enter"
    for record in (doubtful, *clean):
        page.keyboard.press(key)
        page.wait_for_url(f"**{record.get_absolute_url()}")
        expect(page.locator("#doubts .state-fail")).to_have_count(1 if record == doubtful else 0)
        key = "a"
    page.keyboard.press(key)
    page.wait_for_url("**/queue/")
    expect(page.locator(".empty")).to_be_visible()
    assert Record.objects.filter(state=State.APPROVED, approved__approved_by=lab.supervisor).count() == 20


def test_clean_records_are_approved_and_issued_in_bulk_and_a_flagged_one_is_left(lab, browse):
    first, second, recalled = (lab.submitted() for _ in range(3))
    flagged = deviating(lab)
    page = browse(lab.supervisor)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/queue/")
    expect(page.locator("[name=record]")).to_have_count(3)
    expect(page.locator("[value=approve]")).to_be_disabled()
    for key in ("ArrowDown", "x", "ArrowDown", "x"):  # the first line is the flagged one
        page.keyboard.press(key)
    page.click("[value=approve]")
    expect(page.locator(".alert-success")).to_contain_text(first.sample.number)

    page.check("[data-select-all]")
    expect(page.locator("[data-ticked]")).to_have_text("2")
    move(lab.technician, recalled, "recall")
    page.click("[formaction]")
    expect(page.locator("#lot progress")).to_be_visible()
    expect(page.locator("#lot tbody tr").first).to_contain_text(recalled.sample.number)
    issue_lot.call(Lot.objects.get().pk)
    expect(page.locator("#lot")).to_contain_text(Report.objects.get(record=second).number)
    expect(page.locator("#lot progress")).to_have_count(0)

    page.goto("/to-issue/")
    page.check("[data-select-all]")
    page.click(".bulk-bar button")
    page.wait_for_url("**/lots/*/")
    issue_lot.call(Lot.objects.first().pk)
    assert {report.record for report in Report.objects.current()} == {first, second}
    assert Record.objects.get(pk=flagged.pk).state == State.SUBMITTED


def test_the_desk_fits_a_tablet_and_axe_finds_no_serious_fault(lab, browse):
    lab.approved(), lab.submitted(), deviating(lab), move(lab.supervisor, lab.submitted(), "return", "Xem lại")
    page = browse(lab.manager, width=800)
    for address in ("/work/", "/records/", "/queue/", "/to-issue/", "/overview/"):
        page.goto(address)
        assert (address, faults(page)) == (address, [])
        assert page.evaluate("document.documentElement.scrollWidth") <= 800
