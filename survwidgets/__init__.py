"""Jupyter widgets and lessons that teach survival analysis by letting you move things."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import estimation, models
from ._core.lazy import lazy_names as _lazy_names
from .data import (
    CompetingRisks,
    DataError,
    DataWarning,
    IntervalLifetimes,
    Lifetimes,
    SemiCompetingRisks,
    WearReadings,
    datasets,
    read_competing_risks,
    read_interval_lifetimes,
    read_lifetimes,
    read_semi_competing_risks,
    read_table,
)

if _TYPE_CHECKING:
    from .widgets import (
        AcceleratedLifeExplorer,
        CensoringExplorer,
        ChangePointExplorer,
        CompetingRisksExplorer,
        CoxCheckExplorer,
        CoxExplorer,
        DataExplorer,
        Explorer,
        FitExplorer,
        GammaProcessExplorer,
        HazardExplorer,
        HybridExplorer,
        InspectionExplorer,
        KaplanMeierExplorer,
        KernelHazardExplorer,
        LifeTableExplorer,
        MaintenanceExplorer,
        PexeExplorer,
        ProbabilityPlotExplorer,
        ResponderExplorer,
        SamplingExplorer,
        SurvivalExplorer,
        TelegraphExplorer,
        ThresholdExplorer,
        ThresholdRegressionExplorer,
        WearOutExplorer,
    )

__version__ = "0.1.0"

__all__ = [
    "AcceleratedLifeExplorer",
    "CensoringExplorer",
    "ChangePointExplorer",
    "CompetingRisks",
    "CompetingRisksExplorer",
    "CoxCheckExplorer",
    "CoxExplorer",
    "DataError",
    "DataExplorer",
    "DataWarning",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "HazardExplorer",
    "HybridExplorer",
    "InspectionExplorer",
    "IntervalLifetimes",
    "KaplanMeierExplorer",
    "KernelHazardExplorer",
    "LifeTableExplorer",
    "Lifetimes",
    "MaintenanceExplorer",
    "PexeExplorer",
    "ProbabilityPlotExplorer",
    "ResponderExplorer",
    "SamplingExplorer",
    "SemiCompetingRisks",
    "SurvivalExplorer",
    "TelegraphExplorer",
    "ThresholdExplorer",
    "ThresholdRegressionExplorer",
    "WearOutExplorer",
    "WearReadings",
    "datasets",
    "estimation",
    "models",
    "read_competing_risks",
    "read_interval_lifetimes",
    "read_lifetimes",
    "read_semi_competing_risks",
    "read_table",
]

# Explorers load on first use, so that the mathematics needs no widget library.
_HOMES = {name: ".widgets" for name in __all__ if name.endswith("Explorer")}
__getattr__, __dir__ = _lazy_names(__name__, _HOMES)
