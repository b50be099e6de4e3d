"""The data sets with two kinds of event, as the views need them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ...._core.round_step import round_step
from ....data import CompetingRisks, SemiCompetingRisks, datasets
from ... import kit

SOURCES = {
    "vhf": "radios",
    "carcinoma": "lung cancer",
    "bmt": "transplants",
    "simulated": "simulated, truth known",
}
TRUTH = models.ThresholdModel.from_params(
    "gamma", {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
)
_SIMULATED_ITEMS = 500
_EVENT_NAMES = {
    "carcinoma": ("leaving treatment", "death"),
    "bmt": ("relapse", "death"),
    "simulated": ("relapse", "death"),
}


def data_choice(default: str = "vhf") -> kit.DataChoice:
    return kit.DataChoice(default, SOURCES, kinds=(CompetingRisks, SemiCompetingRisks))


@dataclass(frozen=True, eq=False)
class Study:
    """Data, with their first events. Pairs are in the order non-terminal, terminal."""

    data: CompetingRisks | SemiCompetingRisks
    # Of a bundled set, or "simulated"; empty for the learner's own.
    name: str
    first: CompetingRisks
    causes: tuple[Hashable, Hashable]
    words: tuple[str, str]
    incidences: est.AalenJohansen
    # The times at which the estimates step, from 0 to the last observed.
    steps: FloatArray

    @property
    def terminal(self) -> Hashable:
        """The argument that a fit takes."""
        return self.causes[1] if isinstance(self.data, CompetingRisks) else None

    @property
    def end(self) -> float:
        return float(self.steps[-1])

    @property
    def time_label(self) -> str:
        return f"time t ({self.data.unit})" if self.data.unit else "time t"

    @property
    def caption(self) -> str:
        if self.name == "simulated":
            q, spread = TRUTH.law.share_and_spread(TRUTH.level)
            return f"The truth: α = 5, β = 1, c = 7, a gamma S, q = {q:.2f}, spread {spread:.2f}."
        return f"Source: {self.data.source}." if self.data.source else ""


def study_for(settings: kit.Settings) -> Study:
    return _study(settings.data, settings.seed if isinstance(settings.data, str) else 0)


def time_span(settings: kit.Settings) -> kit.Span:
    end = study_for(settings).end
    step = round_step(end / 200)
    return kit.Span(0, end, kit.tidy(round(end / 2 / step) * step), step)


@lru_cache(maxsize=4)
def _study(source: str | CompetingRisks | SemiCompetingRisks, seed: int) -> Study:
    data: CompetingRisks | SemiCompetingRisks
    if isinstance(source, str):
        name, data = source, TRUTH.paths(_SIMULATED_ITEMS, seed).semi_competing_risks(0.1)
    else:
        bundled = (n for n in SOURCES if n in datasets.names() and datasets.load(n) is source)
        name, data = next(bundled, ""), source
    first = data if isinstance(data, CompetingRisks) else data.first_event()
    if len(first.causes) != 2 or not first.time.any():
        raise ValueError(f"This explorer needs two causes and a time after 0, not {first.causes}.")
    early, late = sorted(first.causes, key=lambda c: c in ("terminal", "failure", "death"))
    incidences = est.aalen_johansen(first)
    words = _EVENT_NAMES.get(name, (kit.shortened(str(early), 40), kit.shortened(str(late), 40)))
    steps = np.union1d(0, incidences.risk_table.time)
    return Study(data, name, first, (early, late), words, incidences, steps)


class _HasStudy(Protocol):
    @property
    def study(self) -> Study: ...


class ShowsStudy:
    """For a view whose numbers have a `study`."""

    def caption(self, numbers: _HasStudy) -> str:
        return numbers.study.caption

    def is_random(self, numbers: _HasStudy) -> bool:
        return numbers.study.name == "simulated"
