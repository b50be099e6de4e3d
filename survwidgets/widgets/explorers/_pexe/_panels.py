"""The survival and hazard panels that the views share."""

from .... import estimation as est
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import corners, theme
from .._lifetimes.points import slopes
from .._lifetimes.samples import Sample

_MOST_KNOTS = 30


class SurvivalPanel:
    """Kaplan–Meier and the PEXE, over whatever the view has put in the plot."""

    def __init__(self, plot: kit.Plot) -> None:
        self._slopes = plot.line(theme.PEXE, "PEXE")
        self._knots = plot.points(theme.PEXE, size=22)
        self._steps = plot.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")

    def draw(self, curve: est.KaplanMeier, fit: est.PiecewiseExponential, end: float) -> None:
        self._steps.set(*corners(curve))
        self._slopes.set(*slopes(fit, end))
        knots = fit.edges[1:] if len(fit.rates) <= _MOST_KNOTS else fit.edges[:0]
        self._knots.set(knots, fit.survival(knots))


def hazard_plot(time: kit.Axis) -> kit.Plot:
    # Two close failures give a rate thousands of times the others, hence the log scale.
    return kit.Plot(time, kit.Axis("hazard", log=True, ticks=5), 160)


def fit_hazard_axis(plot: kit.Plot, sample: Sample, *rates: FloatArray) -> None:
    plot.y.relabel(sample.hazard_label)
    plot.y.fit(1 / (sample.end - sample.start), *rates)
