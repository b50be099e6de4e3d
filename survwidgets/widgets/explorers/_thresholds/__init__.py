"""The explorers of two kinds of event, which share their data sets and the threshold model.

Your own data may be `SemiCompetingRisks`, or `CompetingRisks` with two causes. The terminal one is
the one named "terminal", "failure" or "death", and otherwise the last of `causes`.
"""

from functools import partial
from typing import Any, ClassVar

from ... import kit
from ._both_times import BothTimesView
from ._checks import CHECKS, ChecksView
from ._crude_and_net import CrudeAndNetView
from ._data import data_choice, time_span
from ._doubt import DoubtView
from ._incidence import IncidenceView
from ._landscape import LandscapeView, point_span
from ._laws import LawsView
from ._model import CROSSINGS, LAWS
from ._one_item import OneItemView
from ._over_data import ByHandView, DataView
from ._paths import PathsView
from ._random_signs import RandomSignsView
from ._sliders import HoldShare, ModelSlider, ShareSlider, own_slider
from ._ten_items import TenItemsView

_SHARE = "chance q of S < c"
_STARTS = {"guess": "a rough guess", "published": "the published fit, if any"}


def _point_slider(name: str, label: str) -> kit.Slider:
    span = partial(point_span, name)
    return kit.TiedSlider(None, label=label, log=True, span=span, resets_with=["data", "law"])


class _ModelExplorer(kit.Explorer):
    """The parameters of a threshold model, apart from those of its level S."""

    law = kit.Choice("gamma", LAWS, label="distribution of the level S")
    alpha = ModelSlider("alpha", "wear rate α")
    beta = ModelSlider("beta", "acceleration β")
    c = ModelSlider("c", "failure level c")


class CompetingRisksExplorer(kit.Explorer):
    """What data on competing risks can tell, and what they cannot.

    Parameters
    ----------
    view : {"incidence", "crude and net", "random signs", "both times"}
    data : str, CompetingRisks or SemiCompetingRisks
        "vhf", "carcinoma", "bmt", "simulated" or your own. Only "both times" uses second events.
    at : float, optional
        The time at which the summary reads the curves.
    show_naive : bool
        Whether to draw 1 − Kaplan–Meier, with the other event as a censoring.
    q, spread : float, optional
        The simulated model of "crude and net", as in `ThresholdExplorer`.
    show_twin : bool
        Whether to draw the model with independent times and the same crude curves.
    swap : bool
        Whether "random signs" takes the terminal event for the warning, and the reverse.
    read_at : float
        As `at`, for "crude and net".
    seed : int
    """

    views = (IncidenceView, CrudeAndNetView, RandomSignsView, BothTimesView)

    data = data_choice()
    at = kit.Slider(None, label="read at time t", span=time_span, resets_with=["data", "seed"])
    show_naive = kit.Switch(True, label="show 1 − Kaplan–Meier")
    q = ModelSlider("q", "maintenance chance q")
    spread = ModelSlider("spread", "spread of S")
    show_twin = kit.Switch(True, label="show an independent twin")
    swap = kit.Switch(False, label="swap the two events")
    read_at = kit.Slider(2.0, 0, 3, 0.05, label="read at time t")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "More than all the radios": {"view": "incidence", "at": 600},
        "Warnings hide failures": {"view": "crude and net", "q": 0.9},
        "Relapse comes early": {"view": "random signs", "data": "bmt"},
        "Random signs refuted": {"view": "random signs", "data": "simulated", "swap": True},
    }


class ThresholdExplorer(_ModelExplorer):
    """One wear process with two levels: each item's own S, and the failure level c.

    Parameters
    ----------
    view : {"one item", "ten items", "paths", "data"}
        "paths", the default, follows 200 items. The first three keep one model between them.
    law, crossing : str
        As for `models.ThresholdModel.from_params`.
    alpha, beta, c, q, spread : float, optional
        The clock α·t^β, the level, P(S < c), and the relative spread of S (see
        `models.ThresholdLaw.matching`). Over data they start at the published fit, if any.
    shape, rate, mu, sigma, lower, upper, s : float, optional
        The law's own parameters, as for `models.ThresholdModel.from_params`, in place of `q` and
        `spread`. S then stays put when c moves.
    hold_q : bool
        Whether S is given by `q` and `spread`. Giving a value of either kind sets it.
    semi_competing : bool
        Whether an item is followed after the non-terminal event.
    data : str, CompetingRisks or SemiCompetingRisks
        As for `CompetingRisksExplorer`.
    time : float, optional
        The moment on show in the animation; None for its end.
    seed : int

    Examples
    --------
    >>> explorer = ThresholdExplorer(law="uniform", upper=10, c=7)
    >>> explorer.summary.endswith("with chance q = 0.7.")
    True
    """

    views = (OneItemView, TenItemsView, PathsView, DataView)
    default_view = "paths"

    hold_q = HoldShare(True, label="hold q when c moves")
    q = ShareSlider(_SHARE)
    spread = ModelSlider(
        "spread", "spread of S", needs={"hold_q": True}, resets_with=["law", "hold_q"]
    )
    shape = own_slider("shape", "shape of S")
    rate = own_slider("rate", "rate of S")
    mu = own_slider("mu", "location μ of S")
    sigma = own_slider("sigma", "spread σ of S")
    lower = own_slider("lower", "lower end of S")
    upper = own_slider("upper", "upper end of S")
    s = own_slider("s", "fixed level s")
    data = data_choice()
    crossing = kit.Choice("restart", CROSSINGS, label="what the wear does at S")
    semi_competing = kit.Switch(False, label="follow on, as after a relapse")
    time = kit.Playhead()

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Relapse, then death": {"view": "paths", "semi_competing": True},
        "One jump passes both": {"view": "paths", "crossing": "jump", "spread": 0.05},
        "Warnings at any wear": {"view": "paths", "law": "uniform"},
        "Published: radios": {"view": "data"},
        "Published: lung cancer": {"view": "data", "data": "carcinoma"},
        "Published: transplants": {"view": "data", "data": "bmt"},
    }


class FitExplorer(_ModelExplorer):
    """Fits the "restart" threshold model, compares laws, and measures the doubt about c.

    Parameters
    ----------
    view : {"by hand", "checks", "laws", "landscape", "doubt"}
    data, law, alpha, beta, c, q, spread, seed
        As for `ThresholdExplorer`.
    start : {"guess", "published"}
        Where the sliders begin.
    refits : int
        The size of the bootstrap.
    check : {"conditional", "density", "hazard"}
        The curves of "checks".
    point_c, point_alpha : float, optional
        The point in "landscape", at which the other parameters are refitted.
    """

    views = (ByHandView, ChecksView, LawsView, LandscapeView, DoubtView)

    q = ModelSlider("q", _SHARE)
    spread = ModelSlider("spread", "spread of S", resets_with=["law"])
    data = data_choice()
    start = kit.Choice("guess", _STARTS, label="start from")
    refits = kit.IntSlider(100, 20, 500, 20, label="bootstrap refits")
    check = kit.Choice("conditional", CHECKS, label="curves", rescales=True)
    point_c = _point_slider("c", "failure level c")
    point_alpha = _point_slider("alpha", "wear rate α")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "The published radios": {"view": "by hand", "start": "published"},
        "Recover a known truth": {"view": "by hand", "data": "simulated"},
        "Laws for the transplants": {"view": "laws", "data": "bmt"},
    }
