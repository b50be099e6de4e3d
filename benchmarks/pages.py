"""A real server and a page of Chromium."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from front_ends import PATIENCE_MS, Server, launch_browser
from playwright.sync_api import Page, expect, sync_playwright

FRONT_ENDS = {"voila": "Voilà", "lab": "JupyterLab"}


@contextmanager
def served(front_end: str) -> Iterator[tuple[Server, Page]]:
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        if (browser := launch_browser(playwright, may_download=False)) is None:
            raise SystemExit("Install Chromium, or name a browser in SURVWIDGETS_BROWSER.")
        server = Server(front_end, Path(home))
        try:
            yield server, browser.new_page(viewport={"width": 1366, "height": 768})
        finally:
            browser.close()
            server.stop()
