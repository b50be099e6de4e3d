"""Wear-out: a hazard that is constant until an onset, and then grows."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from . import _model
from ._compare import CompareView
from ._fit import FitView
from ._onset import OnsetView

_BY_HAND = {"method": "by hand"}


class WearOutExplorer(kit.Explorer):
    """The constant-linear and constant-quadratic hazards, fitted in three ways.

    Parameters
    ----------
    view : {"fit", "compare", "onset"}
    data : str or Lifetimes
        "bulbs" is the light bulbs in thousands of hours. Otherwise as for `PexeExplorer`.
    law : {"linear", "quadratic"}
    method : {"by hand", "least squares", "likelihood"}
        How the first view finds λ and β for the chosen onset.
    rate, growth, onset : float, optional
        λ, β and y. Left out, they are a rough start.
    compare_by : {"least squares", "likelihood"}
        How the second view fits the two laws. The Weibull and exponential laws always go by
        likelihood.
    first_passage : bool
        Whether that view also fits the time at which gamma wear first passes a level, by
        `survwidgets.estimation.fit_first_passage`.

    Examples
    --------
    >>> "λ = 0.0445 and β = 0.0229" in WearOutExplorer(method="least squares", onset=3.4).summary
    True
    """

    views = (FitView, CompareView, OnsetView)

    data = samples.choice("vhf", "service_times", "aml", "bmt", bulbs="light bulbs (1,000 hours)")
    law = kit.Choice("linear", _model.LAWS, label="growth of the hazard")
    method = kit.Choice("by hand", _model.METHODS, label="fit")
    onset = kit.Slider(None, label="onset y", span=_model.onset_span, resets_with=["data"])
    rate = kit.Slider(
        None, label="early hazard λ", span=_model.rate_span, needs=_BY_HAND, resets_with=["data"]
    )
    growth = kit.Slider(
        None,
        label="growth β",
        span=_model.growth_span,
        needs=_BY_HAND,
        resets_with=["data", "law"],
    )
    compare_by = kit.Choice("least squares", _model.FITTED, label="fit the two models by")
    first_passage = kit.Switch(False, label="add gamma wear", needs={"view": "compare"})

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Published: linear": {"method": "least squares", "onset": 3.4},
        "Published: quadratic": {"method": "least squares", "onset": 3.4, "law": "quadratic"},
        "No wear-out": {"view": "fit", "rate": 0.114, "growth": 0},
        "A falling hazard": {"data": "bmt", "method": "least squares", "onset": 0},
    }
