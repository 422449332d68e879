from playwright.sync_api import expect

from labsite import pdf
from reports.models import ReportForm
from reports.services import keys
from reports.services.sheets import issue_sheet
from tests.reports.helpers import BLANK_PAGE, self_signed


def test_the_preview_follows_what_is_typed_before_anything_is_saved(lab, browse):
    page = browse(lab.manager)
    page.goto("/report-form/")
    paper = page.frame_locator("iframe")
    expect(paper.locator(".signatures")).to_contain_text("Người phát hành")
    page.fill("[name=vi_3]", "Giám đốc")
    page.fill("[name=code_PM]", "BM.07.02")
    page.fill("[name=pattern_PM]", "kq-{nnn}")
    page.fill("[name=start_PM]", "215")
    page.fill("[name=pattern_M]", "M")
    expect(paper.locator(".running")).to_contain_text("KQ-215 · LAS-XD 0000 · BM.07.02")
    expect(paper.locator(".signatures")).to_contain_text("Giám đốc")
    expect(page.locator("[data-error=pattern_M]")).to_contain_text("{nnnn}")
    assert not ReportForm.objects.exists()
    page.fill("[name=pattern_M]", "M{nnnn}")
    page.press("[name=pattern_M]", "Enter")
    expect(page.get_by_role("status")).to_be_visible()
    assert ReportForm.current().codes == {"sample": "BM.07.02"}


def test_a_client_reaches_the_downloads_on_a_phone(lab, browse, monkeypatch):
    monkeypatch.setattr(keys, "make_self_signed", self_signed)
    monkeypatch.setattr(pdf, "render", lambda html: BLANK_PAGE)
    issue_sheet(lab.supervisor, lab.approved(sample=lab.sample(field_number="UD-KM12+345-TRAI-TUYEN-01")))
    page = browse(lab.client, width=360, height=740)
    page.goto(f"/portal/projects/{lab.project.pk}/")
    for link in page.locator(".reports .downloads a").all():
        box = link.bounding_box()
        assert box["x"] + box["width"] <= 360 and box["height"] >= 36
    assert page.evaluate("document.documentElement.scrollWidth") == 360
