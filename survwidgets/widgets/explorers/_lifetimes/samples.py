"""What the views of one sample of lifetimes share: the sample and its time axis."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, Protocol, TypeAlias, TypeVar

import numpy as np

from .... import models
from ...._core.round_step import round_step
from ....data import CompetingRisks, Lifetimes, SemiCompetingRisks
from ...kit import Axis, DataChoice, LifetimesChoice, Span, View, number, tidy

_PLURAL_UNITS = {"seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles"}
_Observed: TypeAlias = Lifetimes | CompetingRisks | SemiCompetingRisks


@dataclass(frozen=True, eq=False)
class Sample:
    """Lifetimes, and what a picture needs to know about them.

    Attributes
    ----------
    data : Lifetimes
    truth : LifetimeLaw or None
        The law behind a simulation.
    whole : Lifetimes or None
        All of the real data, if `data` is a thinned copy.
    start, end : float
        The times worth showing.
    caption : str
    """

    data: Lifetimes
    truth: models.LifetimeLaw | None
    whole: Lifetimes | None
    start: float
    end: float
    caption: str

    @property
    def is_random(self) -> bool:
        """Whether another seed would give another sample."""
        return self.truth is not None or self.whole is not None

    @property
    def time_label(self) -> str:
        """The name of a time axis."""
        return f"time t ({self.data.unit})" if self.data.unit else "time t"

    @property
    def hazard_label(self) -> str:
        """The name of a hazard axis."""
        unit = self.data.unit
        return f"hazard per {unit[:-1]}" if unit in _PLURAL_UNITS else "hazard h(t)"

    def time(self, t: float) -> str:
        """A time with its unit."""
        return f"{number(t, 4)} {self.data.unit or ''}".strip()

    def time_span(self, automatic: float = 0.35) -> Span:
        """A slider over the times shown, which starts at a round time that share of the way."""
        step = round_step((self.end - self.start) / 300)
        low, high = np.floor(self.start / step), np.ceil(self.end / step)
        middle = np.clip(np.round((low + automatic * (high - low)) / 10) * 10, low, high)
        return Span(tidy(low * step), tidy(high * step), tidy(middle * step), step)


def choice(*names: str, **others: str) -> DataChoice:
    """A menu of `others` and then of bundled sets, by default "simulated" and all of them.

    Unlike a `LifetimesChoice` it leaves the data as they are, so that `observed` can say which
    of their events it shows.
    """
    titles = {"simulated": "simulated"} | LifetimesChoice().options
    options = others | {name: titles[name] for name in names or titles}
    return DataChoice(next(iter(options)), options, (Lifetimes, CompetingRisks, SemiCompetingRisks))


# A move asks for the same sample several times: for each dependent slider, then to draw.
@lru_cache(maxsize=4)
def simulated(law: models.LifetimeLaw, n: int, censoring: float, seed: int) -> Sample:
    """A censored sample from a law."""
    data = models.censored_sample(law, n, censoring, rng=seed)
    end = max(law.ppf(0.99), data.time.max())
    return Sample(data, law, None, 0.0, float(end), "Simulated lifetimes, in no particular unit.")


@lru_cache(maxsize=4)
def observed(
    source: _Observed, n: int | None = None, censoring: float = 0.0, seed: int = 0
) -> Sample:
    """Real data, or `n` of their rows at random, with a share of added `censoring`."""
    whole, outcome = source, ""
    if isinstance(whole, CompetingRisks):
        whole, outcome = whole.lifetimes(), "Shown: the time to an event of any cause."
    elif isinstance(whole, SemiCompetingRisks):
        whole, outcome = whole.terminal_event(), "Shown: the time to event 2."
    data, n = whole, len(whole) if n is None else n
    if n != len(whole) or censoring:
        # Censoring comes first, so that each row keeps its drop-out time as n moves.
        rng = np.random.default_rng(seed)
        data = models.subsample(models.add_censoring(whole, censoring, rng), n, rng)

    start = 0.0 if whole.entry is None else float(whole.entry.min())
    end = last = float(whole.time.max())
    if (last_failure := float(whole.time[whole.event].max(initial=0))) > start:
        # A far censoring would squeeze every step into a corner.
        end = min(last, start + 1.5 * (last_failure - start))
    cut = f"Follow-up goes on to {number(last, 4)}." if end < last else ""
    credit = f"Source: {whole.source.rstrip('.')}." if whole.source else ""
    caption = " ".join(filter(None, [whole.description, outcome, cut, credit]))
    thinned_from = None if data is whole else whole
    return Sample(data, None, thinned_from, start, end if end > start else start + 1, caption)


class _HasSample(Protocol):
    @property
    def sample(self) -> Sample: ...


_Numbers = TypeVar("_Numbers", bound=_HasSample)


class SampleView(View[_Numbers], Generic[_Numbers]):
    """A view whose numbers have a `sample`, drawn along one time axis."""

    @abstractmethod
    def draw_panels(self, numbers: _Numbers) -> None:
        """As `View.draw`, once the time axis has been fitted."""

    def time_axis(self, ticks: int = 9) -> Axis:
        """Make the axis, for `build`."""
        self.time = Axis("time t", ticks=ticks)
        return self.time

    def draw(self, numbers: _Numbers) -> None:
        self.time.relabel(numbers.sample.time_label)
        self.time.fit(numbers.sample.start, numbers.sample.end, headroom=0)
        self.draw_panels(numbers)

    def caption(self, numbers: _Numbers) -> str:
        return numbers.sample.caption

    def is_random(self, numbers: _Numbers) -> bool:
        return numbers.sample.is_random
