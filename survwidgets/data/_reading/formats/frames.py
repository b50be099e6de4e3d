"""Tables that have their columns already: those of pandas, polars and Arrow."""

from typing import Any

import numpy as np
import pandas as pd

from ...._core.errors import DataError
from ...._core.labels import stated_order
from ..values.cells import Column
from ..values.names import distinct_names
from . import limits
from .layout import Layout


def as_frame(source: Any) -> pd.DataFrame | None:
    """The source as a pandas DataFrame, if it is a frame of any library."""
    if isinstance(source, pd.DataFrame):
        return source
    if type(source).__name__ == "LazyFrame":
        raise DataError("The source is a LazyFrame, which holds no rows yet. Pass its .collect().")
    if hasattr(source, "to_pydict"):
        limits.check_rows(len(source))
        return pd.DataFrame(source.to_pydict(), dtype=object)
    if not hasattr(source, "get_columns"):
        return None
    limits.check_rows(len(source))
    # polars' own to_pandas needs pyarrow.
    return pd.DataFrame({column.name: _series(column) for column in source.get_columns()})


def frame_layout(frame: pd.DataFrame) -> Layout:
    limits.check_rows(len(frame))
    if frame.empty:
        raise DataError("The DataFrame is empty. Check any filter that you applied.")
    names = distinct_names([str(name) for name in frame.columns], range(1, frame.shape[1] + 1))
    columns = [Column.from_series(name, frame.iloc[:, at]) for at, name in enumerate(names)]
    return Layout(columns, np.arange(1, len(frame) + 1), "counting from 1")


def _series(column: Any) -> "pd.Series[Any]":
    order = stated_order(column)
    return pd.Series(column.to_list(), dtype=pd.CategoricalDtype(list(order)) if order else object)
