"""Times that differ only by rounding are one time."""

import numpy as np

from .arrays import BoolArray, FloatArray, IntArray

# The tolerance of R's survival package, without its absolute part, which depends on the unit.
_RELATIVE_GAP = float(np.sqrt(np.finfo(np.float64).eps))


def tie_tolerance(times: FloatArray) -> float:
    """The widest gap between two of these times that is put down to rounding."""
    return _RELATIVE_GAP * float(times.sum()) / times.size


def merge_near_ties(times: FloatArray) -> tuple[FloatArray, IntArray]:
    """The distinct times, ascending, and the position of each given time among them.

    A run of near ties is represented by its smallest member.
    """
    distinct, position = np.unique(times, return_inverse=True)
    opens_run = run_openers(distinct)
    return distinct[opens_run], (np.cumsum(opens_run) - 1)[position]


def run_openers(ascending: FloatArray) -> BoolArray:
    """Which of some sorted times are the first of their run of ties and near ties."""
    opens = np.empty(len(ascending), dtype=bool)
    opens[0], gaps = True, ascending[1:] - ascending[:-1]
    np.greater(gaps, 0, out=opens[1:])
    distinct = ascending if np.count_nonzero(opens) == len(opens) else ascending.compress(opens)
    np.greater(gaps, tie_tolerance(distinct), out=opens[1:])
    return opens
