"""The one result type of every likelihood fit."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.randomness import Rng
from .._confidence_limits import Transform, normal_multiplier, probability_limits
from ._bootstrap import Bootstrap, resample
from ._estimate import Estimate
from ._profile import likelihood_ratio_cut

# A probability that is an integral may stray this far outside [0, 1].
_QUADRATURE_ERROR = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Fit(ShownAsTable):
    """A model fitted by maximum likelihood.

    Attributes
    ----------
    model : object
        The fitted model, such as a lifetime law or a threshold model.
    log_likelihood : float
        The maximised log-likelihood.
    converged : bool
        Whether the search reached a maximum.
    on_boundary : bool
        Whether the maximum lies at a limit of the model.
    notes : tuple of str
        Sentences on a boundary, a flat ridge or a search that failed.

    See Also
    --------
    fit_weibull, fit_law, fit_wear_out, fit_gamma_process, fit_threshold
    """

    model: Any
    log_likelihood: float
    converged: bool
    on_boundary: bool
    notes: tuple[str, ...]
    _estimate: Estimate

    @property
    def params(self) -> dict[str, float]:
        """The estimates, by name."""
        return self._estimate.params

    @property
    def standard_errors(self) -> dict[str, float]:
        """The standard errors by name, from the observed information.

        They are NaN on a boundary, at a flat maximum, or if the search did not converge.
        """
        params = self._estimate.problem.params
        errors = self._estimate.standard_errors(lambda z: floats(list(params(z).values())))
        return dict(zip(self.params, errors.tolist(), strict=True))

    @property
    def aic(self) -> float:
        """Akaike's information criterion; smaller is better."""
        return 2 * len(self._estimate.z) - 2 * self.log_likelihood

    @property
    def table(self) -> pd.DataFrame:
        """Each estimate with its standard error and its 95% Wald limits."""
        lower, upper = zip(*map(self.interval, self.params), strict=True)
        columns = {"estimate": self.params, "standard_error": self.standard_errors}
        return pd.DataFrame(columns).assign(lower=lower, upper=upper)

    def interval(
        self, name: str, level: float = 0.95, method: Literal["wald", "profile"] = "wald"
    ) -> tuple[float, float]:
        """Confidence limits for one parameter.

        Parameters
        ----------
        name : str
            The parameter, as named in ``params``.
        level : float
            The confidence level.
        method : {"wald", "profile"}
            Wald limits are formed on a log scale for a positive parameter. Profile limits follow a
            ridge, and can take some seconds.

        Returns
        -------
        lower, upper : float
            Wald limits are NaN without standard errors. A profile limit that the model's own range
            cuts short is 0 or ±inf.
        """
        estimate, z = self._estimate.value(name), normal_multiplier(level)
        if method == "profile":
            return self._estimate.profile(name).limits(likelihood_ratio_cut(level))
        if method != "wald":
            raise ValueError(f"method must be 'wald' or 'profile', not {method!r}; see bootstrap.")
        margin = z * self.standard_errors[name]
        if name in self._estimate.problem.unbounded or estimate == 0:
            return estimate - margin, estimate + margin
        with np.errstate(over="ignore"):
            factor = float(np.exp(margin / estimate))
        return estimate / factor, estimate * factor

    def profile(self, name: str, values: ArrayLike, relative: bool = False) -> Values:
        """The log-likelihood with one parameter fixed, maximised over the others.

        Parameters
        ----------
        name : str
            The parameter, as named in ``params``.
        values : float or array_like
            The values at which to fix it.
        relative : bool
            Whether to subtract the maximum, ``log_likelihood``.

        Returns
        -------
        float or ndarray
            The profile log-likelihood; NaN at a value that the model cannot reach.

        See Also
        --------
        likelihood_ratio_cut : How far the profile has fallen at the confidence limits.
        """
        drops = self._estimate.profile(name).drops(floats(values))
        return unwrap((0.0 if relative else self.log_likelihood) - drops)

    def band(
        self,
        curve: Callable[[Any], ArrayLike],
        level: float = 0.95,
        transform: Transform | None = None,
    ) -> tuple[Values, Values]:
        """Pointwise limits for any function of the model, by the delta method.

        Parameters
        ----------
        curve : callable
            Takes a model like ``fit.model``, and returns a number or an array.
        level : float
            The confidence level.
        transform : {"log-log", "log", "plain"}, optional
            For a probability: the scale on which the limits are formed, as for Kaplan–Meier. All
            three keep them within [0, 1], and "log-log" does so without cutting them off. By
            default the curve may be any quantity, and the limits are symmetric and unbounded.

        Returns
        -------
        lower, upper : float or ndarray
            The limits, in the shape of the curve; NaN without standard errors.

        Examples
        --------
        >>> from survwidgets import datasets, estimation
        >>> fit = estimation.fit_weibull(datasets.load("aml"))
        >>> lower, upper = fit.band(lambda law: law.sf([1, 20, 60]), transform="log-log")
        >>> print(lower.round(3), upper.round(3))
        [0.923 0.426 0.072] [0.996 0.753 0.359]

        For a positive quantity that is no probability, take the limits of its logarithm.

        >>> print(np.exp(fit.band(lambda law: np.log(law.ppf(0.5)))).round(1))
        [17.4 43.1]
        """
        centre = floats(curve(self.model))
        model = self._estimate.problem.model
        errors = self._estimate.standard_errors(lambda z: floats(curve(model(z))))
        margin = normal_multiplier(level) * errors
        if transform is None:
            return unwrap(centre - margin), unwrap(centre + margin)
        chances = floats(np.clip(centre, 0, 1))
        lower, upper = probability_limits(chances, margin, transform)
        if (outside := np.abs(centre - chances) > _QUADRATURE_ERROR).any():
            raise ValueError(
                f"transform={transform!r} is for a probability, and this curve reaches "
                f"{figure(centre[outside][0])}. Leave transform out; for limits that stay "
                "positive, take np.exp of the band of the curve's logarithm."
            )
        return unwrap(lower), unwrap(upper)

    def bootstrap(
        self,
        n: int = 500,
        rng: Rng = None,
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> Bootstrap:
        """Refit the model to resamples of its data.

        Parameters
        ----------
        n, rng, executor, progress, cancel
            As for the function `survwidgets.estimation.bootstrap`.

        Returns
        -------
        Bootstrap
            The refits, with their intervals and bands.
        """
        return resample(self, self._estimate, n, rng, executor, progress, cancel)

    def _title(self) -> str:
        return self._estimate.problem.title

    def _facts(self) -> dict[str, str]:
        errors = self.standard_errors
        estimates = {
            name: figure(value) + (f" ± {figure(errors[name])}" if errors[name] > 0 else "")
            for name, value in self.params.items()
        }
        return estimates | {
            "log-likelihood": f"{self.log_likelihood:.2f}",
            "AIC": f"{self.aic:.2f}",
        }


def bootstrap(
    fit: Fit,
    n: int = 500,
    rng: Rng = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
) -> Bootstrap:
    """Refit the model to `n` resamples of its rows (or items), each starting from the fit.

    Parameters
    ----------
    fit : Fit
        Any likelihood fit.
    n : int
        The number of refits.
    rng : int or numpy.random.Generator, optional
        A seed gives the same numbers wherever the refits run.
    executor : concurrent.futures.Executor, optional
        A process pool, or ``client.get_executor()`` of a Dask cluster. By default, the refits
        run in the caller's thread.
    progress : callable, optional
        Called with the number of refits done and `n`, in the caller's thread.
    cancel : threading.Event, optional
        Once it is set, the refits done so far are returned.

    Returns
    -------
    Bootstrap
        The refits, with their intervals and bands.

    See Also
    --------
    Fit.interval : Wald and profile limits, which need no resampling.

    Examples
    --------
    >>> from survwidgets import datasets, estimation
    >>> fit = estimation.fit_gamma_process(datasets.load("lasers"))
    >>> bootstrap(fit, 20, rng=1).samples.shape
    (20, 2)
    """
    if not isinstance(fit, Fit):
        raise TypeError(f"bootstrap takes a likelihood fit, not a {type(fit).__name__}.")
    return fit.bootstrap(n, rng, executor, progress, cancel)
