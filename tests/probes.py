"""Looks into explorers the way a page does: through their widgets."""

import base64
import re
import time

import ipywidgets
import numpy as np

import survwidgets as sw

EXPLORERS = [
    kind
    for kind in (getattr(sw, name) for name in sw.__all__)
    if isinstance(kind, type) and issubclass(kind, sw.Explorer) and kind.views
]
# Any column can be chosen for any part there, so it has a sweep of its own.
SWEPT = [kind for kind in EXPLORERS if kind is not sw.DataExplorer]
VIEWS = [(kind, view.name) for kind in EXPLORERS for view in kind.views]


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def with_class(explorer, name):
    return next(w for w in descendants(explorer) if name in w._dom_classes)


def find(explorer, description, kind=ipywidgets.Widget):
    matches = (w for w in descendants(explorer) if isinstance(w, kind))
    return next(w for w in matches if getattr(w, "description", None) == description)


def slider(explorer, label):
    return find(explorer, label, ipywidgets.FloatSlider)


def controls(explorer):
    """The sliders, menus and tick boxes of the view on show that can be moved."""
    kinds = ipywidgets.FloatSlider, ipywidgets.Dropdown, ipywidgets.Checkbox
    found = (w for w in descendants(with_class(explorer, "sw-body")) if isinstance(w, kinds))
    return [w for w in found if not w.disabled and w.description != "speed"]


def positions(control):
    """The messages that a browser can send for a control."""
    if isinstance(control, ipywidgets.Checkbox):
        return [{"value": False}, {"value": True}]
    if isinstance(control, ipywidgets.Dropdown):
        return [{"index": index} for index in range(len(control.options))]
    return [{"value": position} for position in range(control.get_state("max")["max"] + 1)]


def figures(explorer):
    return [w for w in descendants(explorer) if hasattr(w, "marks")]


def marks(explorer):
    return [mark for figure in figures(explorer) for mark in figure.marks if mark.visible]


def picture(explorer):
    return [
        (np.asarray(mark.x).tobytes(), np.asarray(mark.y).tobytes()) for mark in marks(explorer)
    ]


def page_text(box):
    """The HTML that a box shows."""
    return " ".join(w.value for w in descendants(box) if isinstance(w, ipywidgets.HTML))


def downloads(box):
    """The files behind a box's download links, by name."""
    links = re.findall(r'download="(.+?)" href="data:.+?;base64,(.*?)"', page_text(box))
    return {name: base64.b64decode(content) for name, content in links}


def limits(explorer):
    return [(a.scale.min, a.scale.max) for figure in figures(explorer) for a in figure.axes]


def wait_until(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)


def drag(mark, index, **point):
    """Drag a symbol to an x or a y; with neither, click it."""
    for event in ["drag"] * bool(point) + ["drag_end"]:
        mark._handle_custom_msg({"event": event, "index": index, "point": point}, [])


def lines_to_drag(explorer):
    """The cursors and levels on show that the browser is told it may drag."""
    layers = [layer for plot in with_class(explorer, "sw-tools").plots for layer in plot["layers"]]
    shown = {mark.model_id for mark in marks(explorer)}
    return [layer for layer in layers if layer["drags"] and layer["id"] in shown]


def drag_line(explorer, label, *values):
    """One gesture, as the browser reports it. A cursor's label is empty."""
    tools = with_class(explorer, "sw-tools")
    line = next(layer["id"] for layer in lines_to_drag(explorer) if layer["label"] == label)
    tools.set_state({"gesture": 1})
    for value in values:
        tools.set_state({"dragged": {"layer": line, "value": value}})


def draggable(explorer):
    return [mark for mark in marks(explorer) if getattr(mark, "enable_move", False)]


def assert_sound(explorer):
    state = explorer.as_code()
    assert explorer.error == "", state
    assert explorer.summary.endswith("."), state
    assert not {"nan", "inf"} & set(explorer.summary.replace(",", " ").replace(".", " ").split()), (
        state
    )
    for figure in figures(explorer):
        drawn = [mark for mark in figure.marks if mark.visible]
        assert not any(np.isinf(mark.x).any() or np.isinf(mark.y).any() for mark in drawn), state
        assert sum(mark.y.size for mark in drawn) < 25_000, state
    assert all(low < high for low, high in limits(explorer)), state


def shown_picture(explorer):
    return explorer._controller.presenter.picture


def numbers(explorer):
    """What the view on show has computed."""
    return explorer._controller.presenter.numbers
