"""The `survwidgets` command."""

import argparse
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from urllib.parse import quote

from . import __version__, teaching
from ._core.environment import print_any_name

__all__ = ["main"]

_DEFAULT_FOLDER = "~/survwidgets-lessons"
_LAB, _APP = "survwidgets.teaching.serving._lab", "survwidgets.teaching.serving.app"
_SERVERS = "lab", "app"
_MOST_LISTED = 10
_OVERVIEW = """\
  survwidgets [--dir DIR] [OPTION ...]      copy the lessons and open them in JupyterLab
  survwidgets app [--dir DIR] [OPTION ...]  serve them with Voila, with the code hidden
  survwidgets lessons DIR                   only copy them
  survwidgets source DIR                    copy their text and questions, to change them
  survwidgets build DIR [--only NN ...]     turn such text into notebooks
  survwidgets check [DIR] [--only NN ...]   verify the course, or a folder of your lessons
  survwidgets handout DIR [--solutions]     write the course as HTML pages to print
  survwidgets site DIR [--binder URL]       write it as a web site that needs no kernel
  survwidgets report FILES ...              sum up a class's progress files, folders or zips
  survwidgets doctor                        find out why widgets freeze or do not show

A file of yours is never overwritten. Any other OPTION, such as --no-browser
or --port 8899, goes to JupyterLab or Voila."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command.

    Parameters
    ----------
    arguments : sequence of str, optional
        The words after its name; those of the command line by default.

    Returns
    -------
    int
        The exit status.
    """
    print_any_name()
    words = list(sys.argv[1:] if arguments is None else arguments)
    # Not subparsers, which would take the 8899 of "--port 8899" for a command.
    command = words.pop(0) if words and not words[0].startswith("-") else "lab"
    parser = _parser(command)
    if command not in _COMMANDS:
        parser.error(f"there is no command {command!r}; to choose a folder, use --dir")
    options, passed_on = parser.parse_known_args(words)
    if command == "report" and not any(word.startswith("-") for word in passed_on):
        # argparse leaves over the files that come after an option.
        options.files, passed_on = options.files + passed_on, []
    for misplaced in set(_COMMANDS).intersection(passed_on):
        parser.error(f"put {misplaced!r} first, before any option")
    if passed_on and command not in _SERVERS:
        parser.error(f"{command} does not take {' '.join(passed_on)}")
    if command == "doctor":
        return _doctor()
    if command in _FOR_TEACHERS:
        action, what = _FOR_TEACHERS[command]
        try:
            return action(options)
        except (OSError, ValueError) as error:
            print(f"Cannot {what}: {error}", file=sys.stderr)
            return 1
    try:
        copied = teaching.copy_lessons(options.dir)
    except OSError as error:
        remedy = "Choose a folder that you can write to."
        print(f"Cannot copy the lessons to {options.dir}: {error}. {remedy}", file=sys.stderr)
        return 1
    _report(copied)
    if command == "lessons":
        return 0
    server = [_APP, str(copied.folder)] if command == "app" else _lab(copied.folder, passed_on)
    return _serve([sys.executable, "-m", *server, *passed_on])


def _parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("survwidgets", f"\n{_OVERVIEW}\n", allow_abbrev=False)
    add = parser.add_argument
    add("--version", action="version", version=f"survwidgets {__version__}")
    if command in _SERVERS:
        add("--dir", default=_DEFAULT_FOLDER, help="the folder for your copies (%(default)s)")
    elif command == "check":
        add("dir", metavar="DIR", nargs="?", help="your lessons; the package's by default")
    elif command == "build":
        add("dir", metavar="DIR", help="the folder that holds a folder of text for each lesson")
    elif command == "report":
        add("files", metavar="FILES", nargs="+", help="progress files, or folders or zips of them")
        add("--out", default="class-report.html", help="the page, with a CSV beside (%(default)s)")
        add("--anonymous", action="store_true", help="leave out names, and text that may hold one")
    elif command != "doctor":
        add("dir", metavar="DIR", help="the folder to write to")
    if command in ("build", "check"):
        add("--only", nargs="+", default=(), metavar="NN", help="the numbers of some lessons")
    if command == "handout":
        add("--solutions", action="store_true", help="include answers and worked solutions")
    if command in ("handout", "site", "report"):
        add("--from", dest="source", metavar="LESSONS", help="a folder of your own lessons")
    if command == "site":
        add("--binder", metavar="URL", default="", help="the address of the course on Binder")
        add("--manual", metavar="URL", default="", help="link to this manual, and write none")
    return parser


def _doctor() -> int:
    findings = teaching.diagnose()
    for finding in findings:
        print(
            f"PROBLEM  {finding.text}\n    fix  {finding.fix}"
            if finding.fix
            else f"ok       {finding.text}"
        )
    if any(finding.fix for finding in findings):
        print("After a fix, stop Jupyter, start it again, and reload the page.")
        return 1
    print("No problem found. If a widget is frozen, restart its kernel and reload the page.")
    return 0


