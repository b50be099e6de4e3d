"""Faded copies of a picture's curves, which stay put while the curves move on."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from .canvas import Canvas, Layer

_LABEL, _OPACITY = "before", 0.3


class Ghosts:
    """A copy shows only while its curve differs from it, and its axes mean what they did."""

    def __init__(self, canvases: Sequence[Canvas]) -> None:
        self._canvases = canvases
        self._copies: dict[Layer, Layer] = {}
        self._kept: list[tuple[Canvas, Layer, tuple[str, str]]] = []

    @property
    def layers(self) -> list[Layer]:
        return list(self._copies.values())

    def keep(self, labels: Collection[str]) -> None:
        """Copy the curves or bands with these labels or, given none, each single curve."""
        curves = [
            (canvas, layer)
            for canvas in self._canvases
            for layer in canvas.layers
            if layer.kind in ("line", "steps", "area")
            and layer.label
            and layer.widget.visible
            and layer not in self.layers
        ]
        drawn = list(dict.fromkeys(layer.label for _, layer in curves))
        if unknown := [label for label in labels if label not in drawn]:
            raise ValueError(f"The picture has no curve {unknown[0]!r}. It has: {drawn}.")
        self.clear()
        for canvas, layer in curves:
            single = layer.kind != "area" and layer.widget.y.ndim == 1
            if layer.label in labels or (single and not labels):
                self._copy(canvas, layer)
                self._kept.append((canvas, layer, (canvas.x.label, canvas.y.label)))

    def clear(self) -> None:
        self._kept = []
        for copy in self.layers:
            copy.widget.visible = False

    def show(self) -> None:
        for canvas, layer, axes in self._kept:
            now, copy = layer.widget, self._copies[layer].widget
            same = now.x.tobytes() == copy.x.tobytes() and now.y.tobytes() == copy.y.tobytes()
            copy.visible = axes == (canvas.x.label, canvas.y.label) and not (same and now.visible)

    def _copy(self, canvas: Canvas, layer: Layer) -> None:
        if layer not in self._copies:
            look = replace(layer.look, line="solid", width=layer.look.width + 2, opacity=_OPACITY)
            self._copies[layer] = canvas.add_beneath(layer, look, _LABEL)
        x, y = layer.widget.x, layer.widget.y
        opacities = [_OPACITY] * (len(y) if y.ndim == 2 else 1)
        self._copies[layer].send(x, y, opacities=opacities, visible=False)
