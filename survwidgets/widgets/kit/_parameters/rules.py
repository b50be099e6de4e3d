"""The rules between parameters, apart from any widget."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from .kinds import Parameter, Settings, Slider, Span
from .lists import Each, Pick
from .menus import Menu, Offer
from .several import Fields, Form
from .tied import TiedSlider

Values = dict[str, Any]


def with_consequences(parameters: Mapping[str, Parameter], before: Values, given: Values) -> Values:
    """The values after a change: `given`, what it needs, and the resets that it sets off."""
    after = dict(before)
    for key in given:
        for name, allowed in _needs(parameters[key], after | given).items():
            if after[name] not in allowed:
                after[name] = allowed[0]
    after |= given
    for name, parameter in parameters.items():
        if name not in given and _is_reset(parameter, before, after):
            after[name] = parameter.default_value
    return after


def _needs(parameter: Parameter, values: Values) -> Mapping[str, tuple[Any, ...]]:
    return parameter.needs_among(values) if isinstance(parameter, TiedSlider) else parameter.needs


def _is_reset(parameter: Parameter, before: Values, after: Values) -> bool:
    return any(after.get(key) != before.get(key) for key in parameter.resets_with) or (
        isinstance(parameter, TiedSlider) and parameter.is_reset_by(before, after)
    )


class Resolved(NamedTuple):
    """What a view computes with, and how its controls should look."""

    settings: Settings
    # The visible controls, in order: each one's value, and a slider's span or a menu's offer.
    shown: dict[str, tuple[Any, Span | Offer | Fields | None]]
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
        parameter, value = parameters[name], values[name]
        if all(values[key] in allowed for key, allowed in _needs(parameter, values).items()):
            if isinstance(parameter, Each):
                value = _show_member(parameter, value, resolved)
            elif isinstance(parameter, Pick):
                lists = (parameters[key] for key in controls)
                each = next(p for p in lists if isinstance(p, Each) and p.pick == name)
                if members := len(each.members(values[each.name], resolved.settings)):
                    value = _show_slider(
                        parameter, value, Span(1, members, 1, 1), resolved, pull_from
                    )
            elif isinstance(parameter, Slider):
                span = parameter.span_for(resolved.settings)
                value = _show_slider(parameter, value, span, resolved, pull_from)
            elif isinstance(parameter, Menu):
                offer = parameter.offer(resolved.settings)
                value = offer.automatic if value is None else value
                resolved.shown[name] = value, offer
            elif isinstance(parameter, Form):
                fields = parameter.fields(resolved.settings)
                value = {key: field.automatic for key, field in fields.items()} | (value or {})
                resolved.shown[name] = {key: value[key] for key in fields}, fields
            else:
                resolved.shown[name] = value, None
        setattr(resolved.settings, name, parameter.resolve(value))
    return resolved


def _show_slider(
    slider: Slider, value: Any, span: Span, resolved: Resolved, pull_from: Mapping[str, Span] | None
) -> Any:
    if value is None:
        value = span.automatic
    elif pull_from is not None and not isinstance(slider, TiedSlider):
        before = pull_from.get(slider.name, slider.declared)
        value = resolved.pulled[slider.name] = _pulled(value, span, before)
    resolved.shown[slider.name] = value, span
    return value


def _show_member(each: Each, value: Any, resolved: Resolved) -> tuple[Any, ...]:
    members, chosen = each.members(value, resolved.settings), vars(resolved.settings)[each.pick]
    if members or each.pick in resolved.shown:
        if not 1 <= chosen <= len(members):
            raise ValueError(
                f"{each.pick} = {chosen} picks none of the {len(members)} values of {each.name}. "
                "Count from 1, and give lists of equal length."
            )
        member = each.member
        span = member.span_for(resolved.settings) if isinstance(member, Slider) else None
        resolved.shown[each.name] = members[chosen - 1], span
    return members


def in_words(
    parameters: Mapping[str, Parameter], resolved: Resolved, hidden: Collection[str]
) -> str:
    """The visible controls and their values, for a picture that is shown without them."""
    shown = {name: value for name, (value, _) in resolved.shown.items() if name not in hidden}
    phrases = [parameters[name].phrase(value) for name, value in shown.items()]
    text = "; ".join(filter(None, phrases))
    return text and f"{text[0].upper()}{text[1:]}."


def _pulled(value: float, span: Span, before: Span) -> float:
    # An end that has not moved leaves alone a value that was put beyond it in code.
    if span.high != before.high:
        value = min(value, span.high)
    if span.low != before.low:
        value = max(value, span.low)
    return value
