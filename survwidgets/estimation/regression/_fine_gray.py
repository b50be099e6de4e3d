"""Fine and Gray's regression for the cumulative incidence of one of several causes."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, Values, floats, unwrap
from ..._core.display import figure
from ...data import CompetingRisks
from .._require import events_of_cause
from ..likelihood._estimate import Estimate
from ..nonparametric._step_functions import ratio
from ._cox_curve import CoxModel
from ._design import Names, covariate_names, standardised, stratified
from ._hazard_regression import HazardRegression, PartialProblem, Setting, inverse, search_notes
from ._risk_sets import Evaluation, RiskSets
from ._spans import Spans


class _LingeringSets(RiskSets):
    """Risk sets in which a row that met another cause at T stays, with weight G(t−) / G(T−).

    G is the Kaplan–Meier curve of the censoring times.
    """

    def __init__(self, spans: Spans, weight: FloatArray, other: BoolArray) -> None:
        super().__init__(spans, weight, efron=False)
        self.other, self.censored = other, ~(other | spans.event)
        times, self.position = np.unique(spans.row_time, return_inverse=True)
        self.slot_position = np.searchsorted(times, spans.time)
        self.followed = np.cumsum(np.bincount(self.position, weight)[::-1])[::-1]
        self.leaving = ratio(np.bincount(self.position, weight * self.censored), self.followed)
        uncensored = np.append(1.0, np.cumprod(1 - self.leaving))
        self.fading = uncensored[self.slot_position]
        self.staying = ratio(floats(other), uncensored[self.position])

    def reweighted(self, weight: FloatArray) -> RiskSets:
        return _LingeringSets(self.spans, weight, self.other)

    def over_rows(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        gone = _running((values * self.staying)[..., ::-1])
        lingering = gone.take(len(self.weight) - self.spans.not_left, axis=-1)
        return floats(super().over_rows(values) + self.fading * lingering)

    def over_slots(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        later = _running((values * self.fading)[::-1])[::-1]
        return floats(super().over_slots(values) + self.staying * later[self.spans.stop])


class _IncidenceModel:
    """Coefficients with their baseline: what a fit, or one refit, predicts with."""

    def __init__(self, at: Evaluation, setting: Setting) -> None:
        self._model = CoxModel(at, setting)
        self.params = self._model.params

    def incidence(
        self, t: ArrayLike, values: Mapping[str, Any] | None = None, /, **named: Any
    ) -> Values:
        """As `FineGray.incidence`."""
        return unwrap(-np.expm1(-self._model.curve(values, **named).cumulative_hazard(t)))


class _PseudoProblem(PartialProblem):
    def profile_of(self, name: str, maximum: FloatArray) -> NoReturn:
        raise ValueError(
            "Fine and Gray's weighted likelihood is not a true one, so its profile gives no valid "
            "limits. Use the Wald limits, or the bootstrap."
        )


@dataclass(frozen=True, eq=False, repr=False)
class FineGray(HazardRegression):
    """The result of `fit_fine_gray`: a `Fit` whose `params` are log subdistribution hazard ratios.

    Its standard errors allow for the estimated weights. It has no profile limits, and its `aic`
    is only a rough guide.

    Attributes
    ----------
    model : object
        The coefficients with their baseline. It has `params` and `incidence`, and is what the
        function given to `Bootstrap.band` receives.
    log_likelihood : float
        The maximised weighted log partial likelihood.
    converged, on_boundary, notes
        As for `Cox`.
    """

    def incidence(
        self, t: ArrayLike, values: Mapping[str, Any] | None = None, /, **named: Any
    ) -> Values:
        """The predicted chance of having met the cause by `t`, for these covariate values.

        Parameters
        ----------
        t : float or array_like
            The times.
        values : mapping, optional
            Values by name, which suits a name with a space.
        **named
            The same as keywords. Every covariate needs a value.

        Returns
        -------
        float or ndarray
            The cumulative incidence; NaN after the last time in the data.
        """
        return self.model.incidence(t, values, **named)

    def _facts(self) -> dict[str, str]:
        return self._ratio_facts() | {"events ": figure(self._top.at.sets.failed.sum())}


def fit_fine_gray(data: CompetingRisks, cause: Hashable, covariates: Names = None) -> FineGray:
    """Fit 1 − F(t | x) = (1 − F₀(t))^exp(βx), where F is the cumulative incidence of one cause.

    A covariate can raise that incidence by making the cause likelier, or the others rarer. For
    its effect on the cause's own hazard, use ``fit_cox(data.lifetimes(cause))``.

    Parameters
    ----------
    data : CompetingRisks
        Without late entry. Weights are frequencies. Censoring must not depend on the covariates.
    cause : hashable
        One of the data's `causes`.
    covariates : str or list of str, optional
        As for `fit_cox`.

    Returns
    -------
    FineGray
        The coefficients, subdistribution hazard ratios and predicted incidence.

    Raises
    ------
    DataError
        As for `fit_cox`, and if the data have late entry.

    See Also
    --------
    gray_test : A test of whether groups share one cumulative incidence.
    aalen_johansen : The incidence without a model.

    References
    ----------
    Fine and Gray (1999), Journal of the American Statistical Association 94.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> risks = datasets.load("bmt").first_event()
    >>> fit = fit_fine_gray(risks, "non-terminal", ["disease", "age", "fab"])
    >>> round(fit.params["fab[yes]"], 2)
    1.29
    """
    event = events_of_cause(data, cause)
    design, u = standardised(data, covariate_names(data, covariates), data.weight)
    (layers, stratum), weight = stratified(data, None), data.weight
    spans = Spans(data.time, event, None, stratum)
    weight = np.ones(len(data)) if weight is None else weight[spans.order]
    sets = _LingeringSets(spans, weight, (data.event & ~event)[spans.order])
    title = f"Fine–Gray regression for {cause!r}: subdistribution hazard ratios (95% CI)"
    setting, u = Setting(design, layers, data.unit), u.take(spans.order, axis=1)
    problem = _PseudoProblem(title, sets, u, setting, _IncidenceModel)
    top = problem.search()[0]
    influence = inverse(top.information) @ _influence(top.at, sets)
    return FineGray(
        _IncidenceModel(top.at, setting),
        top.at.log_likelihood,
        top.converged,
        bool(top.unbounded.any()),
        tuple(search_notes(top, design)),
        Estimate(problem, top.at.z, (influence * weight) @ influence.T),
        top,
        design,
    )


def _influence(at: Evaluation, sets: _LingeringSets) -> FloatArray:
    """Each row's part η + ψ of the score, where ψ is what it adds through the estimate of G."""
    spans, position, times = sets.spans, sets.position, len(sets.followed)
    staying, expected = sets.weight * sets.staying * at.risk, at.expected()

    def before(values: FloatArray) -> FloatArray:
        return _running(floats(np.bincount(position, values, times)))[:-1]

    def from_then_on(values: FloatArray) -> FloatArray:
        steps = np.bincount(sets.slot_position, values * sets.fading * at.hazard, times)
        return floats(np.cumsum(steps[::-1])[::-1])

    lingering, ahead = before(staying), from_then_on(np.ones(spans.size))
    parts = np.empty(at.u.shape)
    for part, u, mean in zip(parts, at.u, at.means, strict=True):
        part[:] = at.expected(mean) - u * expected
        part[spans.failing] += u[spans.failing] - mean[spans.slot]
        q = ratio(before(staying * u) * ahead - lingering * from_then_on(mean), sets.followed)
        part += sets.censored * q[position] - np.cumsum(q * sets.leaving)[position]
    return parts


def _running(values: FloatArray) -> FloatArray:
    """The sums of the first 0, 1, 2… values, along the last axis."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=sums[..., 1:])
    return sums
