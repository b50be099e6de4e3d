"""A view's plots in rows, with its working beside them, and its buttons."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import ipywidgets

from .._controls.controls import button
from .._page.parts import text_area
from .._view import AnimatedView, View
from .canvas import Canvas
from .ghosts import Ghosts
from .legend import legend_html
from .marks import Rule
from .plot import Plot
from .pointing import describe_for_pointer
from .working import Working, working_html


class Picture:
    def __init__(
        self,
        view: View[Any],
        guard: Callable[[Callable[[], None]], None],
        scrub: Callable[[float], None],
    ) -> None:
        self.view, self._guard = view, guard
        rows = _rows_of(view)
        self._axes = [axis for row in rows for plot in row for axis in (plot.x, plot.y)]
        self.rows = [[plot.canvas for plot in row] for row in rows]
        self.canvases = [canvas for row in self.rows for canvas in row]
        self.layers = [layer for canvas in self.canvases for layer in canvas.layers]
        for layer in self.layers:
            layer.guard = guard
            if layer.drag:
                continue
            if layer.slider == "time" and isinstance(view, AnimatedView):
                Rule(layer).on_drag(scrub)
            elif layer.slider and (layer.slider != "time" or "time" in view.controls):
                Rule(layer).on_drag(partial(view.slide, layer.slider))
        self.ghosts = Ghosts(self.canvases)
        self.widget = ipywidgets.VBox([_side_by_side(row) for row in self.rows])
        # The numbers on show, which a job may have taken beyond those computed.
        self.numbers: Any = None
        self.working: Working | None = None
        if type(view).working is not View.working:
            self._working = text_area("working")
            beside = [self.widget.add_class("sw-plots"), self._working]
            self.widget = ipywidgets.HBox(beside).add_class("sw-beside")
        self._buttons = [button(label, "", partial(self._press, label)) for label in view.buttons]
        self.strips = [ipywidgets.HBox(self._buttons).add_class("sw-bar")] if view.buttons else []

    def draw(self, numbers: Any) -> None:
        for layer in self.layers:
            layer.used = False
        self.view.draw(numbers)
        for layer in self.layers:
            if not layer.used:
                layer.widget.visible = False
        self.ghosts.show()
        self.numbers, self.working = numbers, self.view.working(numbers)
        if self.working is not None:
            self._working.value = working_html(self.working)
        for widget in self._buttons:
            widget.disabled = not self.view.on_press(widget.description, numbers)

    def legend(self) -> str:
        return legend_html([*self.layers, *self.ghosts.layers])

    def for_pointer(self) -> list[dict[str, Any]]:
        return [describe_for_pointer(canvas) for canvas in self.canvases if not canvas.bare]

    def drag(self, name: str, position: float) -> None:
        """A late message about a line of another picture finds none, and does nothing."""
        for layer in self.layers:
            if layer.drag and layer.widget.model_id == name:
                layer.drag(position)

    def release_axes(self) -> None:
        """Let the next drawing choose its own limits."""
        for axis in self._axes:
            axis.release()

    def _press(self, label: str) -> None:
        self._guard(lambda: self.view.move(**self.view.on_press(label, self.numbers)))


def _side_by_side(row: list[Canvas]) -> ipywidgets.HBox:
    # On a full screen, the rows share the spare height as they share the declared one.
    share = max(0 if canvas.bare else canvas.inner_height for canvas in row)
    return ipywidgets.HBox([canvas.figure for canvas in row], layout={"flex": f"{share} 0 auto"})


def _rows_of(view: View[Any]) -> list[list[Plot]]:
    built = view.build()
    if not isinstance(built, Iterable):
        raise TypeError(
            f"{type(view).__name__}.build must return a list of its plots, as in "
            f"'return [self.plot]', and not {type(built).__name__}."
        )
    return [[row] if isinstance(row, Plot) else list(row) for row in built]
