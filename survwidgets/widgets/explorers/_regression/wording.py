"""Hazard ratios and p-values, as a summary gives them."""

import math
from typing import NamedTuple

import numpy as np

from .... import estimation as est
from ...kit import number


class Ratio(NamedTuple):
    """A hazard ratio with its 95% limits. All are NaN if it has no finite estimate."""

    estimate: float
    lower: float
    upper: float

    @staticmethod
    def of(fit: est.Cox | est.FineGray, name: str, per: float = 1.0) -> "Ratio":
        """That of one coefficient, for a change of `per` units."""
        lower, upper = fit.interval(name)
        if math.isnan(lower):
            return Ratio(math.nan, math.nan, math.nan)
        return Ratio(*np.exp(np.clip(per * np.array([fit.params[name], lower, upper]), -99, 99)))

    def __str__(self) -> str:
        if math.isnan(self.estimate):
            return "no finite estimate"
        return (
            f"{_two_places(self.estimate)} ({_two_places(self.lower)} to {_two_places(self.upper)})"
        )


def p_is(pvalue: float) -> str:
    if math.isnan(pvalue):
        return "no p-value"
    return "p < 0.0001" if pvalue < 1e-4 else f"p = {number(pvalue, 2)}"


def _two_places(ratio: float) -> str:
    return f"{ratio:.2f}" if 0.095 <= ratio < 9.995 else number(ratio, 2)
