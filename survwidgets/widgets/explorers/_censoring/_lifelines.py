"""Each patient's line, on the calendar and on the patient's own clock."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray, IntArray
from ... import kit
from ...kit import theme
from .._chosen import Chosen
from ._study import CAPTION, CONTROLS, LONGEST, cohort_for, joining_order


@dataclass(frozen=True)
class Lifelines:
    cohort: models.Cohort
    # The cohort's items in the order of joining, and the position of the chosen one among them.
    order: IntArray
    chosen: int
    show_unseen: bool


def item_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(1, settings.shown)


class _Panel:
    def __init__(self, plot: kit.Plot, view: "LifelinesView") -> None:
        self.plot = plot
        self._unseen = plot.line(theme.REFERENCE, "not seen")
        self._lines = plot.line(theme.LIFELINE, "follow-up")
        self._chosen = plot.line(theme.CHOSEN_PATH)
        self._halo = Chosen(plot, size=280)
        self._hidden = plot.points(theme.Look("grey", symbol="cross"), size=30)
        self._ends = (
            plot.points(theme.TERMINAL_EVENT, "relapse", size=70),
            plot.points(theme.CENSORING, "censored", size=50),
        )
        for mark in self._ends:
            mark.on_click(lambda position: view.move(item=position + 1))

    def draw(self, numbers: Lifelines, start: FloatArray) -> None:
        cohort, order, i = numbers.cohort, numbers.order, numbers.chosen
        rows, failed = -np.arange(1, len(order) + 1), cohort.failed[order]
        last, truth = start + cohort.follow_up[order], start + cohort.lifetime[order]
        named = rows[:: 1 if len(rows) <= 10 else 2]
        self.plot.y.set_limits(rows[-1] - 0.6, 0)
        self.plot.y.name_ticks(named.tolist(), [str(-row) for row in named])
        self._lines.segments(start, last, rows, rows)
        self._chosen.segments(start[i], last[i], rows[i], rows[i])
        self._halo.draw(last[i], rows[i], f"patient {i + 1}")
        for mark, mine in zip(self._ends, (failed, ~failed), strict=True):
            mark.set(np.where(mine, last, np.nan), rows)
        if numbers.show_unseen:
            self._unseen.segments(last[~failed], truth[~failed], rows[~failed], rows[~failed])
            self._hidden.set(truth[~failed], rows[~failed])


class LifelinesView(kit.View[Lifelines]):
    name = "lifelines"
    question = "What does a study get to see of each patient?"
    controls = (*CONTROLS, "shown", "item", "show_unseen")

    def build(self) -> list[kit.Plot]:
        calendar, own = (
            kit.Plot(kit.Axis(label, 0, LONGEST, ticks=9), kit.Axis("patient"), 190)
            for label in (
                "calendar time: months since the study began",
                "study time t: months since joining",
            )
        )
        self.over = calendar.unknown("study over")
        self.panels = _Panel(calendar, self), _Panel(own, self)
        self.end_line = calendar.cursor(slider="end")
        self.handle = calendar.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("end", time))
        return [calendar, own]

    def compute(self, settings: kit.Settings) -> Lifelines:
        cohort = cohort_for(settings, settings.shown)
        if not 1 <= settings.item <= settings.shown:
            raise ValueError(f"Choose a patient from 1 to {settings.shown}, not {settings.item}.")
        order = joining_order(settings, settings.shown)
        return Lifelines(cohort, order, settings.item - 1, settings.show_unseen)

    def draw(self, numbers: Lifelines) -> None:
        joined, end = numbers.cohort.joined[numbers.order], numbers.cohort.end
        for panel, start in zip(self.panels, (joined, 0 * joined), strict=True):
            panel.plot.x.set_limits(0, max(end, LONGEST))
            panel.draw(numbers, start)
        self.over.start_at(end)
        self.end_line.at(end)
        self.handle.set(end, 0)

    def working(self, numbers: Lifelines) -> kit.Working:
        cohort, rows, chosen = numbers.cohort, [], numbers.chosen
        for position in (window := kit.around(chosen, len(numbers.order), 10)):
            i = numbers.order[position]
            # Rounded first, so that the subtraction works as it is written.
            joined, seen = np.round([cohort.joined[i], cohort.joined[i] + cohort.follow_up[i]], 1)
            record = f"{seen - joined:.1f}{'' if cohort.failed[i] else '+'}"
            rows.append([str(position + 1), f"{joined:.1f}", f"{seen:.1f}", record])
        number, joined, seen, record = rows[chosen - window.start]
        i, months = numbers.order[chosen], record.rstrip("+")
        how = "dropped out" if cohort.dropped_out[i] else "was still well when the study ended"
        ending = f"Then the patient {how}. We know only that the relapse comes later: {record}."
        if cohort.failed[i]:
            ending = f"Then came the relapse, so the time is known: {record}."
        lines = f"Patient {number} was followed for {seen} − {joined} = {months} months.", ending
        header = "patient", "joined", "last seen", "record"
        return kit.Working(header, rows, chosen - window.start, lines)

    def describe(self, numbers: Lifelines) -> str:
        cohort = numbers.cohort
        n, failed, left = len(cohort.joined), cohort.failed.sum(), cohort.dropped_out.sum()
        if failed == n:
            return (
                f"Every patient was seen to relapse by month {cohort.end:g}. Nothing is censored, "
                "so the recorded times are the true ones, and average "
                f"{cohort.lifetime.mean():.1f} months."
            )
        return (
            f"Of {n} patients, {failed} {'was' if failed == 1 else 'were'} "
            "seen to relapse by month "
            f"{cohort.end:g}. The rest are censored: {left} by dropping out, and "
            f"{n - failed - left} by the end of the study. The recorded times average "
            f"{cohort.follow_up.mean():.1f} months, and the true ones {cohort.lifetime.mean():.1f}."
        )

    def caption(self, numbers: Lifelines) -> str:
        return f"{CAPTION} Click the end of a line to pick its patient."

    def is_random(self, numbers: Lifelines) -> bool:
        return True
