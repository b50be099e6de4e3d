"""From data to estimates. Estimators are functions, and return frozen results."""

from ._aalen_johansen import AalenJohansen, aalen_johansen
from ._bootstrap import Bootstrap, bootstrap
from ._fit import Fit
from ._fit_gamma_process import fit_gamma_process
from ._fit_threshold import fit_threshold, guess_threshold
from ._kaplan_meier import KaplanMeier, RestrictedMean, kaplan_meier
from ._logrank import LogRank, logrank
from ._malla_mukerjee import MallaMukerjee, malla_mukerjee
from ._nelson_aalen import NelsonAalen, nelson_aalen
from ._pexe import pexe, piecewise_exponential
from ._piecewise import PiecewiseExponential
from ._random_signs import RandomSigns, random_signs
from ._risk_table import RiskTable, risk_table
from ._threshold_likelihood import aic, log_likelihood

__all__ = [
    "AalenJohansen",
    "Bootstrap",
    "Fit",
    "KaplanMeier",
    "LogRank",
    "MallaMukerjee",
    "NelsonAalen",
    "PiecewiseExponential",
    "RandomSigns",
    "RestrictedMean",
    "RiskTable",
    "aalen_johansen",
    "aic",
    "bootstrap",
    "fit_gamma_process",
    "fit_threshold",
    "guess_threshold",
    "kaplan_meier",
    "log_likelihood",
    "logrank",
    "malla_mukerjee",
    "nelson_aalen",
    "pexe",
    "piecewise_exponential",
    "random_signs",
    "risk_table",
]
