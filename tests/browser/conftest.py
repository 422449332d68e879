"""Real Chromium against a live server. Any script error, blocked resource or request to another host fails the test."""

import os
import shutil
from pathlib import Path

import pytest
from django.urls import reverse
from playwright.sync_api import expect, sync_playwright

from tests.cast import PASSWORD, Cast

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 30_000

# Playwright's synchronous API runs an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
expect.set_options(timeout=PATIENCE_MS)


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="module")
def chromium():
    names = (os.environ.get("SOILLAB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None), args=QUIET)


@pytest.fixture
def lab(transactional_db, live_server):
    reverse("login")  # imports every view, which the first request must not wait for
    cast = Cast()
    cast.laboratory.site_url = live_server.url
    cast.laboratory.save()
    return cast


def log_in(page, user):
    page.goto("/login/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.wait_for_url(lambda url: "/login/" not in url)


@pytest.fixture
def browse(chromium, live_server, lab):
    """`browse(user)` is a page in a browser of its own, logged in as them, in Vietnamese."""
    contexts, faults = [], []

    def watch_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def watch_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"request to {request.url}")

    def page_for(user=None, width=1366, height=900):
        context = chromium.new_context(base_url=live_server.url, viewport={"width": width, "height": height})
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", watch_console)
        context.on("request", watch_request)
        contexts.append(context)
        page = context.new_page()
        if user:
            log_in(page, user)
        return page

    yield page_for
    for context in contexts:
        context.close()
    assert faults == []
