"""The `survwidgets` command."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from . import __version__
from .teaching import CopiedLessons, copy_lessons, lessons

__all__ = ["main"]

_DEFAULT_FOLDER = "~/survwidgets-lessons"
_OVERVIEW = """\
  survwidgets [--dir DIR] [OPTION ...]      copy the lessons and open them in JupyterLab
  survwidgets app [--dir DIR] [OPTION ...]  serve them with Voila, with the code hidden
  survwidgets lessons DIR                   only copy them

A file that is already there is never overwritten. Any other OPTION, such as
--no-browser or --port 8899, goes to JupyterLab or Voila."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    # Not subparsers, which would take the 8899 of "--port 8899" for a command.
    command = words.pop(0) if words and not words[0].startswith("-") else "lab"
    parser = _parser(command)
    if command not in ("lab", "app", "lessons"):
        parser.error(f"there is no command {command!r}; to choose a folder, use --dir")
    if command == "lessons":
        options, passed_on = parser.parse_args(words), list[str]()
    else:
        options, passed_on = parser.parse_known_args(words)
    for misplaced in {"app", "lessons"}.intersection(passed_on):
        parser.error(f"put {misplaced!r} first, before any option")
    try:
        copied = copy_lessons(options.dir)
    except OSError as error:
        remedy = "Choose a folder that you can write to."
        print(f"Cannot copy the lessons to {options.dir}: {error}. {remedy}", file=sys.stderr)
        return 1
    _report(copied)
    if command == "lessons":
        return 0
    server = _voila(copied.folder) if command == "app" else _jupyterlab(copied.folder, passed_on)
    return _serve([sys.executable, "-m", *server, *passed_on])


def _parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="survwidgets", usage=f"\n{_OVERVIEW}\n", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"survwidgets {__version__}")
    if command == "lessons":
        parser.add_argument("dir", metavar="DIR", help="the folder for your copies")
    else:
        about = f"the folder for your copies (default: {_DEFAULT_FOLDER})"
        parser.add_argument("--dir", default=_DEFAULT_FOLDER, help=about)
    return parser


def _report(copied: CopiedLessons) -> None:
    print(f"Your lessons are in {copied.folder}", flush=True)
    for verb, paths in ("added", copied.added), ("kept your", copied.kept):
        for path in paths:
            print(f"  {verb} {path.name}", flush=True)


def _jupyterlab(folder: Path, passed_on: Sequence[str]) -> list[str]:
    first = f"--LabApp.default_url=/lab/tree/{quote(lessons()[0].name)}"
    command = ["jupyterlab", f"--ServerApp.root_dir={folder}", first]
    # Jupyter refuses an option that is given twice.
    if not any(word.startswith(("--ip", "--ServerApp.ip")) for word in passed_on):
        command.append("--ServerApp.ip=localhost")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # In a container there is often no other user.
        command.append("--allow-root")
    return command


def _voila(folder: Path) -> list[str]:
    return ["voila", str(folder)]


def _serve(command: list[str]) -> int:
    if os.name == "posix":
        # The server takes over this process, so Ctrl-C and kill reach it directly.
        os.execv(command[0], command)
    with subprocess.Popen(command) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                continue
