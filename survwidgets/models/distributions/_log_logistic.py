"""The log-logistic law."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_positive
from ._law import LifetimeLaw


@dataclass(frozen=True)
class LogLogistic(LifetimeLaw):
    """The law with S(t) = 1 / (1 + (t/scale)^shape), under which ln T is logistic.

    Parameters
    ----------
    shape : float
        The hazard has one hump for a shape above 1. Otherwise it falls, and the mean is infinite.
    scale : float
        The median.

    See Also
    --------
    survwidgets.estimation.fit_aft

    Examples
    --------
    >>> round(LogLogistic(shape=2, scale=10).sf(30), 10)
    0.1
    """

    shape: float
    scale: float = 1.0

    def __post_init__(self) -> None:
        check_positive("shape", self.shape)
        check_positive("scale", self.scale)

    def mean(self) -> float:
        return float(self.scale / np.sinc(1 / self.shape)) if self.shape > 1 else np.inf

    def _hazard(self, t: FloatArray) -> FloatArray:
        # Written so that neither t = 0 nor a large power gives inf / inf.
        ratio = t / self.scale
        return self.shape / self.scale / (ratio + ratio ** (1.0 - self.shape))

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return floats(-special.log_expit(-self.shape * np.log(t / self.scale)))

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        log_odds = cumulative_hazard + np.log(-np.expm1(-cumulative_hazard))
        return floats(self.scale * np.exp(log_odds / self.shape))
