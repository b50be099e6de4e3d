"""Starts the real servers, finds a browser, and works a lesson's page as a learner does."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from playwright.sync_api import Error, expect

from survwidgets.teaching import copy_lessons

PATIENCE_MS = 60_000
_BROWSERS = "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "msedge"
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]
_OFFLINE_LAB = [
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
# The default file, which is then in the server's temporary folder.
_OWN_PROGRESS = {"SURVWIDGETS_PROGRESS": ""}
# ipywidgets sends changes in the order of a set. This order is the awkward one for sliders.
_FIXED_ORDER = {"PYTHONHASHSEED": "1"}
_PAGES = {"lab": "lab/tree/{}", "notebook": "notebooks/{}", "voila": "voila/render/{}"}


def launch_browser(playwright, may_download):
    """A running browser of the Chromium family, or None."""
    if chosen := os.environ.get("SURVWIDGETS_BROWSER"):
        return playwright.chromium.launch(executable_path=chosen, args=_QUIET)
    candidates = [{"executable_path": path} for path in map(shutil.which, _BROWSERS) if path]
    for options in [*candidates, {}, {"channel": "chrome"}, {"channel": "msedge"}]:
        with contextlib.suppress(Error):
            return playwright.chromium.launch(**options, args=_QUIET)
    if may_download:
        with contextlib.suppress(subprocess.SubprocessError):
            command = [sys.executable, "-m", "playwright", "install", "chromium"]
            subprocess.run(command, check=True, timeout=600)
            return launch_browser(playwright, may_download=False)
    return None


class Server:
    """JupyterLab or Voilà as the `survwidgets` command starts them, or Notebook 7."""

    def __init__(self, front_end, home: Path, python=sys.executable, extra=()):
        self.front_end, self.folder, self.log = front_end, home / "lessons", home / "server.log"
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            options = ["--no-browser", "--port", str(free.getsockname()[1])]
        if front_end == "notebook":
            copy_lessons(self.folder)
            command = ["notebook", f"--ServerApp.root_dir={self.folder}", "--allow-root"]
        else:
            command = ["survwidgets", *["app"] * (front_end == "voila"), "--dir", str(self.folder)]
            options += _OFFLINE_LAB * (front_end == "lab")
        places = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"
        if front_end == "notebook":
            settings = home / "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/apputils-extension"
            settings.mkdir(parents=True, exist_ok=True)
            (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
        with self.log.open("w") as log:
            self._process = subprocess.Popen(
                [python, "-m", *command, *options, *extra],
                cwd=home,
                env=os.environ
                | {name: str(home / name) for name in places}
                | _OWN_PROGRESS
                | _FIXED_ORDER,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        self.address, self.token = self._announcement()

    def _announcement(self):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self._process.poll() is None and time.monotonic() < deadline:
            pattern = r"(http://localhost:\d+/)(?:\S*token=(\w+))?\s"
            if found := re.search(pattern, self.log.read_text(errors="replace")):
                return found.groups()
            time.sleep(0.2)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text(errors='replace')}")

    def stop(self):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(self._process.pid)], check=False)
        else:
            self._process.terminate()
        self._process.wait(60)

    def open(self, page, lesson):
        """Open a lesson, run all of it, and return its first explorer."""
        query = f"?token={self.token}&reset" if self.token else "?reset"
        page.goto(self.address + _PAGES[self.front_end].format(lesson) + query)
        if self.front_end != "voila":
            self.wait_for_idle(page)
            choose_from_menu(page, "Run", "Run All Cells")
            expect(page.locator(".sw-explorer").first).to_be_attached()
            self.wait_for_idle(page)
        return in_view(page.locator(".sw-explorer").first)

    def wait_for_idle(self, page):
        if self.front_end == "lab":
            expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        elif self.front_end == "notebook":
            # Notebook 7.5 says "idle" for a moment before it has any kernel.
            expect(page.locator(".jp-NotebookKernelLogo img[title*=Python]")).to_be_attached()
        expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_attached()
        expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)


def choose_from_menu(page, menu, item):
    page.locator(".lm-MenuBar-itemLabel").get_by_text(menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def in_view(explorer):
    """Scroll to an explorer, again while the page settles, until it is drawn in full view."""
    for _ in range(20):
        explorer.evaluate("element => element.scrollIntoView({block: 'center'})")
        explorer.page.wait_for_timeout(400)
        with contextlib.suppress(AssertionError):
            expect(explorer).to_be_in_viewport(ratio=0.99, timeout=500)
            break
    expect(explorer.locator(".curve path[d]").first).to_be_attached()
    return explorer


def drag(page, target, pixels):
    box = target.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=8)
    page.mouse.up()


def handle(explorer, label):
    return explorer.locator(".sw-slider, .sw-scrub").filter(has_text=label).locator(".noUi-handle")


def number(explorer, label):
    return explorer.get_by_role("spinbutton", name=label, exact=True)


def curve(explorer, colour):
    return explorer.locator(f'.curve path[style*="stroke: var(--sw-{colour})"]').first


def write_notebook(server, name, *cells):
    """Returns the file's name, which is a lesson's, since the app runs nothing else."""
    name = f"90-{name}"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    code = [nbformat.v4.new_code_cell(cell) for cell in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=code, metadata=kernel), server.folder / name)
    return name
