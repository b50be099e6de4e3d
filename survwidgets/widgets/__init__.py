"""The explorers, and in `kit` what they are built from."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from .._core.lazy import lazy_names as _lazy_names

if _TYPE_CHECKING:
    from .explorers._accelerated_life import AcceleratedLifeExplorer
    from .explorers._censoring import CensoringExplorer
    from .explorers._change_point import ChangePointExplorer
    from .explorers._cox import CoxExplorer
    from .explorers._cox_check import CoxCheckExplorer
    from .explorers._gamma_process import GammaProcessExplorer
    from .explorers._hazard import HazardExplorer
    from .explorers._hybrid import HybridExplorer
    from .explorers._inspection import InspectionExplorer
    from .explorers._kaplan_meier import KaplanMeierExplorer
    from .explorers._kernel_hazard import KernelHazardExplorer
    from .explorers._life_table import LifeTableExplorer
    from .explorers._maintenance import MaintenanceExplorer
    from .explorers._own_data import DataExplorer
    from .explorers._pexe import PexeExplorer
    from .explorers._probability_plot import ProbabilityPlotExplorer
    from .explorers._responder import ResponderExplorer
    from .explorers._sampling import SamplingExplorer
    from .explorers._survival import SurvivalExplorer
    from .explorers._telegraph import TelegraphExplorer
    from .explorers._threshold_regression import ThresholdRegressionExplorer
    from .explorers._thresholds import CompetingRisksExplorer, FitExplorer, ThresholdExplorer
    from .explorers._wear_out import WearOutExplorer
    from .kit import Explorer

__all__ = [
    "AcceleratedLifeExplorer",
    "CensoringExplorer",
    "ChangePointExplorer",
    "CompetingRisksExplorer",
    "CoxCheckExplorer",
    "CoxExplorer",
    "DataExplorer",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "HazardExplorer",
    "HybridExplorer",
    "InspectionExplorer",
    "KaplanMeierExplorer",
    "KernelHazardExplorer",
    "LifeTableExplorer",
    "MaintenanceExplorer",
    "PexeExplorer",
    "ProbabilityPlotExplorer",
    "ResponderExplorer",
    "SamplingExplorer",
    "SurvivalExplorer",
    "TelegraphExplorer",
    "ThresholdExplorer",
    "ThresholdRegressionExplorer",
    "WearOutExplorer",
]

# A lesson loads only the explorers that it shows.
_HOMES = {
    "AcceleratedLifeExplorer": ".explorers._accelerated_life",
    "CensoringExplorer": ".explorers._censoring",
    "ChangePointExplorer": ".explorers._change_point",
    "CompetingRisksExplorer": ".explorers._thresholds",
    "CoxCheckExplorer": ".explorers._cox_check",
    "CoxExplorer": ".explorers._cox",
    "DataExplorer": ".explorers._own_data",
    "Explorer": ".kit",
    "FitExplorer": ".explorers._thresholds",
    "GammaProcessExplorer": ".explorers._gamma_process",
    "HazardExplorer": ".explorers._hazard",
    "HybridExplorer": ".explorers._hybrid",
    "InspectionExplorer": ".explorers._inspection",
    "KaplanMeierExplorer": ".explorers._kaplan_meier",
    "KernelHazardExplorer": ".explorers._kernel_hazard",
    "LifeTableExplorer": ".explorers._life_table",
    "MaintenanceExplorer": ".explorers._maintenance",
    "PexeExplorer": ".explorers._pexe",
    "ProbabilityPlotExplorer": ".explorers._probability_plot",
    "ResponderExplorer": ".explorers._responder",
    "SamplingExplorer": ".explorers._sampling",
    "SurvivalExplorer": ".explorers._survival",
    "TelegraphExplorer": ".explorers._telegraph",
    "ThresholdExplorer": ".explorers._thresholds",
    "ThresholdRegressionExplorer": ".explorers._threshold_regression",
    "WearOutExplorer": ".explorers._wear_out",
}
__getattr__, __dir__ = _lazy_names(__name__, _HOMES)
