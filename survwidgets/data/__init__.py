"""What was observed: checked, immutable tables of lifetimes, and the bundled data sets."""

from . import datasets
from ._competing_risks import CompetingRisks
from ._errors import DataError, DataProblem, DataWarning
from ._lifetimes import Lifetimes
from ._semi_competing_risks import SemiCompetingRisks
from ._wear_readings import WearReadings

__all__ = [
    "CompetingRisks",
    "DataError",
    "DataProblem",
    "DataWarning",
    "Lifetimes",
    "SemiCompetingRisks",
    "WearReadings",
    "datasets",
]
