"""Import, and the first explorer built, in a fresh Python."""

import sys

from timing import heading, ms, output_of, peers_python, show, verdict

_ROUNDS = 7


def _seconds(python: str, code: str) -> float:
    program = (
        f"import time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
    )
    return float(output_of(python, "-c", program))


def start_up() -> None:
    heading("Start-up", "What", "Time", "Goal: no slower than lifelines")
    contenders = {
        "import lifelines": peers_python(),
        "import survwidgets": sys.executable,
        "import survwidgets; survwidgets.KaplanMeierExplorer()": sys.executable,
        "import survwidgets; survwidgets.ThresholdExplorer()": sys.executable,
    }
    rounds = [[_seconds(p, code) for code, p in contenders.items()] for _ in range(_ROUNDS)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for code, taken in zip(contenders, best, strict=True):
        show(f"`{code}`", ms(taken), "" if "lifelines" in code else verdict(taken <= best[0]))
