"""What every box of the package needs on the page, explorers and questions alike."""

from base64 import b64encode
from html import escape
from typing import Any

import ipywidgets

from .browser_code import Styling


def style_and_script() -> ipywidgets.DOMWidget:
    """Make the unseen widget that gives a `Box` the theme. Put it among the box's children.

    Returns
    -------
    ipywidgets.DOMWidget
        The style sheet and the script.
    """
    return Styling()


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
    return f'<button class="jupyter-button sw-copy">Copy</button><code>{escape(code)}</code>'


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
