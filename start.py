"""Install survwidgets into .venv beside this file, then open the course or run the tests.

python start.py [ARGUMENT ...]        the arguments go to the survwidgets command
python start.py test [ARGUMENT ...]   the arguments go to pytest
"""

# So that an old Python gets as far as the message about its age.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
ENVIRONMENT = PROJECT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)


def create_environment() -> None:
    if Path(PYTHON).exists():
        probe = subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True)
        if probe.returncode == 0:
            return
    for record in ENVIRONMENT.glob("installed-*"):
        record.unlink()
    if subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit(
            f"Could not create {ENVIRONMENT}. On Debian or Ubuntu, complete your Python with "
            "'sudo apt install python3-venv', then run this again."
        )


def install(extra: str) -> None:
    """Install the project, unless this very version of its requirements is installed already."""
    recipe = (PROJECT / "pyproject.toml").read_bytes() + os.fsencode(PROJECT)
    wanted, record = hashlib.sha256(recipe).hexdigest(), ENVIRONMENT / f"installed-{extra}"
    if Path(PYTHON).exists() and record.exists() and record.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}. The first time, this takes a few minutes.", flush=True)
    create_environment()
    target = ".[test]" if extra == "test" else "."
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-e", target], cwd=PROJECT):
        sys.exit("The installation failed; see above. Check your connection and run this again.")
    record.write_text(wanted)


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
