"""The head count that a lifetime law predicts, period by period."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.checks import check_positive, checked_list
from ._law import LifetimeLaw


def expected_counts(law: LifetimeLaw, edges: ArrayLike, n: float = 1000) -> pd.DataFrame:
    """How many of `n` new items are expected to begin each period, and to fail in it.

    Parameters
    ----------
    law : LifetimeLaw
        The law of each item's lifetime.
    edges : array_like
        The ascending times that bound the periods.
    n : float
        The number of items at time 0.

    Returns
    -------
    pandas.DataFrame
        A row for each period, from ``start`` to ``end``. Of the ``alive`` = n·S(start) that begin
        it, ``failing`` fail in it. That is the ``share`` 1 − S(end)/S(start). The ``rate`` is the
        share per unit of time, which tends to the hazard as the periods shrink.

    Examples
    --------
    >>> from survwidgets.models import Exponential
    >>> expected_counts(Exponential(np.log(2) / 2), [0, 2, 4]).round(3)
       start  end   alive  failing  share  rate
    0    0.0  2.0  1000.0    500.0    0.5  0.25
    1    2.0  4.0   500.0    250.0    0.5  0.25
    """
    if not isinstance(law, LifetimeLaw):
        raise TypeError(f"Give a lifetime law, such as fit.model, not a {type(law).__name__}.")
    check_positive("number of items n", n)
    times = checked_list("edges", edges, ascending=True)
    if len(times) < 2:
        raise ValueError("Give at least two edges, the start and the end of one period.")
    # A difference of H keeps its digits where S has underflowed.
    alive, share = n * law.sf(times[:-1]), -np.expm1(-np.diff(law.cumulative_hazard(times)))
    return pd.DataFrame(
        {
            "start": times[:-1],
            "end": times[1:],
            "alive": alive,
            "failing": alive * share,
            "share": share,
            "rate": share / np.diff(times),
        }
    )
