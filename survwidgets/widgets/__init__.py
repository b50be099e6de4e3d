"""The explorers, and in `kit` what they are built from."""

from ._gamma_process import GammaProcessExplorer
from ._maintenance import MaintenanceExplorer
from ._pexe import PexeExplorer
from ._telegraph import TelegraphExplorer
from ._thresholds import CompetingRisksExplorer, FitExplorer, ThresholdExplorer
from .kit import Explorer

__all__ = [
    "CompetingRisksExplorer",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "MaintenanceExplorer",
    "PexeExplorer",
    "TelegraphExplorer",
    "ThresholdExplorer",
]
