"""Puts computed values into text, wherever it has {{ expression }} or {{ expression:format }}."""

import math
import re
from collections.abc import Mapping
from inspect import cleandoc
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...widgets.kit import number

# The spaces tell it from the braces of a formula.
INSERTION = re.compile(r"\{\{\s+(.+?)(?::([+,]?\.\d+[efg%]|[+,]?d))?\s+\}\}", flags=re.DOTALL)


def filled(text: str, names: Mapping[str, Any]) -> str:
    """The text without its indentation, and with each expression replaced by its value."""
    return INSERTION.sub(lambda found: _value_of(found[1], found[2], names), cleandoc(text))


def _value_of(expression: str, spec: str | None, names: Mapping[str, Any]) -> str:
    try:
        value = eval(f"({expression})", dict(names))
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, str):
            return value
        if not isinstance(value, Real) or not math.isfinite(value):
            raise ValueError(f"it gives {value!r}, where text or a finite number belongs")
        if spec:
            return format(value, spec).replace("-", "−")
        return str(value).replace("-", "−") if isinstance(value, Integral) else number(float(value))
    except Exception as error:
        reason = f"{type(error).__name__}: {error}"
        raise ValueError(f"{{{{ {expression} }}}} cannot be worked out ({reason}).") from error
