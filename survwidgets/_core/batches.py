"""Runs batches of independent work in line or on an executor, until cancelled."""

import threading
from collections.abc import Callable, Iterator, Sequence, Sized
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from typing import TypeVar

Rows = TypeVar("Rows", bound=Sized)
Work = Callable[[Sequence[int]], Rows]


def in_batches(
    work: Work[Rows],
    seeds: Sequence[int],
    size: int,
    executor: Executor | None,
    progress: Callable[[int, int], object] | None,
    cancel: threading.Event | None,
) -> list[Rows]:
    """The results of the batches that finished, in order. `work` gives one row for each seed."""
    batches = [seeds[first : first + size] for first in range(0, len(seeds), size)]
    done, rows = {}, 0
    for index, result in _as_finished(work, batches, executor, cancel or threading.Event()):
        done[index], rows = result, rows + len(result)
        if progress:
            progress(rows, len(seeds))
    return [done[index] for index in sorted(done)]


def _as_finished(
    work: Work[Rows],
    batches: list[Sequence[int]],
    executor: Executor | None,
    cancel: threading.Event,
) -> Iterator[tuple[int, Rows]]:
    if executor is None:
        for index, batch in enumerate(batches):
            if cancel.is_set():
                return
            yield index, work(batch)
        return
    pending = {executor.submit(work, batch): index for index, batch in enumerate(batches)}
    try:
        while pending and not cancel.is_set():
            for future in wait(pending, timeout=0.1, return_when=FIRST_COMPLETED).done:
                yield pending.pop(future), future.result()
    finally:
        for future in pending:
            future.cancel()
