"""Finds the slips in an explorer's declaration, before they fail far from their cause."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from ._parameters.kinds import Parameter, Playhead
from ._parameters.lists import Each
from ._view import AnimatedView, View

Views = Sequence[type[View[Any]]]


def view_names(explorer: str, views: Views) -> list[str]:
    if not isinstance(views, Sequence) or not all(_is_view(view) for view in views):
        raise TypeError(
            f"{explorer}.views must be a tuple of subclasses of kit.View, as in views = (MyView,)."
        )
    named: dict[str, type] = {}
    for view in views:
        if view.name in named:
            raise ValueError(
                f"{explorer} has two views named {view.name!r}: {named[view.name].__name__} and "
                f"{view.__name__}. Give each a name of its own, which is the text of its tab."
            )
        named[view.name] = view
    return list(named)


def check_references(explorer: str, views: Views, parameters: Mapping[str, Parameter]) -> None:
    """Raise unless every name that a view or a parameter refers to is a parameter."""

    def require(names: Iterable[str], where: str) -> None:
        for name in names:
            if name not in parameters:
                near = get_close_matches(name, parameters, 1)
                raise ValueError(
                    f"{where} names {name!r}, which is no parameter of {explorer}. "
                    + (f"Did you mean {near[0]!r}? " if near else "")
                    + f"It has: {', '.join(parameters)}."
                )

    if not views:
        raise TypeError(f"{explorer} has no views; subclass it and declare some.")
    for view in views:
        if isinstance(view.controls, str):
            raise TypeError(
                f"{view.__name__}.controls must be a tuple. Write controls = ({view.controls!r},)."
            )
        require(view.controls, f"{view.__name__}.controls")
        if issubclass(view, AnimatedView) and not isinstance(parameters.get("time"), Playhead):
            raise TypeError(f"{view.__name__} is animated, so {explorer} needs time = Playhead().")
    for name, parameter in parameters.items():
        if name in ("error", "summary"):
            raise ValueError(f"{explorer}.{name} belongs to every explorer. Rename the parameter.")
        require(parameter.needs, f"The needs of {name}")
        if isinstance(parameter, Each):
            require([parameter.pick], f"The pick of {name}")


def _is_view(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, View)
