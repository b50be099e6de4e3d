"""Install survwidgets into .venv beside this file, then open the course or run the tests.

python start.py [ARGUMENT ...]        the arguments go to the survwidgets command
python start.py test [ARGUMENT ...]   the arguments go to pytest; --quick leaves out the slow tests
"""

# So that an old Python gets as far as the message about its age.
from __future__ import annotations

import hashlib
import io
import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
ENVIRONMENT = PROJECT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)
DESCRIBE_PYTHON = """
import importlib.util, sys
print("%d.%d" % sys.version_info[:2], *filter(importlib.util.find_spec, ["pip", "numpy"]))
"""
SECONDS_BETWEEN_LOG_LINES = 5


def working_parts() -> list[str]:
    """Which of pip and numpy the environment can load. None do once its Python has changed."""
    try:
        lines = (ENVIRONMENT / "pyvenv.cfg").read_text("utf-8", "replace").splitlines()
        probe = subprocess.run([PYTHON, "-I", "-c", DESCRIBE_PYTHON], capture_output=True)
        running, *parts = probe.stdout.decode().split()
    except (OSError, ValueError):
        return []
    made = dict(line.split(" = ", 1) for line in lines if " = " in line)
    same_version = f"{made.get('version', running)}.".startswith(f"{running}.")
    return parts if same_version else []


def create_environment() -> None:
    # This script may be running in the very environment that is about to be emptied.
    python = getattr(sys, "_base_executable", sys.executable)
    # venv would keep the links to a Python that has gone, and the packages built for it.
    afresh = ["--clear"] if (ENVIRONMENT / "pyvenv.cfg").exists() else []
    command = [python, "-m", "venv", *afresh, os.path.realpath(ENVIRONMENT)]
    if output := run_with_progress(command, "Creating the environment"):
        remedy = (
            "On Debian or Ubuntu, complete your Python with 'sudo apt install python3-venv'"
            if "ensurepip" in output
            else "Check that you can write there and that the disk has room, or delete that folder"
        )
        sys.exit(f"{output}\nCould not create {ENVIRONMENT}. {remedy}, then run this again.")


def install(extra: str) -> None:
    """Install the project, unless this very version of its requirements is installed already."""
    recipe = (PROJECT / "pyproject.toml").read_bytes() + os.fsencode(PROJECT)
    wanted, record = hashlib.sha256(recipe).hexdigest(), ENVIRONMENT / f"installed-{extra}"
    parts = working_parts()
    if "numpy" in parts and record.exists() and record.read_text() == wanted:
        return
    if not parts and any(ENVIRONMENT.glob("installed-*")):
        print("The Python that the course was installed with has been changed or removed.")
    print(f"Installing into {ENVIRONMENT}. This takes a few minutes.", flush=True)
    if "pip" not in parts:
        create_environment()
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--progress-bar=off"]
    if output := run_with_progress(
        [*pip, "-e", ".[test]" if extra == "test" else "."], "Preparing"
    ):
        sys.exit(f"{output}\nThe installation failed. Check your connection and run this again.")
    record.write_text(wanted)


def run_with_progress(command: list[str], doing: str) -> str:
    """Run a command, and keep saying what it is doing. Returns its last words if it fails."""
    lines: list[bytes] = []
    variables = dict(os.environ, PYTHONUNBUFFERED="1", PYTHONIOENCODING="utf-8")
    with subprocess.Popen(
        command, cwd=PROJECT, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as child:
        reader = threading.Thread(target=lambda: lines.extend(child.stdout or ()), daemon=True)
        reader.start()
        start, in_place = time.monotonic(), sys.stdout.isatty()
        while reader.is_alive():
            status = f"  {time.monotonic() - start:3.0f} s  {stage(lines) or doing}"
            print(f"{status:<70.70}\r" if in_place else f"{status}\n", end="", flush=True)
            reader.join(0.5 if in_place else SECONDS_BETWEEN_LOG_LINES)
    print(end="\n" * in_place)
    if child.returncode == 0:
        return ""
    return b"".join(lines[-30:]).decode(errors="replace") or f"It ended with {child.returncode}."


def stage(lines: list[bytes]) -> str:
    """What pip is doing, from what it has printed."""
    text = b"".join(lines).decode(errors="replace")
    if installing := re.search(r"^Installing collected packages: (.*)", text, re.MULTILINE):
        return f"Setting up {installing[1].count(',') + 1} package(s), which is the last step"
    fetched = re.findall(r"^Collecting ([\w.-]+)", text, re.MULTILINE)
    return f"Fetching package {len(fetched)}: {fetched[-1]}" if fetched else ""


def run(command: list[str]) -> None:
    if os.name == "posix":
        os.execv(PYTHON, command)
    with subprocess.Popen(command) as child:
        while True:
            # On Windows the child gets Ctrl-C too, and needs time to shut down.
            try:
                sys.exit(child.wait())
            except KeyboardInterrupt:
                continue


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"survwidgets needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A folder's name may have letters that the output's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    if arguments[:1] == ["test"]:
        install("test")
        os.chdir(PROJECT)
        # A file's tests share servers and a notebook's cells share a kernel, so files stay whole.
        parallel = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
        run([PYTHON, "-m", "pytest", "--get-browser", *parallel, *arguments[1:]])
    else:
        install("course")
        run([PYTHON, "-m", "survwidgets", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
