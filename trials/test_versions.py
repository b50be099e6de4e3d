"""The whole test suite, at both ends of what pyproject.toml allows."""

import os
import shutil
import sys
import tomllib

from environments import PROJECT, Environment
from packaging.requirements import Requirement

_NEEDS = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
# The cells of a notebook must run in one worker, in order.
_SUITE = "-q", "--tb=short", "-nauto", "--dist=loadfile"


def install_a_copy(environment, *options):
    # A copy, so that an installation leaves nothing in the checkout.
    ignored = shutil.ignore_patterns(".*", "__pycache__")
    copy = shutil.copytree(PROJECT, environment.home / "project", ignore=ignored)
    environment.install("--editable", f"{copy}[test]", *options)
    print(environment.run("python", "-m", "pip", "list"))
    return copy


def test_oldest(tmp_path):
    assert sys.version_info[:2] == (3, 11), "Run this trial with the oldest Python, 3.11."
    needs = map(Requirement, _NEEDS["dependencies"] + _NEEDS["optional-dependencies"]["dask"])
    pins = [f"{r.name}=={s.version}" for r in needs for s in r.specifier if s.operator == ">="]
    environment = Environment(tmp_path)
    copy = install_a_copy(environment, *pins)
    # Old libraries use what their own newer dependencies have deprecated.
    lenient = "-Wignore::DeprecationWarning"
    print(environment.run("python", "-m", "pytest", *_SUITE, lenient, folder=copy))


def test_newest(tmp_path):
    """With the Python in SURVWIDGETS_NEWEST_PYTHON, or else this one."""
    environment = Environment(tmp_path, os.environ.get("SURVWIDGETS_NEWEST_PYTHON", sys.executable))
    copy = install_a_copy(environment)
    print(environment.run("python", "-m", "pytest", *_SUITE, folder=copy))
