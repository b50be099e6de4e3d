"""Numbers as they appear in a summary."""

import math


def number(value: float, digits: int = 3) -> str:
    """A value to a few significant digits, or "undefined" for NaN."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinity" if value > 0 else "minus infinity"
    text = f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:.{digits}g}"
    return text.replace("-", "−")


def chance(value: float) -> str:
    """A probability to three decimals, or "undefined" for NaN."""
    return "undefined" if math.isnan(value) else f"{value:.3f}"


def percent(share: float) -> str:
    """A share in per cent, which reads 0% or 100% only if it is."""
    if math.isnan(share):
        return "an unknown share"
    if 0 < share < 0.0005:
        return "under 0.1%"
    if 0.9995 <= share < 1:
        return "over 99.9%"
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def count(how_many: float, noun: str) -> str:
    """ "1 failure" or "12 failures"."""
    return f"{number(how_many)} {noun}{'' if how_many == 1 else 's'}"


def tidy(value: float, digits: int = 12) -> float:
    """A value without the dust of rounding: 0.3 for 3 × 0.1."""
    return float(f"{value:.{digits}g}")


def shortened(text: str, most: int) -> str:
    """The text, cut to `most` characters with an ellipsis."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def signed(value: float, digits: int = 3) -> str:
    """A term of a sum: "+ 3" or "− 3"."""
    return f"{'−' if value < 0 else '+'} {number(abs(value), digits)}"
