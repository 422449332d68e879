from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

from django.db import connection
from playwright.sync_api import expect
from pypdf import PdfReader

from reports.models import Job
from reports.volumes import jobs
from tests.browser.test_custody import PASTE
from tests.browser.test_reports import assert_usable, downloaded
from tests.cast import TWO_TINS
from tests_app.models import Record
from tests_app.services import readings, workflow


def work():
    """As the worker would, away from Playwright's event loop."""
    jobs.run.call(Job.objects.get().pk)
    connection.close()


def test_from_a_delivery_of_twenty_samples_to_the_client_downloading_the_volume(lab, browse):
    page = browse(lab.supervisor, width=800)
    page.goto(f"/projects/{lab.project.pk}/receive/")
    lines = [f"HK{1 + n % 3}\tU{n}\t{n},8\t{n + 1},0\tNguyên trạng\r\n" for n in range(20)]
    page.locator("[data-column=borehole]").first.evaluate(PASTE, "".join(lines))
    page.get_by_role("button", name="(20)").click()
    page.get_by_role("button", name="Yêu cầu thí nghiệm").click()
    page.check("[name=tests][value=moisture]")
    page.get_by_role("button", name="Yêu cầu thí nghiệm").click()
    expect(page.get_by_role("link", name="Chưa làm")).to_have_count(20)

    for record in Record.objects.all():
        record = readings.replace_readings(lab.technician, record, TWO_TINS, record.version)
        record = workflow.move(lab.technician, record, "submit", record.version)
        workflow.move(lab.supervisor, record, "approve", record.version)

    page.get_by_label("Công trình", exact=True).get_by_role("link", name="Báo cáo").click()
    assert_usable(page)
    page.get_by_role("link", name="Phát hành tập báo cáo").click()
    expect(page.get_by_text("Có 20 phiếu còn thiếu")).to_be_visible()
    page.get_by_label("Trị tiêu chuẩn và trị tính toán").uncheck()
    page.wait_for_url("**contents=samples&sections=summary&sections=charts")
    page.get_by_role("button", name="Phát hành tập báo cáo").click()
    expect(page.get_by_text("Không có tiến trình nền")).to_be_visible()
    assert_usable(page)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(work).result()
    expect(page.get_by_text("Đã phát hành với số BC")).to_be_visible()

    client = browse(lab.client)
    client.get_by_role("link", name="Xem báo cáo").click()
    pages = PdfReader(BytesIO(downloaded(client, "Tải PDF BC"))).pages
    # Cover, contents, the table, three boreholes' charts on one page, and twenty sheets.
    assert len(pages) == 24
    assert all(words in pages[-1].extract_text() for words in ("25,5", "24/24"))
