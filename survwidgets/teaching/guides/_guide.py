"""An explorer with its tasks, predictions and exercises, one at a time."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from html import escape
from typing import Any, NamedTuple

import ipywidgets
from IPython.display import display
from traitlets import TraitError

from ..._core.environment import for_handout
from ...widgets import Explorer
from ...widgets.kit.page import Box, button, set_visible, style_and_script, text_area
from .._card import Card, guarded
from ..progress._file import progress_file
from ..questions._prediction import Prediction
from ..questions._question import Question
from ..questions._scene import Scene
from ..serving._references import LIVE_WIDGET
from ._place import Bookmark
from ._task import Task, TaskCard


class TaskText(NamedTuple):
    """A task, before it has a guide."""

    prompt: str
    answer: str


class _Step(NamedTuple):
    # In the progress file: a question's key, or "task 1", "task 2" and so on.
    name: str
    content: Task | Question
    scene: Scene


class Guide(Box):
    """An explorer under its tasks and questions, which the learner takes one at a time.

    Each step opens with the explorer set up for it, or as the learner left it there. The step and
    its controls are kept in the progress file. Get a guide from `Lesson.guide`.

    Attributes
    ----------
    name : str
        Its name in the lesson.
    explorer : Explorer
        The picture that all its steps are about.
    steps : tuple of Task and Question
        In order.
    tasks : tuple of Task
        The "Try it" tasks among them.
    """

    def __init__(
        self,
        lesson: str,
        name: str,
        explorer: Explorer,
        steps: Sequence[tuple[TaskText | Question, Scene]],
    ) -> None:
        super().__init__()
        self.add_class("sw-guide")
        self.name, self.explorer, self._steps = name, explorer, self._named(steps)
        self.steps = tuple(step.content for step in self._steps)
        self.tasks = tuple(step for step in self.steps if isinstance(step, Task))
        self._card = TaskCard(self._show_me, self._task_done)
        self._questions = [step for step in self.steps if isinstance(step, Question)]
        self._on_paper = _OnPaper(self)
        for member in explorer, self._card, self._on_paper, *self._questions:
            self.own(member)
        self._index, self._left_as = 0, dict[int, dict[str, Any]]()
        self._position, self._notice = text_area("position", "live"), text_area("live")
        self._back = button("‹ Back", "The step before", self._guarded(lambda: self._turn(-1)))
        self._next = button("Next ›", "The next step", self._guarded(lambda: self._turn(1)))
        self._again = button("Start again", "Set the explorer up", self._guarded(self.set_up))
        bar = ipywidgets.HBox([self._back, self._next, self._position, self._again])
        self._frame = [style_and_script(), bar.add_class("sw-bar").add_class("sw-steps")]
        self._bookmark = Bookmark(f"{lesson}/{name}", self._locate)
        self._resume()
        # An animation's frames are no work of the learner's.
        moved = [key for key in explorer.current_values() if key != "time"]
        explorer.observe(lambda _: self._bookmark.keep_soon(), moved)
        for question in self._questions:
            question.observe(lambda _: self._show_position(), "verdict")

    @property
    def position(self) -> int:
        """The index in `steps` of the one on show."""
        return self._index

    def go_to(self, position: int) -> None:
        """Show a step, with the explorer set up for it or as the learner left it there.

        Parameters
        ----------
        position : int
            Its index in `steps`.
        """
        if position not in range(len(self.steps)):
            raise IndexError(f"This guide has steps 0 to {len(self.steps) - 1}, not {position}.")
        self._left_as[self._index] = self.explorer.current_values()
        self._open(position)
        self._keep_place()

    def set_up(self) -> None:
        """Put the explorer into the state in which the present step starts."""
        self._steps[self._index].scene.set_up(self.explorer)
        self._start = self.explorer.current_values()

    def to_markdown(self) -> str:
        """Write the steps out for a reader with no kernel.

        Returns
        -------
        str
            Markdown, with each answer folded.
        """
        return "\n\n---\n\n".join(
            f"**{number}.** {step.to_markdown()}" for number, step in enumerate(self.steps, 1)
        )

    def close(self) -> None:
        """Store the learner's place, and free the explorer and every other widget."""
        if getattr(self, "comm", None) is not None and hasattr(self, "_bookmark"):
            self._bookmark.flush()
        super().close()

    def __repr__(self) -> str:
        return (
            f"{self.explorer!r}\nGuide {self.name!r}, step {self._index + 1} of {len(self.steps)}"
        )

    def _ipython_display_(self) -> None:
        # Jupyter shows one form of an output, so the still and the list of steps need one each.
        shown = self._repr_mimebundle_()
        data, metadata = shown if isinstance(shown, tuple) else (shown, {})
        display(data, metadata=metadata, raw=True)
        display(self._on_paper)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        own = {LIVE_WIDGET: super()._repr_mimebundle_(**options)[LIVE_WIDGET]}
        shown = self.explorer._repr_mimebundle_(**options)
        return (shown[0] | own, shown[1]) if isinstance(shown, tuple) else shown | own

    def _for_the_site(self) -> tuple[str, Sequence[_Step]]:
        """Its name in the progress file, and its steps with theirs."""
        return self._bookmark.guide, self._steps

    def _named(self, steps: Sequence[tuple[TaskText | Question, Scene]]) -> list[_Step]:
        named, tasks = [], 0
        for content, scene in steps:
            if isinstance(content, TaskText):
                tasks += 1
                named.append(_Step(f"task {tasks}", Task(*content, self._reveal), scene))
            else:
                named.append(_Step(content.key, content, scene))
        return named

    def _resume(self) -> None:
        names, place = [step.name for step in self._steps], self._bookmark.earlier
        if place is None or place["step"] not in names:
            self._open(0)
            return
        self._open(names.index(place["step"]))
        if place["state"]:
            # The lesson may have changed since, and then the step opens afresh.
            with suppress(TypeError, ValueError, TraitError):
                self.explorer.reset(**self._start | place["state"])
            if self.explorer.error:
                self.set_up()

    def _open(self, index: int) -> None:
        self._index, step = index, self._steps[index]
        if isinstance(step.content, Task):
            self._card.show(step.content, step.scene)
        card = self._card if isinstance(step.content, Task) else step.content
        self.children = [*self._frame, card, self._notice, self.explorer]
        # An exercise has such a button of its own.
        has_none = isinstance(step.content, Task | Prediction)
        set_visible(self._again, has_none and step.scene.start is not None)
        self._back.disabled, self._next.disabled = index == 0, index == len(self.steps) - 1
        self._say("")
        self.set_up()
        if step.scene.start is not None and self._left_as.get(index, self._start) != self._start:
            self.explorer.reset(**self._left_as[index])
        self._show_position()

    def _turn(self, by: int) -> None:
        # A quick second click can arrive before the button is greyed out.
        if self._index + by in range(len(self.steps)):
            self.go_to(self._index + by)

    def _reveal(self, task: Task) -> None:
        if self.steps[self._index] is not task:
            self.go_to(self.steps.index(task))
        self._show_me()

    def _show_me(self) -> None:
        self._steps[self._index].scene.reveal(self.explorer)
        self._card.unfold()

    def _task_done(self) -> None:
        self._bookmark.done.add(self._steps[self._index].name)
        self._show_position()
        self._keep_place()

    def _keep_place(self) -> None:
        self._bookmark.keep()
        self._say(self._bookmark.trouble)

    def _locate(self) -> tuple[str, dict[str, Any]]:
        step, now = self._steps[self._index], self.explorer.current_values()
        changed = {name: value for name, value in now.items() if value != self._start[name]}
        return step.name, {} if step.scene.start is None else changed

    def _show_position(self) -> None:
        answers, dots = progress_file().read().answers, []
        for index, (name, content, _) in enumerate(self._steps):
            done = name in self._bookmark.done
            if isinstance(content, Question):
                tried = content.verdict.outcome != "unanswered" or name in answers
                solved = content.verdict.right or (name in answers and answers[name]["right"])
                done = tried if isinstance(content, Prediction) else solved
            classes = ["sw-done"] * done + ["sw-here"] * (index == self._index)
            dots.append(f'<i class="{" ".join(classes)}"></i>')
        what = "<b>Try it</b> · step" if isinstance(self.steps[self._index], Task) else "Step"
        self._position.value = (
            f"{what} {self._index + 1} of {len(self.steps)} "
            f'<span aria-hidden="true">{"".join(dots)}</span>'
        )

    def _say(self, notice: str) -> None:
        self._notice.value = escape(notice)
        set_visible(self._notice, bool(notice))

    def _guarded(self, action: Callable[[], None]) -> Callable[[], None]:
        return guarded(action, "guide", self._say)


class _OnPaper(Card):
    """Unseen while the kernel runs, and the guide's list of steps when there is none."""

    def __init__(self, guide: Guide) -> None:
        super().__init__()
        self._guide, self.children = guide, [self._feedback, self._notice]
        set_visible(self.remove_class("sw-card").remove_class("sw-box"), False)

    def to_markdown(self) -> str:
        notice = "*This is a still. To work through it, choose Run → Run All Cells.*"
        steps = self._guide.to_markdown()
        return steps if for_handout() else f"{steps}\n\n{notice}"

    def __repr__(self) -> str:
        return f"The steps of the guide {self._guide.name!r}"
