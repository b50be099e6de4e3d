"""The trial that both views show."""

from dataclasses import dataclass, replace
from functools import lru_cache

from .... import estimation as est
from .... import models
from ....data import SemiCompetingRisks
from ... import kit
from .._lifetimes import samples

CONTROLS = ("data", "n", "hazard_ratio", "response_rate")
HAZARD, _MONTHS = 0.08, 24


@dataclass(frozen=True)
class Trial:
    sample: samples.Sample
    data: SemiCompetingRisks
    fit: est.Responders
    # None for real data.
    true_ratio: float | None
    show_waits: bool = True


def trial_for(settings: kit.Settings) -> Trial:
    s = settings
    if isinstance(s.data, str):
        return _simulated(s.n, s.response_rate, s.hazard_ratio, s.seed)
    return _observed(s.data)


def time_span(settings: kit.Settings) -> kit.Span:
    return trial_for(settings).sample.time_span(0.4)


@lru_cache(maxsize=2)
def _simulated(n: int, response_rate: float, hazard_ratio: float, seed: int) -> Trial:
    data = models.responder_sample(n, HAZARD, response_rate, hazard_ratio, _MONTHS, seed)
    deaths, truth = data.terminal_event().replace(unit="months"), models.Exponential(HAZARD)
    sample = samples.Sample(deaths, truth, None, 0.0, _MONTHS, "A simulated trial.")
    return Trial(sample, data, est.responders(data), hazard_ratio)


@lru_cache(maxsize=2)
def _observed(data: SemiCompetingRisks) -> Trial:
    sample = samples.observed(data.terminal_event())
    sample = replace(sample, caption=f"Event 1 counts as the response. {sample.caption}")
    return Trial(sample, data, est.responders(data), None)
