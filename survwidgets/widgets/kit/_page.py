"""What every box of the package needs on the page, explorers and questions alike."""

from base64 import b64encode
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets

from .theme import STYLE_SHEET


def style_and_script() -> ipywidgets.HTML:
    """An unseen widget that dresses the box with the class "sw-box" that holds it."""
    widget = ipywidgets.HTML(_style_element())
    set_visible(widget, False)
    return widget


def text_area(*classes: str) -> ipywidgets.HTML:
    widget = ipywidgets.HTML()
    for name in classes:
        widget.add_class(f"sw-{name}")
    return widget


def download_link(text: str, filename: str, content: bytes) -> str:
    address = f"data:application/octet-stream;base64,{b64encode(content).decode()}"
    return f'<a class="sw-link" download="{escape(filename)}" href="{address}">{escape(text)}</a>'


def set_visible(widget: Any, visible: bool) -> None:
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
    # An HTML widget runs no script element, but it does run event handlers.
    script = (files("survwidgets.widgets.kit") / "page.js").read_text(encoding="utf-8")
    return f'<style onload="{escape(script)}">{STYLE_SHEET}</style>'
