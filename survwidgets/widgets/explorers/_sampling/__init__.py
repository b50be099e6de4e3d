"""One sample, then hundreds: the bias, error and coverage of three estimators."""

from typing import Any, ClassVar

from ... import kit
from ._close_up import MEASURES, CloseUpView
from ._overview import OverviewView
from ._study import ESTIMATORS


class SamplingExplorer(kit.Explorer):
    """Kaplan–Meier, the PEXE and Malla–Mukerjee over repeated samples from a Weibull law.

    The button adds 500 samples, which stay while only `estimator`, `at` or `measure` changes.

    Parameters
    ----------
    view : {"main", "close-up"}
        Four small panels, or one of them large.
    n, censoring, dependence
        As for `models.censored_sample`.
    shape : float
        Of the true law, whose scale is 10.
    samples : int
        How many are drawn before the button is pressed.
    estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
        Whose curves and Monte Carlo errors are drawn.
    at : float
        The time at which the summary reads the measures, to the nearest 0.25.
    measure : {"curves", "bias", "mean_squared_error", "coverage"}
        What the close-up draws.
    seed : int
    """

    views = (OverviewView, CloseUpView)

    n = kit.IntSlider(30, 5, 300, 5, label="number of items n")
    censoring = kit.Slider(0.3, 0, 0.8, 0.05, label="proportion censored")
    dependence = kit.Slider(0.0, -0.9, 0.9, 0.05, label="the sick drop out first")
    shape = kit.Slider(2.0, 0.7, 5, 0.1, label="Weibull shape k")
    samples = kit.IntSlider(1, 1, 10, label="samples to begin with")
    estimator = kit.Choice("kaplan_meier", ESTIMATORS, label="estimator")
    at = kit.Slider(8.0, 0.25, 20, 0.25, label="read at time t")
    measure = kit.Choice("curves", MEASURES, label="show", rescales=True)

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Ten items": {"n": 10},
        "200 items": {"n": 200},
        "Informative censoring": {"n": 100, "censoring": 0.4, "dependence": 0.8},
    }
