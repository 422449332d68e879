from base64 import b32decode

from axe_playwright_python.sync_playwright import Axe
from django_otp.oath import totp
from playwright.sync_api import expect

from tests.cast import PASSWORD


def fill(page, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)
    page.press(f"main [name={name}]", "Enter")


def test_a_manager_adds_a_user_who_turns_on_two_step_login(lab, browse):
    manager = browse(lab.manager)
    manager.goto("/users/")
    manager.get_by_role("link", name="Thêm người dùng").click()
    fill(manager, full_name="Kỹ thuật viên 3", username="new", new_password=PASSWORD, repeated_password=PASSWORD)
    expect(manager.get_by_role("link", name="Kỹ thuật viên 3")).to_be_visible()

    page = browse()
    page.goto("/account/")
    fill(page, username="new", password=PASSWORD)
    page.get_by_role("link", name="Bật đăng nhập hai bước").click()
    key = b32decode(page.inner_text(".typed-key").replace(" ", ""))
    fill(page, current_password=PASSWORD, code=f"{totp(key):06}")
    expect(page.get_by_text("Đang bật")).to_be_visible()

    page.context.clear_cookies()
    page.goto("/account/")
    fill(page, username="new", password=PASSWORD)
    fill(page, code=f"{totp(key, drift=1):06}")
    expect(page.get_by_text("Đang bật")).to_be_visible()


def test_the_account_pages_are_accessible_and_fit_a_tablet(lab, browse):
    page = browse(lab.manager, width=800)
    pages = ["login", "welcome", "users", f"users/{lab.client.pk}", "laboratory", "history", "account/totp/on"]
    for address in pages:
        page.goto(f"/{address}/")
        results = Axe().run(page)
        assert results.violations_count == 0, f"{address}: {results.generate_report()}"
        assert page.evaluate("document.documentElement.scrollWidth") <= 800, address
