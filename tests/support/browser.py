import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def new_page(width=1100, **options):
    """A page of headless Chromium with no network. Any error in it fails the test."""
    program = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    if not program:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
        viewport, faults = {"width": width, "height": 900}, []
        page = browser.new_page(offline=True, viewport=viewport, **options)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on(
            "request", lambda request: request.url.startswith("http") and faults.append(request.url)
        )
        yield page
        assert faults == []
        browser.close()


@contextmanager
def opened(path, width=1100):
    """The report, once every chart has drawn."""
    with new_page(width) as page:
        page.goto(path.resolve().as_uri())
        page.locator("body[data-drawn]").wait_for(timeout=120_000)
        drawn = page.locator(".chart", has=page.locator("svg .role-mark :is(path, line)"))
        assert drawn.count() == page.locator(".chart").count() > 0
        yield page
