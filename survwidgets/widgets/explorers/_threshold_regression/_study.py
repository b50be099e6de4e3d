"""The data that the models are fitted to, and the data's own estimates of their curves."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray, floats
from ....data import CompetingRisks, Lifetimes, SemiCompetingRisks, datasets
from ... import kit
from . import _groups

Data: TypeAlias = Lifetimes | CompetingRisks | SemiCompetingRisks
Points: TypeAlias = tuple[FloatArray, FloatArray]
SOURCES = {
    "bmt": "transplants",
    "vhf": "radios",
    "lung": "advanced lung cancer",
    "simulated": "simulated, truth known",
}
CURVES = {"none": "no event yet", "non-terminal": "warning first", "terminal": "failure first"}
_WORDS = {"bmt": ("relapse", "death"), "vhf": ("maintenance", "failure")}
# As among the transplants.
_CENSORED = 0.4


@dataclass(frozen=True, eq=False)
class Study:
    data: Data
    caption: str
    # The two events in words, with the non-terminal first; none for plain lifetimes.
    words: tuple[str, ...] = ()
    causes: tuple[Any, ...] = ()
    simulated: bool = False

    @property
    def end(self) -> float:
        data = self.data
        return float((data.time1 if isinstance(data, SemiCompetingRisks) else data.time).max())

    @property
    def time_label(self) -> str:
        unit = self.data.unit
        return f"time t ({kit.shortened(unit, 20)})" if unit else "time t"

    def quantity(self, curve: str) -> str:
        if not self.causes:
            return "survival S(t)"
        if curve == "none":
            return "proportion with no event yet"
        return f"incidence of {self.words[curve == 'terminal']} first"

    def estimate(self, rows: Any, curve: str) -> Points:
        """Kaplan–Meier or Aalen–Johansen for some of the rows, as the corners of its steps."""
        if not self.causes:
            return kit.corners(est.kaplan_meier(rows))
        first = rows if isinstance(rows, CompetingRisks) else rows.first_event()
        if curve == "none":
            return kit.corners(est.kaplan_meier(first.lifetimes()))
        incidences = est.aalen_johansen(first)
        times = np.union1d(incidences.risk_table.start, incidences.risk_table.time)
        return times, floats(incidences.incidence(self.causes[curve == "terminal"], times))

    def fit(self, rows: Any, law: str, **options: Any) -> est.Fit:
        if not self.causes:
            return est.fit_first_passage(rows, **options)
        terminal = self.causes[1] if isinstance(rows, CompetingRisks) else None
        return est.fit_threshold(rows, law, terminal=terminal, **options)


def curve_of(model: Any, curve: str, start: float, end: float) -> Points:
    """A model's counterpart of `Study.estimate`, which is for those still at risk at `start`."""
    # Crowded near the start, where a small β makes the curves steep.
    times = start + (end - start) * np.linspace(0, 1, 61) ** 2
    plain = isinstance(model, models.LifetimeLaw)
    left = floats(model.sf(times) if plain else model.survival(times))
    at_risk = left[0] or np.nan
    if plain or curve == "none":
        return times, left / at_risk
    incidence = floats(model.incidence(curve, times))
    return times, (incidence - incidence[0]) / at_risk


def study_for(settings: kit.Settings) -> Study:
    if not isinstance(settings.data, str):
        return _observed(settings.data)
    # A view without these controls simulates a factor that does nothing.
    given = {"on": "alpha", "strength": 1.0, "n": 137} | vars(settings)
    return _simulated(given["on"], given["strength"], given["n"], settings.seed)


@lru_cache(maxsize=4)
def _simulated(on: str, strength: float, n: int, seed: int) -> Study:
    if n < 2:
        raise ValueError("Simulate at least 2 items, so that there are two groups.")
    items = _groups.regression(on, strength, 7).paths({_groups.FACTOR: np.arange(n) % 2}, seed)
    effect = _groups.effect_in_words(on, strength) if strength != 1 else ""
    truth = f"The truth: c = 7, {_groups.MODEL_IN_WORDS}. {effect}".strip()
    data = items.semi_competing_risks(_CENSORED)
    return Study(data, truth, ("warning", "failure"), models.ThresholdModel.events, simulated=True)


@lru_cache(maxsize=4)
def _observed(data: Data) -> Study:
    caption = f"Source: {data.source}." if data.source else ""
    if isinstance(data, Lifetimes):
        return Study(data, caption)
    first = data if isinstance(data, CompetingRisks) else data.first_event()
    if len(first.causes) != 2:
        raise ValueError(
            f"This explorer needs two causes, not {first.causes}. For the time to one of them, "
            "give data.lifetimes(cause)."
        )
    causes = tuple(sorted(first.causes, key=lambda c: c in ("terminal", "failure", "death")))
    own = tuple(kit.shortened(str(cause), 20) for cause in causes)
    words = next((pair for name, pair in _WORDS.items() if datasets.load(name) is data), own)
    return Study(data, caption, words, causes)
