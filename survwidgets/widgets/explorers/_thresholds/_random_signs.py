"""Whether the non-terminal events come earlier than the terminal ones."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._data import Study, study_for

_SHUFFLES_DRAWN, _TIMES_DRAWN = 20, 300
# Large data get fewer permutations, so that the picture still comes at once.
_FEWEST_PERMUTATIONS, _MOST_PERMUTATIONS, _ROWS_TIMES_PERMUTATIONS = 199, 1999, 4_000_000


@dataclass(frozen=True)
class Signs:
    study: Study
    check: est.RandomSigns
    # The terminal event's curve minus the other's, at the study's steps.
    gap: FloatArray
    # The same with the causes shuffled, at fewer times.
    times: FloatArray
    shuffled: FloatArray
    at: float = 0.0

    @property
    def deepest(self) -> float:
        return float(self.study.steps[self.gap.argmin()])


# The cursor moves without shuffling again.
@lru_cache(maxsize=4)
def _signs(study: Study, swap: bool) -> Signs:
    if swap:
        study = replace(study, causes=study.causes[::-1], words=study.words[::-1])
    affordable = _ROWS_TIMES_PERMUTATIONS // len(study.first)
    permutations = min(max(affordable, _FEWEST_PERMUTATIONS), _MOST_PERMUTATIONS)
    check = est.random_signs(study.first, study.causes[1], permutations=permutations)
    early, late = (check.conditional_survival(cause, study.steps) for cause in study.causes)
    times = np.union1d(study.steps[:: len(study.steps) // _TIMES_DRAWN + 1], study.end)
    shuffled = check.permuted_gaps(times, _SHUFFLES_DRAWN)
    return Signs(study, check, np.asarray(late - early), times, shuffled)


class RandomSignsView(kit.View[Signs]):
    name = "random signs"
    question = "Could one event be a warning that, for some items, comes just before the other?"
    controls = ("data", "at", "swap")

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", ticks=9)
        top = kit.Plot(self.time, kit.Axis("still to come", ticks=3), 150, x_labels=False)
        self.bottom = bottom = kit.Plot(self.time, kit.Axis("gap between the curves"), 220)
        self.early = top.steps(theme.NON_TERMINAL_CURVE, "first")
        self.late = top.steps(theme.TERMINAL_CURVE, "second")
        self.shuffled = bottom.steps(theme.Look("sky", width=1, opacity=0.55), "causes shuffled")
        self.zero = bottom.level(theme.REFERENCE)
        self.critical = bottom.level(theme.Look("blue", "dashed"), "5% of shuffles dip below")
        self.gap = bottom.steps(theme.TRUTH, "gap").without_legend()
        self.dip = bottom.points(theme.TRUTH, "deepest dip", size=110)
        self.cursors = top.cursor("at"), bottom.cursor("at")
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Signs:
        return replace(_signs(study_for(settings), settings.swap), at=settings.at)

    def draw(self, numbers: Signs) -> None:
        study, times = numbers.study, numbers.study.steps
        early, late = (numbers.check.conditional_survival(cause, times) for cause in study.causes)
        critical = numbers.check.critical_excess()
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.bottom.y.fit(-0.05, numbers.gap, numbers.shuffled, -critical)
        self.early.label, self.late.label = (f"{word} first" for word in study.words)
        self.early.set(times, early)
        self.late.set(times, late)
        self.gap.set(times, numbers.gap)
        if not np.isnan(critical):
            self.shuffled.set(numbers.times, numbers.shuffled)
            self.critical.at(-critical)
        if not numbers.check.holds:
            self.dip.set(numbers.deepest, numbers.gap.min())
        self.zero.at(0)
        for cursor in self.cursors:
            cursor.at(numbers.at)

    def describe(self, numbers: Signs) -> str:
        check, study = numbers.check, numbers.study
        early, late = (check.conditional_survival(cause, numbers.at) for cause in study.causes)
        warning, end = study.words
        verdict = "never rises above the other, as random signs require."
        if not check.holds:
            verdict = (
                f"rises above the other by at most {kit.number(check.largest_excess, 2)}, "
                f"at t = {kit.number(numbers.deepest)}. {_against_chance(check)}"
            )
        return (
            f"At t = {kit.number(numbers.at, 4)} the curve is {kit.number(early)} for {warning} "
            f"({kit.percent(check.share)} of the first events) and {kit.number(late)} for {end}. "
            f"That for {warning} {verdict}"
        )

    def caption(self, numbers: Signs) -> str:
        warning, end = numbers.study.words
        return f"Here {warning} is taken for a warning of {end}. {numbers.study.caption}".strip()

    def is_random(self, numbers: Signs) -> bool:
        return numbers.study.name == "simulated"


def _against_chance(check: est.RandomSigns) -> str:
    if np.isnan(check.pvalue):
        return check.notes[-1]
    verdict = "rejected" if check.pvalue <= 0.05 else "not rejected"
    return (
        f"Set against {check.permutations:,} shuffles of the causes, that dip has "
        f"p = {kit.number(check.pvalue, 2)}, so random signs are {verdict} at the 5% level."
    )
