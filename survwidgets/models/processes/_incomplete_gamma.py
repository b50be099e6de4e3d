"""The incomplete gamma and beta functions, differentiated in their shape.

P and Q = 1 − P are the regularised incomplete gamma functions, I is the regularised incomplete
beta function, and ψ is the digamma function.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap

_SERIES_CHUNK = 32
# Beyond this the factors of the series overflow.
_LARGEST_TABLED = 600
_MOST_TERMS = 200_000
# A complex step this small gives a derivative with no cancellation.
_STEP = 1e-30


class ShapeTerms(NamedTuple):
    """For a chance p(a) that falls as the shape a grows: ln p, and ln(−∂p/∂a)."""

    log_chance: FloatArray
    log_slope: FloatArray


def upper_gamma_derivative(a: ArrayLike, x: ArrayLike) -> Values:
    """D(a, x) = ∂Q(a, x)/∂a, for a ≥ 0 and x > 0; NaN elsewhere.

    Q is the regularised upper incomplete gamma function, and D(0, x) is the exponential integral
    E₁(x). The relative error is below 1e-10 for a and x from 1e-3 to 5,000, wherever D exceeds
    1e-300. The arguments broadcast.

    Parameters
    ----------
    a : float or array_like
        The shape.
    x : float or array_like
        The lower limit of the integral.

    Returns
    -------
    float or ndarray
        D(a, x).

    Examples
    --------
    >>> round(upper_gamma_derivative(25, 25), 12)
    0.080055175922
    """
    a, x = np.broadcast_arrays(floats(a), floats(x))
    valid = (a >= 0) & (x > 0) & np.isfinite(a) & np.isfinite(x)
    derivative = np.full(a.shape, np.nan)
    derivative[valid] = np.exp(gamma_terms(a[valid], x[valid]).log_slope)
    return unwrap(derivative)


def gamma_terms(a: FloatArray, x: FloatArray) -> ShapeTerms:
    """ln P(a, x) and ln D(a, x), for flat arrays; finite even where P and D underflow."""
    # Up to here the series loses under three digits, and beyond it the fraction is quick.
    return _by_region(x < a + 2 * np.sqrt(a) + 4, _gamma_series, _gamma_fraction, a, x)


def gamma_table(a: FloatArray, x: FloatArray) -> ShapeTerms:
    """`gamma_terms` with a row for each a and a column for each x, many times faster.

    A term of the series is a factor in a times a factor in x, so its sums are matrix products.
    """
    table, top = np.full((2, len(a), len(x)), np.nan), float(x.max())
    rows, columns = a[:, None], x[None, :]
    if top < _LARGEST_TABLED:
        k = np.arange(1, int(max(top - a.min(), 0) + 9 * np.sqrt(top) + 20))
        reciprocals = 1 / (rows + k)
        in_a, in_x = np.cumprod(top * reciprocals, axis=1), np.exp(np.outer(k, np.log(x / top)))
        total = 1 + in_a @ in_x
        mean = (in_a * np.cumsum(reciprocals, axis=1)) @ in_x / total
        slope = special.digamma(rows + 1) - np.log(columns) + mean
        table[0] = _log_first_term(rows, columns) + np.log(total)
        # D/P is a difference, and below this too few of its digits are left.
        table[1] = table[0] + np.log(np.where(slope > 1e-5, slope, np.nan))
    if (missing := np.isnan(table[1])).any():
        rest = np.nonzero(missing)
        table[:, rest[0], rest[1]] = gamma_terms(a[rest[0]], x[rest[1]])
    return ShapeTerms(*table)


def beta_terms(a: FloatArray, odds: FloatArray, b: FloatArray) -> ShapeTerms:
    """ln I(x; a, b) and ln(−∂I/∂a) at x = odds/(1 + odds), for flat arrays."""
    return _by_region(odds < (a + 1) / (b + 1), _beta_lower, _beta_upper, a, odds, b)


def _by_region(
    near: Any, inside: Callable[..., ShapeTerms], outside: Callable[..., ShapeTerms], *args: Any
) -> ShapeTerms:
    terms = np.empty((2, len(near)))
    for region, method in ((near, inside), (~near, outside)):
        if region.any():
            terms[:, region] = method(*(values[region] for values in args))
    return ShapeTerms(*terms)


def _log_first_term(a: FloatArray, x: FloatArray) -> FloatArray:
    """ln(e⁻ˣ·xᵃ/Γ(a + 1)), by Stirling's series where the plain form would cancel."""
    if a.max() < 30:
        return floats(a * np.log(x) - x - special.gammaln(a + 1))
    large = np.maximum(a, 30.0)
    inverse_square = large**-2.0
    correction = (1 / 12 - (1 / 360 - inverse_square / 1260) * inverse_square) / large
    stirling = large * np.log(x / large) + (large - x) - np.log(2 * np.pi * large) / 2 - correction
    return np.where(a < 30, a * np.log(x) - x - special.gammaln(a + 1), stirling)


