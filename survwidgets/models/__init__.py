"""What could generate the data: lifetime laws, the gamma process and telegraph noise."""

from ._baselines import DippingHazard, FadingHazard, GrowingHazard
from ._gamma_paths import GammaPaths, WearPoints
from ._gamma_process import FirstPassage, GammaProcess
from ._incomplete_gamma import upper_gamma_derivative
from ._law import LifetimeLaw
from ._random_distribution import RandomDistribution
from ._sampling import add_censoring, censored_sample, subsample
from ._standard_laws import Exponential, Lognormal, Weibull
from ._telegraph import LowerUpper, TelegraphProcess
from ._telegraph_paths import TelegraphPaths

__all__ = [
    "DippingHazard",
    "Exponential",
    "FadingHazard",
    "FirstPassage",
    "GammaPaths",
    "GammaProcess",
    "GrowingHazard",
    "LifetimeLaw",
    "Lognormal",
    "LowerUpper",
    "RandomDistribution",
    "TelegraphPaths",
    "TelegraphProcess",
    "WearPoints",
    "Weibull",
    "add_censoring",
    "censored_sample",
    "subsample",
    "upper_gamma_derivative",
]
