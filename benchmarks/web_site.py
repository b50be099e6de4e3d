"""Builds the whole site, and works every step of it: its weight, its speed and its faults."""

import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from front_ends import launch_browser
from playwright.sync_api import Locator, Page, expect, sync_playwright
from sites import axe_source, hosted, violations
from timing import heading, ms, show

from survwidgets import teaching

# From the input to the task after the next frame, for some moves of each slider.
_TIME_SLIDERS = """async (guide) => {
  const medians = [];
  for (const slider of guide.querySelectorAll("label:not([hidden]) [type=range]")) {
    const times = [], start = Number(slider.value), size = Number(slider.max) + 1;
    for (const move of [1, 2, 3, 4, 5, 0]) {
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      const began = performance.now();
      slider.value = (start + move) % size;
      slider.dispatchEvent(new Event("input"));
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      times.push(performance.now() - began);
    }
    medians.push(times.sort((a, b) => a - b)[3] / 1000);
  }
  return medians;
}"""
_BYTES = """() => ["navigation", "resource"].flatMap((kind) => performance.getEntriesByType(kind))
  .reduce((sum, entry) => sum + entry.decodedBodySize, 0)"""


def _work_step(guide: Locator) -> list[float]:
    """The time of each slider's move. It also checks that "Show me" changes the picture."""
    expect(guide).to_have_attribute("aria-busy", "false")
    card, picture = guide.locator(".step:visible .card"), guide.locator(".replay")
    expect(picture.locator(".plots svg").first).to_be_visible()
    times, before = guide.evaluate(_TIME_SLIDERS), picture.inner_html()
    if card.get_attribute("data-kind") == "prediction":
        card.locator("input").first.check()
        card.locator("[data-do=check]").click()
    if (button := card.locator("[data-do=show]")).is_visible():
        button.click()
        assert picture.inner_html() != before, card.inner_text()
    return times


def _work_lesson(page: Page, address: str, axe: str) -> tuple[int, int, list[float], list[Any]]:
    page.goto(address)
    guides, times, steps = page.locator(".guide").all(), [], 0
    guides[0].scroll_into_view_if_needed()
    expect(guides[0]).to_have_attribute("aria-busy", "false")
    first = page.evaluate(_BYTES)
    for guide in guides:
        guide.scroll_into_view_if_needed()
        for step in range(guide.locator(".step").count()):
            if step:
                guide.locator("[data-do=next]").click()
            times, steps = times + _work_step(guide), steps + 1
    return first, steps, times, violations(page, axe)


def web_site(folder: Path | None = None) -> None:
    """Give a folder to measure a site that is built already."""
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        site = folder or teaching.write_site(Path(home) / "course").parent
        building = time.perf_counter() - began
        size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
        with sync_playwright() as playwright, hosted(site) as address:
            browser = launch_browser(playwright, may_download=True)
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            faults: list[Any] = []
            page.on("pageerror", lambda error: faults.append(error))
            found = {
                lesson.stem: _work_lesson(page, f"{address}{lesson.stem}.html", axe_source())
                for lesson in teaching.lessons()
            }
    faults += [(name, fault) for name, lesson in found.items() for fault in lesson[3]]
    moves = [taken for lesson in found.values() for taken in lesson[2]]
    heading("The web site", "What", "Measured")
    show("Building it", f"{building:.0f} s")
    show("Its size", f"{size / 1e6:.0f} MB, for {sum(x[1] for x in found.values())} steps")
    show(
        "Loaded with the first picture, at most",
        f"{max(x[0] for x in found.values()) / 1e6:.2f} MB",
    )
    show(f"A slider's step: the median of {len(moves)} sliders", ms(median(moves)))
    show("The slowest slider's", ms(max(moves)))
    show("Script errors, and violations that axe-core finds", faults or "none")
