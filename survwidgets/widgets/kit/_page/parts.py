"""What every box of the package needs on the page, explorers and questions alike."""

from base64 import b64encode
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets

from ...._core.environment import in_app
from ..theme import COLOURS, DASHES

_BQPLOT_DASHES = {"dashed": "10, 10", "dotted": "2, 10", "dash_dotted": "10, 5, 2, 5"}


def style_and_script() -> ipywidgets.HTML:
    """Make the unseen widget that gives a `Box` the theme. Put it among the box's children.

    Returns
    -------
    ipywidgets.HTML
        The style sheet and the script.
    """
    widget = ipywidgets.HTML(_style_element())
    set_visible(widget, False)
    return widget


def text_area(*classes: str) -> ipywidgets.HTML:
    """Make an empty area for HTML. Escape any text of a user's that goes into it.

    Parameters
    ----------
    *classes : str
        CSS classes, each of which gets the prefix "sw-".

    Returns
    -------
    ipywidgets.HTML
        Set its `value`.
    """
    widget = ipywidgets.HTML()
    for name in classes:
        widget.add_class(f"sw-{name}")
    return widget


def copyable(code: str) -> str:
    copy = "getSelection().selectAllChildren(this.nextSibling);document.execCommand('copy')"
    button = f'<button class="jupyter-button" onclick="{copy}">Copy</button>'
    return f"{button}<code>{escape(code)}</code>"


def download_link(text: str, filename: str, content: bytes) -> str:
    """Make a link that saves some bytes as a file, with no request to the server.

    Parameters
    ----------
    text, filename : str
        What the link says, and the name that the file is offered under.
    content : bytes
        The file.

    Returns
    -------
    str
        HTML, for a `text_area`.
    """
    address = f"data:application/octet-stream;base64,{b64encode(content).decode()}"
    return f'<a class="sw-link" download="{escape(filename)}" href="{address}">{escape(text)}</a>'


def set_visible(widget: Any, visible: bool) -> None:
    """Show a widget, or hide it so that it takes no room.

    Parameters
    ----------
    widget : ipywidgets.DOMWidget
        Any widget with a layout.
    visible : bool
        False to hide it.
    """
    widget.layout.display = None if visible else "none"


def close_with_descendants(value: object) -> None:
    """Close every widget that can be reached from `value`: children, layouts, marks, scales."""
    if isinstance(value, ipywidgets.Widget):
        if value.comm is not None:
            ipywidgets.Widget.close(value)
            close_with_descendants([getattr(value, key) for key in value.keys])
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            close_with_descendants(part)


@cache
def _style_element() -> str:
    folder = files(__package__)
    script, layout = ((folder / name).read_text("utf-8") for name in ("page.js", "page.css"))
    if in_app():
        script += (folder / "connection.js").read_text("utf-8")
    # An HTML widget runs no script element, but it does run event handlers.
    return f'<style onload="{escape(script)}">{_theme_rules()}{layout}</style>'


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
