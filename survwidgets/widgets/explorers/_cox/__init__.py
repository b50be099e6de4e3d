"""Cox regression: its likelihood built by hand, adjustment, real data, and the size of a trial."""

from typing import Any, ClassVar

from ... import kit
from .._regression import covariates as offered
from ._adjusting import AdjustingView
from ._built import LAST_TIME, TIMES, BuiltView
from ._planning import PlanningView, actual_span
from ._real_data import RealDataView, patient_fields


class CoxExplorer(kit.Explorer):
    """Cox's proportional hazards model, from its partial likelihood to a fitted curve.

    Parameters
    ----------
    view : {"likelihood", "adjusting", "real data", "planning"}
    beta : float
        The log hazard ratio for one grade, at which the seven patients' likelihood is built.
    failure : int
        Which of their four failures is on show.
    item : int
        The patient whose time the slider changes.
    times : sequence of float
        The seven times, in months.
    confounding, noise, n, hazard_ratio
        As for `survwidgets.models.confounded_cohort`.
    adjusted : bool
        Whether to fit severity too.
    data : str or Lifetimes
        "lung", "bmt", "aml", or your own with covariates. Giving it opens the real data.
    covariates : list of str, optional
        Those in the model; by default the first two. Rows that lack a value are left out.
    patient : dict, optional
        The values for which the curve is predicted; by default medians and first levels.
    planned_ratio, power, share
        As for `survwidgets.estimation.events_needed`.
    actual_ratio : float, optional
        The hazard ratio in the simulated trials, if it is not the planned one.
    seed : int

    Examples
    --------
    >>> "1.67 (1.20 to 2.32) for sex: male" in CoxExplorer(data="lung").summary
    True
    """

    views = (BuiltView, AdjustingView, RealDataView, PlanningView)

    beta = kit.Slider(0.0, -1, 3, 0.05, label="coefficient β")
    failure = kit.IntSlider(1, 1, 4, label="failure j")
    item = kit.Pick(label="chosen patient")
    times = kit.Each(TIMES, kit.Slider(None, 0.5, LAST_TIME, 0.5, label="their time"), pick="item")

    confounding = kit.Slider(0.0, -3, 3, 0.25, label="sicker get treated")
    hazard_ratio = kit.Slider(0.6, 0.3, 2, 0.05, label="true hazard ratio")
    n = kit.IntSlider(600, 100, 1500, 50, label="number of patients n")
    adjusted = kit.Switch(False, label="adjust for severity")
    noise = kit.Slider(0.0, 0, 2, 0.1, label="noise in its record", needs={"adjusted": True})

    data = kit.LifetimesChoice("lung", "bmt", "aml", needs={"view": "real data"})
    covariates = kit.Ticks(offer=offered.offer, label="in the model", resets_with=["data"])
    patient = kit.Form(fields=patient_fields, label="chosen", resets_with=["data"])

    planned_ratio = kit.Slider(0.7, 0.2, 0.9, 0.01, label="planned hazard ratio")
    power = kit.Slider(0.8, 0.5, 0.95, 0.05, label="wanted power")
    share = kit.Slider(0.5, 0.1, 0.9, 0.05, label="proportion treated")
    actual_ratio = kit.Slider(
        None, span=actual_span, label="actual hazard ratio", resets_with=["planned_ratio"]
    )

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Each grade doubles the hazard": {"view": "likelihood", "beta": 0.7},
        "Failures in perfect order": {"view": "likelihood", "times": (3, 5, 20, 11, 14, 17, 22)},
        "A good drug looks harmful": {"view": "adjusting", "confounding": 2, "adjusted": True},
        "Three covariates": {"view": "real data", "covariates": ("age", "sex", "ecog")},
        "A small effect": {"view": "planning", "planned_ratio": 0.85},
    }
