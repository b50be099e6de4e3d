"""The labels of groups and causes, which may be numbers or text."""

from collections.abc import Hashable, Sequence
from itertools import takewhile

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .errors import listing

_FEW_CODES = 6


def stated_order(labels: object) -> tuple[Hashable, ...]:
    """The categories of a pandas Categorical or a polars Enum; empty for anything else."""
    dtype = getattr(labels, "dtype", None)
    has_order = isinstance(dtype, pd.CategoricalDtype) or type(dtype).__name__ == "Enum"
    return tuple(getattr(dtype, "categories", ())) if has_order else ()


def distinct_labels(labels: ArrayLike, order: Sequence[Hashable] = ()) -> tuple[Hashable, ...]:
    """Each label once: as in `order`, or else numbers in order and then text in order."""
    if order:
        position = {label: at for at, label in enumerate(order)}
        return tuple(sorted(distinct_labels(labels), key=lambda x: position.get(x, len(order))))
    labels = np.asarray(labels)
    if labels.dtype.kind in "iu" and labels.size:
        low, high = int(labels.min()), int(labels.max())
        # Looking for each of a few codes is quicker than hashing every row.
        if high - low < _FEW_CODES:
            return tuple(code for code in range(low, high + 1) if (labels == code).any())
    found = pd.unique(labels).tolist()
    return tuple(sorted(found, key=lambda x: (0, x) if isinstance(x, int | float) else (1, str(x))))


def told_apart(names: Sequence[str], most: int) -> list[str]:
    """Names cut to `most` characters, each keeping the part in which it differs from the rest."""

    def cut(text: str) -> str:
        return text if len(text) <= most else f"{text[: most - 1]}…"

    short = [cut(name) for name in names]
    for at, name in enumerate(names):
        alike = [other for other in names if cut(other) == cut(name)]
        if len(alike) > 1:
            same = takewhile(lambda letters: len(set(letters)) == 1, zip(*alike, strict=False))
            shared = "".join(letters[0] for letters in same)
            # From the start of the word that differs, if that leaves room for the difference.
            word = shared.rfind(" ") + 1
            begin = word if len(shared) - word < most // 2 else len(shared) - most // 3
            short[at] = cut(f"…{name[min(begin, len(name) - 3) :]}")
    if len(set(short)) < len(short):
        return [cut(f"{at}. {name}") for at, name in enumerate(short, 1)]
    return short


def unknown_cause(cause: Hashable, causes: Sequence[Hashable]) -> ValueError:
    """The error for a cause that the data do not have."""
    known = listing([repr(label) for label in causes]) or "none, since every row is censored"
    return ValueError(f"The data have no cause {cause!r}. Choose one of: {known}.")


def cause_name(cause: Hashable) -> str:
    """A cause as a legend names it, since a bare code such as 2 would say nothing there."""
    return cause if isinstance(cause, str) else f"cause {cause}"
