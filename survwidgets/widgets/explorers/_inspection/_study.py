"""The simulated trial that three of the views show."""

from typing import NamedTuple

from .... import models
from ...._core.arrays import FloatArray
from ....data import IntervalLifetimes
from ... import kit

SCALE, SHAPE, END = 12.0, 2.0, 24.0
CAPTION = f"A simulated trial. Every visit is a scan, and the study ends at month {END:g}."


class Trial(NamedTuple):
    data: IntervalLifetimes
    lifetime: FloatArray
    visits: FloatArray


def trial(settings: kit.Settings, law: models.LifetimeLaw, n: int, missed: float = 0.0) -> Trial:
    if settings.schedule == "once":
        study = models.inspected(law, n, None, END, settings.seed)
    else:
        study = models.inspected(
            law, n, settings.gap, END, settings.seed, jitter=settings.jitter, missed=missed
        )
    return Trial(study.lifetimes(), study.lifetime, study.visits)


def months(edge: float = END) -> kit.Axis:
    """A time axis with its ticks at the usual dates of visits."""
    time, ticks = kit.Axis("time t (months)", 0, edge), range(0, int(END) + 1, 3)
    time.name_ticks(ticks, [str(month) for month in ticks])
    return time


def survival_plot() -> kit.Plot:
    return kit.Plot(months(), kit.Axis("proportion still well, S(t)"), 360)
