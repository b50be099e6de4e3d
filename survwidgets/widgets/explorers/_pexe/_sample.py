"""The lifetimes that all three views show, and the sliders that depend on them."""

from .... import models
from ... import kit
from .._lifetimes import samples

CONTROLS = ("data", "law", "shape", "sigma", "n", "censoring")
LAWS = {"weibull": "Weibull", "exponential": "exponential", "lognormal": "lognormal"}


def sample_for(settings: kit.Settings) -> samples.Sample:
    s = settings
    if not isinstance(s.data, str):
        return samples.observed(s.data, s.n, s.censoring, s.seed)
    if s.law == "weibull":
        return samples.simulated(models.Weibull(s.shape, 10), s.n, s.censoring, s.seed)
    law = models.Lognormal(2, s.sigma) if s.law == "lognormal" else models.Exponential(0.1)
    return samples.simulated(law, s.n, s.censoring, s.seed)


def n_span(settings: kit.Settings) -> kit.Span:
    if isinstance(settings.data, str):
        return kit.Span(1, 300, automatic=20)
    return kit.Span(1, len(settings.data), automatic=len(settings.data))


def censoring_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0, 0.9, automatic=0.25 if isinstance(settings.data, str) else 0.0)


def time_span(settings: kit.Settings) -> kit.Span:
    if isinstance(settings.data, str):
        return kit.Span(0, 30, automatic=8.0, step=0.1)
    return sample_for(settings).time_span()
