"""Averages over an item's frailty w ~ Gamma(δ, rate δ), which multiplies both of its levels."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.quadrature import interpolated
from ..processes._gamma_spline import Passage
from ..processes._incomplete_gamma import beta_terms

# Of ln δ. The beta function of a large δ has too few digits for a shorter one.
_STEP = 1e-5


class FrailPassage:
    """One passage averaged over w, which is an incomplete beta function.

    Where all rows have the same `log_levels`, the `span` of their shapes lets it be interpolated.
    """

    def __init__(
        self, frailty: float, log_levels: FloatArray, slopes: bool, span: FloatArray | None
    ) -> None:
        self._frailty, self._y, self._slopes = frailty, log_levels.clip(-690, 300), slopes
        self._tables: Callable[[FloatArray], FloatArray] = self._exact
        if span is not None:
            # The interpolation suits shapes that matter down to about 0.15.
            unit = min(1, 6 * frailty)
            exact = partial(self._exact, unit=unit)
            smooth = interpolated(exact, np.append(span, _stepped(span.max())) / unit, 28)
            self._tables = lambda a: smooth(a / unit)

    def __call__(self, shapes: FloatArray, passed: BoolArray) -> Passage:
        rows, kind = np.arange(len(shapes)), passed.astype(np.intp)
        here = self._tables(shapes).reshape(len(shapes), 1 + self._slopes, 2, -1)
        value = here[rows, 0, kind]
        if not self._slopes:
            return Passage(value, value, value)
        ahead = self._tables(_stepped(shapes)).reshape(here.shape)[rows, 0, kind]
        a, frailty = shapes[:, None], self._frailty
        log_odds = self._y - np.log(frailty)
        log_x = -np.logaddexp(0, -log_odds)
        lead = a * log_x + frailty * (log_x - log_odds) - special.betaln(a + 1, frailty)
        lead_slope = log_x + (special.digamma(a + frailty) - special.digamma(a + 1))
        factor = np.where(passed[:, None], -1 - a * lead_slope, a) / (a + frailty)
        by_shape = (ahead - value) / (_stepped(a) - a)
        by_frailty = (here[rows, 1, kind] - value) / _STEP
        return Passage(value, by_shape, np.exp(lead - value) * factor, by_frailty)

    def _exact(self, shapes: FloatArray, unit: float = 1) -> FloatArray:
        """For each shape: at δ and just above it, ln P and then ln D at each level."""
        frailties = self._frailty * np.exp(_STEP * np.arange(1 + self._slopes))[:, None]
        a, x, b = np.broadcast_arrays(
            unit * shapes[:, None, None], np.exp(self._y)[:, None], frailties
        )
        terms = np.reshape(beta_terms(a.ravel(), (x / b).ravel(), b.ravel()), (2, *a.shape))
        return floats(np.moveaxis(terms, 0, 2).reshape(len(shapes), -1))


def frailty_peak(
    frailty: float,
    first: FloatArray,
    gap: FloatArray,
    ended: BoolArray,
    log_level: FloatArray,
    log_room: FloatArray,
) -> FloatArray:
    """About the likeliest ln w, for each row with two times and each of its levels."""
    early, log_rate = 1 + frailty + first, np.logaddexp(np.log(frailty), log_level)
    peak = np.log(early + gap)[:, None] - np.logaddexp(log_rate, log_room)
    return np.where(ended[:, None], peak, np.maximum(peak, np.log(early)[:, None] - log_rate))


def frailty_nodes(
    frailty: float,
    first: FloatArray,
    gap: FloatArray,
    ended: BoolArray,
    peak: FloatArray,
    fineness: float,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For each row with two times and each level: ln w, log weights, and their slopes in ln δ.

    The integrand is close to a gamma density in w. The nodes are evenly spaced around its peak,
    and thin out towards w = 0, where it falls only as a power.
    """
    early, late = 1 + frailty + first, 1 + frailty + first + gap
    size = np.where(ended, late, early)
    # The passage of the room, if it is not seen, cuts the density off more sharply than it peaks.
    step = 0.45 / fineness**0.7 / min(float(np.sqrt(late / size).max()), 3)
    lowest = np.log(10 + 40 * np.max(np.sqrt(early) / (early - 1 + 1e-3)))
    highest = np.sqrt(size.max()) * np.log1p(6.5 / np.sqrt(size.max()) + 20 / size.max())
    places = np.arange(-int(lowest / step) - 1, int(highest / step) + 1) * step
    root = np.sqrt(size)[:, None, None]
    offsets = (places + (1 - np.exp(-places)) / 2) / root
    log_w = peak[:, :, None] + offsets
    # Both are made exact for that gamma density, which removes most of the rule's error.
    spacing, k, fall = 1 + np.exp(-places) / 2, size[:, None, None], offsets - np.expm1(offsets)
    density = np.exp(k * fall) * spacing
    total = density.sum(axis=2, keepdims=True)
    bias = (density * fall).sum(axis=2, keepdims=True) / total - (special.digamma(k) - np.log(k))
    exponent = frailty * (log_w - np.expm1(log_w))
    weights = exponent + (np.log(spacing / total) + _log_peak(frailty) - _log_peak(k))
    return log_w, weights, exponent + frailty * (np.log(frailty) - special.digamma(frailty) - bias)


def _log_peak(k: FloatArray | float) -> FloatArray:
    """The log density at 0 of the logarithm of a Gamma(k, rate k) variable."""
    stirling = np.log(k / (2 * np.pi)) / 2 - (1 / 12 - 1 / (360 * k**2)) / k
    return floats(np.where(k < 100, k * (np.log(k) - 1) - special.gammaln(k), stirling))


def _stepped(shapes: FloatArray) -> FloatArray:
    return shapes + 1e-6 * (shapes + 0.01)
