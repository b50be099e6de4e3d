"""Keeps an explorer's threads apart, and turns what fails into words."""

import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from traitlets import TraitError

_WHILE_DRAWING = "This was raised while the picture was drawn or described."


class Failure(NamedTuple):
    """A sentence for the learner and, for a fault in the code, its traceback for the author."""

    message: str
    details: str = ""
    exception: Exception | None = None


class Guard:
    """One lock for controls, frames and jobs, whose callbacks may arrive on any thread."""

    def __init__(self, report: Callable[[Failure], None]) -> None:
        self.lock, self._report = threading.RLock(), report

    def run(self, action: Callable[[], None]) -> None:
        """Run `action` under the lock, and report any failure, which Jupyter would hide."""
        with self.lock:
            try:
                action()
            except Exception as error:
                self.fail(error)

    def fail(self, error: Exception) -> None:
        # From `compute` these say what to change. From drawing they are bugs, as others are.
        in_drawing = _WHILE_DRAWING in getattr(error, "__notes__", ())
        if isinstance(error, ValueError | TraitError) and not in_drawing:
            self._report(Failure(str(error), "", error))
        else:
            message = (
                f"This picture could not be drawn ({type(error).__name__}: {error}). "
                "Undo your last change, or press Reset."
            )
            self._report(Failure(message, "".join(traceback.format_exception(error)), error))


@contextmanager
def drawing() -> Iterator[None]:
    """Mark whatever is raised inside as a fault of the view's code."""
    try:
        yield
    except Exception as error:
        error.add_note(_WHILE_DRAWING)
        raise
