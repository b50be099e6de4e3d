"""Takes the README's screenshot in a real JupyterLab. Run it as a script."""

import tempfile
from pathlib import Path

from front_ends import PATIENCE_MS, Server, launch_browser
from playwright.sync_api import expect, sync_playwright

with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
    expect.set_options(timeout=PATIENCE_MS)
    browser, server = launch_browser(playwright, may_download=False), Server("lab", Path(home))
    try:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        explorer = server.open(page, "04-steps-or-slopes.ipynb")
        explorer.get_by_label("show 95% limits").check()
        expect(explorer.get_by_role("status")).to_contain_text("limits")
        page.wait_for_timeout(1000)
        explorer.screenshot(path=Path(__file__).parents[1] / "docs/images/lesson-04.png")
    finally:
        server.stop()
