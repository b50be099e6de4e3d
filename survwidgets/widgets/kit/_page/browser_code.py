"""The package's own styles and scripts, which anywidget carries to the page."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import anywidget
import traitlets

from ...._core.environment import in_app
from ..theme import COLOURS, DASHES

_BQPLOT_DASHES = {"dashed": "10, 10", "dotted": "2, 10", "dash_dotted": "10, 5, 2, 5"}


def _joined(folder: str, *names: str) -> str:
    """Files as one text, in order. Scripts use what the earlier ones define, with no bundler."""
    return "\n".join((files(__package__) / folder / name).read_text("utf-8") for name in names)


def _theme_rules() -> str:
    light, dark = (
        "".join(f"--sw-{name}:{shades[shade]};" for name, shades in COLOURS.items())
        for shade in (0, 1)
    )
    # bqplot's own dashes are too sparse for short steps.
    dashes = "".join(
        f'.sw-box .curve path[style*="stroke-dasharray: {theirs};"]'
        f"{{stroke-dasharray:{DASHES[name]} !important}}"
        for name, theirs in _BQPLOT_DASHES.items()
    )
    return f".sw-box{{{light}}}[data-jp-theme-light=false] .sw-box{{{dark}}}{dashes}"


_SHEETS = "boxes.css", "cards.css", "guides.css", "own_data.css", "tools.css"
_STYLE = _theme_rules() + _joined("styles", *_SHEETS)
_BOX_SCRIPT, _WATCH_KERNEL = (
    _joined("scripts", "attach.js", "box.js"),
    _joined("scripts", "connection.js"),
)


class Styling(anywidget.AnyWidget):
    """Unseen. The page gets one copy of the style, however many boxes it has."""

    _css = traitlets.Unicode(_STYLE).tag(sync=True)
    _esm = traitlets.Unicode().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(_esm=_BOX_SCRIPT + _WATCH_KERNEL * in_app(), layout={"display": "none"})


class PictureTools(anywidget.AnyWidget):
    """The full-screen button, and the script that reads values out and drags lines."""

    _esm = traitlets.Unicode(
        _joined("scripts", "attach.js", "full_screen.js", "readings.js", "pointer.js")
    ).tag(sync=True)
    description = traitlets.Unicode("Full screen").tag(sync=True)
    # From `describe_for_pointer`, for each plot on show.
    plots: Any = traitlets.List().tag(sync=True)
    # The browser writes these two.
    dragged: Any = traitlets.Dict().tag(sync=True, echo_update=False)
    gesture = traitlets.Float().tag(sync=True, echo_update=False)

    def __init__(self, drag: Callable[[str, float], None], begin: Callable[[], None]) -> None:
        super().__init__()
        self.add_class("sw-tools")
        self._drag, self._begin = drag, begin

    def set_state(self, sync_data: dict[str, Any]) -> None:
        # One message may hold both, and observers would be called in no certain order.
        if "gesture" in sync_data:
            self._begin()
        if dragged := sync_data.get("dragged"):
            self._drag(dragged["layer"], dragged["value"])
