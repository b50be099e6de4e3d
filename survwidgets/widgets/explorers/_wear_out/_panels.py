"""The two panels of data over which the laws are drawn."""

from functools import lru_cache

import numpy as np

from .... import estimation as est
from ... import kit
from .._lifetimes import samples
from ._model import overall_rate


class Panels:
    """Survival over Kaplan–Meier, and the hazard over the rates of a few wide intervals."""

    def __init__(self, time: kit.Axis) -> None:
        self.top = kit.Plot(time, kit.Axis("survival S(t)"), 190, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("hazard h(t)"), 190)
        self._steps = self.top.steps(kit.theme.KAPLAN_MEIER, "data")
        self._rates = self.bottom.bars(kit.theme.Look("sky"), "failures / time on test")

    def draw(self, sample: samples.Sample) -> None:
        curve, pieces = _estimates(sample)
        edges = np.clip(pieces.edges, sample.start, sample.end)
        self.bottom.y.fit(0, pieces.rates, 3.5 * overall_rate(sample.data))
        self._steps.set(*kit.corners(curve))
        self._rates.fill(edges[:-1], edges[1:], np.nan_to_num(pieces.rates))


@lru_cache(maxsize=2)
def _estimates(sample: samples.Sample) -> tuple[est.KaplanMeier, est.PiecewiseExponential]:
    cuts = np.linspace(sample.start, sample.end, 7)[1:-1]
    return est.kaplan_meier(sample.data), est.piecewise_exponential(sample.data, cuts)
