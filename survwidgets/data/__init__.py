"""What was observed: checked, immutable tables of lifetimes, file readers and bundled sets."""

from .._core.errors import DataError, DataProblem, DataWarning
from .._core.sources import MAX_FILE_BYTES
from . import datasets
from ._competing_risks import CompetingRisks
from ._interval_lifetimes import IntervalLifetimes
from ._lifetimes import Lifetimes
from ._observations import Observations
from ._reading.formats.limits import MAX_ROWS
from ._reading.guessing.draft import Doubt
from ._reading.interval_reader import read_interval_lifetimes
from ._reading.readers import read_competing_risks, read_lifetimes, read_semi_competing_risks
from ._reading.table import Table, read_table
from ._semi_competing_risks import SemiCompetingRisks
from ._wear_readings import WearReadings

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "CompetingRisks",
    "DataError",
    "DataProblem",
    "DataWarning",
    "Doubt",
    "IntervalLifetimes",
    "Lifetimes",
    "Observations",
    "SemiCompetingRisks",
    "Table",
    "WearReadings",
    "datasets",
    "read_competing_risks",
    "read_interval_lifetimes",
    "read_lifetimes",
    "read_semi_competing_risks",
    "read_table",
]
