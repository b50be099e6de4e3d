"""Probability paper: a line by hand, the line of maximum likelihood, and a known truth."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import paper as papers
from ._fit import FitView
from ._line import LineView, b10_span, slope_span
from ._truth import TRUTHS, TruthView

_DATA = {"genfan": "generator fans", "light_bulbs": "light bulbs", "turbine": "turbine wheels"}
_NEW_PAPER = ["data", "paper"]


class ProbabilityPlotExplorer(kit.Explorer):
    """Lifetimes on Weibull, lognormal or log-logistic paper, where a distribution is a line.

    Parameters
    ----------
    view : {"your line", "best line", "known truth"}
    data : str, Lifetimes or IntervalLifetimes
        The name of a bundled set, or your own. `CompetingRisks` give the time to any event, and
        `SemiCompetingRisks` the time to the terminal one. Groups are pooled.
    paper : {"weibull", "lognormal", "loglogistic"}
        The family of distributions that is straight on the paper, and that is fitted.
    b10, slope : float, optional
        Your line: the time by which 10% fail, and the gain in height per unit of ln t.
    percent : float
        The per cent failed at which the best line is read.
    compare : bool
        Whether to draw the fits of the other two families, and tabulate AIC.
    truth : {"weibull", "lognormal", "two causes"}
        The distribution behind the simulated test.
    n, stop : int
        Its number of items, and the per cent of them that have failed when it stops.
    show_truth : bool
    seed : int

    Examples
    --------
    >>> "10% fail by 3,140 hours" in ProbabilityPlotExplorer(view="best line").summary
    True
    """

    views = (LineView, FitView, TruthView)

    data = papers.choice(_DATA)
    paper = kit.Choice("weibull", papers.LAWS, label="paper", rescales=True)
    b10 = kit.Slider(None, label="B10 life", span=b10_span, resets_with=_NEW_PAPER)
    slope = kit.Slider(None, label="slope k", span=slope_span, resets_with=_NEW_PAPER)
    percent = kit.Slider(10, 1, 90, 1, label="read at % failed")
    compare = kit.Switch(False, label="compare distributions")
    truth = kit.Choice("weibull", TRUTHS, label="true distribution", rescales=True)
    n = kit.IntSlider(100, 20, 500, 10, label="number of items n")
    stop = kit.IntSlider(100, 10, 100, 10, label="stop at % failed")
    show_truth = kit.Switch(True, label="show the truth")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Wear-out: bulbs": {"view": "best line", "data": "light_bulbs"},
        "Beyond the data": {"view": "best line", "percent": 90, "compare": True},
        "The wrong paper": {"view": "known truth", "truth": "lognormal", "n": 500},
        "A hidden second cause": {
            "view": "known truth",
            "truth": "two causes",
            "n": 500,
            "stop": 10,
        },
    }
