"""The explorers, and in `kit` what they are built from."""

from ._censoring import CensoringExplorer
from ._change_point import ChangePointExplorer
from ._gamma_process import GammaProcessExplorer
from ._hazard import HazardExplorer
from ._hybrid import HybridExplorer
from ._kaplan_meier import KaplanMeierExplorer
from ._kernel_hazard import KernelHazardExplorer
from ._life_table import LifeTableExplorer
from ._maintenance import MaintenanceExplorer
from ._pexe import PexeExplorer
from ._responder import ResponderExplorer
from ._sampling import SamplingExplorer
from ._telegraph import TelegraphExplorer
from ._thresholds import CompetingRisksExplorer, FitExplorer, ThresholdExplorer
from ._wear_out import WearOutExplorer
from .kit import Explorer

__all__ = [
    "CensoringExplorer",
    "ChangePointExplorer",
    "CompetingRisksExplorer",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "HazardExplorer",
    "HybridExplorer",
    "KaplanMeierExplorer",
    "KernelHazardExplorer",
    "LifeTableExplorer",
    "MaintenanceExplorer",
    "PexeExplorer",
    "ResponderExplorer",
    "SamplingExplorer",
    "TelegraphExplorer",
    "ThresholdExplorer",
    "WearOutExplorer",
]
