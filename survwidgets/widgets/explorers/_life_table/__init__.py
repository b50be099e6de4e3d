"""A Bayesian life table: a prior guess, updated cell by cell."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from . import _model
from ._hazard import HazardView
from ._natural import GRIDS, NaturalView
from ._update import BANDS, UpdateView


class LifeTableExplorer(kit.Explorer):
    """A life table with a Dirichlet prior, whose guess is a Weibull law.

    Parameters
    ----------
    view : {"update", "hazard", "natural intervals"}
    data : str or Lifetimes
        As for `PexeExplorer`.
    median, shape : float
        Of the guess. By default the median is 60% of the time shown.
    strength : float
        How many items the guess is worth.
    width : float, optional
        The width of a cell. There are at most 200 cells.
    cell : int
        The cell, from 1, whose arithmetic is written out.
    band : {"pointwise", "simultaneous", "draws", "none"}
        The 95% credible band, or 20 curves drawn from the posterior.
    grid : {"failures", "all times"}
        Where the natural intervals end.
    seed : int
    """

    views = (UpdateView, HazardView, NaturalView)

    data = samples.choice(
        "aml", "kaplan_meier_1958", "light_bulbs", "carcinoma", "bmt", "channing", "vhf"
    )
    median = kit.Slider(None, label="guessed median", span=_model.median_span, resets_with=["data"])
    shape = kit.Slider(1.0, 0.5, 5, 0.1, label="guessed shape k")
    strength = kit.Slider(10.0, 0.01, 1000, log=True, label="prior strength M")
    width = kit.Slider(None, label="cell width", span=_model.width_span, resets_with=["data"])
    cell = kit.IntSlider(
        1, label="chosen cell", span=_model.cell_span, resets_with=["data", "width"]
    )
    band = kit.Choice("pointwise", BANDS, label="show the doubt as")
    grid = kit.Choice("failures", GRIDS, label="cells end at")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "The data speak": {"strength": 0.01},
        "A stubborn prior": {"strength": 500},
        "Fine cells": {"width": 3},
        "Almost Kaplan–Meier": {
            "view": "natural intervals",
            "data": "kaplan_meier_1958",
            "strength": 0.01,
        },
    }
