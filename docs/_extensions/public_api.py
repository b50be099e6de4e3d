"""Finds the public objects through `__all__`, for the reference and for the docstring test."""

import inspect
from collections.abc import Iterator
from functools import cache, cached_property
from importlib import import_module
from types import ModuleType
from typing import Any

from survwidgets.widgets import Explorer, kit

# Their public submodules are found in their `__all__`.
_PACKAGES = "", ".data", ".models", ".estimation", ".widgets", ".widgets.kit", ".teaching"


def exports(module: ModuleType) -> dict[str, Any]:
    """What is in a module's `__all__` or, if it has none, its constants and its own definitions."""
    own = [
        name
        for name, value in vars(module).items()
        if not name.startswith("_")
        and (name.isupper() or getattr(value, "__module__", None) == module.__name__)
    ]
    return {name: getattr(module, name) for name in getattr(module, "__all__", own)}


@cache
def modules() -> list[ModuleType]:
    """The public modules, each followed by its public submodules."""
    packages = [import_module(f"survwidgets{name}") for name in _PACKAGES]

    def with_submodules(module: ModuleType) -> Iterator[ModuleType]:
        yield module
        for name, value in exports(module).items():
            is_child = inspect.ismodule(value) and value.__name__ == f"{module.__name__}.{name}"
            if is_child and value not in packages:
                yield from with_submodules(value)

    return [module for package in packages for module in with_submodules(package)]


def marks() -> list[type]:
    """The classes that a `Plot` returns. Nobody builds one, so they need not be exported."""
    methods = filter(inspect.isfunction, members(kit.Plot).values())
    returned = dict.fromkeys(inspect.signature(method).return_annotation for method in methods)
    return [kind for kind in returned if inspect.isclass(kind) and _is_ours(kind)]


@cache
def paths() -> dict[Any, str]:
    """The path of each public class and function. Of several, the most specific is its home."""
    found: dict[Any, str] = {kind: f"{kind.__module__}.{kind.__name__}" for kind in marks()}
    for module in sorted(modules(), key=lambda module: module.__name__.count(".")):
        for name, value in exports(module).items():
            if inspect.isclass(value) or inspect.isfunction(value):
                found[value] = f"{module.__name__}.{name}"
    return found


def members(kind: type) -> dict[str, Any]:
    """A class's public methods and properties, without those that other libraries give it.

    What all explorers share belongs to `Explorer` alone.
    """
    bases = [base for base in kind.__mro__ if _is_ours(base)]
    if kind is not Explorer and Explorer in bases:
        bases = [base for base in bases if base not in Explorer.__mro__]
    names = sorted({name for base in bases for name in vars(base) if not name.startswith("_")})
    return {
        name: member
        for name in names
        if is_method(member := inspect.getattr_static(kind, name)) or is_property(member)
    }


def is_method(member: object) -> bool:
    return inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)


def is_property(member: object) -> bool:
    return isinstance(member, property | cached_property)


def _is_ours(kind: type) -> bool:
    return kind.__module__.partition(".")[0] == "survwidgets"
