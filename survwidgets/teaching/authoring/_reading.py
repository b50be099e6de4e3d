"""An explorer's picture as a learner sees it, for testing what a lesson says about it."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, floats
from ...widgets import Explorer
from ._screen import text_on_screen

NUMBER = r"[-−]?\d(?:,\d{3}(?!\d)|\d)*(?:\.\d+)?(?:e[-−+]?\d+)?"


def as_float(text: str) -> float:
    return float(text.replace("−", "-").replace(",", ""))


class Reading:
    """One moment of an explorer: its words and its plotted numbers.

    `survwidgets check` hands one to a task's `holds` and a prediction's `reads`.

    Attributes
    ----------
    summary, error : str
        As the explorer had them.
    text : str
        All the words and numbers around the plots: the sentence, the working and the legend.
    settings : Settings
        The values of the controls.
    """

    def __init__(self, explorer: Explorer, at_start: Callable[[], "Reading"] | None = None) -> None:
        self.summary: str = explorer.summary
        self.error: str = explorer.error
        self.text, self.settings = text_on_screen(explorer), explorer.settings
        self._explorer, self._at_start = explorer, at_start

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The plotted numbers, as `Explorer.to_frame` gives them."""
        return self._explorer.to_frame()

    @cached_property
    def before(self) -> "Reading":
        """The picture as the step began, with the same random numbers."""
        if self._at_start is None:
            return self
        # Take the numbers down before the explorer moves.
        _ = self.frame
        return self._at_start()

    def said(self, words: str) -> float:
        """Find a number in the sentence or, failing that, in the working.

        Parameters
        ----------
        words : str
            Those just before the number; or with # in the number's place, as in "# failures".

        Returns
        -------
        float
            The first match. "38%" gives 38.
        """
        start, _, end = (words if "#" in words else f"{words} #").partition("#")
        pattern = rf"{re.escape(start)}({NUMBER}){re.escape(end)}"
        if not (found := re.search(pattern, f"{self.summary}\n{self.text}")):
            raise LookupError(f"The picture does not say {words!r}. It says: {self.summary}")
        return as_float(found[1])

    def curve(self, quantity: str, series: str) -> tuple[FloatArray, FloatArray]:
        """Take the points of something drawn.

        Parameters
        ----------
        quantity : str
            The first words of the label on its y axis.
        series : str
            Its name in the exported numbers, which is that in the legend.

        Returns
        -------
        tuple of ndarray
            x and y.
        """
        frame = self.frame
        rows = frame[frame.quantity.str.startswith(quantity) & (frame.series == series)]
        if rows.empty:
            drawn = list(dict.fromkeys(zip(frame.quantity, frame.series, strict=True)))
            raise LookupError(f"{series!r} is not drawn as {quantity!r}. These are: {drawn}.")
        return floats(rows.x.to_numpy()), floats(rows.y.to_numpy())

    def at(self, quantity: str, series: str, x: ArrayLike) -> Any:
        """Read a curve off, at the last of its points up to x.

        Parameters
        ----------
        quantity, series : str
            As for `curve`.
        x : array_like
            Where.

        Returns
        -------
        float or ndarray
            NaN before the curve begins.
        """
        positions, heights = self.curve(quantity, series)
        return np.append(np.nan, heights)[np.searchsorted(positions, floats(x), side="right")]
