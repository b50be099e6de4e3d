"""What the browser must know of a plot, to read it out and to drag its lines by itself."""

from typing import Any

from ..theme import COVER
from .canvas import Canvas, Layer
from .scale import Scale


def describe_for_pointer(canvas: Canvas) -> dict[str, Any]:
    """It holds none of the marks' numbers, so a move seldom changes it."""
    return {
        "name": canvas.name,
        "sideways": canvas.sideways,
        "x": _direction(canvas.x),
        "y": _direction(canvas.y),
        "layers": [
            _layer(layer)
            for layer in canvas.layers
            if layer.label or layer.drag or layer.handled or layer.look is COVER
        ],
    }


def _direction(scale: Scale) -> dict[str, Any]:
    renumbered = (scale.origin, scale.unit) != (0, 1)
    return {
        "scale": scale.widget.model_id,
        "label": scale.label,
        "log": scale.log,
        "names": [] if renumbered else list(scale.names.items()),
        "origin": float(scale.origin),
        "unit": float(scale.unit),
    }


def _layer(layer: Layer) -> dict[str, Any]:
    return {
        "id": layer.widget.model_id,
        "kind": layer.kind,
        "label": layer.label.removesuffix(": drag me"),
        "colour": layer.look.css,
        "spans": layer.spans,
        "covers": layer.look is COVER,
        "drags": layer.drag is not None,
        "handled": layer.handled,
    }
