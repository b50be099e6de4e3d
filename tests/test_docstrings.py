"""Every public function, method and constructor documents its parameters and what it returns."""

import inspect
import re

import public_api
import pytest
from numpydoc.validate import validate
from public_names import _built_by_users

# A missing docstring or summary, and unknown or disordered sections.
_SUMMARY = {"GL08", "SS01", "GL06", "GL07"}
# Parameters that are missing, unknown or without a type; no Returns or Yields.
_SIGNATURE = {"PR01", "PR02", "PR04", "PR10", "RT01", "YD01"}


# numpydoc looks at every attribute of a class, and ipywidgets has deprecated some of its own.
pytestmark = pytest.mark.filterwarnings("ignore:Widget\\.\\w+ is deprecated:DeprecationWarning")


def faults(path, codes):
    report = validate(path)
    # Parameters that are "As for" those of another function have their types there.
    borrowed = re.findall(r"^ *([\w, ]+)\n +As for ", report["docstring"], flags=re.MULTILINE)
    untyped = {f'Parameter "{name}" has no type' for name in ", ".join(borrowed).split(", ")}
    errors = (text for code, text in report["errors"] if code in codes and text not in untyped)
    # `Explorer` documents these two for all its subclasses.
    shared = re.compile(r"Parameters \{('(view|seed)'(, )?)+\} not documented")
    errors = (text for text in errors if not (path.endswith("Explorer") and shared.match(text)))
    return [f"{path}: {text}" for text in errors]


def faults_of_class(kind, path):
    built = _built_by_users(kind) and kind not in public_api.marks()
    yield from faults(path, _SUMMARY | _SIGNATURE if built else _SUMMARY)
    for name, member in public_api.members(kind).items():
        if public_api.is_method(member) and getattr(kind, name).__doc__:
            yield from faults(f"{path}.{name}", _SUMMARY | _SIGNATURE)
        elif not any(vars(base).get(name).__doc__ for base in kind.__mro__ if name in vars(base)):
            yield f"{path}.{name}: It has no docstring, and inherits none."


@pytest.mark.parametrize(
    ("value", "path"), public_api.paths().items(), ids=public_api.paths().values()
)
def test_the_docstring_is_complete(value, path):
    is_class = inspect.isclass(value)
    found = list(faults_of_class(value, path) if is_class else faults(path, _SUMMARY | _SIGNATURE))
    assert not found, "\n".join(found)
