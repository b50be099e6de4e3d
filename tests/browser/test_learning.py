"""Questions, progress, export and the keyboard, in real front ends."""

import json
import re

import pytest
from front_ends import handle, in_view, number
from playwright.sync_api import expect

LESSON = "04-steps-or-slopes.ipynb"


def card(page, words):
    found = page.locator(".sw-card").filter(has_text=words)
    found.scroll_into_view_if_needed()
    return found


def download(page, link):
    with page.expect_download() as started:
        link.click()
    return started.value


@pytest.mark.parametrize("server", ["lab", "voila"], indirect=True)
def test_a_wrong_answer_then_a_right_one_then_an_export(server, page):
    explorer = server.open(page, LESSON)
    explorer.get_by_role("button", name="Export").click()
    numbers = download(page, explorer.get_by_role("link", name="numbers (CSV)"))
    assert numbers.suggested_filename == "pexeexplorer-curves.csv"
    assert "Kaplan–Meier,1,time t (weeks),48.0,,0.0828" in numbers.path().read_text(
        encoding="utf-8"
    )
    picture = download(page, explorer.get_by_role("link", name="picture (PNG)"))
    assert picture.path().read_bytes().startswith(b"\x89PNG")

    exercise = card(page, "between years 2 and 7")
    exercise.get_by_label("your answer").fill("0.1")
    exercise.get_by_role("button", name="Check").click()
    expect(exercise.get_by_role("status")).to_contain_text("You left the censored pumps out")
    expect(exercise.get_by_text("One failure closes")).to_be_hidden()
    exercise.get_by_text("Worked solution").click()
    expect(exercise.get_by_text("One failure closes")).to_be_visible()
    exercise.get_by_label("your answer").fill("1/17")
    exercise.get_by_label("your answer").press("Enter")
    expect(exercise.get_by_role("status")).to_contain_text("Right.")
    saved = json.loads((server.folder / "survwidgets-progress.json").read_bytes())["answers"]
    assert (saved["04-rate"]["right"], saved["04-rate"]["attempts"]) == (True, 2)


@pytest.mark.parametrize("server", ["voila"], indirect=True)
def test_in_the_app_work_is_done_without_code_and_survives_a_new_kernel(server, page, tmp_path):
    server.open(page, LESSON)
    guide = in_view(page.locator(".sw-guide").nth(2))
    explorer, step = guide.locator(".sw-explorer"), guide.locator("> .sw-card")
    step.get_by_role("button", name="Neither").click()
    step.get_by_role("button", name="Commit").click()
    step.get_by_role("button", name="Show me").click()
    expect(explorer.get_by_role("status")).to_contain_text("from 2.7 to 1.2")
    function = card(page, "rate(time, event")
    expect(function).to_contain_text("do it by hand")
    function.get_by_label("your answer").fill("2/12.5")
    function.get_by_label("your answer").press("Enter")
    expect(function.get_by_role("status")).to_contain_text("Right.")
    expect(page.get_by_text("Not answered yet")).to_have_count(0)
    expect(page.get_by_text("est.pexe(seven).table")).to_be_attached()
    expect(page.locator("pre", has_text="lesson.guide")).to_have_count(0)

    server.open(page, "00-start-here.ipynb")
    panel = card(page, "Predictions made")
    expect(panel.get_by_role("row", name="Steps or slopes")).to_contain_text("1 of 3")
    download(page, panel.get_by_role("link")).save_as(tmp_path / "mine.json")
    (server.folder / "survwidgets-progress.json").unlink()
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "mine.json")
    expect(panel.get_by_role("status")).to_contain_text("Added.")
    server.open(page, LESSON)
    expect(card(page, "had left at 1.2").get_by_role("button", pressed=True)).to_have_text(
        "Neither"
    )


@pytest.mark.parametrize("server", ["lab", "notebook", "voila"], indirect=True)
def test_every_control_has_a_name_and_a_focus_ring_and_takes_keys(server, page):
    explorer = server.open(page, "08-a-noisy-hazard.ipynb")
    expect(explorer.get_by_role("button", name="Play")).to_be_visible()
    size = explorer.get_by_role("slider", name="noise size c")
    expect(size).to_have_attribute("aria-valuetext", "1.5")
    explorer.get_by_role("button", name="One history").focus()
    stops = explorer.locator("button:enabled:visible, select, input, .noUi-handle").count()
    for _ in range(stops - 1):
        page.keyboard.press("Tab")
        expect(explorer.locator(":focus")).to_have_accessible_name(re.compile(r"\w"))
        expect(explorer.locator(":focus")).to_have_css("outline-style", "solid")

    handle(explorer, "noise size c").press("ArrowLeft")
    expect(number(explorer, "noise size c")).to_have_value("1.45")
    expect(size).to_have_attribute("aria-valuetext", "1.45")
    explorer.get_by_role("button", name="Step", exact=True).press("Enter")
    expect(number(explorer, "time t")).to_have_value("0.05")
    explorer.get_by_label("up and down differ").press("Space")
    expect(explorer.get_by_role("slider", name="size when down c₂")).to_be_visible()

    guess = card(page, "flip slowly")
    guess.get_by_role("button", name="Exactly on the envelopes").press("Space")
    expect(guess.get_by_role("button", pressed=True)).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(guess.get_by_role("status")).to_contain_text("Right.")
