"""The built site, on a plain file host, with every other host refused."""

import os
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from urllib.parse import urlsplit

import pytest
from own_lesson import write_lesson
from playwright.sync_api import expect
from sites import axe_source, hosted, violations

import survwidgets as sw
from survwidgets import cli, teaching
from survwidgets.teaching.progress._format import decode
from survwidgets.teaching.questions._judge_number import judge_number, rules_of

LESSON = "03b-mine.html"
ANIMATION = """
wear = book.guide("wear", sw.GammaProcessExplorer, view="one item", time=0)
wear.task("Press **Play**.", answer="It jumps.", show={"time": None})
plan = book.guide("plan", sw.CoxExplorer, view="planning", planned_ratio=0.3)
plan.task("Raise **wanted power**.", answer="More.", show={"power": 0.9}, start_job=True)
book.concept("own-idea", "Why <b>$x^2$</b>?", options=[("<img src=x>", True, "<i>Yes.</i>"),"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    course, site = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("host") / "my course"
    changes = [
        ('\nbook.concept("own-idea", "Why?", options=[("Because", True, "Yes."),', ANIMATION),
        (
            "```python\nfor key",
            '```python\ndisplay(lesson.guide("wear"), lesson.guide("plan"))\n```\n\n'
            "```python\nfor key",
        ),
    ]
    write_lesson(course, changes)
    # Playwright may hold this thread's event loop, which running a notebook needs.
    with ThreadPoolExecutor(1) as elsewhere:
        elsewhere.submit(teaching.build_lessons, course).result()
    shutil.copy(teaching.lessons()[0], course)
    assert cli.main(["site", str(site), "--from", str(course), "--manual", "/manual"]) == 0
    return site


@pytest.fixture(scope="module")
def address(folder):
    with hosted(folder) as url:
        yield url


@pytest.fixture
def site(address, page):
    """A page that must ask no other host for anything, and log no error."""
    faults = []
    page.on(
        "request", lambda r: urlsplit(r.url).hostname in ("localhost", None) or faults.append(r)
    )
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.goto(address)
    page.get_by_role("link", name="My lesson").click()
    yield page
    assert faults == []


def guide(page, place=0):
    box = page.locator(".guide").nth(place)
    box.scroll_into_view_if_needed()
    expect(box).to_have_attribute("aria-busy", "false")
    return box


def press(box, label):
    box.get_by_role("button", name=label).click()


def next_step(box):
    press(box, "Next")
    expect(box).to_have_attribute("aria-busy", "false")


def curves(box):
    return box.locator(".plots").inner_html()


def test_a_slider_and_show_me_replay_what_the_explorer_draws(site, build):
    box = guide(site)
    before, slider = curves(box), box.get_by_role("slider", name="rate λ")
    slider.press("End")
    rate = float(slider.get_attribute("aria-valuetext"))
    live = build(sw.HazardExplorer, law="exponential", at=10, rate=rate)
    expect(box.locator(".summary")).to_have_text(live.summary)
    assert curves(box) != before
    press(box, "Show me")
    live.rate = 0.2
    expect(box.locator(".summary")).to_have_text(live.summary)
    expect(box.locator(".answer:visible")).to_contain_text("THE ANSWER: 13.5%")
    expect(box.locator(".legend")).to_contain_text("before")
    press(box, "Start again")
    assert curves(box) == before


def test_an_animation_plays_and_pauses(site):
    box = guide(site, 1)
    before, clock = box.locator(".summary").inner_text(), box.get_by_role("slider", name="time t")
    press(box, "Play")
    expect(box.locator(".summary")).not_to_have_text(before)
    press(box, "Pause")
    paused = clock.input_value()
    site.wait_for_timeout(400)
    assert clock.input_value() == paused != "0"


def test_long_work_is_for_the_controls_as_they_stand(site):
    box = guide(site, 2)
    summary = box.locator(".summary")
    press(box, "Run 1,000 trials")
    expect(summary).to_contain_text(re.compile("80% power.*simulated trials"))
    box.get_by_role("slider", name="wanted power").press("End")
    expect(summary).not_to_contain_text("simulated trials")
    press(box, "Run 1,000 trials")
    expect(summary).to_contain_text(re.compile("90% power.*simulated trials"))


def test_answers_survive_a_reload_and_open_in_lesson_00_and_the_report(
    site, tmp_path, progress_path
):
    box = guide(site)
    press(box, "What should I see?")
    next_step(box)
    expect(box.get_by_role("button", name="Show me in the picture")).to_be_hidden()
    for option in "Halve", "Double":
        box.get_by_role("radio", name=option).check()
        box.locator(".step:visible [data-do=check]").click()
    press(box, "Show me in the picture")
    next_step(box)
    press(box, "Check")
    expect(box.locator(".verdict:visible")).to_contain_text("Not answered yet")
    box.get_by_role("slider", name="time t").press("End")
    press(box, "Check")
    expect(box.locator(".verdict:visible")).to_contain_text("Right.")
    number = site.locator("[data-kind=number]").first
    for typed, feedback in ("10%", "That is H."), ("exp(-1/10)", "Right."), ("3", "too large"):
        number.get_by_role("textbox").fill(typed)
        press(number, "Check")
        expect(number.locator(".verdict")).to_contain_text(feedback)

    site.reload()
    expect(guide(site).locator(".position")).to_contain_text("Step 3 of 4")
    expect(number.get_by_role("textbox")).to_have_value("exp(-1/10)")
    site.get_by_role("link", name="Survival analysis").click()
    expect(site.locator("[data-lesson='03b-mine'] .done")).to_have_text("4 of 9 done.")
    with site.expect_download() as download:
        press(site, "Download my progress")
    download.value.save_as(file := tmp_path / "learner 1" / download.value.suggested_filename)

    teaching.Progress().merge(file.read_bytes())
    work = decode(progress_path.read_bytes())
    found = {key: (r["answer"], r["right"], r["attempts"]) for key, r in work.answers.items()}
    assert found.pop("own-reach")[0].startswith("sw.HazardExplorer(")
    assert found == {"own-guess": ("Halve", False, 1), "own-after-1": ("exp(-1/10)", True, 2)}
    assert work.guides["03b-mine/flat"]["done"] == ["task 1"]
    assert cli.main(["report", str(file), "--out", str(tmp_path / "report")]) == 0
    assert "own-guess" in "".join(path.read_text("utf-8") for path in tmp_path.rglob("*.html"))


def test_a_notebooks_file_is_added_and_a_damaged_one_changes_nothing(site, address, progress_path):
    lesson = teaching.Lesson("00")
    task = (plan := lesson.guide(lesson.guides[0])).tasks[0]
    task.reveal()
    plan.close()
    site.goto(f"{address}00-start-here.html")
    upload, row = site.get_by_label("Add a progress file"), site.locator(".progress tbody tr").first
    upload.set_input_files(progress_path)
    expect(row.locator("td").nth(1)).to_contain_text("1 of")
    upload.set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": b"[1"})
    expect(site.locator(".progress")).to_contain_text("it is not JSON. Nothing has changed")
    expect(row.locator("td").nth(1)).to_contain_text("1 of")


def test_options_stay_text_and_a_lost_recording_can_be_fetched_again(address, page):
    page.route("**/recordings/*", lambda route: route.abort())
    page.goto(address + LESSON)
    expect(guide(page)).to_contain_text("could not be loaded")
    page.unroute("**/recordings/*")
    press(guide(page), "Try again")
    expect(guide(page).locator(".summary")).to_contain_text("failed")
    concept = page.locator("[data-kind=concept]")
    concept.get_by_role("radio", name="<img src=x>").check()
    press(concept, "Check")
    expect(concept.locator(".verdict")).to_have_text("Right. <i>Yes.</i>")


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (375, "dark")])
def test_axe_finds_no_violation_and_nothing_overflows(site, address, width, scheme):
    if (axe := axe_source()) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("npm could not fetch axe-core")
    site.set_viewport_size({"width": width, "height": 768})
    site.emulate_media(color_scheme=scheme)
    for name in "00-start-here.html", LESSON if scheme == "light" else "index.html":
        site.goto(address + name)
        for place in range(site.locator(".guide").count()):
            press(guide(site, place), "Show me")
        assert violations(site, axe) == []
        assert site.evaluate("document.documentElement.scrollWidth") <= width


def test_the_site_opens_from_a_disk(folder, browser):
    with browser.new_page() as page:
        page.goto((folder / LESSON).as_uri())
        expect(guide(page).locator(".summary")).to_contain_text("failed")


TYPED = [
    *("", "0.5143", "0.51", "0.5", "18/35", "51.4%", "51.4", "−0.514", "0,514", "1,234", "0.53"),
    *("6/7 × 3/5", "(1-1/7)*(1-2/5)", "exp(ln(.514))", "2^-1", "-2**2", "2**3**0", "e/5.285"),
    *("5.14e-1", "sqrt(-1)", "1/0", "9**999", "3/7", "about 0.514", "S(6) = 0.514", "0.514."),
    *("0.514 months", "0.514 yrs", "0.514 thousand", "51.4 per cent", "0.514 fans", "half", "1 +"),
    *("(1", "1 2", "exp", "constructor(1)", "x" * 200, "0.514/month", "0"),
]


@pytest.mark.parametrize("tolerance", [0.005, 1e-4])
def test_the_site_judges_numbers_as_the_notebooks_do(page, tolerance):
    question = 18 / 35, [(3 / 7, "A slip.")], tolerance, "How many fans, at 6 months?", ""
    script = (files("survwidgets.teaching.site") / "assets/numbers.js").read_text("utf-8")
    judge = (
        f"([typed, rules]) => {{ {script}; return typed.map((text) => judgeNumber(text, rules)); }}"
    )
    for text, found in zip(TYPED, page.evaluate(judge, [TYPED, rules_of(*question)]), strict=True):
        want = judge_number(text, *question)
        assert found["outcome"] == want.outcome, text
        assert found["message"][-25:] == want.message[-25:], text
