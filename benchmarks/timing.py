"""What all the benchmarks share: a clock, the peers' environment, and the report."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
# lifelines caps pandas, so the peers cannot share the package's environment.
_PEERS = FOLDER.parent / ".venv-peers"


def seconds(work: Callable[[], Any], budget: float = 1.0) -> float:
    """The least time of `work` in about `budget` seconds of repeats: noise only ever adds."""
    times: list[float] = []
    while len(times) < 2 or sum(times[1:]) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        if times[0] > 3 * budget:
            return times[0]
    return min(times)


def in_turns(*works: Callable[[], Any], budget: float = 1.0) -> list[float]:
    """`seconds` of each, in short turns, so that a drift in the machine's speed reaches all."""
    turns = [[seconds(work, budget / 5) for work in works] for _ in range(5)]
    return [min(times) for times in zip(*turns, strict=True)]


@cache
def peers_python() -> str:
    """The Python of the peers' environment, which is made on first use."""
    python = str(_PEERS / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    if not Path(python).exists():
        subprocess.run([sys.executable, "-m", "venv", _PEERS], check=True)
    wanted = ["lifelines", "scikit-survival", "statsmodels"]
    subprocess.run([python, "-m", "pip", "install", "--quiet", *wanted], check=True)
    return python


def output_of(*command: object) -> Any:
    """The JSON on the last line that a command prints."""
    done = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True)
    return json.loads(done.stdout.splitlines()[-1])


def show(*cells: object) -> None:
    """Print one row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    show(*columns)
    show(*["---"] * len(columns))


def ms(duration: float) -> str:
    value = duration * 1e3
    return f"{value:,.0f} ms" if value >= 100 else f"{value:.3g} ms"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"
