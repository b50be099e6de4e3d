"""A forest plot: hazard ratios with their intervals, on a log axis."""

from collections.abc import Mapping

import numpy as np

from ... import kit
from ...kit import theme
from .wording import Ratio

MOST_ROWS, _TOP = 9, 0.8


class Forest:
    """One row for each ratio, with room for at least `rows`, from 1 / `reach` to `reach`.

    A row's name and numbers stand inside the edges, and above it unless the plot is `wide`.
    """

    def __init__(self, height: int, reach: float, rows: int, wide: bool = False) -> None:
        axis = kit.Axis("hazard ratio, log scale", 1 / reach, reach, log=True)
        powers = range(-int(np.log2(reach)), int(np.log2(reach)) + 1)
        axis.put_ticks({2.0**k: f"1/{2**-k}" if k < 0 else f"{2**k}" for k in powers})
        self.plot = plot = kit.Plot(axis, kit.Axis("row"), height, left=22, y_labels=False)
        self._fewest_rows, lift = rows, 0 if wide else 14
        plot.y.put_ticks({_TOP: ""})
        self._no_effect = plot.line(theme.REFERENCE)
        self._truth = plot.line(theme.TRUTH, "true ratio")
        self._intervals = plot.line(theme.Look("blue", width=3), "95% interval").without_legend()
        self._points = plot.points(theme.Look("blue", symbol="square"), "hazard ratio", size=90)
        self._points.without_legend()
        self._names = plot.labels(theme.TRUTH, "start", shift=(6, lift))
        self._values = plot.labels(theme.KAPLAN_MEIER, "end", shift=(0, lift))

    def draw(self, ratios: Mapping[str, Ratio], truth: float | None = None) -> None:
        names, (low, high) = list(ratios)[:MOST_ROWS], self.plot.x.limits
        ends = 0.3 - max(len(names), self._fewest_rows), _TOP
        self.plot.y.set_limits(*ends)
        self.plot.y.name_ticks([-row for row in range(len(names))], names)
        self._no_effect.set([1, 1], ends)
        if truth is not None:
            self._truth.set([truth, truth], ends)
        if names:
            rows = -np.arange(len(names), dtype=float)
            estimate, lower, upper = np.array([ratios[name] for name in names]).T
            known = ~np.isnan(estimate)
            lower, upper = np.clip([lower[known], upper[known]], low, high)
            self._intervals.segments(lower, upper, rows[known], rows[known])
            self._points.set(estimate, rows)
            self._names.set(low, rows, names)
            self._values.set(high, rows, [str(ratios[name]) for name in names])
