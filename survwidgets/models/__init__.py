"""What could generate the data: lifetime laws, studies, hybrid systems and random processes."""

from ._ageing_laws import Bathtub, WearOut
from ._baselines import DippingHazard, FadingHazard, GrowingHazard
from ._cohort import Cohort, responder_sample, staggered_cohort
from ._gamma_paths import GammaPaths, WearPoints
from ._gamma_process import FirstPassage, GammaProcess
from ._hybrid import EulerScheme, HybridSystem, Intervention
from ._incomplete_gamma import upper_gamma_derivative
from ._law import LifetimeLaw
from ._maintenance import Maintenance
from ._piecewise_laws import PiecewiseConstantHazard, PiecewiseLinearHazard
from ._random_distribution import RandomDistribution
from ._sampling import add_censoring, add_late_entry, censored_sample, subsample
from ._standard_laws import Exponential, Lognormal, Weibull
from ._telegraph import LowerUpper, TelegraphProcess
from ._telegraph_paths import TelegraphPaths
from ._threshold_laws import (
    BasicThreshold,
    ExponentialThreshold,
    GammaThreshold,
    LognormalThreshold,
    NormalThreshold,
    ShiftedUniformThreshold,
    ThresholdLaw,
    UniformThreshold,
)
from ._threshold_model import ThresholdModel
from ._threshold_paths import ThresholdPaths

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
    "Intervention",
    "LifetimeLaw",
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
    "ThresholdModel",
    "ThresholdPaths",
    "UniformThreshold",
    "WearOut",
    "WearPoints",
    "Weibull",
    "add_censoring",
    "add_late_entry",
    "censored_sample",
    "responder_sample",
    "staggered_cohort",
    "subsample",
    "upper_gamma_derivative",
]
