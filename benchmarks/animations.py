"""Frames a second over a slow link, beside a `Play` widget that calls Python for each frame."""

from urllib.parse import urlsplit

from front_ends import write_notebook
from pages import FRONT_ENDS, served
from playwright.sync_api import Locator
from slow_link import slow_link
from timing import heading, show, verdict

import survwidgets as sw
from survwidgets.widgets import kit

_ROUND_TRIP = 0.150
_VIEWS = [
    (name, view.name)
    for name in ("GammaProcessExplorer", "TelegraphExplorer", "ThresholdExplorer")
    for view in getattr(sw, name).views
    if issubclass(view, kit.AnimatedView)
]
_CELL = """
import ipywidgets
import survwidgets as sw

explorer = sw.{name}(view={view!r})
end = explorer.player.time
play = ipywidgets.Play(max=240, interval=33)
play.observe(lambda change: explorer.update(time=end * change.new / 240), "value")
display(play, explorer)
"""

# Counts the browser's frames in which the time cursor has moved.
_COUNT_FRAMES = """
async (box) => {
  await new Promise((done) => setTimeout(done, 1500));
  let frames = 0;
  const cursor = [...box.querySelectorAll(".curve .line")].find(
    ({style}) => style.stroke.includes("grey") && parseFloat(style.strokeWidth) === 1);
  const start = performance.now();
  let shown = cursor.getAttribute("d");
  while (performance.now() - start < 5000) {
    await new Promise(requestAnimationFrame);
    if (cursor.getAttribute("d") !== shown) frames += 1;
    shown = cursor.getAttribute("d");
  }
  return frames / ((performance.now() - start) / 1000);
}
"""


def _rate(explorer: Locator, button: Locator) -> float:
    button.click()
    rate = explorer.evaluate(_COUNT_FRAMES)
    explorer.page.wait_for_timeout(2000)
    return rate


def animations() -> None:
    heading(
        "Frames a second, at a 150 ms round trip", "Explorer", "In", "Ours", "`Play`", "Goal 28"
    )
    for front_end, words in FRONT_ENDS.items():
        with (
            served(front_end) as (server, page),
            slow_link(urlsplit(server.address).port, _ROUND_TRIP) as port,
        ):
            server.address = f"http://localhost:{port}/"
            for place, (name, view) in enumerate(_VIEWS):
                cell = _CELL.format(name=name, view=view)
                notebook = write_notebook(server, f"animation-{place}.ipynb", cell)
                explorer = server.open(page, notebook)
                ours = _rate(explorer, explorer.get_by_role("button", name="Play", exact=True))
                theirs = _rate(explorer, page.locator(".widget-play button").first)
                show(f"{name}: {view}", words, f"{ours:.1f}", f"{theirs:.1f}", verdict(ours >= 28))
