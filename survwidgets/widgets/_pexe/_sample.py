"""The lifetimes that all three views show, and the sliders that depend on them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ... import models
from ...data import CompetingRisks, Lifetimes, SemiCompetingRisks
from .. import kit

CONTROLS = ("data", "law", "shape", "sigma", "n", "censoring")
SOURCES = {
    "simulated": "simulated",
    "aml": "leukaemia remissions",
    "light_bulbs": "light bulbs",
    "bmt": "transplants: death",
    "carcinoma": "lung cancer: death",
    "melanoma": "melanoma",
    "channing": "retirement home",
    "vhf": "radios: removal",
    "service_times": "service times",
    "kaplan_meier_1958": "Kaplan and Meier's example",
    "kim_proschan": "Kim and Proschan's example",
}
LAWS = {"weibull": "Weibull", "exponential": "exponential", "lognormal": "lognormal"}

_Observed = Lifetimes | CompetingRisks | SemiCompetingRisks


@dataclass(frozen=True)
class Sample:
    data: Lifetimes
    # The law behind a simulation; or all of the real data, if `data` is a thinned copy.
    truth: models.LifetimeLaw | None
    whole: Lifetimes | None
    start: float
    end: float
    caption: str

    @property
    def is_random(self) -> bool:
        return self.truth is not None or self.whole is not None

    def time(self, t: float) -> str:
        """A time with its unit."""
        return f"{kit.number(t, 4)} {self.data.unit or ''}".strip()


def sample_for(settings: kit.Settings) -> Sample:
    s = settings
    if not isinstance(s.data, str):
        return _observed(s.data, s.n, s.censoring, s.seed)
    if s.law == "weibull":
        return _simulated(models.Weibull(s.shape, 10), s.n, s.censoring, s.seed)
    law = models.Lognormal(2, s.sigma) if s.law == "lognormal" else models.Exponential(0.1)
    return _simulated(law, s.n, s.censoring, s.seed)


def n_span(settings: kit.Settings) -> kit.Span:
    if isinstance(settings.data, str):
        return kit.Span(1, 300, automatic=20)
    return kit.Span(1, len(settings.data), automatic=len(settings.data))


def censoring_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0, 0.9, automatic=0.25 if isinstance(settings.data, str) else 0.0)


def time_span(settings: kit.Settings) -> kit.Span:
    if isinstance(settings.data, str):
        return kit.Span(0, 30, automatic=8.0, step=0.1)
    sample = sample_for(settings)
    step = kit.round_step((sample.end - sample.start) / 300)
    low, high = np.floor(sample.start / step), np.ceil(sample.end / step)
    automatic = np.round((low + 0.35 * (high - low)) / 10) * 10
    low, high, automatic = (kit.tidy(steps * step) for steps in (low, high, automatic))
    return kit.Span(low, high, automatic, step)


# A move asks for the same sample several times: for each dependent slider, then to draw.
@lru_cache(maxsize=2)
def _simulated(law: models.LifetimeLaw, n: int, censoring: float, seed: int) -> Sample:
    data = models.censored_sample(law, n, censoring, rng=seed)
    end = max(law.ppf(0.99), data.time.max())
    return Sample(data, law, None, 0.0, float(end), "Simulated lifetimes, in no particular unit.")


@lru_cache(maxsize=2)
def _observed(source: _Observed, n: int, censoring: float, seed: int) -> Sample:
    whole, outcome = source, ""
    if isinstance(whole, CompetingRisks):
        whole, outcome = whole.lifetimes(), "Shown: the time to an event of any cause."
    elif isinstance(whole, SemiCompetingRisks):
        whole, outcome = whole.terminal_event(), "Shown: the time to event 2."
    data = whole
    if n != len(whole) or censoring:
        # Censoring comes first, so that each row keeps its drop-out time as n moves.
        rng = np.random.default_rng(seed)
        data = models.subsample(models.add_censoring(whole, censoring, rng), n, rng)

    start = 0.0 if whole.entry is None else float(whole.entry.min())
    end = last = float(whole.time.max())
    if (last_failure := float(whole.time[whole.event].max(initial=0))) > start:
        # A far censoring would squeeze every step into a corner.
        end = min(last, start + 1.5 * (last_failure - start))
    cut = f"Follow-up goes on to {kit.number(last, 4)}." if end < last else ""
    credit = f"Source: {whole.source.rstrip('.')}." if whole.source else ""
    caption = " ".join(filter(None, [whole.description, outcome, cut, credit]))
    thinned_from = None if data is whole else whole
    return Sample(data, None, thinned_from, start, end if end > start else start + 1, caption)
