"""Calls a learner's function so that one which never returns cannot freeze the kernel."""

import ctypes
import io
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import redirect_stdout, suppress
from typing import Any

SECONDS = 3.0
# A first import of SciPy is slow on a laptop, and no fault of the learner's.
_SECONDS_WHILE_IMPORTING = 30.0
_MOST_PRINTED = 2000


class NeverReturnedError(Exception):
    """The function ran out of time."""


class _Stop(BaseException):
    """Raised inside the function, where `except Exception` cannot catch it."""


class _FirstLines(io.StringIO):
    """Keeps the start of what is printed, since an endless loop would flood the page."""

    def write(self, text: str) -> int:
        super().write(text[: max(_MOST_PRINTED - self.tell(), 0)])
        return len(text)


def call_in_time(function: Callable[[], Any]) -> tuple[Any, str]:
    """The function's result and what it printed, which is passed on to the page as well."""
    outcome: Future[Any] = Future()

    def run() -> None:
        with suppress(_Stop):
            try:
                outcome.set_result(function())
            except _Stop:
                raise
            except BaseException as error:
                outcome.set_exception(error)

    # A thread and not a signal, which Windows lacks and which only the main thread receives.
    thread, printed = threading.Thread(target=run, daemon=True), _FirstLines()
    try:
        with redirect_stdout(printed):
            thread.start()
            try:
                _wait_for(thread)
                in_time = outcome.done()
            finally:
                _stop(thread)
    finally:
        print(end=printed.getvalue())
    if not in_time:
        raise NeverReturnedError
    return outcome.result(), printed.getvalue()


def _wait_for(thread: threading.Thread) -> None:
    start = counted_from = time.monotonic()
    while thread.is_alive() and time.monotonic() - counted_from < SECONDS:
        thread.join(0.1)
        if time.monotonic() - start < _SECONDS_WHILE_IMPORTING and _is_importing(thread):
            counted_from = time.monotonic()


def _is_importing(thread: threading.Thread) -> bool:
    frame = sys._current_frames().get(thread.ident or 0)  # noqa: SLF001
    frames = traceback.walk_stack(frame) if frame else ()
    return any(outer.f_code.co_filename.startswith("<frozen importlib") for outer, _ in frames)


def _stop(thread: threading.Thread) -> None:
    # Again and again, since a bare `except` swallows one. A sleeping thread stops as it wakes.
    for _ in range(40):
        if not thread.is_alive():
            return
        identity = ctypes.c_ulong(thread.ident or 0)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(identity, ctypes.py_object(_Stop))
        thread.join(0.02)