def _gamma_series(a: FloatArray, x: FloatArray) -> ShapeTerms:
    """P = Σ tₖ and D = Σ tₖ·(ψ(a + k + 1) − ln x), with tₖ = e⁻ˣ·x^(a + k)/Γ(a + k + 1)."""
    term, factor = np.ones_like(a), special.digamma(a + 1) - np.log(x)
    total, weighted = term.copy(), factor.copy()
    live = np.arange(len(a))
    for first in range(1, _MOST_TERMS, _SERIES_CHUNK):
        reciprocals = 1 / (a[live, None] + np.arange(first, first + _SERIES_CHUNK))
        terms = term[:, None] * np.cumprod(x[live, None] * reciprocals, axis=1)
        factors = factor[:, None] + np.cumsum(reciprocals, axis=1)
        total[live] += terms.sum(axis=1)
        weighted[live] += (terms * factors).sum(axis=1)
        going = terms[:, -1] > 1e-19 * total[live]
        live, term, factor = live[going], terms[going, -1], factors[going, -1]
        if not live.size:
            lead = _log_first_term(a, x)
            return ShapeTerms(lead + np.log(total), lead + np.log(weighted))
    raise _too_large()


def _gamma_fraction(a: FloatArray, x: FloatArray) -> ShapeTerms:
    """Q = a·t₀·h, with h = 1/(x + 1 − a − 1·(1 − a)/(x + 3 − a − …))."""
    shape = a + _STEP * 1j
    log_h, log_h_slope = _continued_fraction(
        x + 1 - shape, lambda k: (k * (shape - k), x + 2 * k + 1 - shape)
    )
    return _from_upper_tail(
        a, _log_first_term(a, x) + log_h, np.log(x) - special.digamma(a + 1) + log_h_slope
    )


def _beta_lower(a: FloatArray, odds: FloatArray, b: FloatArray) -> ShapeTerms:
    log_h, log_h_slope = _beta_fraction(a + _STEP * 1j, b, odds / (1 + odds))
    log_lead, log_lead_slope = _beta_lead(a, odds, b)
    return ShapeTerms(log_lead + log_h, log_lead + log_h + np.log(-log_lead_slope - log_h_slope))


def _beta_upper(a: FloatArray, odds: FloatArray, b: FloatArray) -> ShapeTerms:
    log_h, log_h_slope = _beta_fraction(b, a + _STEP * 1j, 1 / (1 + odds))
    log_lead, log_lead_slope = _beta_lead(a, odds, b)
    return _from_upper_tail(a, log_lead + log_h - np.log(b), log_lead_slope + log_h_slope)


def _beta_lead(a: FloatArray, odds: FloatArray, b: FloatArray) -> tuple[FloatArray, FloatArray]:
    """ln(xᵃ·(1 − x)ᵇ/(a·B(a, b))) and its derivative in a, in forms that hold at a = 0."""
    log_x = -np.log1p(1 / odds)
    value = a * log_x - b * np.log1p(odds) - special.betaln(a + 1, b) - np.log(a + b)
    return value, log_x + special.digamma(a + b) - special.digamma(a + 1)


def _beta_fraction(p: Any, q: Any, x: FloatArray) -> tuple[FloatArray, FloatArray]:
    def term(k: int) -> tuple[Any, float]:
        if k == 1:
            # The general form holds p/p, whose derivative cancels badly for a small p.
            return -(p + q) * x / (p + 1), 1.0
        m = k // 2
        top = -(p + m) * (p + q + m) if k % 2 else m * (q - m)
        return top * x / ((p + k - 1) * (p + k)), 1.0

    return _continued_fraction(np.ones(len(x), dtype=complex), term)


def _from_upper_tail(a: FloatArray, log_rest: FloatArray, log_slope: FloatArray) -> ShapeTerms:
    """The terms of p = 1 − a·exp(log_rest), where `log_slope` is the derivative of `log_rest`."""
    return ShapeTerms(np.log1p(-a * np.exp(log_rest)), log_rest + np.log1p(a * log_slope))


def _continued_fraction(
    first: Any, term: Callable[[int], tuple[Any, Any]]
) -> tuple[FloatArray, FloatArray]:
    """ln h and its derivative, for h = 1/(first + a₁/(b₁ + a₂/(b₂ + …))), by Lentz's method.

    `term(k)` gives aₖ and bₖ. Their imaginary parts carry the derivative.
    """
    denominator, upper, lower = first, first, np.zeros_like(first)
    settled = np.zeros(len(first), dtype=bool)
    previous = denominator
    for k in range(1, _MOST_TERMS):
        top, bottom = term(k)
        lower, upper = 1 / (bottom + top * lower), bottom + top / upper
        denominator = np.where(settled, denominator, denominator * upper * lower)
        if k % 4 == 0:
            change, previous = denominator / previous - 1, denominator
            settled |= np.abs(change.real) + np.abs(change.imag) / _STEP < 1e-14
            if settled.all():
                return -np.log(denominator.real), -denominator.imag / denominator.real / _STEP
    raise _too_large()


def _too_large() -> ValueError:
    return ValueError("The failure level is too large to compute with; keep it below 100 million.")
