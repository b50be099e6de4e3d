"""The laws on offer, each with its measures of fit."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ....data import Lifetimes
from ._model import POWERS

MEASURES = "χ²", "MAPE of h", "MAPE of H", "area", "log-likelihood"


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


def refused(reason: ValueError) -> Candidate:
    return Candidate(None, None, (np.nan,) * len(MEASURES), (str(reason),))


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
        return refused(refusal)
    if squares.model is None:
        return Candidate(None, squares, (np.nan,) * len(MEASURES), squares.notes)
    return judged(squares.model, data)


def curves_of(candidate: Candidate, times: Any, start: float) -> tuple[Any, Any]:
    """The survival, given survival to `start`, and the hazard."""
    if (curves := candidate.curves) is None:
        return np.nan * times, np.nan * times
    since_start = curves.cumulative_hazard(times) - curves.cumulative_hazard(start)
    return np.exp(-since_start), curves.hazard(times)


def in_words(scores: tuple[float, ...]) -> list[str]:
    """The `MEASURES`, for a table."""
    forms = "{:,.2f}", "{:.0f}%", "{:.1f}%", "{:.3g}", "{:,.1f}"
    return [
        form.format(score).replace("-", "−") if np.isfinite(score) else "none"
        for form, score in zip(forms, scores, strict=True)
    ]
