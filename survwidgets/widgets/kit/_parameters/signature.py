"""Lists an explorer's parameters, for the explorer itself and for Jupyter's help."""

import inspect
from typing import Any

from .kinds import Parameter


def declared_by(explorer: Any) -> list[Parameter]:
    """The parameters of a class: the view, the others as they were declared, and the seed."""
    declared = [trait for trait in explorer.class_traits().values() if isinstance(trait, Parameter)]
    return sorted(declared, key=lambda p: (p.name != "view", p.name == "seed", p.order))


class SignatureOfParameters:
    """Shows each parameter and its default, where the constructor has only `**values`."""

    def __get__(self, instance: object, explorer: type) -> inspect.Signature:
        by_name = inspect.Parameter.KEYWORD_ONLY
        return inspect.Signature(
            [
                inspect.Parameter(p.name, by_name, default=p.default_value)
                for p in declared_by(explorer)
            ]
        )
