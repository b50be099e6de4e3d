"""The data, and the choices and ranges of the controls."""

from functools import cache, lru_cache

import numpy as np

from .... import estimation as est
from ...._core.round_step import round_step
from ....data import Lifetimes, datasets
from ... import kit
from .._lifetimes import samples

LAWS = {"linear": "linear", "quadratic": "quadratic"}
POWERS = {"linear": 1, "quadratic": 2}
FITTED = {"least squares": "least squares", "likelihood": "maximum likelihood"}
METHODS = {"by hand": "by hand"} | FITTED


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
    return _up_to(2 * overall_rate(sample_for(settings).data), 0.35, lowest=1)


def growth_span(settings: kit.Settings) -> kit.Span:
    sample, power = sample_for(settings), POWERS[settings.law]
    return _up_to(6 * overall_rate(sample.data) / (0.6 * sample.end) ** power, 0.15, lowest=0)


@lru_cache(maxsize=2)
def overall_rate(data: Lifetimes) -> float:
    return est.fit_exponential(data).params["rate"]


def _up_to(high: float, share: float, lowest: int) -> kit.Span:
    step = round_step(high / 300)
    most, start = np.ceil(high / step), np.round(share * high / step / 10) * 10
    return kit.Span(lowest * step, kit.tidy(most * step), kit.tidy(start * step), step)
