import re

import pytest
from front_ends import choose_from_menu, curve, drag, handle, in_view, number, write_notebook
from playwright.sync_api import expect

everywhere = pytest.mark.parametrize("server", ["lab", "notebook", "voila"], indirect=True)
in_lab = pytest.mark.parametrize("server", ["lab"], indirect=True)
in_voila = pytest.mark.parametrize("server", ["voila"], indirect=True)


@everywhere
def test_a_dragged_slider_moves_the_curves_of_real_data(server, page):
    explorer = server.open(page, "00-start-here.ipynb")
    expect(explorer).to_be_in_viewport(ratio=0.99)
    expect(explorer.get_by_role("status")).to_contain_text("of the 49 have failed")
    path = curve(explorer.locator(".bqplot").nth(1), "blue")
    before = path.get_attribute("d")
    drag(page, handle(explorer, "number of items n"), -150)
    expect(explorer.get_by_role("status")).to_contain_text(re.compile(r"of the 1?\d have failed"))
    expect(path).not_to_have_attribute("d", before)


@everywhere
def test_an_animation_plays_pauses_and_steps(server, page):
    code = "import survwidgets as sw\nsw.GammaProcessExplorer(n=500)"
    explorer = server.open(page, write_notebook(server, "wear.ipynb", code))
    bars, clock = curve(explorer.locator(".bqplot").nth(1), "purple"), number(explorer, "time t")
    explorer.get_by_role("button", name="Play").click()
    expect(clock).to_have_value(re.compile(r"^0\."))
    early = bars.get_attribute("d")
    expect(clock).to_have_value(re.compile(r"^1\."))
    explorer.get_by_role("button", name="Pause").click()
    expect(explorer.get_by_role("button", name="Play")).to_be_visible()
    expect(bars).not_to_have_attribute("d", early)
    page.wait_for_timeout(500)
    paused = clock.input_value()
    page.wait_for_timeout(500)
    assert clock.input_value() == paused
    explorer.get_by_role("button", name="Step", exact=True).click()
    expect(clock).not_to_have_value(paused)


@in_lab
def test_jupyterlab_keeps_its_token_and_opens_on_the_first_lesson(server, page):
    assert page.request.get(server.address + "api/contents").status == 403
    page.goto(f"{server.address}?token={server.token}")
    expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()


@in_lab
def test_running_a_cell_again_leaves_no_animation_running(server, page):
    name = write_notebook(
        server,
        "rerun.ipynb",
        "import survwidgets as sw\nmade = globals().get('made', [])\n"
        "made.append(sw.TelegraphExplorer())\nmade[-1]",
        "print('playing:', [explorer.player.playing for explorer in made])",
    )
    explorer = server.open(page, name)
    explorer.get_by_label("speed").select_option(label="¼×")
    explorer.get_by_role("button", name="Play").click()
    expect(explorer.get_by_role("button", name="Pause")).to_be_visible()
    choose_from_menu(page, "Run", "Run All Cells")
    expect(page.get_by_text("playing: [False, False]")).to_be_attached()


@in_voila
def test_a_ring_can_be_dragged_and_a_failure_clicked(server, page):
    server.open(page, "04-steps-or-slopes.ipynb")
    areas = in_view(page.locator(".sw-explorer").nth(1))
    areas.locator('.dot[style*="--sw-purple"]').last.click()
    expect(areas.get_by_role("status")).to_contain_text("Interval 4 runs from 5.4 to 9.2")
    explorer = in_view(page.locator(".sw-explorer").nth(2))
    drag(page, explorer.locator('.dot[style*="fill: var(--sw-paper)"]').nth(2), -60)
    expect(explorer.get_by_role("status")).to_contain_text("moved from 7 to")
    expect(explorer.get_by_role("status")).to_contain_text("Kaplan–Meier has not changed")


@in_voila
def test_a_lifetime_can_be_dragged_and_switched(server, page):
    code = "import survwidgets as sw\nsw.KaplanMeierExplorer()"
    explorer = server.open(page, write_notebook(server, "steps.ipynb", code))
    grips = explorer.locator('.dot[style*="opacity: 0.01"]')
    drag(page, grips.nth(5), 130)
    expect(explorer.get_by_role("status")).to_contain_text("0.525 × (1 − 1/3) = 0.350")
    grips.nth(0).click()
    expect(explorer.get_by_role("status")).to_contain_text("Step 3 of 3")


@in_voila
def test_the_browser_rounds_no_value_that_was_set_in_code(server, page):
    code = "import survwidgets as sw\nsw.TelegraphExplorer(floor=1.001, speed=0.333, rate=3.3)"
    explorer = server.open(page, write_notebook(server, "exact.ipynb", code))
    explorer.get_by_role("button", name="Copy as code").click()
    expect(explorer.locator("code")).to_have_text(code.splitlines()[1])
    number(explorer, "flip rate λ").fill("7.77")
    number(explorer, "flip rate λ").press("Enter")
    expect(explorer.locator("code")).to_contain_text("rate=7.77")


@in_voila
def test_a_number_box_cuts_off_no_digit(server, page):
    code = "import survwidgets as sw\nsw.TelegraphExplorer(speed=0.00025, rate_down=0.000125)"
    explorer = server.open(page, write_notebook(server, "digits.ipynb", code))
    for label, text in ("noise size c", "0.00025"), ("flip rate when down λ₂", "0.000125"):
        expect(box := number(explorer, label)).to_have_value(text)
        assert box.evaluate("box => box.scrollWidth <= box.clientWidth")


