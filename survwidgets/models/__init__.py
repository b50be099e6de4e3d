"""What could generate the data: lifetime laws, the gamma process and telegraph noise."""

from ._baselines import DippingHazard, FadingHazard, GrowingHazard
from ._gamma_paths import GammaPaths, WearPoints
from ._gamma_process import FirstPassage, GammaProcess
from ._incomplete_gamma import upper_gamma_derivative
from ._law import LifetimeLaw
from ._maintenance import Maintenance
from ._random_distribution import RandomDistribution
from ._sampling import add_censoring, censored_sample, subsample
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
    "DippingHazard",
    "Exponential",
    "ExponentialThreshold",
    "FadingHazard",
    "FirstPassage",
    "GammaPaths",
    "GammaProcess",
    "GammaThreshold",
    "GrowingHazard",
    "LifetimeLaw",
    "Lognormal",
    "LognormalThreshold",
    "LowerUpper",
    "Maintenance",
    "NormalThreshold",
    "RandomDistribution",
    "ShiftedUniformThreshold",
    "TelegraphPaths",
    "TelegraphProcess",
    "ThresholdLaw",
    "ThresholdModel",
    "ThresholdPaths",
    "UniformThreshold",
    "WearPoints",
    "Weibull",
    "add_censoring",
    "censored_sample",
    "subsample",
    "upper_gamma_derivative",
]
