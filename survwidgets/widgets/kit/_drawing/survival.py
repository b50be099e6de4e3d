"""Kaplan–Meier curves in a picture: with their censorings, by group, and who is at risk."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ...._core.labels import told_apart
from .. import theme
from .._wording import number
from .axis import Axis
from .plot import Plot

# More would hide the curves, unless they are small.
_MOST_FULL_RINGS = 40


def corners(curve: est.KaplanMeier) -> tuple[FloatArray, FloatArray]:
    """The points of a Kaplan–Meier step curve, up to the last observed time.

    Parameters
    ----------
    curve : KaplanMeier
        The estimate.

    Returns
    -------
    tuple of ndarray
        The times and the survival, for the `set` of `Plot.steps`.
    """
    table = curve.risk_table
    times = np.concatenate([[table.start], table.time[table.events > 0], table.time[-1:]])
    return times, np.append(1.0, curve.survival(times[1:]))


class SurvivalCurve:
    """A Kaplan–Meier curve with a ring for each censoring. Make it in `build`.

    Parameters
    ----------
    plot : Plot
        Where it goes.
    look : Look
        Its colour and line, from `theme`.
    label : str
        Its name in the legend.
    """

    def __init__(self, plot: Plot, look: theme.Look, label: str = "") -> None:
        self.steps = plot.steps(look, label)
        self._rings = plot.points(replace(look, symbol="ring"))

    def draw(self, curve: est.KaplanMeier) -> None:
        """Put an estimate into the plot, once its axes are fitted.

        Parameters
        ----------
        curve : KaplanMeier
            The estimate.
        """
        table = curve.risk_table
        censorings = table.time[table.censored > 0]
        self.steps.set(*corners(curve))
        self._rings.resize(32 if len(censorings) <= _MOST_FULL_RINGS else 8)
        self._rings.set(censorings, curve.survival(censorings))


class GroupCurves:
    """One `SurvivalCurve` for each of up to six groups. Make it in `build`.

    Parameters
    ----------
    plot : Plot
        Where they go.
    """

    def __init__(self, plot: Plot) -> None:
        self._curves = [SurvivalCurve(plot, look, "group") for look in theme.GROUPS]

    def draw(self, curves: Mapping[str, est.KaplanMeier]) -> None:
        """Put the curves into the plot, and their names into the legend.

        Parameters
        ----------
        curves : mapping of str to KaplanMeier
            By the name of the group.
        """
        for mark, (name, curve) in zip(self._curves, curves.items(), strict=False):
            mark.steps.label = name
            mark.draw(curve)


class AtRiskTable:
    """The numbers at risk under the ticks of a time axis.

    Parameters
    ----------
    time : Axis
        The x axis of the curves.
    height : int
        In pixels: 40 for one row, 70 for up to four, and 90 for up to six.
    left : int
        The room for the rows' names. Give the plot above the same.

    Attributes
    ----------
    plot : Plot
        Return it from `build`, below the curves.
    """

    def __init__(self, time: Axis, height: int = 40, left: int = 74) -> None:
        self.plot = Plot(time, Axis(""), height, x_labels=False, left=left, bare=True)
        self._rows = [self.plot.labels(look) for look in theme.GROUPS]

    def draw(self, tables: Mapping[str, est.RiskTable]) -> None:
        """Write a row for each of the first six tables, once the time axis is fitted.

        Parameters
        ----------
        tables : mapping of str to RiskTable
            By the name of the row.
        """
        ticks, names = self.plot.x.ticks, list(tables)[: len(self._rows)]
        self.plot.y.set_limits(0.5 - len(names), 0.5)
        # The spaces keep a name clear of the first number.
        spaced = [name + "\u2007" * 2 for name in told_apart(names, 13)]
        self.plot.y.name_ticks([-row for row in range(len(names))], spaced)
        for row, (mark, name) in enumerate(zip(self._rows, names, strict=False)):
            table = tables[name]
            # An item is at risk only after its entry, but the curve starts with those who enter.
            entering = table.entered[table.time == table.start].sum()
            counts = table.number_at_risk(ticks) + entering * np.equal(ticks, table.start)
            mark.set(ticks, -row, [number(count) for count in counts])
