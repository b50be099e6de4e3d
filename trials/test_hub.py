"""A real JupyterHub on this machine, set up as docs/teaching.md says."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

from environments import PROJECT, Environment
from front_ends import Server, choose_from_menu, write_notebook
from learning import LESSON, move_a_slider
from playwright.sync_api import expect

_HUB = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.Authenticator.allow_all = True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{home}/{{username}}"
c.Spawner.args = ["--allow-root", "--LabApp.extension_manager=readonly"]
"""


def free_port():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        return free.getsockname()[1]


@contextmanager
def hub(environment):
    ports, home = [free_port() for _ in range(3)], environment.home
    (home / "jupyterhub_config.py").write_text(_HUB.format(ports=ports, home=home))
    with (log := home / "hub.log").open("w") as output:
        command = environment.programs / "jupyterhub"
        process = subprocess.Popen(command, cwd=home, env=environment.variables, stderr=output)
    try:
        while "JupyterHub is now running" not in log.read_text():
            assert process.poll() is None, log.read_text()
            time.sleep(0.5)
        yield f"http://localhost:{ports[0]}/"
    finally:
        process.terminate()
        process.wait(60)


class LearnersServer(Server):
    """The server that the hub starts for a learner who logs in."""

    def __init__(self, page, address, home):
        self.front_end, self.token, self.folder = "lab", None, home / "course"
        self.address = f"{address}user/{home.name}/"
        page.goto(f"{address}hub/login")
        page.get_by_label("Username").fill(home.name)
        page.get_by_label("Password").fill("any")
        page.keyboard.press("Enter")
        expect(page.locator(".jp-Launcher")).to_be_visible()


def test_hub(wheel, tmp_path, page):
    assert shutil.which("configurable-http-proxy"), "Install configurable-http-proxy first."
    environment = Environment(tmp_path)
    environment.install(wheel, "jupyterhub")
    guide = (PROJECT / "docs/teaching.md").read_text("utf-8")
    (settings,) = re.findall(r"```py\n(.*?)```", guide, flags=re.DOTALL)
    (environment.prefix / "etc/jupyter/jupyter_server_config.py").write_text(settings)

    with hub(environment) as address:
        server = LearnersServer(page, address, tmp_path / "learner")
        page.locator(".jp-LauncherCard", has_text="Terminal").click()
        expect(page.locator(".xterm-screen")).to_be_visible()
        page.wait_for_timeout(3000)
        command = f"{environment.programs}/survwidgets"
        page.keyboard.type(f"{command} lessons course && {command} doctor && touch well\n")
        expect(page.locator(".jp-DirListing-item", has_text="well")).to_be_visible()

        move_a_slider(server, page, f"course/{LESSON}")
        choose_from_menu(page, "File", "Save Notebook")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Saving completed")
        assert "widget-view" not in (server.folder / LESSON).read_text("utf-8")

        cell = "import survwidgets as sw\nsw.DataExplorer()"
        explorer = server.open(page, f"course/{write_notebook(server, 'own.ipynb', cell)}")
        expect(explorer).to_contain_text("up to 50 MB")
        # Jupyter's own limit would drop this file without a word.
        rows = "".join(f"{day},{day % 2},{'x' * 4000}\n" for day in range(1, 3001))
        (upload := tmp_path / "large.csv").write_text(f"time,status,remark\n{rows}")
        with page.expect_file_chooser() as chooser:
            explorer.get_by_role("button", name="Upload").click()
        chooser.value.set_files(upload)
        expect(explorer.locator(".sw-summary")).to_contain_text("3,000 items: 1,500 failures")
