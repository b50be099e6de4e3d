"""Record the README's picture: a guide's animation in a real JupyterLab, frame by frame."""

import io

import numpy as np
from gallery import PROJECT, front_ends, in_jupyterlab
from PIL import Image
from playwright.sync_api import expect

_CELL = "from survwidgets import teaching\nteaching.Lesson('09').guide('survival')"
_TIMES = np.arange(4, 44) / 20
_FRAME_MS, _LAST_FRAME_MS = 130, 1200


def frames() -> list[Image.Image]:
    shots = []
    with in_jupyterlab() as (server, page):
        server.open(page, front_ends.write_notebook(server, "recording.ipynb", _CELL))
        guide = front_ends.in_view(page.locator(".sw-guide"))
        clock = front_ends.number(guide, "time t")
        for time in _TIMES:
            clock.fill(f"{time:g}")
            clock.blur()
            expect(guide.get_by_role("status")).to_contain_text(f"At t = {time:g},")
            page.wait_for_timeout(100)
            shots.append(Image.open(io.BytesIO(guide.screenshot())).convert("RGB"))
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
