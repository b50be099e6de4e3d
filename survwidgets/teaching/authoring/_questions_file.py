"""Runs a lesson's questions file, and makes widgets of what it declares."""

import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from ...widgets import Explorer
from ..guides._guide import Guide, TaskText
from ..questions._concept import ConceptQuestion
from ..questions._explorer_exercise import ExplorerExercise
from ..questions._function_exercise import FunctionExercise
from ..questions._number_exercise import NumberExercise
from ..questions._prediction import Prediction
from ..questions._question import Question
from ..questions._scene import Scene
from ._folders import name_in_progress
from ._inserting import filled
from ._workbook import Entry, Workbook, contents_of


def now(value: Any) -> Any:
    """A value that may have been put off."""
    return value() if callable(value) else value


def scene_of(entry: Entry) -> Scene:
    details = entry.details
    if entry.kind == "exercise":
        return Scene({**now(details["start"]), **now(details["fixed"])})
    return Scene(
        now(details["start"]), now(details["show"]), details["ghost"], details["start_job"]
    )


class QuestionsFile:
    def __init__(self, path: Path) -> None:
        self.path, self.name = path, name_in_progress(path)
        self.names = _run(path)
        books = {id(value): value for value in self.names.values() if isinstance(value, Workbook)}
        if len(books) != 1:
            raise ValueError(
                f"{path} must make one workbook, with `book = teaching.Workbook()`, and it makes "
                f"{len(books)}."
            )
        self.guides, self.questions = contents_of(*books.values())

    def fill(self, text: str) -> str:
        return filled(text, self.names)

    def make_guide(self, name: str) -> Guide:
        plan = self.guides[name]
        if not plan.entries:
            raise ValueError(f"The guide {name!r} has no steps. Add a task to it.")
        explorer = plan.explorer(**plan.opening)
        steps: list[tuple[TaskText | Question, Scene]] = []
        try:
            for entry in plan.entries:
                (scene := scene_of(entry)).validate(explorer)
                steps.append((self._make_step(entry, scene, explorer), scene))
            return Guide(self.name, name, explorer, steps)
        except BaseException:
            for box in explorer, *(step for step, _ in steps if isinstance(step, Question)):
                box.close()
            raise

    def make_question(self, key: str) -> Question:
        """One that stands by itself, outside any guide."""
        kind, _, prompt, details, *_ = self.questions[key]
        prompt = self.fill(prompt)
        if kind == "concept":
            return ConceptQuestion(key, prompt, options=self.options(details))
        details = details | self._help(details)
        if kind == "function":
            details["mistakes"] = [(wrong, self._line(why)) for wrong, why in details["mistakes"]]
            details["aids"] = self.fill(details["aids"])
            return FunctionExercise(key, prompt, **details)
        details["mistakes"] = [(now(wrong), self._line(why)) for wrong, why in details["mistakes"]]
        return NumberExercise(key, prompt, **details | {"answer": now(details["answer"])})

    def options(self, details: Mapping[str, Any]) -> list[tuple[str, bool, str]]:
        return [
            (self._line(text), bool(now(holds)), self._line(why))
            for text, holds, why in details["options"]
        ]

    def _make_step(self, entry: Entry, scene: Scene, explorer: Explorer) -> TaskText | Question:
        prompt, details = self.fill(entry.prompt), entry.details
        if entry.kind == "task":
            return TaskText(prompt, self.fill(details["answer"]))
        if entry.kind == "prediction":
            return Prediction(
                entry.key,
                prompt,
                options=self.options(details),
                explorer=explorer,
                state=scene.show,
                start_job=scene.start_job,
                start=scene.start,
                ghost=scene.ghost,
            )
        return ExplorerExercise(
            entry.key,
            prompt,
            explorer=explorer,
            goal=details["goal"],
            fixed=now(details["fixed"]),
            start=now(details["start"]),
            mistakes=[(test, now(at), self._line(why)) for test, at, why in details["mistakes"]],
            **self._help(details),
        )

    def _help(self, details: Mapping[str, Any]) -> dict[str, str]:
        return {name: self.fill(details[name]) for name in ("hint", "solution")}

    def _line(self, text: str) -> str:
        return " ".join(self.fill(text).split())


def _run(path: Path) -> dict[str, Any]:
    # Not an import, which would miss a teacher's edits and leave a cache in their folder.
    module = ModuleType(f"_questions_of_{path.parent.name}_{path.stem}")
    # A dataclass looks its module up there.
    sys.modules[module.__name__], module.__file__ = module, str(path)
    try:
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
        return vars(module)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        where = f"{path.parent.name}/{path.name}" + (f", line {lines[-1]}," if lines else "")
        raise ValueError(f"{where} stops at {type(error).__name__}: {error}") from error
