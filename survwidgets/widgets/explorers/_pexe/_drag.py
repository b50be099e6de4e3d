"""Move one censoring, and see which estimator notices."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray, IntArray
from ...._core.round_step import round_step
from ... import kit
from ...kit import theme
from .._chosen import Chosen
from .._lifetimes import points, samples
from .._lifetimes.samples import Sample
from . import _panels
from ._sample import CONTROLS, sample_for

_FAILED_ROW, _CENSORED_ROW = 0.85, 0.2


@dataclass(frozen=True)
class Moved:
    sample: Sample
    kaplan_meier: est.KaplanMeier
    pexe: est.PiecewiseExponential
    kaplan_meier_before: est.KaplanMeier
    pexe_before: est.PiecewiseExponential
    censorings: FloatArray
    item: int
    # The moved item's old and new time; None if nothing is censored.
    move: tuple[float, float] | None


def item_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(1, max(len(_censored_rows(sample_for(settings))), 1))


def moved_to_span(settings: kit.Settings) -> kit.Span:
    return _reach(sample_for(settings), settings.item)


def _censored_rows(sample: Sample) -> IntArray:
    """The censored rows that lie in the picture, in order of time."""
    data = sample.data
    rows = np.flatnonzero(~data.event & (data.time <= sample.end))
    return rows[np.argsort(data.time[rows], kind="stable")]


def _reach(sample: Sample, item: int) -> kit.Span:
    """Where a censored item is, and where it can go: after its entry, within the picture."""
    rows = _censored_rows(sample)
    if not 1 <= item <= (most := max(len(rows), 1)):
        raise ValueError(f"Choose a censored item from 1 to {most}, not {item}.")
    if not len(rows):
        return kit.Span(0, 0, automatic=0.0)
    data, row = sample.data, rows[item - 1]
    step = round_step((sample.end - sample.start) / 400)
    entry = 0.0 if data.entry is None else float(data.entry[row])
    low = min(kit.tidy((round(entry / step) + 1) * step), float(data.time[row]))
    return kit.Span(low, sample.end, float(data.time[row]), step)


class DragView(samples.SampleView[Moved]):
    name = "drag a censoring"
    question = "Who notices when a censoring moves?"
    controls = (*CONTROLS, "item", "moved_to")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        top = kit.Plot(time, kit.Axis("survival S(t)"), 165, x_labels=False)
        self.before = top.line(theme.REFERENCE, "PEXE before the move")
        self.survival = _panels.SurvivalPanel(top)
        self.middle = kit.Plot(time, kit.Axis("change in S", ticks=3), 105, x_labels=False)
        self.step_change = self.middle.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.slope_change = self.middle.line(theme.PEXE, "PEXE")
        strip = kit.Plot(time, kit.Axis(""), 110)
        strip.y.name_ticks([_FAILED_ROW, _CENSORED_ROW], ["failed", "censored"])
        self.cursors = [plot.cursor(slider="moved_to") for plot in (top, self.middle)]
        self.trail = strip.line(theme.REFERENCE)
        self.failures = strip.points(theme.TERMINAL_EVENT, "failure")
        self.chosen = Chosen(strip, size=480, lift=17)
        self.censored = strip.points(theme.CENSORING, "censored", size=150)
        self.censored.on_drag(self._dragged, tapped=lambda position: self.move(item=position + 1))
        return [top, self.middle, strip]

    def compute(self, settings: kit.Settings) -> Moved:
        sample = sample_for(settings)
        data, rows, move = sample.data, _censored_rows(sample), None
        if len(rows):
            row, time = rows[settings.item - 1], data.time.copy()
            entry = 0 if data.entry is None else data.entry[row]
            if settings.moved_to <= entry and settings.moved_to != time[row]:
                raise ValueError(f"This item enters at {entry:g}, so move it to a later time.")
            move, time[row] = (float(time[row]), settings.moved_to), settings.moved_to
            data = data.replace(time=time)
        after = est.kaplan_meier(data), est.pexe(data)
        before = est.kaplan_meier(sample.data), est.pexe(sample.data)
        return Moved(sample, *after, *before, data.time[rows], settings.item, move)

    def draw_panels(self, numbers: Moved) -> None:
        self._sample, end = numbers.sample, numbers.sample.end
        self.survival.draw(numbers.kaplan_meier, numbers.pexe, end)
        times, before = points.slopes(numbers.pexe_before, end)
        corners, _ = kit.corners(numbers.kaplan_meier)
        corners[-1] = min(corners[-1], numbers.kaplan_meier_before.risk_table.time[-1])
        slope_change = numbers.pexe.survival(times) - before
        step_change = numbers.kaplan_meier.survival(corners)
        step_change -= numbers.kaplan_meier_before.survival(corners)
        # Room for a typical move, so that the axis is still when the drag begins.
        usual = 0.15 / len(numbers.sample.data)
        self.middle.y.fit(-usual, usual, slope_change, step_change)
        self.before.set(times, before)
        self.slope_change.set(times, slope_change)
        self.step_change.set(corners, step_change)
        self.failures.set(numbers.pexe.edges[1:], _FAILED_ROW)
        self.censored.set(numbers.censorings, _CENSORED_ROW)
        if numbers.move:
            self.trail.set(numbers.move, [_CENSORED_ROW] * 2)
            self.chosen.draw(numbers.move[1], _CENSORED_ROW, f"no. {numbers.item}")
            for cursor in self.cursors:
                cursor.at(numbers.move[1])

    def describe(self, numbers: Moved) -> str:
        if numbers.move is None:
            return (
                "No censored item is in the picture. Raise “added censoring”, or choose other data."
            )
        (old, new), time, fit = numbers.move, numbers.sample.time, numbers.pexe
        if old == new:
            return (
                f"This item was censored at {time(old)}. Drag a ring in the bottom strip sideways: "
                "one moves at a time."
            )
        opening = f"The censoring has moved from {kit.number(old, 4)} to {time(new)}"
        if not len(fit.rates):
            return f"{opening}. {fit.notes[-1]}"
        failures, last = fit.edges[1:], fit.edges[-1]
        if min(old, new) >= last:
            return f"{opening}. Both are past the last failure, so neither estimator changes."
        passed = int(((failures > min(old, new)) & (failures <= max(old, new))).sum())
        steps = "no failure, so Kaplan–Meier has not changed"
        if passed:
            steps = f"{kit.count(passed, 'failure time')}, so Kaplan–Meier has changed too"
        return (
            f"{opening}. It passed {steps}. The PEXE counts all time on test: at the last "
            f"failure it has gone from {numbers.pexe_before.survival(last):.4f} to "
            f"{fit.survival(last):.4f}."
        )

    def _dragged(self, position: int, time: float) -> None:
        self.move(item=position + 1, moved_to=_reach(self._sample, position + 1).nearest(time))