def _source(options: argparse.Namespace) -> int:
    added = teaching.copy_course_text(options.dir)
    print(f"Added {len(added)} files to {Path(options.dir).expanduser().absolute()}")
    print("Change a lesson.md or a questions.py, then run 'survwidgets build' on that folder.")
    return 0


def _build(options: argparse.Namespace) -> int:
    folder = Path(options.dir).expanduser()
    before = set(folder.glob("edited-*.ipynb"))
    teaching.build_lessons(folder, only=options.only, report=_running)
    for spare in sorted(set(folder.glob("edited-*.ipynb")) - before):
        print(f"  kept a notebook that was edited by hand as {spare.name}")
    print("The notebooks are built. Verify them with 'survwidgets check'.")
    return 0


def _check(options: argparse.Namespace) -> int:
    def tell(result: teaching.LessonCheck) -> None:
        tried = f": {result.tasks} tasks, {len(result.keys)} questions"
        verdict = "PROBLEM" if result.problems else "ok"
        print(f"{verdict:8} {result.name}{tried * bool(result.tasks or result.keys)}", flush=True)
        for label, lines in ("fix", result.problems), ("note", result.notes):
            for line in lines:
                print(f"{label:>7}  {line}", flush=True)

    results = teaching.check_course(options.dir, only=options.only, report=tell)
    problems = sum(len(result.problems) for result in results)
    print(f"{problems} problem{'s' * (problems > 1)} found." if problems else "No problem found.")
    return 1 if problems else 0


def _handout(options: argparse.Namespace) -> int:
    index = teaching.write_handout(
        options.dir, solutions=options.solutions, source=options.source, report=_running
    )
    _tell_of_strays(options.source)
    print(f"The handout begins at {index.absolute()}")
    return 0


def _site(options: argparse.Namespace) -> int:
    total, started = len(teaching.lessons(options.source)), count(1)

    def recording(lesson: Path) -> None:
        print(f"  recording {next(started)} of {total}: {lesson.name}", flush=True)

    links = {"binder": options.binder, "manual": options.manual}
    index = teaching.write_site(options.dir, source=options.source, report=recording, **links)
    _tell_of_strays(options.source)
    print(f"The site begins at {index.absolute()}. Copy that folder to any file host.")
    return 0


def _class_report(options: argparse.Namespace) -> int:
    written = teaching.write_report(
        options.files, options.out, source=options.source, anonymous=options.anonymous
    )
    for file, why in written.passed_over[:_MOST_LISTED]:
        print(f"  passed over {file}: {why}")
    if more := len(written.passed_over[_MOST_LISTED:]):
        print(f"  passed over {more} more, which the page lists")
    for note in written.notes:
        print(f"  {note}")
    learners = len(written.learners)
    print(f"The report on {learners} learner{'s' * (learners > 1)} is {written.page}")
    print(f"Its spreadsheet is {written.spreadsheet}")
    return 0


def _tell_of_strays(source: str | None) -> None:
    lessons = teaching.lessons(source)
    for other in sorted(set(lessons[0].parent.glob("[!.]*.ipynb")) - set(lessons)):
        print(f"  left out {other.name}, which is not named like 04-title.ipynb")


def _running(lesson: Path) -> None:
    print(f"  running {lesson.name}", flush=True)


_FOR_TEACHERS: dict[str, tuple[Callable[[argparse.Namespace], int], str]] = {
    "source": (_source, "copy the text"),
    "build": (_build, "build the lessons"),
    "check": (_check, "check the lessons"),
    "handout": (_handout, "write the handout"),
    "site": (_site, "write the site"),
    "report": (_class_report, "write the report"),
}
_COMMANDS = (*_SERVERS, "lessons", *_FOR_TEACHERS, "doctor")


def _report(copied: teaching.CopiedLessons) -> None:
    print(f"Your lessons are in {copied.folder}", flush=True)
    for verb, paths in ("added", copied.added), ("kept your", copied.kept):
        for path in paths:
            print(f"  {verb} {path.name}", flush=True)
    for path in copied.revised:
        print(f"  added {path.name}, a newer edition of your lesson", flush=True)


def _lab(folder: Path, passed_on: Sequence[str]) -> list[str]:
    first = f"--LabApp.default_url=/lab/tree/{quote(teaching.lessons()[0].name)}"
    command = [_LAB, f"--ServerApp.root_dir={folder}", first]
    if not any(word.startswith(("--ip", "--ServerApp.ip")) for word in passed_on):
        command.append("--ServerApp.ip=localhost")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # In a container there is often no other user.
        command.append("--allow-root")
    return command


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
