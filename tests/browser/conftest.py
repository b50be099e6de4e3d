import os
from urllib.parse import urlsplit

import pytest
from front_ends import PATIENCE_MS, Server, launch_browser
from playwright.sync_api import expect, sync_playwright

NO_BROWSER = (
    "no Chromium, Chrome or Edge could be started or downloaded, so the browser tests cannot "
    "run; install one, or set SURVWIDGETS_BROWSER to its path"
)


# Not for the whole session: Playwright holds the event loop, which nbval needs too.
@pytest.fixture(scope="module")
def browser(request):
    with sync_playwright() as playwright:
        found = launch_browser(playwright, request.config.getoption("--get-browser"))
        if found is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
        expect.set_options(timeout=PATIENCE_MS)
        yield found
        found.close()


@pytest.fixture(scope="module")
def server(request, browser, tmp_path_factory):
    running = Server(request.param, tmp_path_factory.mktemp(request.param))
    yield running
    running.stop()


@pytest.fixture
def page(browser):
    """A laptop's window, with no way out of this machine."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE_MS)
    page.route(lambda url: urlsplit(url).hostname != "localhost", lambda route: route.abort())
    yield page
    page.close()
