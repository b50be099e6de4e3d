"""How the estimators of a survival curve behave over repeated samples."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core.arrays import FloatArray, FrozenArrays, IntArray, floats
from .._core.batches import in_batches
from .._core.checks import check_count, checked_list
from .._core.display import ShownAsTable, figure
from .._core.randomness import Rng
from ..data import Lifetimes
from ..models import LifetimeLaw, censored_sample, exponential_censoring
from .nonparametric._kaplan_meier import KaplanMeier, kaplan_meier
from .nonparametric._step_functions import ratio
from .piecewise._malla_mukerjee import malla_mukerjee
from .piecewise._pexe import pexe
from .piecewise._piecewise_exponential import PiecewiseExponential

_ESTIMATORS: dict[str, Callable[[Lifetimes], KaplanMeier | PiecewiseExponential]] = {
    "kaplan_meier": kaplan_meier,
    "pexe": pexe,
    "malla_mukerjee": malla_mukerjee,
}
_BATCH = 25


class MonteCarlo(NamedTuple):
    """A mean over samples at each time, its standard error, and how many samples it rests on.

    Attributes
    ----------
    value, error : ndarray
        The mean at each time, and its Monte Carlo standard error.
    samples : ndarray of int
        The number of samples in each mean.
    """

    value: FloatArray
    error: FloatArray
    samples: IntArray


@dataclass(frozen=True, eq=False)
class _Experiment:
    law: LifetimeLaw
    n: int
    censoring: LifetimeLaw | float
    dependence: float
    times: FloatArray
    level: float
    root_seed: int

    def sample(self, number: int) -> Lifetimes:
        rng = np.random.default_rng([number, self.root_seed])
        return censored_sample(self.law, self.n, self.censoring, rng, dependence=self.dependence)

    def run(self, numbers: Sequence[int]) -> FloatArray:
        """By sample, estimator, (estimate, lower limit, upper limit) and time."""
        found = np.empty((len(numbers), len(_ESTIMATORS), 3, len(self.times)))
        for row, data in enumerate(map(self.sample, numbers)):
            for column, estimator in enumerate(_ESTIMATORS.values()):
                fit = estimator(data)
                found[row, column] = fit.survival(self.times), *fit.interval(self.times, self.level)
        return found


@dataclass(frozen=True, eq=False, repr=False)
class SamplingStudy(FrozenArrays, ShownAsTable):
    """The result of `sampling_study`.

    Its methods take "kaplan_meier", "pexe" or "malla_mukerjee", and give one value for each of
    `times`. A sample in which an estimate, or its interval, is undefined at some time is left
    out at that time, so late figures describe only the samples that got that far.

    Attributes
    ----------
    times, truth : ndarray
        The times, and the true survival at each.
    cancelled : bool
        Whether the last run was stopped early.
    """

    times: FloatArray
    truth: FloatArray
    cancelled: bool
    _experiment: _Experiment
    _found: FloatArray
    # The number of the first sample that has not been asked for.
    _next: int

    @property
    def repeats(self) -> int:
        """The number of samples drawn."""
        return len(self._found)

    def sample(self, number: int = 0) -> Lifetimes:
        """One of the samples, counting from 0.

        Parameters
        ----------
        number : int, default 0
            Which sample.

        Returns
        -------
        Lifetimes
            The sample, drawn again from its seed.
        """
        return self._experiment.sample(number)

    def estimates(self, estimator: str) -> FloatArray:
        """The estimated survival, one row for each sample.

        Parameters
        ----------
        estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
            The estimator.

        Returns
        -------
        ndarray
            One column for each of `times`; NaN where the estimate is undefined.
        """
        return self._of(estimator)[:, 0]

    def defined(self, estimator: str) -> MonteCarlo:
        """The share of the samples that give an estimate.

        Parameters
        ----------
        estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
            The estimator.

        Returns
        -------
        MonteCarlo
            The share at each of `times`, with its Monte Carlo error.
        """
        return _average(floats(~np.isnan(self.estimates(estimator))))

    def bias(self, estimator: str) -> MonteCarlo:
        """The mean of the estimate minus the truth.

        Parameters
        ----------
        estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
            The estimator.

        Returns
        -------
        MonteCarlo
            The bias at each of `times`, with its Monte Carlo error.
        """
        return _average(self.estimates(estimator) - self.truth)

    def mean_squared_error(self, estimator: str) -> MonteCarlo:
        """The mean of the square of the estimate minus the truth.

        Parameters
        ----------
        estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
            The estimator.

        Returns
        -------
        MonteCarlo
            The mean squared error at each of `times`, with its Monte Carlo error.
        """
        return _average((self.estimates(estimator) - self.truth) ** 2)

    def coverage(self, estimator: str) -> MonteCarlo:
        """The share of the pointwise log-log intervals that hold the truth.

        Parameters
        ----------
        estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
            The estimator.

        Returns
        -------
        MonteCarlo
            The coverage at each of `times`, with its Monte Carlo error.
        """
        _, lower, upper = self._of(estimator).transpose(1, 0, 2)
        holds = (lower <= self.truth) & (self.truth <= upper)
        return _average(np.where(np.isnan(lower), np.nan, holds))

    def extended(
        self,
        repeats: int,
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> "SamplingStudy":
        """The study with `repeats` more samples, as if they had been asked for at first.

        Parameters
        ----------
        repeats : int
            The number of samples to add.
        executor : concurrent.futures.Executor, optional
            Runs the batches of samples; by default they run in this thread.
        progress : callable, optional
            Called with the number of samples done and the number asked for.
        cancel : threading.Event, optional
            Set it to stop early and keep the samples drawn so far.

        Returns
        -------
        SamplingStudy
            A new study; this one is unchanged.
        """
        check_count("number of samples", repeats)
        numbers = range(self._next, self._next + repeats)
        more = in_batches(self._experiment.run, numbers, _BATCH, executor, progress, cancel)
        found, short = np.concatenate([self._found, *more]), sum(map(len, more)) < repeats
        return replace(self, cancelled=short, _found=found, _next=numbers.stop)

    @property
    def table(self) -> pd.DataFrame:
        """Every measure and its Monte Carlo error, one row for each estimator and time."""
        parts = []
        for name in _ESTIMATORS:
            columns = {"time": self.times, "defined": self.defined(name).value}
            for measure in self.bias, self.mean_squared_error, self.coverage:
                value, error, _ = measure(name)
                columns |= {measure.__name__: value, f"{measure.__name__}_error": error}
            parts.append(pd.DataFrame({"estimator": name, **columns}))
        return pd.concat(parts, ignore_index=True)

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """What was left out."""
        notes = [f"Cancelled after {self.repeats} samples."] * self.cancelled
        if (gaps := np.isnan(self._found).any(axis=(0, 1, 2))).any():
            notes.append(
                f"From t = {figure(self.times[gaps][0])} on, some samples give no estimate or no "
                "interval. Each figure leaves those samples out."
            )
        return tuple(notes)

    def _of(self, estimator: str) -> FloatArray:
        if estimator not in _ESTIMATORS:
            raise ValueError(f"There is no estimator {estimator!r}. Choose from {[*_ESTIMATORS]}.")
        return self._found[:, list(_ESTIMATORS).index(estimator)]

    def _title(self) -> str:
        return f"{self.repeats} samples of {self._experiment.n} items"

    def _facts(self) -> dict[str, str]:
        middle = int(np.abs(self.truth - 0.5).argmin())
        return {
            f"{name} at {figure(self.times[middle])}": (
                "bias {:.3f} ± {:.3f}, coverage {:.3f} ± {:.3f}".format(
                    *(x[middle] for m in (self.bias, self.coverage) for x in m(name)[:2])
                )
            )
            for name in _ESTIMATORS
        }


def sampling_study(
    law: LifetimeLaw,
    n: int,
    times: ArrayLike,
    repeats: int = 500,
    *,
    censoring: float | LifetimeLaw = 0.0,
    dependence: float = 0.0,
    level: float = 0.95,
    rng: Rng = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
) -> SamplingStudy:
    """Estimate the survival curve at `times` from each of `repeats` samples of `n` items.

    Parameters
    ----------
    law : LifetimeLaw
        The true law of the lifetimes.
    n : int
        The number of items in each sample.
    times : array_like
        Ascending times at which to compare the estimates with the truth.
    repeats : int, default 500
        The number of samples.
    censoring : float or LifetimeLaw, default 0
        The expected share of censored items, or the law of the censoring times.
    dependence : float, default 0
        As for `survwidgets.models.censored_sample`.
    level : float, default 0.95
        The confidence level of the intervals whose coverage is measured.
    rng : int or Generator, optional
        A seed, or the source of random numbers.
    executor : concurrent.futures.Executor, optional
        Runs the batches of samples; by default they run in this thread.
    progress : callable, optional
        Called with the number of samples done and the number asked for.
    cancel : threading.Event, optional
        Set it to stop early and keep the samples drawn so far.

    Returns
    -------
    SamplingStudy
        The bias, mean squared error and coverage of each estimator, with Monte Carlo errors.

    See Also
    --------
    survwidgets.models.censored_sample : How each sample is drawn.
    kaplan_meier, pexe, malla_mukerjee : The estimators that are compared.

    Examples
    --------
    >>> from survwidgets.models import Exponential
    >>> study = sampling_study(Exponential(1), 30, times=[0.5], repeats=100, rng=1)
    >>> bias = study.bias("kaplan_meier")
    >>> bool(abs(bias.value[0]) < 3 * bias.error[0])
    True
    """
    check_count("number of items n", n)
    at = checked_list("times", times, ascending=True)
    if not len(at):
        raise ValueError("Give at least one time at which to compare the curves.")
    if not isinstance(censoring, LifetimeLaw) and censoring != 0:
        # Solving for the rate costs more than a sample does, so it is done once.
        censoring = exponential_censoring(law, censoring, dependence=dependence)
    root_seed = int(np.random.default_rng(rng).integers(2**63))
    experiment = _Experiment(law, n, censoring, dependence, at, level, root_seed)
    empty = SamplingStudy(at, floats(law.sf(at)), False, experiment, experiment.run([]), 0)
    return empty.extended(repeats, executor, progress, cancel)


def _average(values: FloatArray) -> MonteCarlo:
    samples = (~np.isnan(values)).sum(axis=0)
    mean = ratio(np.nansum(values, axis=0), samples, otherwise=np.nan)
    squares = np.nansum((values - mean) ** 2, axis=0)
    return MonteCarlo(mean, np.sqrt(ratio(squares, samples * (samples - 1), np.nan)), samples)
