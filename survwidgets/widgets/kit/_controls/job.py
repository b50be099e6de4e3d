"""Runs long work beside the controls, with progress and a way to cancel."""

import threading
from collections.abc import Callable, Iterator
from typing import Any

import ipywidgets

from .._guard import Guard
from .controls import button


class Job:
    """The button and progress bar of a view with long work: `explorer.job`."""

    def __init__(
        self,
        work: Callable[[], Iterator[tuple[float, Any]]],
        show: Callable[[Any], None],
        finish: Callable[[Any], None],
        guard: Guard,
    ) -> None:
        self._work, self._show, self._guard, self._lock = work, show, guard, guard.lock
        self._finish, self._label = finish, ""
        self._stop: threading.Event | None = None
        self._thread: threading.Thread | None = None
        self._toggle = button("", "Start or cancel", self._toggled).add_class("sw-start")
        self._bar = ipywidgets.FloatProgress(max=1, description="progress").add_class("sw-wide")
        self._strip = ipywidgets.HBox([self._toggle, self._bar]).add_class("sw-strip")

    @property
    def running(self) -> bool:
        """Whether the work is under way."""
        return self._stop is not None

    @property
    def progress(self) -> float:
        """The share of the work done, from 0 to 1."""
        return float(self._bar.value)

    def start(self) -> None:
        """Begin the work, and return at once."""
        with self._lock:
            if self.running or not self._label:
                return
            self._stop = threading.Event()
            self._bar.value, self._toggle.description = 0, "Cancel"
            self._thread = threading.Thread(target=self._run, args=[self._stop], daemon=True)
            self._thread.start()

    def cancel(self) -> None:
        """Stop the work. What it has drawn so far stays."""
        with self._lock:
            if self._stop is not None:
                self._stop.set()
            self._stop, self._toggle.description = None, self._label

    def wait(self, timeout: float | None = None) -> None:
        """Return once the work has ended.

        Parameters
        ----------
        timeout : float, optional
            The most seconds to wait.
        """
        if self._thread is not None:
            self._thread.join(timeout)

    def _toggled(self) -> None:
        (self.cancel if self.running else self.start)()

    def _run(self, stop: threading.Event) -> None:
        failure = numbers = None
        try:
            for share, numbers in self._work():
                with self._lock:
                    if stop.is_set():
                        return
                    self._show(numbers)
                    self._bar.value = share
        except Exception as error:
            failure = error
        with self._lock:
            if not stop.is_set():
                self.cancel()
                if failure:
                    self._guard.fail(failure)
                else:
                    self._guard.run(lambda: self._finish(numbers))
                    self._bar.value = 1


class JobStrip(Job):
    """A job as its explorer drives it."""

    @property
    def widget(self) -> ipywidgets.Widget:
        return self._strip

    def offer(self, label: str) -> None:
        """Drop any work under way and offer new work, or none for an empty label."""
        self._label = label
        self.cancel()
        self._bar.value = 0

    def dismantle(self) -> ipywidgets.Widget:
        """Let go of the strip, and return it to be closed."""
        return vars(self).pop("_strip")
