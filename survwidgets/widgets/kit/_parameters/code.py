"""Writes the call that rebuilds an explorer."""

from collections.abc import Mapping
from typing import Any

from IPython.core.getipython import get_ipython

from ....data import Observations, datasets
from .kinds import Parameter
from .rules import Values, with_consequences

_MOST_ROWS_WRITTEN_OUT = 50


def as_call(explorer: type, parameters: Mapping[str, Parameter], values: Values) -> str:
    defaults = {name: parameter.default_value for name, parameter in parameters.items()}
    given: Values = {}
    # An argument can imply others, which must then be spelled out if they differ.
    while (built := with_consequences(parameters, defaults, given)) != values:
        given |= {name: value for name, value in values.items() if built[name] != value}
    arguments = ", ".join(f"{name}={literal(given[name])}" for name in values if name in given)
    prefix = "sw." if explorer.__module__.startswith("survwidgets.") else ""
    return f"{prefix}{explorer.__name__}({arguments})"


def literal(value: Any) -> str:
    if isinstance(value, Observations):
        return _data_literal(value)
    return repr(value).removesuffix(".0") if isinstance(value, float) else repr(value)


def variable_holding(value: object) -> str | None:
    """The name under which the notebook knows a value, if it does."""
    shell = get_ipython()
    variables = list(shell.user_ns.items()) if shell else []
    return next((name for name, held in variables if held is value and name[:1] != "_"), None)


def _data_literal(data: Observations) -> str:
    for name in datasets.names():
        if datasets.load(name) is data:
            return f"sw.datasets.load({name!r})"
    if variable := variable_holding(data):
        return variable
    if len(data) > _MOST_ROWS_WRITTEN_OUT:
        return "your_data"
    arguments = {name: repr(value) for name, value in data.to_arguments().items()}
    if "upper" in arguments:
        arguments["upper"] = arguments["upper"].replace("inf", "float('inf')")
    return f"sw.{type(data).__name__}({', '.join(f'{k}={v}' for k, v in arguments.items())})"
