"""Serves a folder as a plain file host would, and gets the accessibility checker."""

import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

_AXE = "axe-core@4.10.3"


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder):
    """The address of a site, which lies one folder below the host's top."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder.parent)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield f"http://localhost:{host.server_port}/{folder.name}/"
        finally:
            host.shutdown()


def axe_source():
    """axe-core, which npm puts into this environment on first use; None without npm."""
    home = Path(sys.prefix) / "share" / _AXE
    script = home / "node_modules/axe-core/axe.min.js"
    if not script.exists() and (npm := shutil.which("npm")):
        options = "--no-save", "--no-audit", "--ignore-scripts", "--silent"
        subprocess.run([npm, "install", *options, "--prefix", home, _AXE], check=False)
    return script.read_text(encoding="utf-8") if script.exists() else None


def violations(page, axe):
    page.evaluate(axe)
    found = page.evaluate("axe.run()")["violations"]
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in found]
