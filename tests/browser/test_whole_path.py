"""From a new client to their signed report, through the pages alone."""

import json
import subprocess

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from labsite.folders import ROOT
from labsite.models import User
from reports.models import Report
from tests.browser.sheets import cell, expect_status, result
from tests.cast import PASSWORD
from tests_app.sheets.paths import flatten

HYDROMETER = "tcvn4198-2014.hydrometer"
PUBLISHED = ROOT.parent / "shared/cases/published.json"
ANNEX_A = {
    "level_before": "900",
    "level_after": "960",
    "cylinder_diameter": "6",
    "bulb_centre": "8",
    "marks.0.reading": "0",
    "marks.0.distance": "10",
    "marks.1.reading": "60",
    "marks.1.distance": "0",
    "meniscus_bottom": "1",
    "meniscus_top": "0",
    "in_water": "0",
    "in_dispersant": "1",
}
# By hand: 10 of 200 g stay on 2 mm and 30 on 0.5 mm, so 5 % is gravel and 80 % goes on. At 20 °C, with n = C and
# ρs = 2.65, type A reads grams: 40 / 50 × 80 = 64 %, and 20 / 50 × 80 = 32 %.
READINGS = {
    "mass": "200",
    "specimen_mass": "50,0",
    "particle_density": "2.65",
    "sieves.8.retained": "10",
    "sieves.10.retained": "30",
    "hydrometer.number": "TK1",
    "observations.0.reading": "40",
    "observations.0.temperature": "20",
    "observations.9.reading": "20",
    "observations.9.temperature": "20",
}


def send(page, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)
    with page.expect_navigation():
        page.locator("main form .btn-primary").first.click()


def type_in(page, cells):
    for path, text in cells.items():
        if path.endswith(".type"):
            cell(page, path).select_option(text)
        else:
            cell(page, path).fill(text)
    page.click("#save")
    expect_status(page, "saved")


def submit_approve_and_issue(bench, desk, reason):
    """Neither sheet was sieved down to 0.1 mm, which takes a reason."""
    bench.fill("#reason", reason)
    bench.get_by_role("button", name="Gửi duyệt").click()
    expect(bench.locator("h1 .state")).to_have_text("Chờ duyệt")
    desk.goto(bench.url)
    desk.get_by_role("button", name="Duyệt", exact=True).click()
    desk.get_by_role("button", name="Phát hành báo cáo").click()
    expect(desk.locator("h1")).to_contain_text("Còn hiệu lực")


def fetch(portal, file):
    portal.get_by_role("link", name="Xem báo cáo").click()
    with portal.expect_download() as download:
        portal.get_by_role("link", name="Tải PDF").click()
    download.value.save_as(file)
    seal = subprocess.run(["pdfsig", file], capture_output=True, text=True).stdout
    assert "Signature is Valid" in seal and "Total document signed" in seal
    return " ".join(subprocess.check_output(["pdftotext", "-layout", file, "-"], text=True).split())


def test_a_particle_size_test_goes_from_a_new_client_to_their_signed_report(lab, browse, tmp_path):
    desk = browse(lab.supervisor)
    desk.goto("/clients/add/")
    send(desk, name="Ban quản lý Ví dụ")
    desk.goto("/projects/add/")
    desk.select_option("[name=client]", label="Ban quản lý Ví dụ")
    send(desk, code="KE-C", name="Kè bờ sông Ví dụ", work_item="Đoạn thượng lưu", contract_number="07/HĐ")
    project = desk.url.split("/projects/")[1].split("/")[0]
    desk.goto(f"/projects/{project}/add-borehole/")
    send(desk, name="HK7")
    desk.goto(f"/projects/{project}/add-sample/")
    desk.select_option("[name=borehole]", label="HK7")
    send(desk, field_number="U3", depth_from="5,8", depth_to="6.0")
    desk.get_by_role("link", name="thêm thí nghiệm").click()
    desk.check("[name=tests][value=grading]")
    desk.select_option("select:has(option[value$='.hydrometer'])", HYDROMETER)
    desk.select_option("[name=assignee]", label=str(lab.technician))
    send(desk)

    office = browse(lab.manager)
    office.goto("/users/new/")
    office.select_option("[name=role]", "client")
    office.select_option("[name=client]", label="Ban quản lý Ví dụ")
    for box in office.locator("main [type=password]").all():
        box.fill(PASSWORD)
    send(office, username="new-client", full_name="Khách hàng C")

    bench = browse(lab.technician)
    bench.goto("/equipment/add/?kind=hydrometer")
    send(bench, number="TK1")
    bench.select_option("[name=type]", "A")
    for path, text in ANNEX_A.items():
        bench.fill(f"[name='{path}']", text)
    bench.fill("[name=calibrated_on]", f"{timezone.localdate():%d/%m}")
    bench.click("#save")
    expect(bench.locator("h1")).to_contain_text("Còn hiệu lực")
    bench.goto("/")
    bench.locator("main li a[href^='/records/']").first.click()
    type_in(bench, READINGS)
    expect(cell(bench, "hydrometer.bulb_volume")).to_have_attribute("placeholder", "60")
    expect(bench.locator('[data-figure="observations.0.passing"]')).to_have_text("64")
    expect(bench.locator('[data-figure="observations.9.passing"]')).to_have_text("32")
    expect(result(bench, "gravel")).to_have_text("5")
    expect(bench.locator("#chart .scatterlayer .point").first).to_be_visible()
    submit_approve_and_issue(bench, desk, "Không sàng phần dưới 0,5 mm")

    portal = browse(User.objects.get(username="new-client"))
    expect(portal.locator("main")).not_to_contain_text(lab.project.name)
    words = fetch(portal, tmp_path / "report.pdf")
    for expected in ("Kè bờ sông Ví dụ", "07/HĐ", "HK7", "5,80–6,00", str(lab.technician), str(lab.supervisor)):
        assert expected in words

    report = Report.objects.get()
    assert browse(lab.other_client).goto(f"/reports/{report.pk}/download/").status == 404
    stranger = browse()
    stranger.goto(f"/r/{report.token}/")
    expect(stranger.locator("main")).to_contain_text("còn hiệu lực")
    expect(stranger.locator("main")).not_to_contain_text("Kè bờ sông")


@pytest.mark.skipif(not PUBLISHED.exists(), reason="other people's readings are kept outside the project")
def test_a_real_bench_sheet_is_typed_approved_and_downloaded(lab, browse, tmp_path):
    case = next(
        each
        for each in json.loads(PUBLISHED.read_text(), parse_float=str, parse_int=str)
        if each["method"] == HYDROMETER
    )
    lab.laboratory.grading_decimal = True
    lab.laboratory.save()
    bench = browse(lab.technician)
    bench.goto(lab.ordered(HYDROMETER).get_absolute_url())
    type_in(bench, {path: text.replace(".", ",") for path, text in flatten(case["readings"]).items()})
    printed = [bench.inner_text(f'[data-figure="observations.{index}.passing"]') for index in (0, 1)]
    published = [float(row["passing"]) for row in case["expect"]["results"]["observations"]]
    rounding = 0.05 + float(case["tolerance"]["passing"])
    assert [float(text.replace(",", ".")) for text in printed] == pytest.approx(published, abs=rounding)
    submit_approve_and_issue(bench, browse(lab.supervisor), "Phiếu gốc không có phần sàng")
    words = fetch(browse(lab.client), tmp_path / "report.pdf")
    assert all(passing in words for passing in printed)
