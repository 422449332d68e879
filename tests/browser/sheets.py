"""Working a sheet as a person does."""

from playwright.sync_api import expect


def cell(page, path):
    return page.locator(f'#sheet [data-path="{path}"]')


def result(page, name):
    return page.locator(f'#summary [data-result="{name}"]')


def key_in(page, *values):
    """Each value, then Enter. An empty one passes over its cell."""
    for value in values:
        page.keyboard.type(value)
        page.keyboard.press("Enter")


def enter_until(page, path):
    for _ in range(60):
        if page.evaluate("document.activeElement.dataset.path") == path:
            return
        page.keyboard.press("Enter")
    raise AssertionError(f"Enter never leads to {path}")


def paste(page, text):
    page.evaluate(
        """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(
                new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def expect_status(page, status):
    expect(page.locator("#save-status")).to_have_attribute("data-status", status)


def open_sheet(page, record):
    page.goto(record.get_absolute_url())
    expect(page.locator("#save-status")).to_have_attribute("data-status", "saved")
    return page


def stored(record):
    record.refresh_from_db()
    record.revision.refresh_from_db()
    return record.revision.typed
