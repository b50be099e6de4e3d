"""The ridge, the profile of c, and four intervals for it."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ... import estimation as est
from ... import models
from ...data._arrays import FloatArray
from .. import kit
from ..kit import theme
from ._data import TRUTH, ShowsStudy, Study, study_for
from ._model import starting_model

_METHODS = "Wald", "profile", "percentile", "BCa"
# Multiples of the best c, going outwards, and the range in which the profile is drawn.
_OUTWARDS, _LEVELS = 10 ** np.array([0.15, 0.35, 0.6, 0.9, 1.25, 1.65]), (0.001, 1000)
_SLICE = np.exp(np.array([-40, -20, -10, -6, -3, -1.5, -0.7, 0, 0.7, 1.5, 3, 6, 10, 20, 40]) / 100)
_DEPTH, _CUT = 8, 1.92


@dataclass(frozen=True)
class Doubt:
    study: Study
    model: models.ThresholdModel
    # The log-likelihood as c alone moves, at `_SLICE` times the model's c.
    slice: FloatArray
    refits: int
    seed: int
    fit: est.Fit | None = None
    profile: dict[float, float] = field(default_factory=dict)
    limits: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=2)
def _slice(study: Study, model: models.ThresholdModel) -> FloatArray:
    share, spread = model.law.share_and_spread(model.level)
    moved = (
        replace(model, level=c, law=type(model.law).matching(c, share, spread))
        for c in model.level * _SLICE
    )
    return np.array([est.log_likelihood(m, study.data, study.terminal) for m in moved])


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
        self.truth = bottom.points(theme.TRUTH, "true c")
        self.cursors = top.cursor(), bottom.cursor()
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
        numbers = replace(
            numbers, limits={"Wald": fit.interval("c")}, profile={best: fit.log_likelihood}
        )
        yield 0.05, numbers
        for share, levels in (0.15, best * _OUTWARDS), (0.25, best / _OUTWARDS):
            levels = np.unique(np.clip(levels, *_LEVELS))
            heights = dict(zip(levels, fit.profile("c", levels), strict=True))
            numbers = replace(numbers, profile=numbers.profile | heights)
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
        top = fit.log_likelihood if fit else numbers.slice.max()
        self.slice.set(level * _SLICE, numbers.slice - top)
        self.cut.at(-_CUT)
        levels = sorted(numbers.profile)
        self.profile.set(levels, [numbers.profile[c] - top for c in levels])
        if numbers.limits:
            rows = -np.arange(len(numbers.limits))
            ends = np.clip(list(numbers.limits.values()), *self.level.limits)
            self.intervals.set(ends, np.where(np.isnan(ends), np.nan, rows[:, None]))
        if numbers.study.name == "simulated":
            self.truth.set(TRUTH.level, -np.arange(len(_METHODS)))
        for cursor in self.cursors:
            cursor.at(level)

    def describe(self, numbers: Doubt) -> str:
        level = kit.number(numbers.model.level)
        if numbers.fit is None:
            return (
                f"With α and β held, the log-likelihood falls steeply on both sides of its peak "
                f"near c = {level}. The button refits them at each c, and to "
                f"{numbers.refits} resamples."
            )
        limits = "; ".join(f"{method} {_range(pair)}" for method, pair in numbers.limits.items())
        notes = [
            *(numbers.fit.notes if np.isnan(numbers.limits["Wald"]).any() else ()),
            *numbers.notes,
        ]
        return " ".join([f"The estimate of c is {level}. Its 95% intervals: {limits}.", *notes])


def _range(limits: tuple[float, float]) -> str:
    return "undefined" if np.isnan(limits).any() else " to ".join(map(kit.number, limits))
