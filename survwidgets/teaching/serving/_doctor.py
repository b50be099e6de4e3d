"""Looks for the causes of frozen or missing widgets."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..._core.widget_libraries import too_old

Report = dict[str, Any]

_PROVIDERS = {
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab_widgets",
    "anywidget": "anywidget",
    "bqplot": "bqplot",
    "bqscales": "bqscales",
}
_PROBE_SECONDS = 120


@dataclass(frozen=True)
class Finding:
    """One thing that `diagnose` checked.

    Attributes
    ----------
    text : str
        What was found.
    fix : str
        What to do about it; empty if all is well.
    """

    text: str
    fix: str = ""


def diagnose() -> list[Finding]:
    """Check this environment's server and kernel, and any other `jupyter` on the PATH.

    Returns
    -------
    list of Finding
        One for each thing checked.
    """
    own = _probe(sys.executable)
    if own is None:
        return [Finding(f"{sys.executable} could not be examined.", "Install survwidgets afresh.")]
    versions = ", ".join(f"{name} {version}" for name, version in own["packages"].items())
    findings = [Finding(f"Python is {own['python']}, with {versions}."), *_check_server(own, own)]
    other = _probe(python) if (python := _python_of_jupyter_command()) else None
    if other and not _same_environment(other, own):
        problems = [finding.text for finding in _check_server(other, own) if finding.fix]
        text = f"The `jupyter` command on your PATH belongs to another Python, {other['python']}."
        fix = f"Start the course from this one: {_command(own, '-m', 'survwidgets')}"
        findings.append(Finding(" ".join([text, *problems]), fix if problems else ""))
    return findings


def _check_server(server: Report, own: Report) -> Iterator[Finding]:
    if "jupyterlab" not in server["packages"]:
        yield Finding("JupyterLab is not installed.", _pip(server, "jupyterlab"))
    spec, kernel = server["kernel"], None
    if spec:
        kernel = server if spec["python"] == server["python"] else _probe(spec["python"])
    register = _command(own, "-m", "ipykernel", "install", "--sys-prefix")
    if spec and not Path(spec["folder"]).is_relative_to(own["prefix"]):
        register = f"Rename {spec['folder']}, which registers it; then {register}"
    if kernel is None:
        which = f"starts {spec['python']}, which does not run" if spec else "is not registered"
        yield Finding(f"The python3 kernel {which}.", register)
    elif _same_environment(kernel, own):
        yield Finding("The python3 kernel runs in this environment.")
    else:
        theirs, ours = (report["packages"].get("survwidgets") for report in (kernel, own))
        has = f"has survwidgets {theirs}" if theirs else "has no survwidgets"
        text = f"The python3 kernel runs in another environment, {kernel['prefix']}, which {has}."
        yield Finding(text, "" if theirs == ours else register)
    if kernel is None or "survwidgets" not in kernel["packages"]:
        kernel = own
    outdated = [
        f"{name} {kernel['packages'][name]} is too old" for name in too_old(kernel["packages"])
    ]
    if error := kernel["needs"].get("error") or ", ".join(outdated):
        wanted = "ipywidgets>=8.1,<9", "bqplot>=0.13.1,<0.14", "anywidget>=0.9.18,<0.12"
        repair = _pip(kernel, "--upgrade", *wanted)
        yield Finding(f"The kernel cannot load its widgets ({error}).", repair)
        return
    for name, version in kernel["needs"].items():
        yield _check_extension(name, version, server, kernel)


def _check_extension(name: str, wanted: str, server: Report, kernel: Report) -> Finding:
    provider, found = _PROVIDERS[name], server["extensions"].get(name)
    pinned = f"{provider}=={kernel['packages'][provider]}" if provider in kernel["packages"] else ""
    if not pinned:
        pinned = f"{provider}~=3.0"
    reinstall = _pip(server, "--force-reinstall", "--no-deps", pinned)
    if found is None:
        return Finding(f"The front-end extension {name} is missing.", reinstall)
    if found["disabled_in"]:
        fix = f"Take it out of disabledExtensions in {found['disabled_in']}"
        return Finding(f"The front-end extension {name} is disabled.", fix)
    text = f"The front-end extension {name} is {found['version']}, and the kernel needs {wanted}."
    if _satisfies(found["version"], wanted):
        return Finding(text)
    if Path(found["folder"]).is_relative_to(server["prefix"]):
        return Finding(text, reinstall)
    return Finding(text, f"Move away {found['folder']}, which hides this environment's own copy.")


def _satisfies(version: str, wanted: str) -> bool:
    """npm's rule for ^x.y.z and ~0.y.*: no older, and the same to the first number not 0."""
    have, least = ([int(n) for n in re.findall(r"\d+", text)[:3]] for text in (version, wanted))
    fixed = next((i + 1 for i, number in enumerate(least) if number), len(least))
    return have[:fixed] == least[:fixed] and have >= least


def _probe(python: str) -> Report | None:
    code = (files(__package__) / "_probe.py").read_text(encoding="utf-8")
    try:
        run = subprocess.run(
            [python, "-"], input=code.encode(), capture_output=True, timeout=_PROBE_SECONDS
        )
        return dict(json.loads(run.stdout.splitlines()[-1]))
    except (OSError, subprocess.SubprocessError, ValueError, IndexError, TypeError):
        return None


def _python_of_jupyter_command() -> str | None:
    if (command := shutil.which("jupyter")) is None:
        return None
    folder = Path(command).resolve().parent
    # On Windows, conda keeps python.exe one level above its scripts.
    beside = os.pathsep.join(map(str, (folder, folder.parent)))
    return shutil.which("python", path=beside) or shutil.which("python3", path=beside)


def _same_environment(first: Report, second: Report) -> bool:
    return Path(first["prefix"]).resolve() == Path(second["prefix"]).resolve()


def _pip(report: Report, *arguments: str) -> str:
    return _command(report, "-m", "pip", "install", *arguments)


def _command(report: Report, *arguments: str) -> str:
    words = [report["python"], *arguments]
    if os.name == "nt":
        return " ".join(f'"{word}"' if re.search(r"[ <>]", word) else word for word in words)
    return shlex.join(words)
