"""Weighted risk sets, and the partial likelihood that they give at one set of coefficients."""

from functools import cached_property

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.errors import DataProblem, refusal
from ._spans import Spans

# Beyond this a row's share of a risk set is 0 or 1 anyway, and exp(2η) would overflow.
_LARGEST_SCORE = 300.0
# A risk set with less than this share of all rows' risk is lost in a difference of sums.
_SMALLEST_SHARE = 1e-8
_MOST_STEPS = 20_000_000


class RiskSets:
    """The rows of `spans`, in its order, with frequency weights and a rule for ties.

    Efron's rule takes tied failures of total weight W in steps l = 0, 1…, each of mass
    a = min(1, W − l), after the fraction f = l / W of each failing row has left.
    """

    def __init__(self, spans: Spans, weight: FloatArray, efron: bool) -> None:
        self.spans, self.weight, self.efron = spans, weight, efron
        self.failed = floats(np.bincount(spans.slot, weight[spans.failing], spans.size))
        steps = np.ceil(self.failed - 1e-9) if efron else np.ones(spans.size)
        if steps.sum() > _MOST_STEPS:
            remedy = "Efron's rule takes tied failures one by one, so pass ties='breslow'."
            cause = f"more than {_MOST_STEPS:,} failures"
            raise refusal(DataProblem("'weight'", (), cause, remedy))
        # The rows come by descending slot, and so do the tied slots.
        self.tied = np.flatnonzero(steps > 1)[::-1]
        shares_slot = steps[spans.slot] > 1
        self.tied_rows, self.tied_slot = spans.failing[shares_slot], spans.slot[shares_slot]
        self.row_starts = np.flatnonzero(np.diff(self.tied_slot, prepend=-1))
        self.steps = steps[self.tied].astype(np.intp)
        self.step_starts = np.cumsum(self.steps) - self.steps
        taken = np.arange(self.steps.sum()) - self.step_starts.repeat(self.steps)
        failed = self.failed[self.tied].repeat(self.steps)
        self.mass, self.fraction = np.minimum(failed - taken, 1), taken / failed

    def reweighted(self, weight: FloatArray) -> "RiskSets":
        return RiskSets(self.spans, weight, self.efron)

    def over_rows(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        return self.spans.over_rows(values, exactly)

    def over_slots(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        return self.spans.over_slots(values, exactly)


class Evaluation:
    """The log partial likelihood of the columns `u` at the coefficients `z`, and its derivatives.

    In a slot, S is the sum of w·exp(η) over the rows at risk, and ρ the part of it that fails.
    Step l of Efron's rule has the sum S(1 − fρ), and the mean m + c·v of u, with c = f/(1 − fρ).
    So a slot's steps enter only through c1 = Σ a·c and c2 = Σ a·c².
    """

    def __init__(self, sets: RiskSets, u: FloatArray, z: FloatArray) -> None:
        self.sets, self.u, self.z = sets, u, z
        spans, score, self.shift = sets.spans, z @ u, 0.0
        if np.abs(score).max() > _LARGEST_SCORE:
            self.shift = float(np.median(score))
            score = np.clip(score - self.shift, -_LARGEST_SCORE, _LARGEST_SCORE)
        self.score, self.risk = score, np.exp(score)
        self._mass = sets.weight * self.risk
        total, counted = sets.over_rows(self._mass), sets.failed > 0
        self._exactly = bool(
            len(spans.late) and (total[counted] < _SMALLEST_SHARE * self._mass.sum()).any()
        )
        if self._exactly:
            total = sets.over_rows(self._mass, exactly=True)
        self.total = np.where(counted, total, 1.0)
        self._log_totals = sets.failed * np.log(self.total)
        self._rho, self._c1, self._c2 = np.zeros((3, spans.size))
        if len(sets.tied):
            self._take_steps()
        failing = spans.failing
        self.log_likelihood = float(sets.weight[failing] @ score[failing] - self._log_totals.sum())

    def _take_steps(self) -> None:
        sets, tied = self.sets, self.sets.tied
        failing = np.add.reduceat(self._mass[sets.tied_rows], sets.row_starts)
        self._rho[tied] = np.minimum(failing / self.total[tied], 1)
        remaining = 1 - sets.fraction * self._rho[tied].repeat(sets.steps)
        c = sets.fraction / remaining
        self._log_totals[tied] += np.add.reduceat(sets.mass * np.log(remaining), sets.step_starts)
        self._c1[tied] = np.add.reduceat(sets.mass * c, sets.step_starts)
        self._c2[tied] = np.add.reduceat(sets.mass * c * c, sets.step_starts)

    @cached_property
    def hazard(self) -> FloatArray:
        """Each slot's step in the cumulative hazard of a row with η = 0: Σ a/S."""
        return floats((self.sets.failed + self._rho * self._c1) / self.total)

    def expected(self, factor: FloatArray | float = 1.0) -> FloatArray:
        """Each row's cumulative hazard while at risk, with each slot's step times `factor`."""
        sums = self.sets.over_slots(factor * self.hazard, self._exactly)
        if len(self.sets.tied):
            sums[self.sets.tied_rows] -= (factor * self._c1 / self.total)[self.sets.tied_slot]
        return floats(self.risk * sums)

    def terms(self) -> FloatArray:
        """Each row's log-likelihood, with the baseline hazard at its best for these coefficients.

        They add up to the log partial likelihood, less a constant, and their gradients are the
        score residuals. They hold for these weights only.
        """
        spans, terms = self.sets.spans, -self.expected()
        per_failure = self._log_totals / np.where(self.sets.failed > 0, self.sets.failed, 1)
        terms[spans.failing] += self.score[spans.failing] - per_failure[spans.slot]
        return terms

    @cached_property
    def _moments(self) -> tuple[FloatArray, FloatArray]:
        """Each slot's mean of u over its steps; and v, for the tied slots alone."""
        sets, tied, weighted = self.sets, self.sets.tied, self.u * self._mass
        means = sets.over_rows(weighted, self._exactly)
        means /= self.total
        if not len(tied):
            return means, means[:, :0]
        failing = np.add.reduceat(weighted.take(sets.tied_rows, axis=1), sets.row_starts, axis=1)
        v = self._rho[tied] * means[:, tied] - failing / self.total[tied]
        means[:, tied] += v * (self._c1[tied] / sets.failed[tied])
        return means, v

    @property
    def means(self) -> FloatArray:
        """The mean of u among those at risk, weighted by their risks, in each slot."""
        return self._moments[0]

    def derivatives(self, factor: FloatArray | float = 1.0) -> tuple[FloatArray, FloatArray]:
        """The score and the information, with each slot's part times `factor`."""
        sets, spans, (means, v) = self.sets, self.sets.spans, self._moments
        failed, observed = factor * sets.failed, sets.weight * spans.event
        # A row that fails does so in its last slot.
        observed *= factor[spans.stop - 1] if isinstance(factor, np.ndarray) else factor
        score = self.u @ observed - means @ failed
        information = (self.u * (sets.weight * self.expected(factor))) @ self.u.T
        information -= (means * failed) @ means.T
        if len(sets.tied):
            information -= (v * (factor * self._scatter)[sets.tied]) @ v.T
        return score, information

    @cached_property
    def _scatter(self) -> FloatArray:
        """Σ a·(c − its mean)², in each slot."""
        return floats(self._c2 - self._c1**2 / np.where(self.sets.failed > 0, self.sets.failed, 1))

    def hazard_moments(self) -> tuple[FloatArray, FloatArray]:
        """Each slot's Σ a/S² and Σ a·(mean of u)/S, from which a curve has its variance."""
        (means, v), rho, tied = self._moments, self._rho, self.sets.tied
        squares = (self.sets.failed + 2 * rho * self._c1 + rho**2 * self._c2) / self.total**2
        products = means * self.hazard
        products[:, tied] += v * (rho * self._scatter / self.total)[tied]
        return squares, products
