"""Silences warnings on one thread.

`warnings.catch_warnings` saves and restores the filters of the whole process. When two threads
overlap, the one that leaves last restores the other's "ignore" for good.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


class _OnThisThread:
    """Stands where a filter has its pattern for the message."""

    pattern = ""

    def __init__(self) -> None:
        self.thread: int | None = threading.get_ident()

    def match(self, _message: str) -> bool:
        return self.thread == threading.get_ident()


@contextmanager
def ignoring_warnings(category: type[Warning] = Warning) -> Iterator[None]:
    """Ignore the warnings of `category` that this thread raises inside the block."""
    filters: Any = warnings.filters
    condition = _OnThisThread()
    entry = ("ignore", condition, category, None, 0)
    filters.insert(0, entry)
    try:
        yield
    finally:
        # Another library may have copied the filters meanwhile. Its copy of the entry goes inert.
        condition.thread = None
        with suppress(ValueError):
            filters.remove(entry)
