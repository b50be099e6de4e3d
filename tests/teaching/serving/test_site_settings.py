"""Real servers, with a site's own configuration files. No browser is needed."""

import json
import re
import subprocess
import sys
import sysconfig
from contextlib import contextmanager
from unittest.mock import Mock
from urllib.request import Request, urlopen

import nbformat
import pytest
from front_ends import Server

from survwidgets.teaching.serving._settings import send_at_once

SITE = """
def scrub(model, **_):
    for cell in model["content"]["cells"]:
        cell["source"] = cell["source"].replace("a patient's name", "…")

c.FileContentsManager.pre_save_hook = scrub
c.ServerApp.tornado_settings = c.Voila.tornado_settings = {"headers": {"X-Site": "ours"}}
"""
COURSE = "from survwidgets.teaching import configure_server\nconfigure_server(c)\n"
# It tells the test what a kernel would inherit.
SPY = """
import json, os, pathlib

def _load_jupyter_server_extension(server):
    def write():
        size = server.web_app.settings.get("websocket_max_message_size")
        terminal = server.web_app.settings["terminal_manager"].shell_command
        pathlib.Path("seen.json").write_text(json.dumps([size, terminal, dict(os.environ)]))
    server.io_loop.add_callback(write)

def _jupyter_server_extension_points():
    return [{"module": "spy"}]
"""
EXTENSIONS = json.dumps({"ServerApp": {"jpserver_extensions": {"spy": True}}})
LIVE = {"application/vnd.jupyter.widget-view+json": {"model_id": "1", "survwidgets": True}}


@contextmanager
def serving(front_end, home, monkeypatch, files, extra=()):
    for name, text in (
        files | {"spy.py": SPY, "JUPYTER_CONFIG_DIR/jupyter_server_config.json": EXTENSIONS}
    ).items():
        (home / name).parent.mkdir(exist_ok=True)
        (home / name).write_text(text, encoding="utf-8")
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(home / "first"))
    monkeypatch.delenv("SURVWIDGETS_UPLOAD_MB", raising=False)
    server = Server(front_end, home, extra=extra)
    try:
        yield server
    finally:
        server.stop()


def save_a_notebook(server):
    output = nbformat.v4.new_output("display_data", LIVE)
    cell = nbformat.v4.new_code_cell("# a patient's name", outputs=[output])
    model = {"type": "notebook", "content": nbformat.v4.new_notebook(cells=[cell])}
    address = f"{server.address}api/contents/mine.ipynb?token={server.token}"
    with urlopen(Request(address, json.dumps(model).encode(), method="PUT")) as reply:
        return reply.headers, (server.folder / "mine.ipynb").read_text("utf-8")


EARLIER, LATER = "JUPYTER_CONFIG_DIR/jupyter_server_config.py", "first/jupyter_server_config.py"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("front_end", "files"),
    [
        ("lab", {EARLIER: SITE}),
        ("notebook", {EARLIER: SITE, LATER: COURSE}),
        ("notebook", {EARLIER: COURSE, LATER: SITE}),
    ],
    ids=["the command", "the course's file last", "the site's file last"],
)
def test_the_course_adds_to_a_sites_settings(tmp_path, monkeypatch, front_end, files):
    with serving(front_end, tmp_path, monkeypatch, files) as server:
        headers, stored = save_a_notebook(server)
    assert headers["X-Site"] == "ours"
    assert "a patient's name" not in stored
    assert "widget-view" not in stored
    size, _, variables = json.loads((tmp_path / "seen.json").read_text())
    assert size > 50e6
    assert variables["SURVWIDGETS_UPLOAD_MB"] == "50"
    assert sysconfig.get_path("scripts") in variables["PATH"]


@pytest.mark.slow
def test_the_command_ends_on_its_address_and_leads_cells_to_its_python(tmp_path, monkeypatch):
    own_limit = ["--ServerApp.tornado_settings={'websocket_max_message_size': 20000000}"]
    with serving("lab", tmp_path, monkeypatch, {}, own_limit) as server:
        save_a_notebook(server)
        lines = server.log.read_text().splitlines()
    assert re.fullmatch(r"The course is at http://localhost:\d+/\S+token=\w+", lines[-1])
    assert len([line for line in lines if not line.startswith("  added")]) <= 5
    size, terminal, variables = json.loads((tmp_path / "seen.json").read_text())
    assert (size, variables["SURVWIDGETS_UPLOAD_MB"]) == (20_000_000, "20")
    assert variables["PATH"].startswith(sysconfig.get_path("scripts"))
    assert sys.platform == "win32" or "-l" not in terminal


@pytest.mark.slow
def test_the_app_keeps_a_sites_headers(tmp_path, monkeypatch):
    files = {"JUPYTER_CONFIG_DIR/voila.py": SITE}
    with serving("voila", tmp_path, monkeypatch, files) as server, urlopen(server.address) as reply:
        assert reply.headers["X-Site"] == "ours"


@pytest.mark.slow
@pytest.mark.parametrize(("arguments", "seconds"), [([], 12 * 3600), (["60"], 60)])
def test_the_app_waits_long_for_a_dropped_page_unless_told_otherwise(arguments, seconds):
    code = (
        "import sys\nfrom survwidgets.teaching.serving.app._server import CourseApp\n"
        "app = CourseApp(); app.connection_dir = '.'\n"
        "app.initialize([f'--MappingKernelManager.cull_idle_timeout={n}' for n in sys.argv[1:]])\n"
        "print(app.init_settings()['kernel_manager'].cull_idle_timeout)"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code, *arguments])) == seconds


def test_messages_go_at_once_through_the_sites_own_kind_of_connection():
    class SitesOwn:
        websocket_handler = Mock()

        def connect(self):
            return "the site's"

    settings = {"kernel_websocket_connection_class": SitesOwn}
    send_at_once(settings)
    assert settings["kernel_websocket_connection_class"]().connect() == "the site's"
    SitesOwn.websocket_handler.set_nodelay.assert_called_once_with(True)
