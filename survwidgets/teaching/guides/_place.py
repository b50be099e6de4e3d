"""Keeps a learner's place in a guide, and the controls as they stand, across a restart."""

import json
import threading
from collections.abc import Callable, Mapping
from typing import Any

from ..progress._file import progress_file

# A drag is many moves, and the file is written once for all of them.
_SECONDS_TO_GATHER = 1.5


class Bookmark:
    """`locate` gives the present step's name, and the parameters that the learner has changed."""

    def __init__(self, guide: str, locate: Callable[[], tuple[str, Mapping[str, Any]]]) -> None:
        self.guide, self._locate, self._file = guide, locate, progress_file()
        self.earlier = self._file.read().guides.get(guide)
        self.done = set(self.earlier["done"] if self.earlier else ())
        self._timer: threading.Timer | None = None

    @property
    def trouble(self) -> str:
        return self._file.notice

    def keep(self) -> None:
        if timer := self._timer:
            timer.cancel()
        self._timer = None
        step, state = self._locate()
        self._file.keep_place(self.guide, step, sorted(self.done), _storable(state))

    def keep_soon(self) -> None:
        if self._timer is None and self._file.path:
            self._timer = timer = threading.Timer(_SECONDS_TO_GATHER, self.keep)
            timer.daemon = True
            timer.start()

    def flush(self) -> None:
        if self._timer is not None:
            self.keep()


def _storable(state: Mapping[str, Any]) -> dict[str, Any]:
    """Nothing, if any of it is a learner's own data: the file is one that they hand in."""
    try:
        text = json.dumps(state, allow_nan=False)
    except (TypeError, ValueError):
        return {}
    return dict(state) if len(text) < 5000 else {}
