"""Record the README's picture: a guide's animation in a real JupyterLab, frame by frame."""

import io
import tempfile
from pathlib import Path

import numpy as np
from gallery import PROJECT, front_ends
from PIL import Image
from playwright.sync_api import expect, sync_playwright

_CELL = "from survwidgets import teaching\nteaching.Lesson('09').guide('survival')"
_TIMES = np.arange(4, 44) / 20
_FRAME_MS, _LAST_FRAME_MS = 130, 1200


def frames() -> list[Image.Image]:
    shots = []
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        expect.set_options(timeout=front_ends.PATIENCE_MS)
        browser = front_ends.launch_browser(playwright, may_download=True)
        server = front_ends.Server("lab", Path(home))
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            server.open(page, front_ends.write_notebook(server, "recording.ipynb", _CELL))
            guide = front_ends.in_view(page.locator(".sw-guide"))
            clock = front_ends.number(guide, "time t")
            for time in _TIMES:
                clock.fill(f"{time:g}")
                clock.blur()
                expect(guide.get_by_role("status")).to_contain_text(f"At t = {time:g},")
                page.wait_for_timeout(100)
                shots.append(Image.open(io.BytesIO(guide.screenshot())).convert("RGB"))
        finally:
            server.stop()
    return shots


def save(shots: list[Image.Image]) -> None:
    # With one palette for all, a frame stores only the pixels that changed.
    palette = shots[len(shots) // 2].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    first.save(
        PROJECT / "docs/images/recording.gif",
        save_all=True,
        append_images=rest,
        duration=[_FRAME_MS] * len(rest) + [_LAST_FRAME_MS],
        loop=0,
        optimize=True,
    )


if __name__ == "__main__":
    save(frames())
