"""The difference between two groups' restricted means."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._core.display import ShownAsTable, figure
from ..._core.errors import DataProblem, refusal
from ...data import Lifetimes
from .._confidence_limits import normal_multiplier
from .._require import groups_to_compare, require
from ._kaplan_meier import kaplan_meier
from ._restricted_mean import RestrictedMean


@dataclass(frozen=True, repr=False)
class RestrictedMeanDifference(ShownAsTable):
    """The result of `restricted_mean_difference`.

    Attributes
    ----------
    tau : float
        The time at which both areas end.
    estimate, standard_error : float
        The second group's restricted mean less the first's; NaN if a curve is unknown at `tau`.
    groups : tuple
        The two labels, in the order of the data's `group_labels`.
    means : tuple of RestrictedMean
        The restricted mean of each.
    notes : tuple of str
        Why the estimate is undefined, if it is.
    """

    tau: float
    estimate: float
    standard_error: float
    groups: tuple[Hashable, ...]
    means: tuple[RestrictedMean, ...]
    notes: tuple[str, ...]

    @property
    def pvalue(self) -> float:
        """The two-sided p-value for no difference; NaN if neither curve drops before `tau`."""
        if not self.standard_error > 0:
            return np.nan
        return float(2 * special.ndtr(-abs(self.estimate) / self.standard_error))

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """Confidence limits for the difference.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        lower, upper : float
            The estimate, less and plus a multiple of its standard error.
        """
        margin = normal_multiplier(level) * self.standard_error
        return self.estimate - margin, self.estimate + margin

    def _title(self) -> str:
        return f"Restricted means to {figure(self.tau)}"

    def _facts(self) -> dict[str, str]:
        pairs = zip(self.groups, self.means, strict=True)
        return {f"group {group}": figure(mean.estimate) for group, mean in pairs} | {
            "second less first": figure(self.estimate),
            "95% interval": " to ".join(map(figure, self.interval())),
            "p-value": figure(self.pvalue),
        }


def restricted_mean_difference(data: Lifetimes, tau: float) -> RestrictedMeanDifference:
    """The time that the second group gains over the first by `tau`: the area between the curves.

    Unlike a hazard ratio, it keeps its meaning when the hazards are not proportional.

    Parameters
    ----------
    data : Lifetimes
        With two groups. Late entry and weights are honoured.
    tau : float
        The end of the period, which should be chosen before the curves are seen.

    Returns
    -------
    RestrictedMeanDifference
        The difference, with its limits and p-value.

    Raises
    ------
    DataError
        If the data do not have exactly two groups.

    See Also
    --------
    KaplanMeier.restricted_mean : The area under one curve.

    References
    ----------
    Royston and Parmar (2013), BMC Medical Research Methodology 13.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> lost = restricted_mean_difference(datasets.load("lung"), 365)
    >>> lost.groups, round(lost.estimate)
    (('female', 'male'), -56)
    """
    require(data, Lifetimes)
    if len(groups := groups_to_compare(data)) > 2:
        remedy = "Choose two, as in data.take(np.isin(data.group, [first, second]))."
        raise refusal(DataProblem("'group'", (), f"{len(groups)} groups, not two", remedy))
    first, second = means = tuple(
        kaplan_meier(rows).restricted_mean(tau) for rows in data.by_group().values()
    )
    pairs = zip(groups, means, strict=True)
    notes = tuple(f"Group {group}: {note}" for group, mean in pairs for note in mean.notes)
    error = float(np.hypot(first.standard_error, second.standard_error))
    difference = second.estimate - first.estimate
    return RestrictedMeanDifference(tau, difference, error, groups, means, notes)
