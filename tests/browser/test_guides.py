"""A learner works through guides, on a laptop."""

import pytest
from front_ends import choose_from_menu, in_view, number
from playwright.sync_api import expect

from survwidgets import teaching

pytestmark = pytest.mark.parametrize("server", ["lab"], indirect=True)


def press(box, label):
    box.get_by_role("button", name=label, exact=True).click()


def enter(guide, label, value):
    number(guide, label).fill(str(value))
    number(guide, label).press("Enter")


def assert_on_one_screen(guide):
    pane = guide.page.locator(".jp-WindowedPanel-outer").bounding_box()
    assert guide.bounding_box()["height"] <= pane["height"] < 650


def test_a_guide_from_its_first_step_to_its_last_and_through_a_restart(server, page):
    server.open(page, "02-hazard.ipynb")
    guide = in_view(page.locator(".sw-guide").nth(1))
    step, sentence = guide.locator("> .sw-card"), guide.locator(".sw-summary")
    ghost = guide.locator(".sw-legend").get_by_text("before")
    expect(guide.get_by_role("button", name="‹ Back")).to_be_disabled()

    enter(guide, "time t", 9.7)
    expect(sentence).to_contain_text("50.3% are alive")
    expect(step).not_to_contain_text("That holds for every hazard")
    press(step, "What should I see?")
    expect(step).to_contain_text("That holds for every hazard")
    assert_on_one_screen(guide)

    press(guide, "Next ›")
    expect(sentence).to_contain_text("By t = 8, 39.3%")
    expect(ghost).to_have_count(0)
    press(step, "Show me")
    expect(step).to_contain_text("Everything after it")
    expect(ghost).to_be_visible()
    press(guide, "‹ Back")
    expect(sentence).to_contain_text("50.3% are alive")

    for position in 2, 3, 4:
        press(guide, "Next ›")
        expect(guide).to_contain_text(f"{position} of 5")
    press(step, "Half as many, about 18%")
    press(step, "Commit")
    expect(step.get_by_role("status")).to_contain_text("The right option is “37% of 37%")
    press(step, "Show me in the picture")
    expect(sentence).to_contain_text("13.5% are alive")
    assert_on_one_screen(guide)

    press(guide, "Next ›")
    expect(guide).to_contain_text("5 of 5")
    for point, hazard in (3, 0.02), (4, 0.4):
        enter(guide, "chosen square", point)
        expect(number(guide, "hazard at that point")).to_have_value(f"{0.05 * (point - 1):.2g}")
        enter(guide, "hazard at that point", hazard)
        expect(number(guide, "hazard at that point")).to_have_value(str(hazard))
    press(step, "Check")
    expect(step.get_by_role("status")).to_contain_text("Too many fail before 8")
    before = sentence.inner_text()
    page.wait_for_timeout(2500)

    choose_from_menu(page, "Kernel", "Restart Kernel and Run All Cells…")
    page.locator(".jp-Dialog").get_by_text("Restart", exact=True).click()
    expect(page.locator(".sw-card", has_text="Too many fail before 8")).to_have_count(0)
    expect(page.locator(".sw-guide:not(.jupyter-widgets-disconnected)")).to_have_count(3)
    server.wait_for_idle(page)
    in_view(guide)
    expect(guide).to_contain_text("5 of 5")
    expect(sentence).to_have_text(before)
    expect(guide.locator(".sw-done")).to_have_count(3)


# These have the most controls and the most menus.
@pytest.mark.parametrize("lesson", ["11", "13"])
def test_every_step_fits_the_pane_with_its_picture(server, page, lesson):
    server.open(page, next(path.name for path in teaching.lessons() if path.name[:2] == lesson))
    for guide in page.locator(".sw-guide").all():
        in_view(guide)
        steps = guide.locator(".sw-position i").count()
        for position in range(1, steps + 1):
            expect(guide.locator(".sw-position")).to_contain_text(f"{position} of {steps}")
            if (unfold := guide.get_by_role("button", name="What should I see?")).count():
                unfold.click()
                expect(guide.locator(".sw-answer p")).to_be_visible()
            page.wait_for_timeout(300)
            assert_on_one_screen(guide)
            if position < steps:
                press(guide, "Next ›")
