"""The labels of groups and causes, which may be numbers or text."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .errors import listing

_FEW_CODES = 6


def distinct_labels(labels: ArrayLike) -> tuple[Hashable, ...]:
    """Each label once: numbers in order, then text in order."""
    labels = np.asarray(labels)
    if labels.dtype.kind in "iu" and labels.size:
        low, high = int(labels.min()), int(labels.max())
        # Looking for each of a few codes is quicker than hashing every row.
        if high - low < _FEW_CODES:
            return tuple(code for code in range(low, high + 1) if (labels == code).any())
    found = pd.unique(labels).tolist()
    return tuple(sorted(found, key=lambda x: (0, x) if isinstance(x, int | float) else (1, str(x))))


def unknown_cause(cause: Hashable, causes: Sequence[Hashable]) -> ValueError:
    """The error for a cause that the data do not have."""
    known = listing([repr(label) for label in causes]) or "none, since every row is censored"
    return ValueError(f"The data have no cause {cause!r}. Choose one of: {known}.")


def cause_name(cause: Hashable) -> str:
    """A cause as a legend names it, since a bare code such as 2 would say nothing there."""
    return cause if isinstance(cause, str) else f"cause {cause}"
