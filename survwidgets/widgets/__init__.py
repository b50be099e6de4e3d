"""The explorers, and in `kit` what they are built from."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from .._core.lazy import lazy_names as _lazy_names

if _TYPE_CHECKING:
    from ._censoring import CensoringExplorer
    from ._change_point import ChangePointExplorer
    from ._gamma_process import GammaProcessExplorer
    from ._hazard import HazardExplorer
    from ._hybrid import HybridExplorer
    from ._kaplan_meier import KaplanMeierExplorer
    from ._kernel_hazard import KernelHazardExplorer
    from ._life_table import LifeTableExplorer
    from ._maintenance import MaintenanceExplorer
    from ._own_data import DataExplorer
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
    "DataExplorer",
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

# A lesson loads only the explorers that it shows.
_HOMES = {
    "CensoringExplorer": "._censoring",
    "ChangePointExplorer": "._change_point",
    "CompetingRisksExplorer": "._thresholds",
    "DataExplorer": "._own_data",
    "Explorer": ".kit",
    "FitExplorer": "._thresholds",
    "GammaProcessExplorer": "._gamma_process",
    "HazardExplorer": "._hazard",
    "HybridExplorer": "._hybrid",
    "KaplanMeierExplorer": "._kaplan_meier",
    "KernelHazardExplorer": "._kernel_hazard",
    "LifeTableExplorer": "._life_table",
    "MaintenanceExplorer": "._maintenance",
    "PexeExplorer": "._pexe",
    "ResponderExplorer": "._responder",
    "SamplingExplorer": "._sampling",
    "TelegraphExplorer": "._telegraph",
    "ThresholdExplorer": "._thresholds",
    "WearOutExplorer": "._wear_out",
}
__getattr__, __dir__ = _lazy_names(__name__, _HOMES)
