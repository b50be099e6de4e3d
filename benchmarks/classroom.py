"""A class on one machine: many kernels, each moving a slider twice a second."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import psutil
from kernels import Kernel, kernel
from timing import heading, ms, show, verdict

_LEARNERS, _SECONDS, _PAUSE = 30, 30, 0.5
# One with light moves, and the one whose moves are heaviest.
_EXPLORERS = "PexeExplorer", "ThresholdExplorer"


def _learn(running: Kernel, seed: int) -> tuple[list[float], int]:
    """The waits of one learner, who keeps to no common beat, and how many moves failed."""
    rng, sliders = np.random.default_rng(seed), running.sliders("explorer")
    slider, moves = sliders[seed % len(sliders)], int(_SECONDS / _PAUSE)
    due = time.monotonic() + _PAUSE * (np.arange(moves) + rng.random(moves))
    waits, failures = [], 0
    for position, moment in zip(slider.sweep(moves), due, strict=True):
        time.sleep(max(moment - time.monotonic(), 0))
        try:
            waits.append(running.move(slider, position).waited)
        except Exception:
            failures += 1
    return waits, failures


def _report(explorer: str, kernels: list[Kernel]) -> None:
    for running in kernels:
        running.run(f"import survwidgets as sw; explorer = sw.{explorer}(); explorer", "cell")
    worked = sum(running.processor_seconds for running in kernels)
    with ThreadPoolExecutor(len(kernels)) as pool:
        waits, failures = zip(*pool.map(_learn, kernels, range(len(kernels))), strict=True)
    cores = (sum(running.processor_seconds for running in kernels) - worked) / _SECONDS
    memory = sum(running.shared_out_megabytes for running in kernels)
    percentiles = map(ms, np.percentile(np.concatenate(waits), [50, 95]))
    used = f"{cores:.2f}", f"{memory:,.0f} MB"
    show(explorer, len(kernels), *percentiles, *used, sum(failures), verdict(not sum(failures)))


def classroom() -> None:
    columns = "Median wait", "95th percentile", "Cores busy", "Memory", "Failures", "Goal: none"
    heading("A class", "Explorer", "Kernels", *columns)
    if psutil.virtual_memory().available < _LEARNERS * 200e6:
        raise SystemExit(f"{_LEARNERS} kernels need 6 GB of free memory. Leave this row out.")
    for learners in 1, _LEARNERS:
        with ExitStack() as stack:
            kernels = [stack.enter_context(kernel()) for _ in range(learners)]
            for explorer in _EXPLORERS:
                _report(explorer, kernels)
