"""The data, the sliders' ranges, and the fits that the views share."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ... import estimation as est
from ... import models
from ...data import Lifetimes, datasets
from .. import kit
from ..kit import samples

LAWS = {"linear": "linear", "quadratic": "quadratic"}
POWERS = {"linear": 1, "quadratic": 2}
FITTED = {"least squares": "least squares", "likelihood": "maximum likelihood"}
METHODS = {"by hand": "by hand"} | FITTED
MEASURES = "χ²", "MAPE of h", "MAPE of H", "area", "log-likelihood"


@cache
def _bulbs() -> Lifetimes:
    hours: Lifetimes = datasets.load("light_bulbs")
    return hours.replace(time=hours.time / 1000, unit="1,000 hours")


def sample_for(settings: kit.Settings) -> samples.Sample:
    return samples.observed(_bulbs() if settings.data == "bulbs" else settings.data)


def onset_span(settings: kit.Settings) -> kit.Span:
    span = sample_for(settings).time_span(0.35)
    return span._replace(low=0.0, high=span.nearest(span.low + 0.7 * (span.high - span.low)))


def rate_span(settings: kit.Settings) -> kit.Span:
    return _up_to(2 * _overall_rate(sample_for(settings).data), 0.35, lowest=1)


def growth_span(settings: kit.Settings) -> kit.Span:
    sample, power = sample_for(settings), POWERS[settings.law]
    return _up_to(6 * _overall_rate(sample.data) / (0.6 * sample.end) ** power, 0.15, lowest=0)


@lru_cache(maxsize=2)
def _overall_rate(data: Lifetimes) -> float:
    return est.fit_exponential(data).params["rate"]


def _up_to(high: float, share: float, lowest: int) -> kit.Span:
    step = kit.round_step(high / 300)
    most, start = np.ceil(high / step), np.round(share * high / step / 10) * 10
    return kit.Span(lowest * step, kit.tidy(most * step), kit.tidy(start * step), step)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A curve on offer, which has no `law` if least squares made its hazard negative."""

    law: models.LifetimeLaw | None
    # What to draw: the law, or else the least-squares fit as far as it is defined.
    curves: Any
    # The `MEASURES`; NaN without a law.
    scores: tuple[float, ...]
    notes: tuple[str, ...]


@lru_cache(maxsize=8)
def judged(law: models.LifetimeLaw, data: Lifetimes, notes: tuple[str, ...] = ()) -> Candidate:
    scores = (
        est.chi_square(law, data).statistic,
        *est.percentage_errors(law, data),
        est.area_between(law, data),
        est.log_likelihood(law, data),
    )
    return Candidate(law, law, scores, notes)


def fitted(data: Lifetimes, law: str, method: str, onset: float) -> Candidate:
    """A wear-out law with the given onset."""
    try:
        if method == "likelihood":
            best = est.fit_wear_out(data, POWERS[law], onset)
            return judged(best.model, data, best.notes)
        squares = est.least_squares_wear_out(data, POWERS[law], onset)
    except ValueError as refusal:
        # With few rows the slider can pass the last point that there is to fit.
        if onset < 0:
            raise
        return Candidate(None, None, (np.nan,) * len(MEASURES), (str(refusal),))
    if squares.model is None:
        return Candidate(None, squares, (np.nan,) * len(MEASURES), squares.notes)
    return judged(squares.model, data)


def curves_of(candidate: Candidate, times: Any, start: float) -> tuple[Any, Any]:
    """The survival, given survival to `start`, and the hazard."""
    if (curves := candidate.curves) is None:
        return np.nan * times, np.nan * times
    return np.exp(curves.cumulative_hazard(start) - curves.cumulative_hazard(times)), curves.hazard(
        times
    )


def in_words(scores: tuple[float, ...]) -> list[str]:
    """The `MEASURES`, for a table."""
    forms = "{:,.2f}", "{:.0f}%", "{:.1f}%", "{:.3g}", "{:,.1f}"
    return [
        form.format(score).replace("-", "−") if np.isfinite(score) else "none"
        for form, score in zip(forms, scores, strict=True)
    ]


class Panels:
    """Survival over Kaplan–Meier, and the hazard over the rates of a few wide intervals."""

    def __init__(self, time: kit.Axis) -> None:
        self.top = kit.Plot(time, kit.Axis("survival S(t)"), 190, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("hazard h(t)"), 190)
        self._steps = self.top.steps(kit.theme.KAPLAN_MEIER, "data")
        self._rates = self.bottom.bars(kit.theme.Look("sky"), "failures / time on test")

    def draw(self, sample: samples.Sample) -> None:
        curve, pieces = _estimates(sample)
        edges = np.clip(pieces.edges, sample.start, sample.end)
        self.bottom.y.fit(0, pieces.rates, 3.5 * _overall_rate(sample.data))
        self._steps.set(*samples.corners(curve))
        self._rates.fill(edges[:-1], edges[1:], np.nan_to_num(pieces.rates))


@lru_cache(maxsize=2)
def _estimates(sample: samples.Sample) -> tuple[est.KaplanMeier, est.PiecewiseExponential]:
    cuts = np.linspace(sample.start, sample.end, 7)[1:-1]
    return est.kaplan_meier(sample.data), est.piecewise_exponential(sample.data, cuts)
