"""Something to try in an explorer, with what should be seen."""

from collections.abc import Callable

from ...widgets.kit.page import set_visible
from .._card import Card
from .._typesetting import typeset
from ..questions._question import folded
from ..questions._scene import Scene

_TITLE = "What you should see"


class Task:
    """A "Try it" task of a guide.

    Attributes
    ----------
    prompt, answer : str
        What to do; and what should be seen, and why. Both are Markdown.
    """

    def __init__(self, prompt: str, answer: str, show: Callable[["Task"], None]) -> None:
        self.prompt, self.answer, self._show = prompt, answer, show

    def reveal(self) -> None:
        """Go to this task, show its result in the picture, and unfold its answer."""
        self._show(self)

    def to_markdown(self) -> str:
        """Write the task out for a reader with no kernel.

        Returns
        -------
        str
            Markdown, with the answer folded.
        """
        return f"{self.prompt}\n\n{folded(_TITLE, self.answer, 'task-answer')}"

    def __repr__(self) -> str:
        return f"Task({self.prompt!r})"


class TaskCard(Card):
    """The one box in which a guide shows each of its tasks in turn."""

    def __init__(self, reveal: Callable[[], None], unfolded: Callable[[], None]) -> None:
        super().__init__()
        self._unfolded, self._task = unfolded, Task("", "", lambda _: None)
        self._prompt = self._text("")
        self._answer = self._text("").add_class("sw-answer").add_class("sw-live")
        self._show_me = self._button("Show me", reveal)
        self._show_me.tooltip = "Do the task in the picture, and unfold its answer"
        unfold = self._button("What should I see?", self.unfold)
        self._lay_out(
            [self._prompt, self._row([unfold, self._show_me])], [self._answer, self._feedback]
        )

    def show(self, task: Task, scene: Scene) -> None:
        self._task, self._prompt.value = task, typeset(task.prompt)
        self._answer.value = self._notice.value = ""
        set_visible(self._show_me, bool(scene.show or scene.start_job))

    def unfold(self) -> None:
        self._answer.value = typeset(self._task.answer)
        self._unfolded()
