"""Probability paper, and the fits that are drawn on it."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .... import estimation as est
from ...._core.arrays import FloatArray, floats
from ....data import CompetingRisks, IntervalLifetimes, Lifetimes, SemiCompetingRisks
from ... import kit
from ...kit import theme

Data: TypeAlias = Lifetimes | IntervalLifetimes

LAWS = {"weibull": "Weibull", "lognormal": "lognormal", "loglogistic": "log-logistic"}
POINTS = theme.KAPLAN_MEIER
GRID = theme.Look("grey", width=0.6, opacity=0.35)
# For the two models that stand beside the chosen one.
RIVALS = theme.Look("green", "dashed"), theme.Look("purple", "dash_dotted")

_HEIGHTS = {"weibull": "ln(−ln S)", "lognormal": "Φ⁻¹(F)", "loglogistic": "ln(F/S)"}
# Per cent failed, in the order in which they get a tick where there is room.
_TICKS = (10, 1, 50, 90, 0.1, 99, 0.01, 0.001, 25, 5, 2, 75, 0.5, 0.2, 99.9)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_READINGS = np.r_[np.outer([0.001, 0.01, 0.1], range(1, 10)).ravel(), 1:10:0.1, 10:100, 99.5, 99.9]


def choice(options: Mapping[str, str]) -> kit.DataChoice:
    """A menu of data that takes lifetimes of any kind; pass its value through `lifetimes`."""
    kinds = Lifetimes, IntervalLifetimes, CompetingRisks, SemiCompetingRisks
    return kit.DataChoice(next(iter(options)), options, kinds)


@lru_cache(maxsize=4)
def lifetimes(source: Data | CompetingRisks | SemiCompetingRisks) -> tuple[Data, str]:
    """One time for each item, and a line on its source."""
    data, outcome = source, ""
    if isinstance(data, CompetingRisks):
        data, outcome = data.lifetimes(), "Shown: the time to an event of any cause."
    elif isinstance(data, SemiCompetingRisks):
        data, outcome = data.terminal_event(), "Shown: the time to event 2."
    credit = f"Source: {data.source.rstrip('.')}." if data.source else ""
    return data, f"{outcome} {credit}".strip()


def small_print(source: Data, paper: est.ProbabilityPlot) -> str:
    return " ".join(filter(None, [source.description, lifetimes(source)[1], *paper.notes]))


@lru_cache(maxsize=24)
def fitted(data: Data, law: str, *covariates: str) -> est.AcceleratedFailureTime:
    return est.fit_aft(data, law, covariates)


@lru_cache(maxsize=24)
def plotted(data: Data, law: str) -> est.ProbabilityPlot:
    return est.probability_plot(data, law)


@lru_cache(maxsize=8)
def time_range(data: Data) -> tuple[float, float]:
    """The least and the greatest positive time on record."""
    times = data.time if isinstance(data, Lifetimes) else np.append(data.lower, data.upper)
    times = times[(times > 0) & np.isfinite(times)]
    return (float(times.min()), float(times.max())) if len(times) else (1.0, 1.0)


def with_unit(time: float, unit: str | None) -> str:
    return f"{rounded(time)} {unit or ''}".strip()


def rounded(time: float, digits: int = 3) -> str:
    """An estimate from a life test is seldom good for more than three digits."""
    return kit.number(kit.tidy(time, digits), digits)


def with_limits(time: float, limits: tuple[float, float], unit: str | None) -> str:
    digits = next((d for d in range(3, 12) if len({rounded(x, d) for x in limits}) > 1), 3)
    estimate, lower, upper = (rounded(x, digits) for x in (time, *limits))
    return f"{estimate}{f' {unit}' if unit else ''} (95% limits {lower} to {upper})"


def rule_decades(axis: kit.Axis) -> None:
    """Give a log axis, once its limits are set, ticks that suit any number of decades."""
    low, high = axis.limits
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,):
        times = [kit.tidy(step * 10.0**power) for power in decades for step in steps]
        if len(times := [time for time in times if low <= time <= high]) <= 6:
            break
    axis.put_ticks({t: _tick_name(t) for t in times[:: len(times) // 8 + 1]} if times[1:] else {})


def _tick_name(time: float) -> str:
    if 0.001 <= time < 1e5:
        return f"{time:,g}"
    digits, power = f"{time:.1e}".split("e")
    factor = "" if digits == "1.0" else f"{float(digits):g}×"
    return f"{factor}10{str(int(power)).translate(_RAISED)}"


def cover(axis: kit.Axis, *times: ArrayLike) -> None:
    """Put the ends of a log axis a little beyond some times."""
    found = np.concatenate([floats(part).ravel() for part in times])
    logs = np.clip(np.log10(found[np.isfinite(found) & (found > 0)]), -30, 30)
    room = 0.06 * np.ptp(logs) or 0.3
    digits = max(2, 1 - math.floor(math.log10(room)))
    ends = logs.min() - room, logs.max() + room
    axis.set_limits(*(kit.tidy(10**end, min(digits, 15)) for end in ends))
    rule_decades(axis)


class PaperPanel:
    """A plot with time on a log scale, and per cent failed where the paper puts it."""

    def __init__(self, height: int = 350, width: float = 1) -> None:
        self.plot = kit.Plot(kit.Axis("", log=True), kit.Axis(""), height, width=width)
        self._rules = self.plot.line(GRID)

    def rule(self, paper: est.ProbabilityPlot, law: str, *failed: ArrayLike) -> None:
        """Rule the paper so as to hold these proportions, once `cover` has set the time axis."""
        self._paper, x, y = paper, self.plot.x, self.plot.y
        heights = floats(paper.height(np.concatenate([np.ravel(part) for part in failed])))
        room = 0.05 * np.ptp(heights)
        low, high = float(heights.min() - room), float(heights.max() + room)
        ticks: dict[float, str] = {}
        for percent, at in zip(_TICKS, paper.height(floats(_TICKS) / 100).tolist(), strict=True):
            if low <= at <= high and all(abs(at - other) > (high - low) / 16 for other in ticks):
                ticks[at] = f"{percent:g}%"
        y.put_ticks(dict(sorted(ticks.items())))
        x.relabel(f"time t{f' ({paper.unit})' if paper.unit else ''}, log scale")
        y.relabel(f"failed F, at height {_HEIGHTS[law]}")
        # The pointer reads out the nearest named position, so far more are named than are drawn.
        y.name_ticks(paper.height(_READINGS / 100), [f"{percent:g}%" for percent in _READINGS])
        y.set_limits(low, high)
        across = [(*x.limits, at, at) for at in ticks]
        self._rules.segments(*floats(across + [(t, t, low, high) for t in x.ticks]).T)

    def proportions(self, n: int = 41) -> FloatArray:
        """Evenly spaced from the foot of the paper to its top."""
        return floats(self._paper.proportion(np.linspace(*self.plot.y.limits, n)))

    def within_reach(self, times: ArrayLike) -> FloatArray:
        """The times, kept near enough to the paper for the browser to draw."""
        low, high = self.plot.x.limits
        return floats(np.clip(floats(times), low / 1e6, high * 1e6))
