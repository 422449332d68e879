from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cast import PASSWORD


def test_a_token_is_made_tried_on_the_reference_page_and_revoked(lab, browse):
    page = browse(lab.client)
    page.goto("/tokens/")
    page.fill("[name=name]", "Phần mềm thiết kế")
    page.fill("[name=current_password]", PASSWORD)
    page.get_by_role("button", name="Tạo mã").click()
    secret = page.inner_text("#secret")
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()

    page.set_default_timeout(90_000)  # Swagger UI is slow to start on a busy machine
    page.get_by_role("link", name="Tài liệu API").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.fill(".auth-container input", secret)
    page.click(".auth-container .authorize")
    page.click(".auth-container .btn-done")
    page.click("#operations-projects-list_projects .opblock-summary-control")
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Hồ chứa Ví dụ")

    page.goto("/tokens/")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Thu hồi").click()
    expect(page.locator(".empty")).to_be_visible()
    assert page.request.get("/api/v1/projects", headers={"Authorization": f"Bearer {secret}"}).status == 401
