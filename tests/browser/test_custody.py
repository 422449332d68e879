from decimal import Decimal

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from samples.models import Sample
from tests.samples.importing.test_importing import bring_in
from tests_app.models import Record

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def test_a_pasted_delivery_survives_a_reload_and_a_slip_and_gets_its_tests(lab, browse):
    page = browse(lab.supervisor)
    page.goto(f"/projects/{lab.project.pk}/receive/")
    lines = [f'HK2\tU{n}\t{n},8\t{n + 1},0\tNguyên trạng\t2/3/2025\t"Sét pha,\n""xám"""\r\n' for n in range(200)]
    page.locator("[data-column=borehole]").first.evaluate(PASTE, "".join(lines))
    depths = page.locator("[data-column=depth_from]")
    depths.first.press("Enter")
    page.keyboard.type("1,8x")
    page.reload()
    expect(depths.nth(1)).to_have_value("1,8x")

    send = page.get_by_role("button", name="(200)")
    send.click()
    expect(depths.nth(1)).to_be_focused()
    expect(page.locator(".fault")).to_contain_text("1,8x")
    depths.nth(1).fill("1,85")
    send.click()
    expect(page.get_by_text("Đã nhận 200 mẫu.")).to_be_visible()
    second = Sample.objects.get(field_number="U1")
    assert (second.depth_from, second.description, second.sampled_on.month) == (Decimal("1.85"), 'Sét pha, "xám"', 3)

    page.get_by_role("button", name="Yêu cầu thí nghiệm").click()
    page.check("[name=tests][value=grading]")
    page.get_by_role("button", name="Yêu cầu thí nghiệm").click()
    expect(page.get_by_role("link", name="Chưa làm")).to_have_count(200)
    assert Record.objects.count() == 200

    page.goto(f"/projects/{lab.project.pk}/receive/")
    expect(depths).to_have_count(10)
    expect(depths.first).to_have_value("")
    page.fill("[name=q]", "hk2 u199")
    page.press("[name=q]", "Enter")
    expect(page.locator("main li")).to_have_count(1)


def test_an_imported_list_is_received_when_its_box_comes(lab, browse):
    listed = "Hố khoan;Mẫu;Độ sâu;Mô tả\nHK1;U1;1,8;Sét\nHK2;U1;2;Cát\nHK2;U2;4,125;Bùn\nHK2;U3;6;Sỏi\n"
    first, second, third, absent = bring_in(lab, listed.encode())
    page = browse(lab.technician)
    page.goto(f"/projects/{lab.project.pk}/receive/")
    page.locator("[data-column=borehole]").first.evaluate(PASTE, "hk2\tu1\t2.00 - 2.20\n\tU9\t9\n")
    page.get_by_role("button", name="HK2 (3)").click()
    numbers = page.locator(".registered:not(:empty)")
    expect(numbers).to_have_text([second.number, "Mẫu mới", third.number, absent.number])
    expect(page.locator("[data-column=description]").nth(2)).to_have_attribute("placeholder", "Bùn")
    page.locator("[data-remove-row]").nth(3).click()
    page.get_by_role("button", name="Nhận mẫu (3)").click()
    expect(page.get_by_text("Đã nhận 3 mẫu.")).to_be_visible()
    assert (list(Sample.objects.awaited()), Sample.objects.count()) == ([first, absent], 5)


def test_the_main_pages_have_no_serious_fault_of_accessibility(lab, browse):
    sample, page = lab.ordered().sample, browse(lab.supervisor, width=800)
    project = lab.project.get_absolute_url()
    for address in (project, f"{project}receive/", f"/samples/{sample.pk}/order/", "/samples/"):
        page.goto(address)
        faults = Axe().run(page).response["violations"]
        assert [(address, fault["id"]) for fault in faults if fault["impact"] in ("serious", "critical")] == []
