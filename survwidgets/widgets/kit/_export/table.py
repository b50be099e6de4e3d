"""The numbers in a picture, as a table and as CSV."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._drawing.plot import Plot

_TEXT = ["quantity", "series", "against"]
_COLUMNS = ["quantity", "series", "path", "against", "x", "x_end", "y"]
_FORMULA_STARTS = ("=", "+", "-", "@")


def numbers_of(plots: Iterable[Plot]) -> pd.DataFrame:
    """Every point of every visible, labelled mark, before thinning and rounding."""
    parts = []
    for plot in plots:
        for mark in plot._marks:
            for suffix, columns in mark._numbers.items() if mark.label and mark._used else ():
                names = {"quantity": plot.y._label, "against": plot.x._label}
                arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
                paths, points = np.atleast_2d(arrays["y"]).shape
                part = pd.DataFrame({name: values.ravel() for name, values in arrays.items()})
                part["path"] = np.repeat(np.arange(1, paths + 1), points)
                for name in {"x", "x_end"} & set(part):
                    part[name] = plot.x._origin + plot.x._unit * part[name]
                # Short paths are padded with their last point.
                parts.append(part.drop_duplicates().assign(series=mark.label + suffix, **names))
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
