"""The rules between parameters, apart from any widget."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ._parameters import Parameter, Settings, Slider, Span

Values = dict[str, Any]


def with_consequences(parameters: Mapping[str, Parameter], before: Values, given: Values) -> Values:
    """The values after a change: `given`, what it needs, and the resets that it sets off."""
    needed = {name: value for key in given for name, value in parameters[key].needs.items()}
    after = before | needed | given
    for name, parameter in parameters.items():
        if name not in given and any(
            after.get(key) != before.get(key) for key in parameter.resets_with
        ):
            after[name] = parameter.default_value
    return after


class Resolved(NamedTuple):
    """What a view computes with, and how its controls should look."""

    settings: Settings
    # The visible controls, in order: each one's value, and its span if it is a slider.
    shown: dict[str, tuple[Any, Span | None]]
    pulled: Values


def resolve(
    parameters: Mapping[str, Parameter],
    values: Values,
    controls: Collection[str],
    pull_from: Mapping[str, Span] | None,
) -> Resolved:
    """Work through the `controls` in order, giving each slider its span.

    With `pull_from`, the spans last seen, a slider follows an end of its span that has moved.
    """
    resolved = Resolved(Settings(seed=values["seed"]), {}, {})
    for name in controls:
        parameter, value, span = parameters[name], values[name], None
        if all(values[key] == wanted for key, wanted in parameter.needs.items()):
            if isinstance(parameter, Slider):
                span = parameter._span_for(resolved.settings)
                if value is None:
                    value = span.automatic
                elif pull_from is not None:
                    value = resolved.pulled[name] = _pulled(
                        value, span, pull_from.get(name, parameter.declared)
                    )
            resolved.shown[name] = value, span
        setattr(resolved.settings, name, parameter._resolve(value))
    return resolved


def in_words(parameters: Mapping[str, Parameter], resolved: Resolved) -> str:
    """The visible controls and their values, for a picture that is shown without them."""
    phrases = [parameters[name]._phrase(value) for name, (value, _) in resolved.shown.items()]
    text = "; ".join(filter(None, phrases))
    return text and f"{text[0].upper()}{text[1:]}."


def _pulled(value: float, span: Span, before: Span) -> float:
    # An end that has not moved leaves alone a value that was put beyond it in code.
    if span.high != before.high:
        value = min(value, span.high)
    if span.low != before.low:
        value = max(value, span.low)
    return value
