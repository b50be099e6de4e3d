"""The app's navigation, a lost connection or kernel, and requests for what is no lesson."""

import asyncio
import json
import os
import signal
import threading
from urllib.parse import urlsplit

import nbformat
import pytest
from front_ends import Server, drag, handle, write_notebook
from playwright.sync_api import expect

EXPLORER = "import os, pathlib, survwidgets as sw\n"
EXPLORER += "pathlib.Path('pid').write_text(str(os.getpid()))\nsw.PexeExplorer()"
QUESTION = "from survwidgets import teaching\n"
QUESTION += "teaching.NumberExercise('sum', '2 + 2?', answer=4, hint='Add.', solution='4.')"
HELD = "import os, time\nwhile not os.path.exists('go-on'): time.sleep(0.1)"
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"/>'


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    server = Server("voila", tmp_path_factory.mktemp("app"), extra=["--token"])
    server.lesson = write_notebook(server, "short.ipynb", EXPLORER)
    yield server
    server.stop()


class Cable:
    """Relays a server's port, and can be pulled out. A browser's offline mode spares sockets."""

    def __init__(self, port):
        self._target, self._ends, self.plugged = port, [], True
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        starting = asyncio.start_server(self._join, "127.0.0.1", 0)
        self._relay = asyncio.run_coroutine_threadsafe(starting, self._loop).result()
        self.port = self._relay.sockets[0].getsockname()[1]

    async def _join(self, reader, writer):
        self._ends.append(writer)
        if not self.plugged:
            return writer.transport.abort()
        far_reader, far_writer = await asyncio.open_connection("localhost", self._target)
        self._ends.append(far_writer)
        copies = self._copy(reader, far_writer), self._copy(far_reader, writer)
        return await asyncio.gather(*copies, return_exceptions=True)

    async def _copy(self, reader, writer):
        while chunk := await reader.read(2**16):
            writer.write(chunk)
        writer.close()

    def pull(self):
        async def cut():
            for end in self._ends:
                end.transport.abort()
            await asyncio.sleep(0.2)

        self.plugged = False
        asyncio.run_coroutine_threadsafe(cut(), self._loop).result()

    def close(self):
        self._loop.call_soon_threadsafe(self._relay.close)
        self.pull()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


def assert_live(page, explorer):
    before = explorer.locator(".sw-summary").inner_text()
    drag(page, handle(explorer, "number of items"), -30)
    expect(explorer.locator(".sw-summary")).not_to_have_text(before)


def kernel_address(app, page):
    kernel = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    return f"{app.address}api/kernels/{kernel}?token={app.token}"


def assert_stops(page, kernel):
    for _ in range(100):
        if page.request.get(kernel).status == 404:
            break
        page.wait_for_timeout(200)
    assert page.request.get(kernel).status == 404


def test_a_long_time_offline_is_told_and_then_mended(app, page, monkeypatch):
    cable = Cable(urlsplit(app.address).port)
    monkeypatch.setattr(app, "address", f"http://localhost:{cable.port}/")
    page.clock.install()
    try:
        explorer = app.open(page, app.lesson)
        cable.pull()
        expect(page.get_by_role("alert")).to_contain_text("connection to the course is lost")
        # The browser's timers see an hour go by. test_site_settings.py checks the server's wait.
        for _ in range(12):
            page.clock.fast_forward("05:00")
            page.wait_for_timeout(100)
        cable.plugged = True
        expect(page.get_by_role("alert")).to_have_count(0)
        assert_live(page, explorer)
    finally:
        page.goto("about:blank")
        cable.close()


@pytest.mark.parametrize("end", ["culled", "killed"])
def test_a_page_whose_kernel_is_gone_says_to_reload(app, page, end):
    explorer = app.open(page, app.lesson)
    expect(page.get_by_role("alert")).to_have_count(0)
    if end == "culled":
        assert page.request.delete(kernel_address(app, page)).ok
    else:
        os.kill(int((app.folder / "pid").read_text()), getattr(signal, "SIGKILL", signal.SIGTERM))
    expect(page.get_by_role("alert")).to_contain_text("Reload the page")
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()
    expect(explorer.locator(".curve path[d]").first).to_be_attached()
    assert_live(page, explorer)


