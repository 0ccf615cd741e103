import pytest
from playwright.sync_api import expect

from tests.support.server import PATIENCE

expect.set_options(timeout=1000 * PATIENCE)


@pytest.fixture
def tab(browser, server, request):
    """Fails the test on a script error, a blocked load, or a request to another host."""
    faults, own = [], [server.url, "data:", "blob:"]
    if "strict" in request.fixturenames:
        own.append(request.getfixturevalue("strict").url)
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        context.set_default_timeout(1000 * PATIENCE)
        opened = context.new_page()
        opened.on("pageerror", faults.append)
        opened.on("request", lambda each: each.url.startswith(tuple(own)) or faults.append(each))
        opened.on("console", lambda each: "Content Security" in each.text and faults.append(each))
        yield opened
    assert faults == []


@pytest.fixture
def downloaded(tab):
    """Presses a button, and gives the name and the bytes of the file that it downloads."""

    def press(button):
        with tab.expect_download() as download:
            tab.get_by_role("button", name=button, exact=True).press("Enter")
        return download.value.suggested_filename, download.value.path().read_bytes()

    return press
