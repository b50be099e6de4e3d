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
    blocks = []
    names: list[tuple[str, str, str]] = []
    for canvas in canvases:
        for layer in canvas.layers:
            for suffix, columns in layer.numbers.items() if layer.label and layer.used else ():
                across = (columns["x"], columns.get("x_end", np.nan))
                x, x_end = (canvas.x.origin + canvas.x.unit * values for values in across)
                x, x_end, y = np.atleast_2d(*np.broadcast_arrays(x, x_end, columns["y"]))
                path = np.arange(1, len(y) + 1)[:, None]
                block = np.array(np.broadcast_arrays(len(names), path, x, x_end, y))
                # A symbol at an infinite time stands for an event that never comes.
                blocks.append(block[:, ~np.isinf(x)])
                names.append((canvas.y.label, layer.label + suffix, canvas.x.label))
    if not blocks:
        return pd.DataFrame().reindex(columns=_COLUMNS)
    # Short paths are padded with their last point.
    table = pd.DataFrame(np.hstack(blocks).T, columns=["mark", "path", "x", "x_end", "y"])
    table = table.drop_duplicates(ignore_index=True).astype({"mark": int, "path": int})
    words = pd.DataFrame(names, columns=_TEXT).take(table["mark"].to_numpy()).reset_index(drop=True)
    return pd.concat([words, table], axis=1)[_COLUMNS]


def as_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs, and no text that a spreadsheet would run."""
    safe = table.assign(
        **{name: table[name].map({t: _as_text(t) for t in table[name].unique()}) for name in _TEXT}
    )
    return safe.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _as_text(text: str) -> str:
    runs = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))
    return f"'{text}" if runs else text
