"""Simulated studies, in which items join one by one and some are lost from view."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, FrozenArrays, floats
from ..._core.checks import check_count, check_not_negative, check_positive
from ..._core.display import ShownAsTable, figure
from ..._core.randomness import Rng
from ...data import Lifetimes, SemiCompetingRisks
from ..distributions._law import LifetimeLaw
from ._sampling import gaussian_copula


@dataclass(frozen=True, eq=False, repr=False)
class Cohort(FrozenArrays, ShownAsTable):
    """The result of `staggered_cohort`: each item's whole story, of which a study sees a part.

    Attributes
    ----------
    joined : ndarray
        The calendar time at which each item joins. Its own clock starts then.
    lifetime, drop_out : ndarray
        When it would fail, and when it would be lost from view, on its own clock.
    end : float
        The calendar time at which the study ends.
    """

    joined: FloatArray
    lifetime: FloatArray
    drop_out: FloatArray
    end: float

    @property
    def follow_up(self) -> FloatArray:
        """How long each item is watched."""
        return np.minimum(np.minimum(self.lifetime, self.drop_out), self.end - self.joined)

    @property
    def failed(self) -> BoolArray:
        """Which items are seen to fail."""
        return self.lifetime <= self.follow_up

    @property
    def dropped_out(self) -> BoolArray:
        """Which items are lost from view before they fail and before the study ends."""
        return ~self.failed & (self.drop_out <= self.follow_up)

    def lifetimes(self) -> Lifetimes:
        """What the study records.

        Returns
        -------
        Lifetimes
            Each item's `follow_up`, and whether it `failed`.
        """
        return Lifetimes(self.follow_up, self.failed)

    def _facts(self) -> dict[str, str]:
        return {
            "items": figure(len(self.joined)),
            "failed": figure(self.failed.sum()),
            "dropped out": figure(self.dropped_out.sum()),
            f"still alive at {figure(self.end)}": figure((~self.failed & ~self.dropped_out).sum()),
        }


def staggered_cohort(
    law: LifetimeLaw,
    n: int,
    recruitment: float,
    end: float,
    drop_out_rate: float = 0.0,
    rng: Rng = None,
    *,
    dependence: float = 0.0,
) -> Cohort:
    """Simulate `n` items that join evenly at random from calendar time 0 to `recruitment`.

    Each is watched until it fails, drops out, or the study ends.

    Parameters
    ----------
    law : LifetimeLaw
        The law of the lifetimes.
    n : int
        The number of items.
    recruitment : float
        The calendar time at which the last item can join.
    end : float
        The calendar time at which the study ends; at least `recruitment`.
    drop_out_rate : float, default 0
        The constant rate at which items are lost from view.
    rng : int or Generator, optional
        A seed, or the source of random numbers.
    dependence : float, default 0
        Links drop-out to the lifetime, as for `censored_sample`.

    Returns
    -------
    Cohort
        Each item's whole story; its ``lifetimes()`` are what the study sees.

    See Also
    --------
    censored_sample : A sample with no calendar.

    Examples
    --------
    >>> from survwidgets.models import Weibull
    >>> cohort = staggered_cohort(Weibull(2, 10), 50, recruitment=5, end=12, rng=1)
    >>> bool(cohort.lifetimes().time.max() <= 12)
    True
    """
    check_count("number of items n", n)
    check_not_negative("recruitment period", recruitment)
    check_not_negative("drop-out rate", drop_out_rate)
    check_positive("end of the study", end)
    if end < recruitment:
        raise ValueError(
            f"Items join until {recruitment:g}, so end the study then or later, not at {end:g}."
        )
    uniforms = np.random.default_rng(rng).random((n, 3))
    for_life, for_leaving = gaussian_copula(uniforms[:, :2], dependence)
    leaves = -np.log1p(-for_leaving) / drop_out_rate if drop_out_rate else np.full(n, np.inf)
    return Cohort(recruitment * uniforms[:, 2], floats(law.ppf(for_life)), leaves, float(end))


def responder_sample(
    n: int, hazard: float, response_rate: float, hazard_ratio: float, end: float, rng: Rng = None
) -> SemiCompetingRisks:
    """Simulate patients who may respond to a treatment (event 1) before they die (event 2).

    Parameters
    ----------
    n : int
        The number of patients.
    hazard : float
        The constant hazard of death before a response.
    response_rate : float
        The constant rate at which patients respond.
    hazard_ratio : float
        The factor by which a response multiplies the hazard.
    end : float
        The time at which whoever is alive is censored.
    rng : int or Generator, optional
        A seed, or the source of random numbers.

    Returns
    -------
    SemiCompetingRisks
        One row for each patient.

    See Also
    --------
    survwidgets.estimation.responders : The estimate of the hazard ratio from such data.

    Examples
    --------
    >>> len(responder_sample(30, hazard=0.1, response_rate=0.1, hazard_ratio=1, end=24, rng=1))
    30
    """
    check_count("number of patients n", n)
    check_positive("hazard", hazard)
    check_positive("response rate", response_rate)
    check_positive("hazard ratio", hazard_ratio)
    check_positive("end of the study", end)
    for_death, for_response = -np.log1p(-np.random.default_rng(rng).random((n, 2))).T
    death, response = for_death / hazard, for_response / response_rate
    death = np.where(response < death, response + (death - response) / hazard_ratio, death)
    last = np.minimum(death, end)
    return SemiCompetingRisks(np.minimum(response, last), response < last, last, death <= end)
