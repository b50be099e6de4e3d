"""Kaplan–Meier curves in a picture: with their censorings, by group, and who is at risk."""

from collections.abc import Mapping
from dataclasses import replace

from .... import estimation as est
from ...kit import Axis, Plot, number, theme
from ...kit._wording import shortened
from .points import corners

# More would hide the curves, unless they are small.
_MOST_FULL_RINGS = 40
_MOST_ROWS_AT_RISK = 4


class SurvivalCurve:
    """A Kaplan–Meier curve with a ring for each censoring."""

    def __init__(self, plot: Plot, look: theme.Look, label: str = "") -> None:
        self.steps = plot.steps(look, label)
        self._rings = plot.points(replace(look, symbol="ring"))

    def draw(self, curve: est.KaplanMeier) -> None:
        """Put the curve into the plot."""
        table = curve.risk_table
        censorings = table.time[table.censored > 0]
        self.steps.set(*corners(curve))
        self._rings.resize(32 if len(censorings) <= _MOST_FULL_RINGS else 8)
        self._rings.set(censorings, curve.survival(censorings))


class GroupCurves:
    """One `SurvivalCurve` for each group, as far as the theme's looks go."""

    def __init__(self, plot: Plot) -> None:
        self._curves = [SurvivalCurve(plot, look, "group") for look in theme.GROUPS]

    def draw(self, curves: Mapping[str, est.KaplanMeier]) -> None:
        """Put the curves into the plot, and their names into the legend."""
        for mark, (name, curve) in zip(self._curves, curves.items(), strict=False):
            mark.steps.label = name
            mark.draw(curve)


class AtRiskTable:
    """The numbers at risk under the ticks of a time axis. Put its `plot` below the curves."""

    def __init__(self, time: Axis, height: int, left: int = 74) -> None:
        self.plot = Plot(time, Axis(""), height, x_labels=False, left=left, bare=True)
        self._rows = [self.plot.labels(look) for look in theme.GROUPS[:_MOST_ROWS_AT_RISK]]

    def draw(self, tables: Mapping[str, est.RiskTable]) -> None:
        """Write a row for each of the first four tables."""
        ticks, names = self.plot.x.ticks, list(tables)[:_MOST_ROWS_AT_RISK]
        self.plot.y.set_limits(0.5 - len(names), 0.5)
        # The spaces keep a name clear of the first number.
        spaced = [shortened(name, 13) + "\u2007" * 2 for name in names]
        self.plot.y.name_ticks([-row for row in range(len(names))], spaced)
        for row, (mark, name) in enumerate(zip(self._rows, names, strict=False)):
            mark.set(ticks, -row, [number(count) for count in tables[name].number_at_risk(ticks)])
