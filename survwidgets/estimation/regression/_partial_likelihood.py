"""The partial likelihood of one covariate, written out failure by failure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import BoolArray, FloatArray, FrozenArrays, IntArray, Values, floats, unwrap
from ..._core.display import ShownAsTable
from ..._core.errors import DataProblem, refusal
from ...data import Lifetimes
from .._require import require
from ._spans import Spans

_MOST_ROWS = 2000


@dataclass(frozen=True, eq=False, repr=False)
class PartialLikelihood(FrozenArrays, ShownAsTable):
    """The result of `partial_likelihood`.

    Attributes
    ----------
    x : ndarray
        The covariate of each row of the data.
    failing : ndarray
        The rows that fail, counted from 0, in order of time.
    at_risk : ndarray of bool
        For each of those failures, which rows of the data were at risk.
    """

    x: FloatArray
    failing: IntArray
    at_risk: BoolArray

    def shares(self, beta: float) -> FloatArray:
        """Each row's chance of being the one to fail, given that someone at risk does.

        Parameters
        ----------
        beta : float
            The log hazard ratio for one unit of the covariate.

        Returns
        -------
        ndarray
            exp(βx) over its sum in the risk set, in the shape of `at_risk`. Each row adds to 1.
        """
        return floats(np.exp(self._log_shares(beta)))

    def factors(self, beta: float) -> FloatArray:
        """The share of the row that did fail, at each failure.

        Parameters
        ----------
        beta : float
            The log hazard ratio for one unit of the covariate.

        Returns
        -------
        ndarray
            The factors, whose product is the partial likelihood.
        """
        return floats(self.shares(beta)[np.arange(len(self.failing)), self.failing])

    def log_likelihood(self, beta: ArrayLike) -> Values:
        """The logarithm of the product of the `factors`.

        Parameters
        ----------
        beta : float or array_like
            Values of the coefficient.

        Returns
        -------
        float or ndarray
            ℓ(β), which `fit_cox` maximises.
        """
        own = self._log_shares(beta)[..., np.arange(len(self.failing)), self.failing]
        return unwrap(own.sum(axis=-1))

    def _log_shares(self, beta: ArrayLike) -> FloatArray:
        scores = np.where(self.at_risk, floats(beta)[..., None, None] * self.x, -np.inf)
        return floats(special.log_softmax(scores, axis=-1))

    def _title(self) -> str:
        return "Partial likelihood"

    def _facts(self) -> dict[str, str]:
        return {"rows": str(len(self.x)), "factors": str(len(self.failing))}


def partial_likelihood(data: Lifetimes, covariate: str) -> PartialLikelihood:
    """Lay out Cox's partial likelihood for one numeric covariate, to see how it is built.

    Parameters
    ----------
    data : Lifetimes
        At most 2,000 rows, without weights. Late entry is honoured. Tied failures each have the
        whole risk set, which is Breslow's rule.
    covariate : str
        The name of a column of numbers.

    Returns
    -------
    PartialLikelihood
        The risk sets, from which it gives the shares and ℓ(β) for any β.

    See Also
    --------
    fit_cox : The maximum, for any data and any number of covariates.

    Examples
    --------
    >>> three = Lifetimes([1, 2, 3], [1, 1, 0], covariates={"x": [1, 0, 1]})
    >>> partial_likelihood(three, "x").factors(np.log(2)).round(3)
    array([0.4  , 0.333])
    """
    require(data, Lifetimes)
    x = data.covariate(covariate)
    if x.dtype == object or np.isnan(x).any():
        remedy = "Code it as numbers, such as 0 and 1, with data.with_covariates."
        raise refusal(DataProblem(repr(covariate), (), "labels or missing values", remedy))
    if len(data) > _MOST_ROWS or data.weight is not None:
        cause = f"weights, or more than {_MOST_ROWS:,} rows"
        raise refusal(DataProblem("", (), cause, "Use fit_cox, which takes any data."))
    spans = Spans(data.time, data.event, data.entry, np.zeros(len(data), dtype=np.intp))
    in_time = np.lexsort([spans.order[spans.failing], spans.slot])
    slot, place = spans.slot[in_time, None], np.argsort(spans.order)
    at_risk = (spans.first[place] <= slot) & (slot < spans.stop[place])
    return PartialLikelihood(x, spans.order[spans.failing[in_time]], at_risk)
