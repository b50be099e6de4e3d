"""A simulated life test, on which the paper can be judged against the truth."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import models
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers
from ._fit import FitMarks, Fitted

TRUTHS = {"weibull": "Weibull", "lognormal": "lognormal", "two causes": "defects, then wear-out"}
# Each truth, and the times to show.
_LAWS = {
    "weibull": (models.Weibull(2, 1200), (20, 8000)),
    "lognormal": (models.Lognormal(math.log(1000), 0.6), (60, 10_000)),
    "two causes": (
        models.law_from_hazard(
            lambda t: 0.7 / 20_000 * (t / 20_000) ** -0.3 + 6 / 1500 * (t / 1500) ** 5,
            lambda t: (t / 20_000) ** 0.7 + (t / 1500) ** 6,
        ),
        (1, 100_000),
    ),
}


@dataclass(frozen=True)
class Tested:
    fitted: Fitted
    truth: str
    show_truth: bool


@lru_cache(maxsize=4)
def _life_test(truth: str, n: int, seed: int, failures: int) -> Lifetimes:
    test = models.life_test({1: _LAWS[truth][0]}, n, seed, failures=failures)
    return test.replace(unit="hours")


@lru_cache(maxsize=3)
def _true_median(truth: str) -> float:
    return _LAWS[truth][0].median()


class TruthView(kit.View[Tested]):
    name = "known truth"
    question = "Can the paper tell which distribution it is?"
    controls = ("truth", "n", "stop", "paper", "show_truth")

    def build(self) -> list[kit.Plot]:
        self.panel = papers.PaperPanel()
        self.beyond = self.panel.plot.unknown("after the test")
        self.marks = FitMarks(self.panel)
        self.truth = self.panel.plot.line(theme.TRUTH, "truth")
        return [self.panel.plot]

    def compute(self, settings: kit.Settings) -> Tested:
        failures = math.ceil(settings.n * settings.stop / 100)
        data = _life_test(settings.truth, settings.n, settings.seed, failures)
        return Tested(Fitted.of(data, settings.paper, 0.5), settings.truth, settings.show_truth)

    def draw(self, numbers: Tested) -> None:
        fitted, (truth, shown) = numbers.fitted, _LAWS[numbers.truth]
        papers.cover(self.panel.plot.x, shown)
        self.panel.rule(fitted.paper, fitted.law, [0.001, 0.999])
        self.beyond.start_at(papers.time_range(fitted.data)[1])
        self.marks.draw(fitted)
        if numbers.show_truth:
            times = np.geomspace(*self.panel.plot.x.limits, 200)
            self.truth.set(times, fitted.paper.height(truth.cdf(times)))

    def describe(self, numbers: Tested) -> str:
        fitted = numbers.fitted
        if fitted.law not in fitted.fits:
            return "No line is best for so few failures. Test more items, or stop later."
        best, *others = sorted(fitted.fits, key=lambda law: fitted.fits[law].aic)
        lead = fitted.fits[others[0]].aic - fitted.fits[best].aic if others else 0.0
        truth = f"; the truth is {papers.rounded(_true_median(numbers.truth))}"
        return (
            f"The {papers.LAWS[fitted.law]} line puts the median at {fitted.life()}"
            f"{truth * numbers.show_truth}. AIC is least for the {papers.LAWS[best]} fit, by "
            f"{lead:.1f}."
        )

    def working(self, numbers: Tested) -> kit.Working:
        return numbers.fitted.table()

    def caption(self, numbers: Tested) -> str:
        return "A simulated life test. Items still working when it stops are right-censored."

    def is_random(self, numbers: Tested) -> bool:
        return True
