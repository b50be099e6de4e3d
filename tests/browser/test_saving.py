"""A lesson in JupyterLab is saved, reloaded, opened twice and outlives its kernel."""

import re

import pytest
from front_ends import choose_from_menu, drag, handle, in_view, write_notebook
from playwright.sync_api import expect

pytestmark = pytest.mark.parametrize("server", ["lab"], indirect=True)
BROKEN = re.compile("Loading widget|model not found")
EXPLORER = "import survwidgets as sw\nsw.PexeExplorer()"
PLAIN_SLIDER = """import ipywidgets
slider, twice = ipywidgets.IntSlider(description="plain"), ipywidgets.Label()
slider.observe(lambda change: setattr(twice, "value", f"twice is {2 * change.new}"), "value")
ipywidgets.VBox([slider, twice])"""


def visit(server, page, name):
    page.goto(f"{server.address}lab/tree/{name}?token={server.token}&reset")
    server.wait_for_idle(page)


def save(page, name):
    with page.expect_response(lambda reply: reply.request.method == "PUT" and name in reply.url):
        choose_from_menu(page, "File", "Save Notebook")


def restart_the_kernel(server, page):
    choose_from_menu(page, "Kernel", "Restart Kernel…")
    with page.expect_response(lambda reply: "/restart" in reply.url):
        page.locator(".jp-Dialog").get_by_text("Restart", exact=True).click()
    server.wait_for_idle(page)


def assert_live(page):
    explorer = in_view(page.locator(".sw-explorer").first)
    before = explorer.locator(".sw-summary").inner_text()
    drag(page, handle(explorer, "number of items"), -30)
    expect(explorer.locator(".sw-summary")).not_to_have_text(before)


def test_a_saved_lesson_is_live_while_its_kernel_is_and_stills_otherwise(server, page):
    name, stills = "04-steps-or-slopes.ipynb", page.locator(".jp-OutputArea img")
    visit(server, page, name)
    shipped = (server.folder / name).read_text("utf-8").count("lesson.guide(")
    expect(stills).to_have_count(shipped)
    expect(
        page.locator(".jp-InputPrompt, .jp-OutputPrompt", has_text=re.compile(r"\d"))
    ).to_have_count(0)
    server.open(page, name)
    expect(stills).to_have_count(0)
    expect(page.get_by_text("Jupyter news")).to_have_count(0)
    save(page, name)
    assert "widget-view" not in (server.folder / name).read_text("utf-8")

    for _ in range(2):
        visit(server, page, name)
        assert_live(page)
        expect(page.locator(".sw-card").first).to_be_attached()
        save(page, name)

    restart_the_kernel(server, page)
    expect(page.locator(".sw-explorer.jupyter-widgets-disconnected").first).to_be_attached()
    save(page, name)
    visit(server, page, name)
    expect(stills).to_have_count(shipped)
    expect(page.get_by_text("Worked solution").first).to_be_attached()
    expect(page.get_by_text(BROKEN)).to_have_count(0)


def test_a_lesson_that_is_half_run_survives_a_reload(server, page):
    name = "00-start-here.ipynb"
    visit(server, page, name)
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".sw-explorer")).to_be_attached()
    server.wait_for_idle(page)
    save(page, name)
    visit(server, page, name)
    assert_live(page)


def test_other_peoples_widgets_survive_a_reload(server, page):
    name = write_notebook(server, "mixed.ipynb", PLAIN_SLIDER, EXPLORER)
    server.open(page, name)
    save(page, name)
    visit(server, page, name)
    page.locator(".widget-slider", has_text="plain").locator(".noUi-handle").press("ArrowRight")
    expect(page.get_by_text("twice is 2", exact=True)).to_be_visible()
    assert_live(page)


def test_the_first_tab_is_told_when_a_second_runs_its_cell(server, page, browser):
    name = write_notebook(server, "tabs.ipynb", EXPLORER)
    server.open(page, name)
    second = browser.new_page()
    server.open(second, name)
    expect(page.get_by_text("run again in another tab")).to_be_visible()
    expect(second.get_by_text("run again in another tab")).to_have_count(0)
    second.close()
    choose_from_menu(page, "Run", "Run All Cells")
    expect(page.get_by_text("run again in another tab")).to_have_count(0)
    assert_live(page)
