"""From data to estimates. Estimators are functions, and return frozen results."""

from ._hypothesis_test import HypothesisTest
from ._log_likelihood import aic, log_likelihood, log_likelihood_and_error
from ._sampling_study import MonteCarlo, SamplingStudy, sampling_study
from .likelihood._bootstrap import Bootstrap
from .likelihood._fit import Fit, bootstrap
from .likelihood._profile import likelihood_ratio_cut
from .nonparametric._aalen_johansen import AalenJohansen, aalen_johansen
from .nonparametric._counting import risk_table
from .nonparametric._discrete_system import discrete_system
from .nonparametric._gray import gray_test
from .nonparametric._kaplan_meier import KaplanMeier, kaplan_meier
from .nonparametric._kernel_hazard import KernelHazard, kernel_hazard
from .nonparametric._logrank import LogRank, logrank
from .nonparametric._mean_difference import RestrictedMeanDifference, restricted_mean_difference
from .nonparametric._nelson_aalen import NelsonAalen, nelson_aalen
from .nonparametric._random_signs import RandomSigns, random_signs
from .nonparametric._restricted_mean import RestrictedMean
from .nonparametric._risk_table import RiskTable
from .nonparametric._turnbull import Turnbull, turnbull
from .parametric._any_law import fit_law
from .parametric._exponential_weibull import fit_exponential, fit_weibull
from .parametric._gamma_process import fit_gamma_process
from .parametric._goodness_of_fit import (
    ChiSquare,
    PercentageErrors,
    area_between,
    chi_square,
    percentage_errors,
)
from .parametric._probability_plot import ProbabilityPlot, probability_plot
from .parametric._wear_out import fit_wear_out
from .parametric._wear_out_least_squares import LeastSquaresFit, least_squares_wear_out
from .piecewise._life_table import life_table
from .piecewise._life_table_posterior import LifeTable
from .piecewise._malla_mukerjee import MallaMukerjee, malla_mukerjee
from .piecewise._pexe import pexe, piecewise_exponential
from .piecewise._piecewise_exponential import PiecewiseExponential
from .piecewise._responders import Responders, responders
from .regression._aft import AcceleratedFailureTime, fit_aft
from .regression._cox import Cox, fit_cox
from .regression._cox_curve import CoxCurve
from .regression._fine_gray import FineGray, fit_fine_gray
from .regression._partial_likelihood import PartialLikelihood, partial_likelihood
from .regression._planning import events_needed, logrank_power
from .regression._trend import Trend, trend
from .thresholds._fit import fit_first_passage, fit_threshold, guess_threshold
from .thresholds._landscape import LevelLandscape, level_landscape
from .thresholds._level_slice import level_slice

__all__ = [
    "AalenJohansen",
    "AcceleratedFailureTime",
    "Bootstrap",
    "ChiSquare",
    "Cox",
    "CoxCurve",
    "FineGray",
    "Fit",
    "HypothesisTest",
    "KaplanMeier",
    "KernelHazard",
    "LeastSquaresFit",
    "LevelLandscape",
    "LifeTable",
    "LogRank",
    "MallaMukerjee",
    "MonteCarlo",
    "NelsonAalen",
    "PartialLikelihood",
    "PercentageErrors",
    "PiecewiseExponential",
    "ProbabilityPlot",
    "RandomSigns",
    "Responders",
    "RestrictedMean",
    "RestrictedMeanDifference",
    "RiskTable",
    "SamplingStudy",
    "Trend",
    "Turnbull",
    "aalen_johansen",
    "aic",
    "area_between",
    "bootstrap",
    "chi_square",
    "discrete_system",
    "events_needed",
    "fit_aft",
    "fit_cox",
    "fit_exponential",
    "fit_fine_gray",
    "fit_first_passage",
    "fit_gamma_process",
    "fit_law",
    "fit_threshold",
    "fit_wear_out",
    "fit_weibull",
    "gray_test",
    "guess_threshold",
    "kaplan_meier",
    "kernel_hazard",
    "least_squares_wear_out",
    "level_landscape",
    "level_slice",
    "life_table",
    "likelihood_ratio_cut",
    "log_likelihood",
    "log_likelihood_and_error",
    "logrank",
    "logrank_power",
    "malla_mukerjee",
    "nelson_aalen",
    "partial_likelihood",
    "percentage_errors",
    "pexe",
    "piecewise_exponential",
    "probability_plot",
    "random_signs",
    "responders",
    "restricted_mean_difference",
    "risk_table",
    "sampling_study",
    "trend",
    "turnbull",
]
