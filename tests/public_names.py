"""Lists every public name, with its signature. Run it to add new ones to the pinned list."""

import inspect
import re
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace

from survwidgets import models, teaching
from survwidgets.data import Table
from survwidgets.widgets import Explorer, kit

PINNED = Path(__file__).with_suffix(".txt")
_PACKAGES = "", ".data", ".data.datasets", ".models", ".estimation", ".widgets", ".widgets.kit"
_MODULES = [f"survwidgets{name}" for name in (*_PACKAGES, ".widgets.kit.page", ".teaching", ".cli")]
# Users get these from functions, as they do every class of `estimation`, and never build one.
_RESULTS = (
    Table,
    *(models.Cohort, models.EulerScheme, models.FirstPassage, models.GammaPaths),
    *(models.Inspections, models.TelegraphPaths, models.ThresholdPaths, teaching.WrittenReport),
    *(kit.Job, kit.Player, teaching.CopiedLessons, teaching.Finding, teaching.Question),
    *(teaching.Guide, teaching.GuidePlan, teaching.LessonCheck, teaching.Reading, teaching.Task),
)


def _signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def _built_by_users(kind):
    result = kind in _RESULTS or kind.__module__.startswith("survwidgets.estimation")
    return not (result or issubclass(kind, Exception | SimpleNamespace | kit.View))


def _members(kind, *, but=()):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("survwidgets")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    for name in sorted(name for name in names - set(but) if not name.startswith("_")):
        member = inspect.getattr_static(kind, name, None)
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        yield name + (_signature(getattr(kind, name)) if is_method else "")


def _of_explorer(kind):
    """One line for each parameter, so that a new one changes no line that is pinned."""
    traits, parameters = kind.class_traits(), inspect.signature(kind).parameters
    for name, parameter in parameters.items():
        yield f"({name}={parameter.default!r})"
        yield from (f".{name} can be {key!r}" for key in getattr(traits[name], "options", ()))
    yield from (f".presets[{name!r}]" for name in kind.presets)
    yield from (f".{member}" for member in _members(kind, but=[*dir(Explorer), *parameters]))


def _of_value(value):
    if isinstance(value, ModuleType) or not callable(value):
        return [""]
    if not isinstance(value, type):
        return [_signature(value)]
    if issubclass(value, Explorer) and value is not Explorer:
        return list(_of_explorer(value))
    call = _signature(value) if _built_by_users(value) else ""
    # That one belongs to traitlets.
    return [call, *(f".{member}" for member in _members(value, but=["validate"]))]


def _of_marks():
    """What the methods of a `Plot` return."""
    plot = kit.Plot(kit.Axis("x"), kit.Axis("y"))
    for name in "area", "bars", "labels", "level", "line", "points", "steps":
        yield f"{name}(...)", getattr(plot, name)(kit.theme.TRUTH)
    for name in "cover", "cursor", "unknown":
        yield f"{name}()", getattr(plot, name)()


def public_names():
    lines, homes = [], {}
    for module in map(import_module, _MODULES):
        for name in sorted(module.__all__):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            home = homes.setdefault(id(value), path)
            lines += [path + end for end in (_of_value(value) if home == path else [f" is {home}"])]
    theme = [name for name in vars(kit.theme) if name.isupper()]
    lines += [f"survwidgets.widgets.kit.theme.{name}" for name in sorted(theme)]
    lines += [f"survwidgets.widgets.kit.theme.Look{end}" for end in _of_value(kit.theme.Look)]
    for call, mark in _of_marks():
        lines += [f"survwidgets.widgets.kit.Plot.{call}.{name}" for name in _members(type(mark))]
    return [line.removeprefix("survwidgets.") for line in lines]


def still_holds(promise, lines):
    """Whether a pinned line is among `lines`, perhaps with optional arguments added at its end."""
    if promise in lines:
        return True
    start = promise.removesuffix(")") + ("" if promise.endswith("()") else ", ")
    added = (line.removeprefix(start) for line in lines if line.startswith(start))
    return promise.endswith(")") and any(map(_all_optional, added))


def _all_optional(arguments):
    bare = re.sub(r"\([^()]*\)", "", arguments.removesuffix(")"))
    return all("=" in argument or argument.startswith("*") for argument in bare.split(", "))


if __name__ == "__main__":
    pinned = PINNED.read_text(encoding="utf-8").splitlines()
    lines = dict.fromkeys([*pinned, *public_names()])
    PINNED.write_text("\n".join(lines) + "\n", encoding="utf-8")
