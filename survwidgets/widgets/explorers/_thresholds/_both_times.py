"""The illness–death diagram, and each item's two times in their wedge."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from ....data import SemiCompetingRisks
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for
from ._pairs import CURVES

# The centres of the three states, and half the size of their boxes, in a unit square.
_STATES = np.array([[0.24, 0.86], [0.74, 0.5], [0.24, 0.14]])
_HALF = np.array([0.235, 0.065])
_ARROWS = (
    ((0.34, 0.785), (0.66, 0.58)),
    ((0.2, 0.785), (0.2, 0.22)),
    ((0.66, 0.425), (0.34, 0.22)),
)
_COUNTS_AT = np.array([[0.62, 0.73], [0.11, 0.5], [0.62, 0.27]])
_MOST_DRAWN = 300


@dataclass(frozen=True)
class Times:
    study: Study
    followed: bool
    # Where the non-terminal event was not seen, `first` equals `last`.
    first: FloatArray
    last: FloatArray
    early: BoolArray
    ended: BoolArray
    weight: FloatArray

    @property
    def kinds(self) -> list[BoolArray]:
        """Both events, the non-terminal alone, the terminal alone, and neither."""
        early, ended = self.early, self.ended
        return [early & ended, early & ~ended, ~early & ended, ~early & ~ended]

    @property
    def counts(self) -> list[float]:
        return [float(self.weight[kind].sum()) for kind in self.kinds]


class BothTimesView(ShowsStudy, kit.View[Times]):
    name = "both times"
    question = "What do we see of an item after its first event?"
    controls = ("data",)

    def build(self) -> list[list[kit.Plot]]:
        diagram = kit.Plot(
            kit.Axis(""), kit.Axis(""), 300, x_labels=False, y_labels=False, left=4, bare=True
        )
        self.boxes = [diagram.area(look, opacity=0.2) for look in (theme.KAPLAN_MEIER, *CURVES)]
        self.arrows, self.unseen = diagram.line(theme.TRUTH), diagram.line(theme.REFERENCE)
        self.words = diagram.labels(theme.TRUTH, size=14)
        self.plot = plot = kit.Plot(kit.Axis("", ticks=5), kit.Axis("", ticks=5), 380, width=1.6)
        self.beyond = plot.area(theme.AT_RISK, opacity=0.13)
        self.beyond_name = plot.labels(theme.REFERENCE, "end", (-8, 0), 13)
        looks = theme.Look("ink"), theme.NON_TERMINAL_EVENT, theme.TERMINAL_EVENT, theme.CENSORING
        self.points = [plot.points(look, "items", 30) for look in looks]
        return [[diagram, plot]]

    def compute(self, settings: kit.Settings) -> Times:
        study = study_for(settings)
        data, first = study.data, study.first
        if isinstance(data, SemiCompetingRisks):
            times = np.where(data.event1, data.time1, data.time2), data.time2
            return Times(study, True, *times, data.event1, data.event2, np.ones(len(data)))
        early, ended = (first.lifetimes(cause).event for cause in study.causes)
        weight = np.ones(len(first)) if first.weight is None else first.weight
        return Times(study, False, first.time, first.time, early, ended, weight)

    def draw(self, numbers: Times) -> None:
        early, late = (kit.shortened(word, 18) for word in numbers.study.words)
        unit = f" ({numbers.study.data.unit})" if numbers.study.data.unit else ""
        for axis, word in (self.plot.x, early), (self.plot.y, late):
            axis.relabel(f"time of {word}{unit}")
            axis.fit(0, numbers.last, headroom=0.02)
        end = self.plot.x.limits[1]
        self.beyond.set([0, end], 0, [0, end])
        self.beyond_name.set(end, 0.07 * end, [f"nothing follows {late}"])
        labels = f"{early}, then {late}", f"{early} only", f"{late} only", "neither"
        for mark, label, kind in zip(self.points, labels, numbers.kinds, strict=True):
            mark.label = label
            mark.set(numbers.first[kind], numbers.last[kind])
        self._draw_diagram(numbers, ["no event", early, late])

    def _draw_diagram(self, numbers: Times, states: list[str]) -> None:
        for box, (left, low), (right, high) in zip(
            self.boxes, _STATES - _HALF, _STATES + _HALF, strict=True
        ):
            box.set([left, right], low, high)
        strokes = np.array([_arrow(*ends) for ends in _ARROWS])
        known = 3 if numbers.followed else 2
        self.arrows.set(*strokes[:known].transpose(1, 0, 2))
        if not numbers.followed:
            self.unseen.set(*strokes[2])
        both, early_only, late_only, _ = numbers.counts
        counts = [kit.number(count) for count in (both + early_only, late_only, both)]
        x, y = np.vstack([_STATES, _COUNTS_AT]).T
        self.words.set(x, y, [*states, *counts[:known], "?"][:6])

    def describe(self, numbers: Times) -> str:
        (early, late), (both, early_only, late_only, _) = numbers.study.words, numbers.counts
        text = (
            f"Of {kit.count(sum(numbers.counts), 'item')}, {kit.number(both + early_only)} met "
            f"{early} first, and {kit.number(late_only)} {late}. "
        )
        if not numbers.followed:
            return (
                f"{text}None was followed after {early}, so every point is on the diagonal, and "
                f"the data say nothing of how soon {late} would have come."
            )
        return f"{text}After {early}, {kit.number(both)} went on to {late}: the dots in the wedge."

    def caption(self, numbers: Any) -> str:
        some = f" Up to {_MOST_DRAWN} of a kind are drawn." * any(
            kind.sum() > _MOST_DRAWN for kind in numbers.kinds
        )
        return (
            "An event that was not seen is drawn at the time when the item was last seen."
            f"{some} {numbers.study.caption}"
        )


def _arrow(start: tuple[float, float], end: tuple[float, float]) -> FloatArray:
    """The x and the y of a shaft and its head, in one stroke."""
    tail, tip = complex(*start), complex(*end)
    back = 0.045 * (tail - tip) / abs(tail - tip)
    corners = np.array([tail, tip, tip + back * np.exp(0.45j), tip, tip + back * np.exp(-0.45j)])
    return np.array([corners.real, corners.imag])
