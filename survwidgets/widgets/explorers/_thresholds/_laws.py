"""Compares the laws of S by AIC."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for
from ._model import LAWS, guessed, published

_PLACES = -np.arange(len(LAWS))
# The edges of narrow bins of S / c, with one at 1.
_EDGES = np.linspace(0, 1.6, 161)


@dataclass(frozen=True)
class Ranking:
    study: Study
    at_published: list[float]
    at_guess: list[float]
    starts: list[models.ThresholdModel]
    fits: tuple[est.Fit, ...] = ()


class LawsView(ShowsStudy, kit.JobView[Ranking]):
    name = "laws"
    tab = "distributions"
    question = "Which distribution of S do the data prefer?"
    controls = ("data",)
    job_label = "Fit all seven"

    def build(self) -> list[list[kit.Plot]]:
        laws = kit.Axis("", _PLACES[-1] - 0.5, 0.5)
        laws.name_ticks(_PLACES.tolist(), list(LAWS.values()))
        shapes = kit.Plot(
            kit.Axis("level S ÷ failure level c", 0, 1.6, ticks=4), laws, 345, left=110
        )
        self.below = shapes.area(theme.THRESHOLD_LAW, "S below c", 0.45)
        self.densities = shapes.line(theme.Look("orange", width=1.3))
        self.level = shapes.line(theme.FAILURE_LEVEL, "level c")
        aic = kit.Axis("AIC (smaller is better)", ticks=5)
        self.plot = kit.Plot(aic, laws, 345, width=0.9, left=14, y_labels=False)
        self.guesses = self.plot.points(theme.CENSORING, "rough guess")
        self.published = self.plot.points(theme.PUBLISHED, "published fit", size=90)
        self.maxima = self.plot.points(theme.TRUTH, "maximum", size=90)
        return [[shapes, self.plot]]

    def compute(self, settings: kit.Settings) -> Ranking:
        study = study_for(settings)
        theirs = [published(study, law) for law in LAWS]
        guesses = [
            None if model else guessed(study, law) for law, model in zip(LAWS, theirs, strict=True)
        ]
        aics = (
            [est.aic(m, study.data, study.terminal) if m else np.nan for m in group]
            for group in (theirs, guesses)
        )
        starts = [model for pair in zip(theirs, guesses, strict=True) for model in pair if model]
        return Ranking(study, next(aics), next(aics), starts)

    def work(self, numbers: Ranking) -> Iterator[tuple[float, Ranking]]:
        study = numbers.study
        for law in LAWS:
            fit = est.fit_threshold(study.data, law, terminal=study.terminal)
            numbers = replace(numbers, fits=(*numbers.fits, fit))
            yield len(numbers.fits) / len(LAWS), numbers

    def draw(self, numbers: Ranking) -> None:
        maxima, done = [fit.aic for fit in numbers.fits], len(numbers.fits)
        # A guess stands in only until its law is fitted.
        guesses = numbers.at_guess[done:]
        shown = np.concatenate([numbers.at_published, guesses, maxima])
        self.plot.x.fit(np.nanmin(shown) - 2, shown)
        self.guesses.set(guesses, _PLACES[done:])
        self.published.set(numbers.at_published, _PLACES)
        self.maxima.set(maxima, _PLACES[:done])
        self._draw_densities([*(fit.model for fit in numbers.fits), *numbers.starts[done:]])

    def _draw_densities(self, shown: list[models.ThresholdModel]) -> None:
        masses = np.array([np.diff(model.law.cdf(model.level * _EDGES)) for model in shown])
        # Each is as tall as its row allows, and stands on the row's floor.
        floors = _PLACES[:, None] - 0.35
        heights = floors + 0.8 * masses / np.maximum(masses.max(axis=1, keepdims=True), 1e-300)
        middles = (_EDGES[:-1] + _EDGES[1:]) / 2
        self.densities.set(middles, heights)
        # One outline takes in every row, along the left edge.
        below = middles < 1
        across = np.tile([0, *middles[below], 1, 1, 0], len(shown))
        up = np.hstack([floors, heights[:, below], heights[:, below][:, -1:], floors, floors])
        self.below.outline(across, up.ravel())
        self.level.set([1, 1], self.plot.y.limits)

    def caption(self, numbers: Any) -> str:
        return (
            "Each density is scaled to fill its row. Above c the data show only how much of it "
            f"lies there, and not its shape. {numbers.study.caption}"
        ).strip()

    def describe(self, numbers: Ranking) -> str:
        if not numbers.fits:
            best = np.nanmin([*numbers.at_published, *numbers.at_guess])
            return f"Before fitting, the smallest AIC is {best:,.1f}. Press “Fit all seven”."
        ranked = sorted(numbers.fits, key=lambda fit: fit.aic)
        close = [LAWS[fit.model.law.name] for fit in ranked if fit.aic < ranked[0].aic + 2]
        text = f"The smallest AIC is {ranked[0].aic:,.1f}. Within 2 of it: {', '.join(close)}."
        for words, chosen in (
            ("On a boundary", [fit for fit in ranked if fit.on_boundary]),
            ("Not converged", [fit for fit in ranked if not fit.converged]),
        ):
            if chosen:
                text += f" {words}: {', '.join(LAWS[fit.model.law.name] for fit in chosen)}."
        return text
