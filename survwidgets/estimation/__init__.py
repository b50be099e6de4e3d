"""From data to estimates. Estimators are functions, and return frozen results."""

from ._aalen_johansen import AalenJohansen, aalen_johansen
from ._kaplan_meier import KaplanMeier, RestrictedMean, kaplan_meier
from ._logrank import LogRank, logrank
from ._malla_mukerjee import MallaMukerjee, malla_mukerjee
from ._nelson_aalen import NelsonAalen, nelson_aalen
from ._pexe import pexe, piecewise_exponential
from ._piecewise import PiecewiseExponential
from ._risk_table import RiskTable, risk_table

__all__ = [
    "AalenJohansen",
    "KaplanMeier",
    "LogRank",
    "MallaMukerjee",
    "NelsonAalen",
    "PiecewiseExponential",
    "RestrictedMean",
    "RiskTable",
    "aalen_johansen",
    "kaplan_meier",
    "logrank",
    "malla_mukerjee",
    "nelson_aalen",
    "pexe",
    "piecewise_exponential",
    "risk_table",
]