@in_voila
def test_a_slider_whose_range_grows_keeps_its_value_and_ticks_follow(server, page):
    code = "import survwidgets as sw\nsw.PexeExplorer(data='light_bulbs')"
    explorer = server.open(page, write_notebook(server, "ticks.ipynb", code))
    expect(explorer.locator(".tick").get_by_text("1e−5")).to_be_visible()
    explorer.get_by_label("presets").select_option(label="Real late entry: ages")
    expect(explorer.locator(".tick").get_by_text("0.001", exact=True)).to_be_visible()
    page.wait_for_timeout(1500)
    expect(explorer.get_by_role("status")).to_contain_text("175 failures, 282 censored", timeout=1)


@in_lab
def test_a_fit_runs_from_its_button_and_moves_the_sliders(server, page):
    explorer = server.open(page, "12-fitting-and-doubt.ipynb")
    explorer.get_by_role("button", name="Fit", exact=True).click()
    expect(explorer.get_by_role("status")).to_contain_text("The maximum has")
    expect(number(explorer, "failure level c")).to_have_value(re.compile(r"^20\.5"))


def place(plot, x, y):
    """The pixel of a point, from the ticks that read 0 and 1 on each axis."""
    ticks = plot.evaluate(
        """plot => [...plot.querySelectorAll(".axis")].map(axis => [0, 1].map(value => {
            const ticks = [...axis.querySelectorAll(".tick")];
            const tick = ticks.find(({textContent}) => textContent === `${value}`);
            const {x, y} = tick?.querySelector("line").getBoundingClientRect() ?? {};
            return [x, y];
        }))"""
    )
    return [
        a[i] + at * (b[i] - a[i]) for i, ((a, b), at) in enumerate(zip(ticks, (x, y), strict=True))
    ]


@in_voila
def test_hovering_needs_no_kernel_and_a_dragged_cursor_can_be_undone(server, page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    data = "sw.CompetingRisks([1, 2, 3, 4], ['failure', '<i>repair', '<i>repair', 'failure'])"
    code = f"import survwidgets as sw\nsw.CompetingRisksExplorer(data={data}, at=1.5)"
    explorer = server.open(page, write_notebook(server, "hover.ipynb", code))
    plot, readout = explorer.locator(".bqplot"), explorer.locator(".sw-readout")
    page.wait_for_timeout(1000)
    before = len(sent)
    page.mouse.move(*place(plot, 3.5, 0.1), steps=5)
    # One of the four has failed by then, and two were repaired.
    for line in "failure alone0.25", "<i>repair0.25 to 0.75", "shortcut, both added0.917":
        expect(readout).to_contain_text(line)
    assert len(sent) == before > 0

    page.mouse.move(*place(plot, 1.5, 0.9))
    page.mouse.down()
    page.mouse.move(*place(plot, 2.5, 0.9), steps=8)
    page.mouse.up()
    expect(explorer.get_by_role("status")).to_contain_text("By t = 2.5,")
    explorer.get_by_role("button", name="Undo").click()
    expect(explorer.get_by_role("status")).to_contain_text("By t = 1.5,")
    expect(readout).to_have_count(0)


@pytest.mark.parametrize("server", ["lab", "voila"], indirect=True)
def test_full_screen_shows_the_task_and_large_plots_that_still_work(server, page):
    page.set_viewport_size({"width": 1920, "height": 1080})
    code = "from survwidgets import teaching\nteaching.Lesson('11').guide('one-item')"
    explorer = server.open(page, write_notebook(server, "hall.ipynb", code))
    guide, plots = page.locator(".sw-guide"), explorer.locator(".bqplot > .svg-figure")
    in_the_page, tick = guide.bounding_box(), explorer.locator(".tick text").first
    small = tick.bounding_box()["height"]
    explorer.get_by_role("button", name="Full screen").click()
    expect(explorer.get_by_role("button", name="Leave full screen")).to_be_visible()
    page.wait_for_timeout(1000)
    boxes = [plot.bounding_box() for plot in plots.all()]
    assert sum(box["width"] * box["height"] for box in boxes) >= 0.45 * 1920 * 1080
    assert tick.bounding_box()["height"] > 1.3 * small
    for part in guide.get_by_text("Which level does this item's wear"), guide.get_by_role("status"):
        expect(part).to_be_in_viewport(ratio=0.99)

    level, area = curve(plots.first, "purple"), explorer.locator(".plotarea_background").first
    line, frame = level.bounding_box(), area.bounding_box()
    x, y = line["x"] + 0.2 * line["width"], line["y"] + line["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    # The axis runs from 0 to 12, with 1.5% of slack at each end.
    page.mouse.move(x, y - 2 * frame["height"] / 12.36, steps=8)
    page.mouse.up()
    expect(number(explorer, "failure level c")).to_have_value("9")

    page.keyboard.press("Escape")
    expect(explorer.get_by_role("button", name="Full screen", exact=True)).to_be_visible()
    page.wait_for_timeout(500)
    assert guide.bounding_box() == pytest.approx(in_the_page, abs=2)
