"""A lifetime law from the user's own formulas."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, floats
from ._law import LifetimeLaw

Formula: TypeAlias = Callable[[FloatArray], ArrayLike]
# The search for a time ends beyond this only if H never reaches its target.
_NEVER = 1e299


class _FormulaLaw(LifetimeLaw):
    def __init__(self, hazard: Formula, cumulative_hazard: Formula) -> None:
        self._formulas = {"hazard": hazard, "cumulative_hazard": cumulative_hazard}
        for name, formula in self._formulas.items():
            if not callable(formula):
                raise TypeError(
                    f"{name} must be a function of time, such as lambda t: 0.5 * t, "
                    f"not {formula!r}."
                )
        # A formula such as t·ln t is NaN at 0, where the law puts 0 in its place.
        if abs(at_zero := float(self._cumulative_hazard(np.zeros(2))[0])) > 1e-9:
            raise ValueError(
                f"The cumulative hazard must be 0 at time 0, not {at_zero:g}. It is the area "
                "under the hazard from 0 to t."
            )

    def __repr__(self) -> str:
        return f"<lifetime law from a hazard, with median {self.median():.4g}>"

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self._evaluate("hazard", t)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return self._evaluate("cumulative_hazard", t)

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        time = super()._time_at(cumulative_hazard)
        return np.where(time > _NEVER, np.inf, time)

    def _evaluate(self, name: str, t: FloatArray) -> FloatArray:
        try:
            # The formulas also meet 0 and huge times, whose results are often not used.
            with np.errstate(all="ignore"):
                values = self._formulas[name](t)
        except (TypeError, ValueError) as error:
            error.add_note(
                f"{name} is called with one array of times. Use np.exp, np.log and np.where "
                "rather than the math module or `if`."
            )
            raise
        if values is None or np.shape(values) not in ((), t.shape):
            raise TypeError(f"{name} must return one number for each time, or one for them all.")
        return np.broadcast_to(floats(values), t.shape)


def law_from_hazard(hazard: Formula, cumulative_hazard: Formula) -> LifetimeLaw:
    """Define a lifetime law by its hazard and its cumulative hazard.

    The law has every method of `LifetimeLaw`, with quantiles and the mean found numerically.

    Parameters
    ----------
    hazard : callable
        h(t), for an array of finite times of at least 0.
    cumulative_hazard : callable
        H(t), the area under h from 0 to t. If it is bounded, some items never fail.

    Returns
    -------
    LifetimeLaw
        The law. Its mean is not reliable for a tail so heavy that the mean is barely finite, or
        is infinite although every item fails.

    See Also
    --------
    survwidgets.estimation.fit_law : Fit a family of such laws to data.

    Examples
    --------
    >>> law = law_from_hazard(lambda t: 1 / (4 + t), lambda t: np.log1p(t / 4))
    >>> round(law.sf(12), 6), round(law.median(), 6)
    (0.25, 4.0)
    """
    return _FormulaLaw(hazard, cumulative_hazard)
