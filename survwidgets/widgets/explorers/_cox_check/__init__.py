"""Where Cox's model does not hold as it stands: how to see that, and what to do."""

from typing import Any, ClassVar

from ....data import SemiCompetingRisks
from ... import kit
from .._regression import covariates as offered
from ._drift import DriftView
from ._real_data import RealDataView, coefficient_offer, strata_offer
from ._remedies import RemediesView, tau_span
from ._shape import FORMS, ShapeView
from ._two_causes import TwoCausesView
from ._waiting import PATIENTS_DRAWN, WaitingView

_SIMULATED_WAIT = {"candidates": "simulated"}


class CoxCheckExplorer(kit.Explorer):
    """Checks of a Cox model's assumptions, and the remedies when they fail.

    Parameters
    ----------
    view : {"drift", "real data", "remedies", "shape", "waiting", "two causes"}
    early, late : float
        A simulated treatment's hazard ratio at the start, and from four years on. It changes
        steadily in between.
    n : int
        The number of patients in that trial.
    follow_up : float
        When it ends, in years.
    tau : float, optional
        Where the restricted means end; by default with the follow-up.
    rho : float
        As for `survwidgets.estimation.logrank`.
    data : str or Lifetimes
        "lung", "bmt", "aml", or your own with covariates. Giving it opens the real data.
    covariates : list of str, optional
        Those in the model; by default the first two. Rows that lack a value are left out.
    strata : str, optional
        A covariate with few values, each of which gets its own baseline hazard.
    coefficient : str, optional
        The one whose residuals are drawn, as named in the fit's `params`.
    slope, bend : float
        The true log hazard ratio is slope·u + bend·u², where u runs from −1 to 1 over the range
        of body mass index.
    form : {"none", "line", "parabola"}
        How the fitted model uses that covariate.
    candidates : {"heart", "simulated"} or SemiCompetingRisks
        Event 1 is the transplant, and event 2 death.
    wait : float
        The mean wait for a simulated transplant, which has no effect, in days.
    item : int
        Whose rows are written out, among the patients drawn.
    split : bool
        Whether follow-up is split at the transplant.
    on_relapse, on_death : float
        A simulated treatment's ratio for each cause's own hazard.
    seed : int

    Examples
    --------
    >>> "do not hold" in CoxCheckExplorer(early=0.3, late=3).summary
    True
    """

    views = (DriftView, RealDataView, RemediesView, ShapeView, WaitingView, TwoCausesView)

    early = kit.Slider(0.5, 0.2, 5, log=True, label="true ratio at first")
    late = kit.Slider(0.5, 0.2, 5, log=True, label="true ratio from year 4")
    n = kit.IntSlider(400, 40, 1000, 20, label="number of patients n")
    follow_up = kit.Slider(5.0, 1, 6, 0.5, label="follow-up (years)")
    tau = kit.Slider(None, span=tau_span, label="restricted mean to τ", resets_with=["follow_up"])
    rho = kit.Slider(0.0, 0, 3, 0.5, label="early weight ρ")

    data = kit.LifetimesChoice("lung", "bmt", "aml", needs={"view": "real data"})
    covariates = kit.Ticks(offer=offered.offer, label="in the model", resets_with=["data"])
    strata = kit.Menu(offer=strata_offer, label="strata", resets_with=["data"])
    coefficient = kit.Menu(
        offer=coefficient_offer, label="look at", resets_with=["data", "covariates", "strata"]
    )

    slope = kit.Slider(0.8, -1, 1, 0.1, label="true slope")
    bend = kit.Slider(0.0, 0, 2.5, 0.1, label="true bend")
    form = kit.Choice("line", FORMS, label="the model fits")

    candidates = kit.DataChoice(
        "heart",
        {"heart": "Stanford's candidates", "simulated": "simulated: no effect"},
        (SemiCompetingRisks,),
        needs={"view": "waiting"},
    )
    wait = kit.Slider(60.0, 10, 200, 10, label="mean wait (days)", needs=_SIMULATED_WAIT)
    item = kit.IntSlider(4, 1, PATIENTS_DRAWN, label="chosen patient")
    split = kit.Switch(False, label="split at the transplant")

    on_relapse = kit.Slider(1.0, 0.2, 3, log=True, label="ratio for relapse")
    on_death = kit.Slider(1.0, 0.1, 3, log=True, label="ratio for death")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "A benefit that wears off": {"view": "drift", "early": 0.2, "late": 2},
        "Karnofsky's score fades": {
            "view": "real data",
            "covariates": ("sex", "karnofsky"),
            "coefficient": "karnofsky",
        },
        "Benefit first, harm later": {"view": "remedies", "early": 0.2, "late": 2},
        "Risk at both ends": {"view": "shape", "slope": 0, "bend": 2},
        "A useless transplant": {"view": "waiting", "candidates": "simulated"},
        "Opposite ways": {"view": "two causes", "on_relapse": 0.7, "on_death": 0.1},
    }
