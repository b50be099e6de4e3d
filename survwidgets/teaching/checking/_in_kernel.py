"""The part of the check that runs in a lesson's own kernel, before and after its cells."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets

from ...widgets import Explorer
from ..authoring._lesson import opened
from ..authoring._questions_file import QuestionsFile
from ..authoring._screen import controls_on_screen
from ..guides._guide import Guide
from ..questions._prediction import Prediction
from ..questions._question import Question
from ._guides import faults_of_step
from ._report import LessonCheck
from ._words import FORMER_LABELS, missing_controls

# However a notebook makes them, in a loop or in a function, they pass through here.
_made: list[Any] = []


def watch() -> None:
    earlier = ipywidgets.Widget._widget_construction_callback  # noqa: SLF001

    def note(widget: Any) -> None:
        if isinstance(widget, Question | Explorer | Guide):
            _made.append(widget)
        if earlier:
            earlier(widget)

    ipywidgets.Widget.on_widget_constructed(note)


def finish(path: str, prose: str) -> None:
    """Verify all that the lesson made or declared, and write the findings to a file."""
    found, made = LessonCheck(""), [widget for widget in _made if widget.comm is not None]
    declared = [key for file in opened.values() for key in file.questions]
    questions = [widget for widget in made if isinstance(widget, Question)]
    shown = {widget.name for widget in made if isinstance(widget, Guide)}
    asked = [question.key for question in questions]
    for file in list(opened.values()):
        _check_file(file, found)
        found.notes += [f"It never shows the guide “{g}”." for g in file.guides if g not in shown]
        found.notes += [f"It never asks {key}." for key in file.questions if key not in asked]
    for question in questions:
        if question.key not in declared:
            found.keys.append(question.key)
            _attempt(found, question.key, partial(_verified, question))
    if inline := [q.key for q in questions if isinstance(q, Prediction) and q.key not in declared]:
        found.notes.append(
            f"No picture can confirm the key of {', '.join(inline)}. Move each into a guide, "
            "with `reads`."
        )
    explorers = [widget for widget in made if isinstance(widget, Explorer)]
    _attempt(found, "Try it", partial(_faults_of_listed_tasks, prose, explorers))
    Path(path).write_text(json.dumps(asdict(found)), encoding="utf-8")


def _check_file(file: QuestionsFile, found: LessonCheck) -> None:
    found.keys += file.questions
    for name in file.guides:
        _attempt(found, f"Guide “{name}”", partial(_check_guide, file, name, found))
    for key, entry in file.questions.items():
        if entry.kind not in ("prediction", "exercise"):
            _attempt(found, key, partial(_check_question, file, key))


def _check_question(file: QuestionsFile, key: str) -> Iterable[str]:
    return _verified(file.make_question(key))


def _check_guide(file: QuestionsFile, name: str, found: LessonCheck) -> Iterable[str]:
    guide = file.make_guide(name)
    found.tasks += len(guide.tasks)
    for index, entry in enumerate(file.guides[name].entries):
        where = entry.key or f"Guide “{name}”, step {index + 1}"
        _attempt(found, where, partial(faults_of_step, file, guide, index, entry))
    guide.close()
    return ()


def _verified(question: Question) -> Iterable[str]:
    question.verify()
    return ()


def _faults_of_listed_tasks(prose: str, explorers: list[Explorer]) -> Iterator[str]:
    """Tasks that stand in the prose, under "**Try it.**", may name any control of the lesson."""
    always = "Play", "Step", "Step back", "Back", "speed", *FORMER_LABELS
    controls: dict[str, list[str]] = {label: [] for label in always}
    for explorer in explorers:
        labels = [getattr(trait, "label", "") for trait in explorer.traits().values()]
        for view in explorer.views:
            labels += [*view.buttons, getattr(view, "job_label", "")]
        controls |= {label: [] for label in [*labels, *controls_on_screen(explorer)]}
    controls["presets"] = [name for explorer in explorers for name in explorer.presets]
    for tasks in re.findall(r"\*\*Try it\.?\*\*\s+((?:(?:\d+\.|-) .*\n?)+)", prose):
        yield from missing_controls(tasks, controls)


def _attempt(found: LessonCheck, where: str, faults: Callable[[], Iterable[str]]) -> None:
    try:
        for fault in faults():
            found.problems.append(f"{where}: {fault}")
    except AssertionError as error:
        found.problems.append(f"{where}: {str(error).removeprefix(f'{where}: ')}")
    except Exception as error:
        found.problems.append(f"{where}: It stops at {type(error).__name__}: {error}")
