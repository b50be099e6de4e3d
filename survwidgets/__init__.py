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
)

if _TYPE_CHECKING:
    from .widgets import (
        CompetingRisksExplorer,
        Explorer,
        FitExplorer,
        GammaProcessExplorer,
        MaintenanceExplorer,
        PexeExplorer,
        TelegraphExplorer,
        ThresholdExplorer,
    )

__version__ = "0.1.0"

__all__ = [
    "CompetingRisks",
    "CompetingRisksExplorer",
    "DataError",
    "DataWarning",
    "Explorer",
    "FitExplorer",
    "GammaProcessExplorer",
    "Lifetimes",
    "MaintenanceExplorer",
    "PexeExplorer",
    "SemiCompetingRisks",
    "TelegraphExplorer",
    "ThresholdExplorer",
    "WearReadings",
    "datasets",
    "estimation",
    "models",
]


def __getattr__(name: str) -> object:
    # Explorers load on first use, so that the mathematics needs no widget library.
    if name in __all__:
        return getattr(_import_module(".widgets", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
