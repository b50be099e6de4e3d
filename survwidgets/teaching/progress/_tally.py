"""Counts the work done in a lesson.

A server calls this, so the questions file is parsed and not run: a teacher's may be slow, may
need its own folder, or may be broken. What a loop declares is therefore missed.
"""

import ast
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..._core.quiet import ignoring_warnings
from ..authoring._folders import name_in_progress, questions_path
from ._format import Work
from ._skimming import LESSON_CALL, skim


class Count(NamedTuple):
    done: int = 0
    total: int = 0


class Tally(NamedTuple):
    """`questions` are those outside the guides. `latest` is the time of the last work, if any."""

    steps: Count = Count()
    questions: Count = Count()
    latest: str = ""

    @property
    def share(self) -> float:
        total = self.steps.total + self.questions.total
        return (self.steps.done + self.questions.done) / total if total else 0.0


class _Item(NamedTuple):
    # Empty for a question outside any guide.
    guide: str
    # The workbook's method that declares it.
    method: str
    name: str


def tally(notebook: Path, work: Work) -> Tally:
    if (text := skim(notebook)) is None:
        return Tally()
    items = [_Item("", "predict" if p else "exercise", key) for key, p in text.questions().items()]
    for which in LESSON_CALL.findall(text.code):
        try:
            path = questions_path(which, notebook.parent)
            items += _declared(path.read_bytes(), name_in_progress(path))
        except (OSError, ValueError, SyntaxError, RuntimeError):
            continue
    items = list(dict.fromkeys(items))
    steps = [_is_done(item, work) for item in items if item.guide]
    questions = [_is_done(item, work) for item in items if not item.guide]
    times = [work.answers[item.name]["time"] for item in items if item.name in work.answers]
    times += [work.guides[item.guide]["time"] for item in items if item.guide in work.guides]
    counts = (Count(sum(done), len(done)) for done in (steps, questions))
    return Tally(next(counts), next(counts), max(times, default=""))


def _is_done(item: _Item, work: Work) -> bool:
    if item.method == "task":
        return item.guide in work.guides and item.name in work.guides[item.guide]["done"]
    answer = work.answers.get(item.name)
    return answer is not None and (item.method == "predict" or answer["right"])


@lru_cache(maxsize=256)
def _declared(source: bytes, lesson: str) -> tuple[_Item, ...]:
    with ignoring_warnings(Warning):
        tree = ast.parse(source)
    guides: dict[str, str] = {}
    items: list[_Item] = []
    statements = (node for node in ast.walk(tree) if isinstance(node, ast.Assign | ast.Expr))
    for statement in sorted(statements, key=lambda node: node.lineno):
        match statement.value:
            case ast.Call(func=ast.Attribute(value=ast.Name(id=owner), attr=method)) as call:
                guide, name = guides.get(owner, ""), _first_argument(call)
            case _:
                continue
        if method == "guide" and isinstance(statement, ast.Assign):
            guides[ast.unparse(statement.targets[0])] = f"{lesson}/{name}"
        elif method == "task" and guide:
            earlier = sum(item[:2] == (guide, "task") for item in items)
            items.append(_Item(guide, method, f"task {earlier + 1}"))
        elif name and method in ("predict", "exercise", "number", "function", "concept"):
            items.append(_Item(guide, method, name))
    return tuple(items)


def _first_argument(call: ast.Call) -> str:
    match [*call.args, *(given.value for given in call.keywords if given.arg == "key")]:
        case [ast.Constant(value=str(text)), *_]:
            return text
    return ""
