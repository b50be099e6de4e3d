"""The numbers in a picture, as a table and as CSV."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._drawing.canvas import Canvas

_TEXT = ["quantity", "series", "against"]
_COLUMNS = ["quantity", "series", "path", "against", "x", "x_end", "y"]
_FORMULA_STARTS = ("=", "+", "-", "@")


def numbers_of(canvases: Iterable[Canvas]) -> pd.DataFrame:
    """Every point of every visible, labelled mark, before thinning and rounding."""
    parts = []
    for canvas in canvases:
        for layer in canvas.layers:
            for suffix, columns in layer.numbers.items() if layer.label and layer.used else ():
                names = {"quantity": canvas.y.label, "against": canvas.x.label}
                arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
                paths, points = np.atleast_2d(arrays["y"]).shape
                part = pd.DataFrame({name: values.ravel() for name, values in arrays.items()})
                part["path"] = np.repeat(np.arange(1, paths + 1), points)
                for name in {"x", "x_end"} & set(part):
                    part[name] = canvas.x.origin + canvas.x.unit * part[name]
                # A symbol at an infinite time stands for an event that never comes.
                part = part[~np.isinf(part.x)]
                # Short paths are padded with their last point.
                parts.append(part.drop_duplicates().assign(series=layer.label + suffix, **names))
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    return table.reindex(columns=_COLUMNS)


def as_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs, and no text that a spreadsheet would run."""
    safe = table.assign(
        **{name: table[name].map({t: _as_text(t) for t in table[name].unique()}) for name in _TEXT}
    )
    return safe.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _as_text(text: str) -> str:
    runs = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))
    return f"'{text}" if runs else text
