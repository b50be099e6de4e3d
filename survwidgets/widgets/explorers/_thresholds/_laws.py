"""Compares the laws of S by AIC."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for
from ._model import LAWS, guessed, published

_PLACES = -np.arange(len(LAWS))


@dataclass(frozen=True)
class Ranking:
    study: Study
    at_published: list[float]
    at_guess: list[float]
    fits: tuple[est.Fit, ...] = ()


class LawsView(ShowsStudy, kit.JobView[Ranking]):
    name = "laws"
    tab = "distributions"
    question = "Which distribution of S do the data prefer?"
    controls = ("data",)
    job_label = "Fit all seven"

    def build(self) -> list[kit.Plot]:
        laws = kit.Axis("", _PLACES[-1] - 0.5, 0.5)
        laws.name_ticks(_PLACES.tolist(), list(LAWS.values()))
        self.plot = kit.Plot(kit.Axis("AIC (smaller is better)"), laws, 345, left=110)
        self.guesses = self.plot.points(theme.CENSORING, "rough guess")
        self.published = self.plot.points(theme.PUBLISHED, "published fit", size=90)
        self.maxima = self.plot.points(theme.TRUTH, "maximum", size=90)
        return [self.plot]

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
        return Ranking(study, next(aics), next(aics))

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
