"""The ridge, the profile of c, and four intervals for it."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme
from ._data import TRUTH, ShowsStudy, Study, study_for
from ._model import published, starting_model

_METHODS = "Wald", "profile", "percentile", "BCa"
# Multiples of the best c, going outwards, and the range in which the profile is drawn.
_OUTWARDS = 10 ** np.array([0.07, 0.15, 0.25, 0.35, 0.47, 0.6, 0.75, 0.9, 1.1, 1.3, 1.55, 1.9, 2.3])
_LEVELS = 0.001, 1000
_DEPTH = 11


@dataclass(frozen=True)
class Doubt:
    study: Study
    model: models.ThresholdModel
    # The slice and the profile give, by c, the log-likelihood minus its maximum.
    slice: dict[float, float]
    refits: int
    seed: int
    fit: est.Fit | None = None
    profile: dict[float, float] = field(default_factory=dict)
    limits: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=2)
def _slice(study: Study, model: models.ThresholdModel) -> dict[float, float]:
    relative = est.level_slice(model, study.data, study.terminal, _DEPTH)["relative"]
    return dict(zip(relative.index, relative, strict=True))


class DoubtView(ShowsStudy, kit.JobView[Doubt]):
    name = "doubt"
    question = "How well do the data pin down the failure level c?"
    controls = ("data", "law", "refits")
    job_label = "Fit and measure the doubt"

    def build(self) -> list[kit.Plot]:
        self.level = kit.Axis("failure level c (log scale)", 0.1, 1000, log=True)
        top = kit.Plot(
            self.level,
            kit.Axis("log-likelihood − top", -_DEPTH, 1),
            215,
            x_labels=False,
            left=80,
        )
        rows = kit.Axis("", -len(_METHODS) + 0.5, 0.5)
        rows.name_ticks([-row for row in range(len(_METHODS))], _METHODS)
        bottom = kit.Plot(self.level, rows, 130, left=80)
        self.cut = top.level(theme.REFERENCE, "95% cut")
        self.slice = top.line(theme.COMPARISON, "α and β held")
        self.profile = top.line(theme.TRUTH, "profile: the others refitted")
        self.intervals = bottom.line(theme.INTERVAL, "95% intervals")
        self.waiting = bottom.labels(theme.REFERENCE)
        self.truth = bottom.points(theme.TRUTH, "true c")
        self.cursors = top.cursor(""), bottom.cursor("")
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Doubt:
        if settings.refits < 2:
            raise ValueError(f"Choose at least 2 bootstrap refits, not {settings.refits}.")
        study = study_for(settings)
        model = starting_model(study, settings.law)
        return Doubt(study, model, _slice(study, model), settings.refits, settings.seed)

    def work(self, numbers: Doubt) -> Iterator[tuple[float, Doubt]]:
        study = numbers.study
        fit = est.fit_threshold(study.data, numbers.model.law.name, terminal=study.terminal)
        numbers = replace(numbers, model=fit.model, slice=_slice(study, fit.model), fit=fit)
        best = fit.params["c"]
        numbers = replace(numbers, limits={"Wald": fit.interval("c")}, profile={best: 0.0})
        yield 0.05, numbers
        for share, levels in (0.15, best * _OUTWARDS), (0.25, best / _OUTWARDS):
            levels = np.unique(np.clip(levels, *_LEVELS))
            found = dict(zip(levels, fit.profile("c", levels, relative=True), strict=True))
            numbers = replace(numbers, profile=numbers.profile | found)
            yield share, numbers
        numbers = replace(
            numbers, limits=numbers.limits | {"profile": fit.interval("c", method="profile")}
        )
        cancel, done = threading.Event(), [0]
        with ThreadPoolExecutor(1) as aside:
            try:
                running = aside.submit(
                    est.bootstrap,
                    fit,
                    numbers.refits,
                    numbers.seed,
                    progress=lambda count, _: done.append(count),
                    cancel=cancel,
                )
                while wait([running], timeout=0.25).not_done:
                    yield 0.35 + 0.65 * done[-1] / numbers.refits, numbers
            finally:
                cancel.set()
        result = running.result()
        limits = {"percentile": result.interval("c"), "BCa": result.interval("c", method="bca")}
        yield 1.0, replace(numbers, limits=numbers.limits | limits, notes=result.notes)

    def draw(self, numbers: Doubt) -> None:
        level, fit = numbers.model.level, numbers.fit
        reach = [level / 2, *(limit for pair in numbers.limits.values() for limit in pair)]
        # The rounding of a log axis adds a decade to a value on its edge.
        self.level.fit(0.2, 800, np.clip(reach, 0.002, 800))
        for line, relative in (self.slice, numbers.slice), (self.profile, numbers.profile):
            levels = sorted(relative)
            line.set(levels, [relative[c] for c in levels])
        self.cut.at(-est.likelihood_ratio_cut())
        rows, done = -np.arange(len(_METHODS)), len(numbers.limits)
        if numbers.limits:
            ends = np.clip(list(numbers.limits.values()), *self.level.limits)
            self.intervals.set(ends, np.where(np.isnan(ends), np.nan, rows[:done, None]))
        if done < len(rows):
            middle = np.sqrt(np.prod(self.level.limits))
            self.waiting.set(middle, rows[done:], ["not measured yet"] * (len(rows) - done))
        if numbers.study.name == "simulated" and done:
            self.truth.set(TRUTH.level, rows[:done])
        if fit:
            for cursor in self.cursors:
                cursor.at(level)

    def describe(self, numbers: Doubt) -> str:
        level = kit.number(numbers.model.level)
        if numbers.fit is None:
            theirs = published(numbers.study, numbers.model.law.name)
            peak = kit.number(max(numbers.slice, key=numbers.slice.__getitem__))
            return (
                f"With α and β held at {'the published fit' if theirs else 'a rough guess'}, the "
                f"log-likelihood has a sharp peak near c = {peak}. Press “{self.job_label}” for "
                f"the profile and the four intervals, two of them from {numbers.refits} refits."
            )
        limits = "; ".join(f"{method} {_range(pair)}" for method, pair in numbers.limits.items())
        notes = [
            *(numbers.fit.notes if np.isnan(numbers.limits["Wald"]).any() else ()),
            *numbers.notes,
        ]
        if any(low < _LEVELS[0] or high > _LEVELS[1] for low, high in numbers.limits.values()):
            notes.insert(0, "Bars that reach the edge go on beyond it.")
        return " ".join([f"The estimate of c is {level}. Its 95% intervals: {limits}.", *notes])


def _range(limits: tuple[float, float]) -> str:
    return "undefined" if np.isnan(limits).any() else " to ".join(map(kit.number, limits))
