"""Runs in a lesson's kernel, so that its guides and questions show as the site needs them."""

import hashlib
import json
from collections.abc import Callable
from itertools import count
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from ...widgets import Explorer
from ..authoring._screen import unsent
from ..guides._guide import Guide
from ..guides._task import Task
from ..progress._panel import Progress
from ..questions._explorer_exercise import ExplorerExercise
from ..questions._question import Question
from ..questions._scene import Scene
from ._cards import guide_box, question_card, task_card
from ._parcel import PARCEL, Parcel
from ._recording import Recorder, Script

_copies = count()


def take_over_displays() -> None:
    shell: Any = get_ipython()
    formatter = shell.display_formatter.ipython_display_formatter
    formatter.for_type(Guide, _show_guide)
    formatter.for_type(Question, _show_question)
    formatter.for_type(Progress, lambda _: _send('<div class="progress"></div>', Parcel()))


def _send(html: str, parcel: Parcel) -> None:
    display({"text/html": html, PARCEL: parcel.to_json()}, raw=True)


def _show_guide(guide: Guide) -> None:
    name, steps = guide._for_the_site()  # noqa: SLF001
    parcel, cards, recordings = Parcel(), [], []
    for step_name, content, scene in steps:
        if isinstance(content, Task):
            cards.append(task_card(step_name, content.prompt, content.answer))
            parcel.work.append(("task", f"{name}/{step_name}"))
            prompt = content.prompt
        else:
            card, prompt = _card_of(content, parcel)
            cards.append(card)
        recordings.append(_record(guide.explorer, content, scene, prompt, parcel))
    guide.set_up()
    _send(guide_box(name, cards, recordings), parcel)


def _show_question(question: Question) -> None:
    parcel = Parcel()
    html, prompt = _card_of(question, parcel)
    if about := question._picture():  # noqa: SLF001
        html = guide_box("", [html], [_record(about[0], question, about[1], prompt, parcel)])
        about[0].clear_ghost()
        about[0].reset()
    _send(html, parcel)


def _card_of(question: Question, parcel: Parcel) -> tuple[str, str]:
    facts = question._for_the_site()  # noqa: SLF001
    prompt = facts["prompt"]
    parcel.work.append(
        ("prediction" if facts["kind"] == "prediction" else "exercise", question.key)
    )
    return question_card(facts, next(_copies)), prompt


def _record(
    explorer: Explorer, step: Task | Question, scene: Scene, prompt: str, parcel: Parcel
) -> str:
    """Record one step into the parcel, and return the recording's name."""
    left_as = explorer.current_values()

    def after_last_step(action: Callable[[Explorer], None]) -> Callable[[], None]:
        def run() -> None:
            if scene.start is None:
                explorer.reset(**left_as)
            action(explorer)

        return run

    reveal, judge = after_last_step(scene.reveal), None
    if isinstance(exercise := step, ExplorerExercise):
        reveal, judge = exercise.reveal, lambda: _judged(exercise, explorer)
    script = Script(prompt, after_last_step(scene.set_up), reveal, scene.start_job, judge)
    with unsent():
        text = json.dumps(Recorder(explorer, script).record(), separators=(",", ":"))
    # A name that follows the content can never be stale in a browser's cache.
    name = hashlib.sha256(text.encode()).hexdigest()[:16]
    parcel.recordings[name] = text
    return name


def _judged(exercise: ExplorerExercise, explorer: Explorer) -> dict[str, Any]:
    verdict = exercise.check()
    return {"outcome": verdict.outcome, "message": verdict.message, "answer": explorer.as_code()}
