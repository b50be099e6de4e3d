"""The result of a test whose statistic is χ² under its null hypothesis."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from .._core.arrays import FloatArray
from .._core.display import ShownAsTable, figure


@dataclass(frozen=True, repr=False)
class HypothesisTest(ShownAsTable):
    """A statistic that has a χ² distribution, in large samples, if the null hypothesis is true.

    Attributes
    ----------
    name : str
        Which test it is.
    statistic : float
        The χ² statistic.
    degrees_of_freedom : int
        The number of coefficients or contrasts tested.
    notes : tuple of str
        What could not be tested, and why.

    See Also
    --------
    Cox, gray_test
    """

    name: str
    statistic: float
    degrees_of_freedom: int
    notes: tuple[str, ...] = ()

    @property
    def pvalue(self) -> float:
        """The chance of a statistic at least this large under the null hypothesis."""
        return chi_square_tail(self.statistic, self.degrees_of_freedom)

    def _title(self) -> str:
        return self.name

    def _facts(self) -> dict[str, str]:
        return {
            "χ²": figure(self.statistic),
            "degrees of freedom": str(self.degrees_of_freedom),
            "p-value": figure(self.pvalue),
        }


def chi_square_tail(statistic: float, freedom: int) -> float:
    return float(special.chdtrc(freedom, max(statistic, 0.0))) if freedom else 1.0


def quadratic_form(
    scores: FloatArray, covariance: FloatArray, negligible: float = 0.0
) -> tuple[float, int]:
    """U′V⁻¹U over the directions in which U varies, and the number of those."""
    variances, directions = np.linalg.eigh(covariance)
    informative = variances > max(1e-12 * variances.max(initial=0.0), negligible)
    contrasts = (scores @ directions)[informative]
    return float(np.sum(contrasts**2 / variances[informative])), len(contrasts)
