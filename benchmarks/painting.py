"""From a slider move to the painted frame, beside `interact` and matplotlib."""

import numpy as np
from front_ends import handle, write_notebook
from pages import FRONT_ENDS, served
from playwright.sync_api import Locator
from timing import heading, ms, show, verdict

_ROUNDS, _MOVES = 2, 8
# For each explorer: the label and the name of a slider that moves its curves.
_CASES = {
    "PexeExplorer": ("Weibull shape k", "shape"),
    "GammaProcessExplorer": ("wear rate α", "alpha"),
    "TelegraphExplorer": ("flip rate λ", "rate"),
    "ThresholdExplorer": ("wear rate α", "alpha"),
}

# The peer gets the explorer's own numbers ready-made, so it pays for drawing alone.
_PEER = """
import ipywidgets
import matplotlib.pyplot as plt

source = sw.{name}()
frames = []
for factor in 1, 1.02, 1.04:
    source.{parameter} = explorer.settings.{parameter} * factor
    panels = source.to_frame().groupby(["quantity", "against"], sort=False)
    frames.append([
        (labels, [(key, c.x.values, c.y.values) for key, c in p.groupby(["series", "path"])])
        for labels, p in panels
    ])
source.close()

def draw(position=0):
    panels = frames[position]
    _, axes = plt.subplots(len(panels), figsize=(7, 3.7), squeeze=False)
    for plot, ((quantity, against), curves) in zip(axes.flat, panels):
        for (series, path), x, y in curves:
            plot.plot(x, y, label=series if path == 1 else None)
        plot.set(xlabel=against, ylabel=quantity)
    axes.flat[0].legend(loc="upper right")
    plt.show()

# Made on a press, since Voilà can stall on an Output widget that is filled while the page loads.
def show_peer(_):
    box.children = [ipywidgets.interactive(draw, position=(0, 2))]
    box.children[0].update()

start = ipywidgets.Button(description="Peer")
box = ipywidgets.VBox([start])
start.on_click(show_peer)
box
"""

# Moves a slider, and waits for the frame after the last change to the picture.
_TIME_ONE_MOVE = """
async ([handle, box, position]) => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  let last = 0;
  const observer = new MutationObserver(async (changes) => {
    const images = changes.flatMap((c) => [...c.addedNodes])
      .flatMap((node) => [node, ...(node.querySelectorAll?.("img") ?? [])])
      .filter((node) => node.tagName === "IMG");
    if (!images.length && !changes.some((c) => c.target.closest?.(".bqplot"))) return;
    await Promise.all(images.map((image) => image.decode()));
    await painted();
    last = performance.now();
  });
  observer.observe(box, {subtree: true, childList: true, attributeFilter: ["d", "transform"]});
  const start = performance.now();
  handle.closest(".noUi-target").noUiSlider.set(position);
  while (!last || performance.now() - last < 250) {
    if (performance.now() - start > 20000) throw new Error("The picture did not change.");
    await new Promise((done) => setTimeout(done, 50));
  }
  observer.disconnect();
  return (last - start) / 1000;
}
"""


def _moves(box: Locator, knob: Locator) -> list[float]:
    """The times of a few moves, after four that warm up. They end where they began."""
    box.evaluate("element => element.scrollIntoView({block: 'center'})")
    box.page.wait_for_timeout(500)
    first = float(knob.get_attribute("aria-valuenow"))
    parts = knob.element_handle(), box.element_handle()
    positions = [first + (1, 2, 1, 0)[move % 4] for move in range(_MOVES + 4)]
    return [box.page.evaluate(_TIME_ONE_MOVE, [*parts, p]) for p in positions][4:]


def painting() -> None:
    columns = "Explorer", "In", "Ours", "`interact` and matplotlib", "Ratio", "Goal 3"
    heading("Slider to painted frame", *columns)
    for front_end, words in FRONT_ENDS.items():
        with served(front_end) as (server, page):
            for name, (label, parameter) in _CASES.items():
                first = f"import survwidgets as sw\nexplorer = sw.{name}()\nexplorer"
                cells = first, _PEER.format(name=name, parameter=parameter)
                explorer = server.open(page, write_notebook(server, f"{name}.ipynb", *cells))
                page.get_by_role("button", name="Peer").click()
                peer = page.locator(".widget-interact")
                peer.locator("img").wait_for()
                sides = (explorer, handle(explorer, label)), (peer, peer.locator(".noUi-handle"))
                # In turns, so that a drift in the machine's speed reaches both.
                rounds = [[_moves(*side) for side in sides] for _ in range(_ROUNDS)]
                ours, theirs = np.median(rounds, axis=(0, 2))
                ratio = theirs / ours
                show(name, words, ms(ours), ms(theirs), f"{ratio:.1f}", verdict(ratio >= 3))