def test_leaving_a_page_stops_its_kernel(app, page):
    app.open(page, app.lesson)
    kernel = kernel_address(app, page)
    assert page.request.get(kernel).ok
    # Playwright's routing would lose the request that a closing page sends.
    page.unroute_all()
    page.goto("about:blank")
    assert_stops(page, kernel)


def test_a_learner_finds_the_way_and_sees_the_work_done(app, page):
    def write(name, prose, code):
        cells = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell(code)]
        kernel = {"kernelspec": {"name": "python3", "display_name": "", "language": "python"}}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), app.folder / name)

    def go(name):
        page.get_by_role("navigation").get_by_role("link", name=name).click()

    title = "80 · <i>Sums</i>"
    write("80-sums.ipynb", f"# {title}\nSee [more](81-more.ipynb).{' Words.' * 900}", QUESTION)
    write("81-more.ipynb", "# More\nAs in lesson 80, $x^2$.", HELD)
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    page.goto(f"{app.address}?token={app.token}&theme=dark")
    expect(page.get_by_role("link", name="Start 00")).to_be_visible()
    page.get_by_role("link", name="80 <i>Sums</i>").click()
    expect(page.get_by_role("navigation")).to_contain_text(title)
    expect(page.get_by_role("link", name="more")).to_have_js_property(
        "href", f"{app.address}voila/render/81-more.ipynb"
    )

    # The prose can be read while the cells still run, and a page left then leaves no kernel.
    go("Next lesson")
    expect(page.get_by_role("link", name="lesson 80")).to_be_visible()
    expect(page.locator("sw-formula math").first).to_be_visible()
    held = kernel_address(app, page)
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert page.request.get(held).ok
    go("Previous lesson")
    card = page.locator(".sw-card")
    expect(page.get_by_role("navigation")).to_contain_text(title)
    (app.folder / "go-on").touch()

    card.get_by_role("textbox").fill("4")
    card.get_by_role("button", name="Check").click()
    expect(card).to_contain_text("Right")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    page.locator(".sw-prose p").evaluate("element => element.scrollIntoView()")
    bar = page.get_by_role("navigation").bounding_box()
    assert 0 == bar["y"] < bar["height"] <= page.locator(".sw-prose p").bounding_box()["y"] < 60

    with page.expect_popup() as opened:
        go("Glossary")
    tab = opened.value
    expect(tab.get_by_role("cell", name="Aalen–Johansen")).to_be_visible()
    tab.get_by_role("link", name="Contents").click()
    expect(tab.get_by_role("listitem").filter(has_text="Sums")).to_contain_text("1 of 1 question")
    expect(tab.get_by_role("link", name="Continue 81 · More")).to_be_visible()
    expect(tab.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    assert hosts <= {"localhost", None}
    assert_stops(page, held)


def test_only_lessons_run_and_only_their_pictures_are_served(app, page, browser):
    marking = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("open('ran', 'w')")])
    (app.folder / "sub").mkdir()
    for name in "mine.ipynb", "sub/01-mine.ipynb":
        nbformat.write(marking, app.folder / name)
    for name in "exported.svg", "sub/shown.svg":
        (app.folder / name).write_text(PICTURE)
    prose = nbformat.v4.new_markdown_cell('<img alt="shown" src="sub/shown.svg">')
    nbformat.write(nbformat.v4.new_notebook(cells=[prose]), app.folder / "03b-extra.ipynb")

    page.goto(f"{app.address}?token={app.token}")
    expect(page.get_by_role("link", name="03b Extra")).to_be_visible()
    expect(page.locator("a[href*=mine]")).to_have_count(0)
    for path in "render/mine.ipynb", "render/sub/01-mine.ipynb", "files/exported.svg", "tree/sub":
        assert page.request.get(f"{app.address}voila/{path}").status == 404, path
    assert not list(app.folder.rglob("ran"))
    page.goto(f"{app.address}voila/render/03b-extra.ipynb")
    expect(page.get_by_alt_text("shown")).to_have_js_property("naturalWidth", 40)

    stranger = browser.new_context()
    for path in "voila/files/sub/shown.svg", "", "voila/glossary":
        reply = stranger.request.get(app.address + path, max_redirects=0)
        assert (reply.status, reply.headers["location"].split("?")[0]) == (302, "/login")
    stranger.close()
