"""What could generate the data: lifetime laws, studies, hybrid systems and random processes."""

from .distributions._expected_counts import expected_counts
from .distributions._exponential_weibull_lognormal import Exponential, Lognormal, Weibull
from .distributions._from_hazard import law_from_hazard
from .distributions._law import LifetimeLaw
from .distributions._log_logistic import LogLogistic
from .distributions._piecewise_hazards import PiecewiseConstantHazard, PiecewiseLinearHazard
from .distributions._telegraph_baselines import DippingHazard, FadingHazard, GrowingHazard
from .distributions._wear_out_and_bathtub import Bathtub, WearOut
from .processes._gamma_paths import GammaPaths, WearPoints
from .processes._gamma_process import FirstPassage, GammaProcess
from .processes._hybrid import EulerScheme, HybridSystem, Intervention
from .processes._incomplete_gamma import upper_gamma_derivative
from .processes._random_distribution import RandomDistribution
from .processes._telegraph import LowerUpper, TelegraphProcess
from .processes._telegraph_paths import TelegraphPaths
from .processes._wiener import WienerProcess
from .studies._cohort import Cohort, responder_sample, staggered_cohort
from .studies._comparisons import (
    competing_risks_trial,
    confounded_cohort,
    proportional_hazards_sample,
    two_arm_trial,
)
from .studies._inspections import Inspections, inspected
from .studies._life_test import life_test
from .studies._sampling import (
    add_censoring,
    add_late_entry,
    censored_sample,
    exponential_censoring,
    subsample,
)
from .thresholds._laws import (
    BasicThreshold,
    ExponentialThreshold,
    GammaThreshold,
    LognormalThreshold,
    NormalThreshold,
    ShiftedUniformThreshold,
    ThresholdLaw,
    UniformThreshold,
)
from .thresholds._likelihood import ThresholdLikelihood
from .thresholds._maintenance import Maintenance
from .thresholds._model import ThresholdModel
from .thresholds._paths import ThresholdPaths
from .thresholds._regression import ThresholdRegression

__all__ = [
    "BasicThreshold",
    "Bathtub",
    "Cohort",
    "DippingHazard",
    "EulerScheme",
    "Exponential",
    "ExponentialThreshold",
    "FadingHazard",
    "FirstPassage",
    "GammaPaths",
    "GammaProcess",
    "GammaThreshold",
    "GrowingHazard",
    "HybridSystem",
    "Inspections",
    "Intervention",
    "LifetimeLaw",
    "LogLogistic",
    "Lognormal",
    "LognormalThreshold",
    "LowerUpper",
    "Maintenance",
    "NormalThreshold",
    "PiecewiseConstantHazard",
    "PiecewiseLinearHazard",
    "RandomDistribution",
    "ShiftedUniformThreshold",
    "TelegraphPaths",
    "TelegraphProcess",
    "ThresholdLaw",
    "ThresholdLikelihood",
    "ThresholdModel",
    "ThresholdPaths",
    "ThresholdRegression",
    "UniformThreshold",
    "WearOut",
    "WearPoints",
    "Weibull",
    "WienerProcess",
    "add_censoring",
    "add_late_entry",
    "censored_sample",
    "competing_risks_trial",
    "confounded_cohort",
    "expected_counts",
    "exponential_censoring",
    "inspected",
    "law_from_hazard",
    "life_test",
    "proportional_hazards_sample",
    "responder_sample",
    "staggered_cohort",
    "subsample",
    "two_arm_trial",
    "upper_gamma_derivative",
]
