"""Wear that rises by jumps to a failure level."""

from typing import Any, ClassVar

from ... import kit
from ._hazard import HazardView
from ._lasers import LasersView
from ._one_item import OneItemView
from ._paths import PathsView
from ._survival import SurvivalView


class GammaProcessExplorer(kit.Explorer):
    """Paths of a gamma process, and the law of the time at which they first pass a level.

    Parameters
    ----------
    view : {"paths", "one item", "survival", "hazard", "lasers"}
    alpha, beta : float
        The mean wear at time t is α·t^β, in units that make the scale of the process 1.
    c : float
        The failure level.
    n : int
        The number of simulated items in "paths" and "hazard". The first 20 paths are drawn.
    items_differ : bool
        Whether the items have frailty.
    frailty : float
        δ, as in `models.GammaProcess`. It applies while `items_differ`, which setting it turns on.
    limit : float
        The rise in current, in per cent, at which a laser counts as failed.
    time : float, optional
        The moment on show in the animation; None for its end.
    seed : int

    Examples
    --------
    >>> explorer = GammaProcessExplorer(alpha=2, beta=1.5, c=7)
    >>> explorer.summary.startswith("Half of all such items fail by t = 2.38.")
    True
    """

    views = (OneItemView, PathsView, SurvivalView, HazardView, LasersView)
    default_view = "paths"

    alpha = kit.Slider(5.0, 0.5, 10, 0.1, label="wear rate α")
    beta = kit.Slider(1.0, 0.4, 3, 0.05, label="acceleration β")
    c = kit.Slider(7.0, 0.5, 25, 0.5, label="failure level c")
    n = kit.IntSlider(200, 1, 500, label="number of items n")
    items_differ = kit.Switch(False, label="items differ (frailty)")
    frailty = kit.Slider(4.0, 1, 100, log=True, label="alikeness δ", needs={"items_differ": True})
    limit = kit.Slider(10.0, 5, 13, 0.25, label="failure limit (%)")
    time = kit.Playhead()

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Steady wear": {"view": "paths"},
        "One item, jump by jump": {"view": "paths", "n": 1, "alpha": 2, "c": 3},
        "Wear that speeds up": {"view": "paths", "alpha": 2, "beta": 2},
        "Wear that slows down": {"view": "paths", "beta": 0.5},
        "One jump can kill": {"view": "paths", "alpha": 1, "c": 0.5},
        "Many small jumps": {"view": "paths", "alpha": 10, "c": 25},
        "Strong and weak items": {"view": "paths", "frailty": 2},
    }
