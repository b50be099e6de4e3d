"""The explorers of two kinds of event, which share their data sets and the threshold model.

Your own data may be `SemiCompetingRisks`, or `CompetingRisks` with two causes. The terminal one is
the one named "terminal", "failure" or "death", and otherwise the last of `causes`.
"""

from typing import Any, ClassVar

from ... import kit
from ._crude_and_net import CrudeAndNetView
from ._data import data_choice, time_span
from ._doubt import DoubtView
from ._incidence import IncidenceView
from ._laws import LawsView
from ._model import CROSSINGS, LAWS, slider
from ._over_data import ByHandView, DataView
from ._paths import PathsView
from ._random_signs import RandomSignsView

_STARTS = {"guess": "a rough guess", "published": "the published fit, if any"}


class _ModelExplorer(kit.Explorer):
    """The parameters of a threshold model, for the explorers that have them all."""

    law = kit.Choice("gamma", LAWS, label="distribution of the level S")
    alpha = slider("alpha", "wear rate α")
    beta = slider("beta", "acceleration β")
    c = slider("c", "failure level c")
    q = slider("q", "chance q of S < c")
    spread = slider("spread", "spread of S")


class CompetingRisksExplorer(kit.Explorer):
    """What data on competing risks can tell, and what they cannot.

    Parameters
    ----------
    view : {"incidence", "crude and net", "random signs"}
    data : str, CompetingRisks or SemiCompetingRisks
        "vhf", "carcinoma", "bmt", "simulated" or your own. Only first events are used.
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
    seed : int
    """

    views = (IncidenceView, CrudeAndNetView, RandomSignsView)

    data = data_choice()
    at = kit.Slider(None, label="read at time t", span=time_span, resets_with=["data", "seed"])
    show_naive = kit.Switch(True, label="show 1 − Kaplan–Meier")
    q = slider("q", "chance q of Z first")
    spread = slider("spread", "spread of S")
    show_twin = kit.Switch(True, label="show an independent twin")
    swap = kit.Switch(False, label="swap Z and X")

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
    view : {"paths", "data"}
    law, crossing : str
        As for `models.ThresholdModel.from_params`.
    alpha, beta, c, q, spread : float, optional
        The clock α·t^β, the level, P(S < c), and the relative spread of S (see
        `models.ThresholdLaw.matching`). Over data they start at the published fit, if any.
    semi_competing : bool
        Whether an item is followed after Z.
    data : str, CompetingRisks or SemiCompetingRisks
        As for `CompetingRisksExplorer`.
    time : float, optional
        The moment on show in the animation; None for its end.
    seed : int
    """

    views = (PathsView, DataView)

    data = data_choice()
    crossing = kit.Choice("restart", CROSSINGS, label="what the wear does at Z")
    semi_competing = kit.Switch(False, label="follow items after Z")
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
    view : {"by hand", "laws", "doubt"}
    data, law, alpha, beta, c, q, spread, seed
        As for `ThresholdExplorer`.
    start : {"guess", "published"}
        Where the sliders begin.
    refits : int
        The size of the bootstrap.
    """

    views = (ByHandView, LawsView, DoubtView)

    data = data_choice()
    start = kit.Choice("guess", _STARTS, label="start from")
    refits = kit.IntSlider(100, 20, 500, 20, label="bootstrap refits")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "The published radios": {"view": "by hand", "start": "published"},
        "Recover a known truth": {"view": "by hand", "data": "simulated"},
        "Laws for the transplants": {"view": "laws", "data": "bmt"},
    }
