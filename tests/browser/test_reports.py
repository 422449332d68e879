from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reports.models import Report
from tests.reports.helpers import CORRECTED, words_of
from tests.reports.sealing.test_sealing import countersign


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).first.click()
    return Path(download.value.path()).read_bytes()


def assert_usable(page):
    results = Axe().run(page)
    assert results.violations_count == 0, f"{page.url}: {results.generate_report()}"
    assert page.evaluate("document.documentElement.scrollWidth") <= 800, page.url


def test_a_report_is_issued_replaced_signed_fetched_by_the_client_and_withdrawn(lab, browse):
    record, page = lab.approved(), browse(lab.supervisor, width=800)
    page.goto(record.get_absolute_url())
    page.get_by_role("button", name="Phát hành báo cáo").click()
    expect(page.locator("h1")).to_contain_text("Còn hiệu lực")

    lab.amended(record, CORRECTED)
    page.goto("/reports/")
    expect(page.locator("tbody")).to_contain_text("Cần phát hành lại")
    assert_usable(page)
    page.get_by_role("link", name=Report.objects.get().number, exact=True).click()
    page.get_by_role("link", name="Phát hành lại").click()
    expect(page.get_by_label("Lý do")).to_have_value("Ghi nhầm số cân")
    page.get_by_role("button", name="Phát hành bản thay thế").click()
    expect(page.get_by_text("25,5 % → 25,0 %")).to_be_visible()
    assert_usable(page)

    page.get_by_role("link", name="Ký số bằng USB token").click()
    content = downloaded(page, "Tải báo cáo về")
    with ThreadPoolExecutor(1) as thread:  # pyHanko and Playwright each want the thread's event loop
        signed = thread.submit(countersign, content).result()
    page.set_input_files("[name=file]", {"name": "signed.pdf", "mimeType": "application/pdf", "buffer": signed})
    page.get_by_role("button", name="Tải lên bản đã ký").click()
    expect(page.get_by_text("Chữ ký số đã được chấp nhận")).to_be_visible()

    client = browse(lab.client, width=800)
    assert_usable(client)
    client.get_by_role("link", name="Xem báo cáo").click()
    expect(client.locator("tbody").first).to_contain_text("Đã thay thế")
    assert_usable(client)
    assert downloaded(client, "Tải PDF") == signed and "25,0" in words_of(signed)

    token = Report.objects.current().get().token
    page.get_by_role("link", name="Thu hồi").click()
    page.get_by_label("Lý do").fill("Nhầm mẫu")
    page.get_by_role("button", name="Thu hồi").click()
    expect(page.locator("h1")).to_contain_text("Đã thu hồi")
    stranger = browse(width=800)
    stranger.goto(f"/r/{token}/")
    expect(stranger.get_by_text("đã bị thu hồi")).to_be_visible()
    assert_usable(stranger)
