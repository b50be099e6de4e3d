"""What an explorer has on the page, found from its widgets."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from html import unescape
from typing import Any
from unittest.mock import patch

import ipywidgets

from ...widgets import Explorer


def shown_widgets(widget: Any) -> Iterator[Any]:
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from shown_widgets(child)


def entries_of(widget: Any) -> list[str]:
    return [o if isinstance(o, str) else o[0] for o in getattr(widget, "options", ())]


def unsent() -> AbstractContextManager[Any]:
    """While no browser waits, widgets need not spend their time on messages."""
    return patch.object(ipywidgets.Widget, "_should_send_property", lambda *_: False)


def text_on_screen(explorer: Explorer) -> str:
    """The sentence, the working, the legend, the plots' own labels and the number boxes."""
    parts = []
    for widget in shown_widgets(explorer):
        if isinstance(widget, ipywidgets.HTML):
            parts.append(unescape(re.sub(r"<[^>]*>", " ", widget.value)))
        elif isinstance(widget, ipywidgets.FloatText):
            parts.append(f"{widget.description} {widget.value:g}")
        elif hasattr(widget, "marks"):
            labels = [mark for mark in widget.marks if mark.visible and hasattr(mark, "text")]
            parts += [widget.title, *(" ".join(mark.text) for mark in labels)]
    return "\n".join(" ".join(part.split()) for part in parts if part.strip())


def controls_on_screen(explorer: Explorer) -> dict[str, list[str]]:
    """The label of each control, button and tab, with the entries of each menu."""
    controls: dict[str, list[str]] = {}
    for widget in shown_widgets(explorer):
        options = entries_of(widget)
        if isinstance(widget, ipywidgets.ToggleButtons):
            controls |= {tab: [] for tab in options}
        elif label := getattr(widget, "description", ""):
            controls[label] = options
    return controls


def sliders_beyond_range(explorer: Explorer) -> set[str]:
    beyond = (
        w
        for w in shown_widgets(explorer)
        if "sw-beyond" in w.get_state("_dom_classes")["_dom_classes"]
    )
    return {widget.description for widget in beyond}


def offers_new_samples(explorer: Explorer) -> bool:
    buttons = (
        widget for widget in shown_widgets(explorer) if isinstance(widget, ipywidgets.Button)
    )
    return any(button.description == "New sample" and not button.disabled for button in buttons)
