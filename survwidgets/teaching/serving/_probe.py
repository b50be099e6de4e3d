"""Describes the Python that runs it, as JSON.

The doctor runs this text in other environments too, so it imports only the standard library at
the top, and nothing from this package.
"""

import importlib
import json
import shutil
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

WIDGETS = "ipywidgets", "anywidget", "bqplot", "bqscales"
PACKAGES = "survwidgets", *WIDGETS, "ipykernel", "jupyterlab", "voila"


def packages() -> "dict[str, str]":
    found = {}
    for name in PACKAGES:
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return found


def needs() -> "dict[str, str]":
    """The front-end versions that this Python's widgets ask for, or why they cannot be loaded."""
    try:
        _, anywidget, bqplot, _ = map(importlib.import_module, WIDGETS)
        return {
            "@jupyter-widgets/jupyterlab-manager": "^5.0",
            "anywidget": anywidget.AnyWidget._model_module_version.default_value,
            "bqplot": bqplot.Figure._model_module_version.default_value,
            "bqscales": bqplot.LinearScale._model_module_version.default_value,
        }
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


def extensions() -> "dict[str, Any]":
    """Each front-end extension that a server started here would load."""
    from jupyter_core.paths import jupyter_config_path, jupyter_path

    disabled: dict[str, str] = {}
    for folder in reversed(jupyter_config_path()):
        settings = Path(folder, "labconfig", "page_config.json")
        listed = read_json(settings).get("disabledExtensions", {})
        for name in listed:
            disabled[name] = str(settings) if isinstance(listed, list) or listed[name] else ""
    found: dict[str, Any] = {}
    for root in map(Path, jupyter_path("labextensions")):
        for manifest in [*root.glob("*/package.json"), *root.glob("@*/*/package.json")]:
            name = manifest.parent.relative_to(root).as_posix()
            about = {"folder": str(manifest.parent), "disabled_in": disabled.get(name, "")}
            found.setdefault(name, {"version": str(read_json(manifest).get("version")), **about})
    return found


def kernel() -> "dict[str, str]":
    """The program that a server started here would run for a lesson's kernel."""
    from jupyter_client.kernelspec import KernelSpecManager

    spec = KernelSpecManager().get_kernel_spec("python3")
    program = spec.argv[0]
    # Jupyter reads these names as its own Python.
    if program in ("python", "python3", f"python3.{sys.version_info[1]}"):
        program = sys.executable
    return {"python": shutil.which(program) or program, "folder": spec.resource_dir}


def read_json(path: Path) -> "dict[str, Any]":
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


if __name__ == "__main__":
    report: "dict[str, Any]" = {"python": sys.executable, "prefix": sys.prefix}
    for part in packages, needs, extensions, kernel:
        try:
            report[part.__name__] = part()
        except Exception:
            report[part.__name__] = {}
    print(json.dumps(report))
