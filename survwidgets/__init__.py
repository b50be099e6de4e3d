"""Jupyter widgets and lessons that teach survival analysis by letting you move things."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import estimation, models
from .data import (
    CompetingRisks,
    DataError,
    DataWarning,
    Lifetimes,
    SemiCompetingRisks,
    WearReadings,
    datasets,
    read_competing_risks,
    read_lifetimes,
    read_semi_competing_risks,
    read_table,
)

if _TYPE_CHECKING:
    from .widgets import (
        CensoringExplorer,
        ChangePointExplorer,
        CompetingRisksExplorer,
        Explorer,
        FitExplorer,
        GammaProcessExplorer,
        HazardExplorer,
        HybridExplorer,
        KaplanMeierExplorer,
        KernelHazardExplorer,
        LifeTableExplorer,
        MaintenanceExplorer,
        PexeExplorer,
        ResponderExplorer,
        SamplingExplorer,
        TelegraphExplorer,
        ThresholdExplorer,
        WearOutExplorer,
    )

__version__ = "0.1.0"

__all__ = [
    "CensoringExplorer",
    "ChangePointExplorer",
    "CompetingRisks",
    "CompetingRisksExplorer",
    "DataError",
    "DataWarning",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "HazardExplorer",
    "HybridExplorer",
    "KaplanMeierExplorer",
    "KernelHazardExplorer",
    "LifeTableExplorer",
    "Lifetimes",
    "MaintenanceExplorer",
    "PexeExplorer",
    "ResponderExplorer",
    "SamplingExplorer",
    "SemiCompetingRisks",
    "TelegraphExplorer",
    "ThresholdExplorer",
    "WearOutExplorer",
    "WearReadings",
    "datasets",
    "estimation",
    "models",
    "read_competing_risks",
    "read_lifetimes",
    "read_semi_competing_risks",
    "read_table",
]


def __getattr__(name: str) -> object:
    # Explorers load on first use, so that the mathematics needs no widget library.
    if name in __all__:
        return getattr(_import_module(".widgets", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
