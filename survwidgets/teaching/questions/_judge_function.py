"""Judges a function by calling it on several inputs."""

import copy
import dis
import inspect
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.quiet import ignoring_warnings
from . import _slips
from ._time_limit import SECONDS, NeverReturnedError, call_in_time
from ._verdict import Verdict

Case = Mapping[str, Any]
Function = Callable[..., Any]

_RETURNING = "LOAD_CONST", "RETURN_"
_UNANSWERED = Verdict(
    "unanswered", "Replace the three dots in the function, and run its cell again."
)


def judge_function(
    given: Any,
    answer: Function,
    cases: Sequence[Case],
    mistakes: Sequence[tuple[Function, str]],
    tolerance: float,
) -> Verdict:
    if given is None or given is ... or _is_empty(given):
        return _UNANSWERED
    if not callable(given):
        kind = type(given).__name__
        return Verdict("type", f"Pass the function itself, by its name alone, and not a {kind}.")
    wanted, results, printed = [floats(call(answer, case)) for case in cases], [], False
    for case in cases:
        try:
            result, output = call_in_time(partial(call, given, case))
            results.append(result)
            printed |= bool(output)
        except NeverReturnedError:
            return Verdict(
                "error",
                f"{called(case)} it had not returned after {SECONDS:g} seconds, so it was stopped. "
                "Look for a loop that never ends.",
            )
        except NotImplementedError:
            return _UNANSWERED
        except (Exception, SystemExit) as error:
            return Verdict("error", f"{called(case)} {_slips.explain_error(error, given)}")
    if all(result is ... for result in results):
        return _UNANSWERED

    def agree(got: FloatArray, want: FloatArray) -> bool:
        close = got.shape == want.shape and np.allclose(got, want, tolerance, 1e-12, equal_nan=True)
        return bool(close)

    numbers = []
    for case, result, want in zip(cases, results, wanted, strict=True):
        if (got := _numbers(result)) is None:
            fault = _slips.explain_result(result, _size(want), printed)
            return Verdict("type", f"{called(case)} {fault}")
        if got.shape != want.shape:
            return Verdict("shape", f"{called(case)} it gave {_size(got)}, not {_size(want)}.")
        numbers.append(got)
    for case, got, want in zip(cases, numbers, wanted, strict=True):
        if not agree(got, want):
            example = f"{called(case)} it gave {_show(got)}, not {_show(want)}."
            for wrong, feedback in mistakes:
                if all(
                    agree(n, floats(call(wrong, c))) for n, c in zip(numbers, cases, strict=True)
                ):
                    return Verdict("mistake", f"{feedback} {example}")
            return Verdict("value", f"{example} {_slips.about_caret(given)}".strip())
    return Verdict("right", f"It passes {len(cases)} of {len(cases)} cases.")


def call(function: Function, case: Case) -> Any:
    # Copies, since a function may sort or change what it is given.
    with ignoring_warnings():
        return function(*copy.deepcopy(list(case.values())))


def _is_empty(given: Any) -> bool:
    """Whether the body is only `pass`, `...` or a docstring."""
    if not inspect.isfunction(given):
        return False
    steps = [step for step in dis.get_instructions(given) if step.opname not in ("RESUME", "NOP")]
    return all(step.opname.startswith(_RETURNING) and step.argval is None for step in steps)


def _numbers(result: Any) -> FloatArray | None:
    try:
        array = np.asarray(result)
        if array.dtype.kind in "biuf" or (
            array.dtype.kind == "O"
            and all(isinstance(x, Real | Decimal | np.bool_) for x in array.flat)
        ):
            return array.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        pass
    return None


def called(case: Case) -> str:
    arguments = (
        f"{name} = {np.asarray(value).tolist()}"
        if _numbers(value) is not None
        else f"the given {name}"
        for name, value in case.items()
    )
    return f"With {', '.join(arguments)}"


def _size(values: FloatArray) -> str:
    if values.ndim == 0:
        return "a single number"
    return f"an array of {' × '.join(map(str, values.shape))}"


def _show(values: FloatArray) -> str:
    if values.ndim == 0:
        return f"{values:.7g}"
    return f"[{', '.join(map(_show, map(np.asarray, values)))}]"
