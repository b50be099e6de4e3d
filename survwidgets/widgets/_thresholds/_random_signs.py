"""Whether the non-terminal events come earlier than the terminal ones."""

from dataclasses import dataclass

import numpy as np

from ... import estimation as est
from ...data._arrays import FloatArray
from .. import kit
from ..kit import theme
from ._data import ShowsStudy, Study, study_for


@dataclass(frozen=True)
class Signs:
    study: Study
    check: est.RandomSigns
    at: float
    # The X curve minus the Z curve, at the study's steps.
    gap: FloatArray

    @property
    def deepest(self) -> float:
        return float(self.study.steps[self.gap.argmin()])


class RandomSignsView(ShowsStudy, kit.View[Signs]):
    name = "random signs"
    question = "Could Z be a warning that, for some items, comes just before X?"
    controls = ("data", "at")

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", ticks=9)
        top = kit.Plot(self.time, kit.Axis("share still to come"), 235, x_labels=False)
        self.bottom = kit.Plot(self.time, kit.Axis("X minus Z", ticks=5), 135)
        self.early = top.steps(theme.NON_TERMINAL_CURVE, "items with Z first")
        self.late = top.steps(theme.TERMINAL_CURVE, "items with X first")
        self.zero, self.gap = (
            self.bottom.level(theme.REFERENCE),
            self.bottom.steps(theme.TRUTH, "gap"),
        )
        self.dip = self.bottom.points(theme.TRUTH, "deepest dip", size=90)
        self.cursors = top.cursor(), self.bottom.cursor()
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Signs:
        study = study_for(settings)
        check = est.random_signs(study.first, study.causes[1])
        early, late = (check.conditional_survival(cause, study.steps) for cause in study.causes)
        return Signs(study, check, settings.at, np.asarray(late - early))

    def draw(self, numbers: Signs) -> None:
        study, times = numbers.study, numbers.study.steps
        early, late = (numbers.check.conditional_survival(cause, times) for cause in study.causes)
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.bottom.y.fit(-0.05, numbers.gap)
        self.early.set(times, early)
        self.late.set(times, late)
        self.gap.set(times, numbers.gap)
        if not numbers.check.holds:
            self.dip.set(numbers.deepest, numbers.gap.min())
        self.zero.at(0)
        for cursor in self.cursors:
            cursor.at(numbers.at)

    def describe(self, numbers: Signs) -> str:
        check, study = numbers.check, numbers.study
        early, late = (check.conditional_survival(cause, numbers.at) for cause in study.causes)
        verdict = "never rises above the X curve, as random signs require"
        if not check.holds:
            verdict = (
                f"rises above the X curve by at most {kit.number(check.largest_excess, 2)}, "
                f"at t = {kit.number(numbers.deepest)}"
            )
        return (
            f"Z is {kit.percent(check.share)} of the first events. At "
            f"t = {kit.number(numbers.at, 4)} the Z curve is {kit.number(early)} and the X curve "
            f"{kit.number(late)}. The Z curve {verdict}."
        )
