"""Numbers as they appear in a summary."""

import math


def number(value: float, digits: int = 3) -> str:
    """Write a value to a few significant digits.

    Parameters
    ----------
    value : float
        Any number.
    digits : int
        Significant digits.

    Returns
    -------
    str
        "undefined" for NaN. A large value keeps all its whole digits.
    """
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinity" if value > 0 else "minus infinity"
    text = f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:.{digits}g}"
    return text.replace("-", "−")


def chance(value: float) -> str:
    """Write a probability to three decimals.

    Parameters
    ----------
    value : float
        From 0 to 1.

    Returns
    -------
    str
        "undefined" for NaN.
    """
    return "undefined" if math.isnan(value) else f"{value:.3f}"


def percent(share: float) -> str:
    """Write a share in per cent.

    Parameters
    ----------
    share : float
        From 0 to 1.

    Returns
    -------
    str
        It reads 0% or 100% only if it is.
    """
    if math.isnan(share):
        return "an unknown share"
    if 0 < share < 0.0005:
        return "under 0.1%"
    if 0.9995 <= share < 1:
        return "over 99.9%"
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def count(how_many: float, noun: str) -> str:
    """Write a number with its noun.

    Parameters
    ----------
    how_many : float
        The number.
    noun : str
        In the singular. Its plural adds an s.

    Returns
    -------
    str
        "1 failure" or "12 failures".
    """
    return f"{number(how_many)} {noun}{'' if how_many == 1 else 's'}"


def tidy(value: float, digits: int = 12) -> float:
    """Remove the error of floating point from a value.

    Parameters
    ----------
    value : float
        Any number.
    digits : int
        Significant digits.

    Returns
    -------
    float
        0.3 for 3 × 0.1.
    """
    return float(f"{value:.{digits}g}")


def shortened(text: str, most: int) -> str:
    """Cut a long name, such as a user's label for a group.

    Parameters
    ----------
    text : str
        The name.
    most : int
        The most characters, with the ellipsis.

    Returns
    -------
    str
        The same text, if it is short enough.
    """
    return text if len(text) <= most else f"{text[: most - 1]}…"


def signed(value: float, digits: int = 3) -> str:
    """Write a term of a sum.

    Parameters
    ----------
    value : float
        Any number.
    digits : int
        Significant digits.

    Returns
    -------
    str
        "+ 3" or "− 3".
    """
    return f"{'−' if value < 0 else '+'} {number(abs(value), digits)}"
