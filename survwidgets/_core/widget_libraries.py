"""Refuses widget libraries that are too old, which would otherwise fail far from the cause."""

import re
import sys
from collections.abc import Mapping
from importlib import metadata

_OLDEST = {"ipywidgets": (8, 1), "anywidget": (0, 9), "bqplot": (0, 13), "traitlets": (5, 14)}


def require_widget_libraries() -> None:
    """Raise ImportError, with the remedy, unless the explorers can run here."""
    found = {name: version for name in _OLDEST if (version := _version(name))}
    if "anywidget" not in found and not too_old(found):
        # An update by `git pull` alone brings no new dependency.
        raise ImportError(
            "The explorers and questions need anywidget, which this kernel lacks. Run "
            "%pip install anywidget, then restart Jupyter and reload the page."
        )
    if not (old := too_old(found)):
        return
    needs = " and ".join(f"{name} {_dotted(name)} or later" for name in old)
    has = " and ".join(f"{name} {found[name]}" for name in old)
    upgrades = " ".join(f'"{name}>={_dotted(name)}"' for name in old)
    raise ImportError(
        f"The explorers and questions need {needs}, and this kernel has {has}. Run "
        f"%pip install --upgrade {upgrades}, then restart Jupyter and reload the page. "
        "Google Colab keeps to the older widgets, so take the course in JupyterLab or on Binder. "
        "survwidgets.estimation, models and datasets work as they are."
    )


def too_old(versions: Mapping[str, str]) -> list[str]:
    """The names of those libraries whose versions will not do."""
    present = [name for name in _OLDEST if name in versions]
    return [name for name in present if _numbers(versions[name]) < _OLDEST[name]]


def _version(name: str) -> str | None:
    # After an upgrade with no restart, what is loaded is older than what is installed.
    if loaded := getattr(sys.modules.get(name), "__version__", None):
        return str(loaded)
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:2]))


def _dotted(name: str) -> str:
    return ".".join(map(str, _OLDEST[name]))
