"""From an empty laboratory to a sealed sheet by a standard in force, through the pages alone."""

import subprocess

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from labsite.models import User
from reports.models import Report
from tests.browser.sheets import cell, expect_status, result
from tests.cast import PASSWORD
from tests.reports.conftest import _one_key
from tests.reports.helpers import words_of

__all__ = ["_one_key"]
CHOSEN = {"new_password": PASSWORD, "repeated_password": PASSWORD}
# By hand, on 20 g of dry soil: the paste has 40 % and 41 %, and the threads 20 % and 21 %.
WET = {"liquid_tins.0": "38", "liquid_tins.1": "38,2", "plastic_tins.0": "34", "plastic_tins.1": "34,2"}


@pytest.fixture
def lab(transactional_db, live_server):
    """No one has set it up."""
    reverse("login")


def send(page, **fields):
    for name, value in fields.items():
        page.fill(f"main [name='{name}']", value)
    with page.expect_navigation():
        page.locator("main form .btn-primary").first.click()


def test_an_empty_laboratory_reaches_a_sealed_sheet_by_tcvn_4197_with_no_clause_of_14_tcn(browse):
    head = browse()
    head.goto("/")
    head.check("[name=kind_of_work][value=buildings]")
    send(head, full_name="Trưởng phòng", username="manager", name="Phòng thí nghiệm Ví dụ", **CHOSEN)
    head.goto("/users/new/")
    head.select_option("[name=role]", "technician")
    send(head, username="technician", full_name="Kỹ thuật viên 1", **CHOSEN)
    head.goto("/clients/add/")
    send(head, name="Chủ đầu tư Ví dụ")
    head.goto("/projects/add/")
    head.select_option("[name=client]", label="Chủ đầu tư Ví dụ")
    send(head, code="NHA-A", name="Nhà ở Ví dụ")
    project = head.url.split("/projects/")[1].split("/")[0]
    head.goto(f"/projects/{project}/add-borehole/")
    send(head, name="HK1")
    head.goto(f"/projects/{project}/add-sample/")
    head.select_option("[name=borehole]", label="HK1")
    send(head, field_number="U1", depth_from="2", depth_to="2,2")
    head.get_by_role("link", name="thêm thí nghiệm").click()
    expect(head.locator("main")).not_to_contain_text("14 TCN")
    head.check("[name=tests][value=limits]")
    head.select_option("[name=assignee]", label="Kỹ thuật viên 1")
    send(head)

    bench = browse(User.objects.get(username="technician"))
    bench.locator("main li a[href^='/records/']").first.click()
    expect(bench.locator("main")).to_contain_text("Phòng chưa phê duyệt áp dụng TCVN 4197:2012")
    for row, wet in WET.items():
        for name, text in (("tare", "10"), ("wet", wet), ("dry", "30")):
            cell(bench, f"{row}.{name}").fill(text)
    bench.click("#save")
    expect_status(bench, "saved")
    expect(result(bench, "liquid_limit")).to_have_text("40,5")
    bench.get_by_role("button", name="Gửi duyệt", exact=True).click()
    expect(bench.locator("h1 .state")).to_have_text("Chờ duyệt")

    head.goto(bench.url)
    expect(head.get_by_role("button", name="Duyệt", exact=True)).to_have_count(0)
    head.get_by_role("link", name="Phê duyệt ngay").click()
    head.fill("[name='rules.limit']", "0,001")
    expect(head.locator("#example [data-check]").first).to_contain_text("0,001")
    head.check("[name=compared]")
    send(head, form_code="BM-TN-07", **{"rules.limit": "1,5"})
    expect(head.locator("h1")).to_contain_text("Đã phê duyệt, bản 1")
    head.goto(bench.url)
    head.get_by_role("button", name="Duyệt", exact=True).click()
    head.get_by_role("button", name="Phát hành báo cáo").click()
    expect(head.locator("h1")).to_contain_text("Còn hiệu lực")

    sealed = Report.objects.get().sealed
    assert "Signature is Valid" in subprocess.run(["pdfsig", sealed.path], capture_output=True, text=True).stdout
    words = words_of(sealed.read())
    assert all(expected in words for expected in ("TCVN 4197:2012", "BM-TN-07", "40,5", "20,5"))
    assert "14 TCN" not in words and "14TCN" not in words
