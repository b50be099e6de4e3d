"""From data to estimates. Estimators are functions, and return frozen results."""

from ._aalen_johansen import AalenJohansen, aalen_johansen
from ._bootstrap import Bootstrap, bootstrap
from ._counting import risk_table
from ._discrete_system import discrete_system
from ._fit import Fit
from ._fit_gamma_process import fit_gamma_process
from ._fit_threshold import fit_threshold, guess_threshold
from ._fit_wear_out import fit_wear_out
from ._goodness_of_fit import (
    ChiSquare,
    PercentageErrors,
    area_between,
    chi_square,
    percentage_errors,
)
from ._kaplan_meier import KaplanMeier, RestrictedMean, kaplan_meier
from ._kernel_hazard import KernelHazard, kernel_hazard
from ._law_likelihood import fit_exponential, fit_weibull
from ._least_squares import LeastSquaresFit, least_squares_wear_out
from ._life_table import life_table
from ._life_table_posterior import LifeTable
from ._log_likelihood import aic, log_likelihood, log_likelihood_and_error
from ._logrank import LogRank, logrank
from ._malla_mukerjee import MallaMukerjee, malla_mukerjee
from ._nelson_aalen import NelsonAalen, nelson_aalen
from ._pexe import pexe, piecewise_exponential
from ._piecewise import PiecewiseExponential
from ._random_signs import RandomSigns, random_signs
from ._responders import Responders, responders
from ._risk_table import RiskTable
from ._sampling_study import MonteCarlo, SamplingStudy, sampling_study

__all__ = [
    "AalenJohansen",
    "Bootstrap",
    "ChiSquare",
    "Fit",
    "KaplanMeier",
    "KernelHazard",
    "LeastSquaresFit",
    "LifeTable",
    "LogRank",
    "MallaMukerjee",
    "MonteCarlo",
    "NelsonAalen",
    "PercentageErrors",
    "PiecewiseExponential",
    "RandomSigns",
    "Responders",
    "RestrictedMean",
    "RiskTable",
    "SamplingStudy",
    "aalen_johansen",
    "aic",
    "area_between",
    "bootstrap",
    "chi_square",
    "discrete_system",
    "fit_exponential",
    "fit_gamma_process",
    "fit_threshold",
    "fit_wear_out",
    "fit_weibull",
    "guess_threshold",
    "kaplan_meier",
    "kernel_hazard",
    "least_squares_wear_out",
    "life_table",
    "log_likelihood",
    "log_likelihood_and_error",
    "logrank",
    "malla_mukerjee",
    "nelson_aalen",
    "percentage_errors",
    "pexe",
    "piecewise_exponential",
    "random_signs",
    "responders",
    "risk_table",
    "sampling_study",
]
