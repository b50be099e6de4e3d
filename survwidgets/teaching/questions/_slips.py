"""Puts a beginner's usual slips in Python into words."""

import dis
import re
import traceback
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any

_CARET = "In Python a power is written t**2; t^2 means something else."
_BUILT_IN = (
    "Python's {0}(a, b) compares two single numbers. For arrays use np.{0}imum(a, b), which works "
    "on each element."
)
_CONDITION = (
    "An if, and, or or not needs one True or False, and got a whole array. Use "
    "np.where(condition, a, b) to choose for each element, and & or | to join conditions."
)
_MATH = "The math module takes one number at a time. For arrays use NumPy's: np.{}."


def explain_error(error: BaseException, function: Callable[..., Any]) -> str:
    """What the function raised, where, and the likely cure."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    line = (own[-1].line or "") if own else ""
    parts = [
        f"it raised {type(error).__name__}: {str(error).rstrip('.')}.",
        _cure(error, function, line),
        line and f"The line was: {line}",
    ]
    return " ".join(filter(None, parts))


def explain_result(result: Any, wanted: str, printed: bool) -> str:
    """Why a result is not numbers."""
    if result is None and printed:
        return "it printed something, but gave None. Write `return` in place of `print`."
    if result is None:
        return "it gave None. Does every route through it end in `return`?"
    return f"it gave a {type(result).__name__}, where {wanted} belongs."


def about_caret(function: Callable[..., Any]) -> str:
    """Between whole numbers ^ raises nothing, so a wrong value is the only sign of it."""
    steps = (step for code in _code_of(function) for step in dis.get_instructions(code))
    return _CARET if any(s.opname == "BINARY_OP" and s.argrepr == "^" for s in steps) else ""


def _cure(error: BaseException, function: Callable[..., Any], line: str) -> str:
    message = str(error)
    # A function that was typed at a prompt has no lines to read, but it has its names.
    names = {name for code in _code_of(function) for name in code.co_names}
    if "truth value of an" in message:
        found = re.findall(r"(?<![\w.])(min|max)\(", line) if line else names & {"min", "max"}
        return _BUILT_IN.format(min(found)) if found else _CONDITION
    if re.search(r"only (length-1|size-1|0-dimensional) arrays", message):
        used = re.findall(r"math\.(\w+)", line) or sorted(names & {"exp", "log", "sqrt"})
        if used:
            return _MATH.format("power" if used[0] == "pow" else used[0])
    if "bitwise_xor" in message or "for ^" in message:
        return _CARET
    if isinstance(error, NameError) and error.name in ("np", "exp", "log", "sqrt", "ln"):
        return "Write `import numpy as np` above the function, and use np.exp, np.log or np.sqrt."
    if isinstance(error, TypeError) and "positional argument" in message and not line:
        return "Give the function the arguments that the exercise names, in that order."
    return ""


def _code_of(function: Callable[..., Any]) -> Iterator[CodeType]:
    waiting = [getattr(function, "__code__", None)]
    while waiting:
        if isinstance(code := waiting.pop(), CodeType):
            yield code
            waiting += code.co_consts
