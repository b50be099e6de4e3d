"""What every kind of question shares."""

import re
from inspect import cleandoc
from typing import Any, ClassVar

import ipywidgets
from traitlets import Instance

from ..._core.environment import for_handout
from ...widgets.kit import Explorer
from ...widgets.kit.page import on_rerun
from .._card import Card
from ..progress._format import Record
from ._scene import Scene
from ._verdict import Verdict


def folded(title: str, markdown: str, kind: str) -> str:
    """Markdown that unfolds on request. Handouts find solutions by their class."""
    return f'<details class="sw-{kind}"><summary>{title}</summary>\n\n{markdown}\n\n</details>'


def check_key(key: object) -> None:
    if not isinstance(key, str) or not re.fullmatch(r"[\w.-]{1,60}", key):
        raise ValueError(f"A question's key is a short name such as '04-rate', not {key!r}.")


class Question(Card):
    """What predictions and exercises share.

    Attributes
    ----------
    key : str
        Names the question in the progress file, so it must be unique in the course and stay put.
    verdict : Verdict
        The result of the latest answer.
    """

    verdict = Instance(Verdict, args=("unanswered",))

    _title: ClassVar[str]

    def __init__(self, key: str, prompt: str) -> None:
        check_key(key)
        super().__init__()
        self.key = key
        self._prompt = f"**{self._title}.** {cleandoc(prompt)}"

    def verify(self) -> None:
        """Raise AssertionError unless the solution passes and each mistake gets its feedback.

        This is for a question's author. It records nothing.
        """
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.key!r})"

    def _markdown_with_no_kernel(self) -> str:
        notice = "*This is a still. To answer it, choose Run → Run All Cells.*"
        return self.to_markdown() if for_handout() else f"{self.to_markdown()}\n\n{notice}"

    def _for_the_site(self) -> dict[str, Any]:
        """What a web page needs to ask this and judge the answers. Texts are Markdown."""
        return {"key": self.key, "prompt": self._prompt}

    def _picture(self) -> tuple[Explorer, Scene] | None:
        """The explorer that this is about, if any, and what it does to it."""
        return None

    def _attend(self, explorer: Explorer, shows: ipywidgets.Button) -> None:
        """Ask about `explorer`, or the one that a new run of its cell puts in its place."""
        if self.comm is not None:
            self._explorer, link = explorer, f"sw-shows-{explorer.model_id}"
            shows.add_class(link)
            on_rerun(explorer, lambda successor: self._attend(successor, shows.remove_class(link)))

    def _earlier(self) -> Record | None:
        return self._progress.read().answers.get(self.key)

    def _show(self, verdict: Verdict) -> None:
        self._say(verdict.outcome, verdict.heading, verdict.message)

    def _conclude(self, verdict: Verdict, answer: str | None) -> Verdict:
        """Show a verdict, and store the attempt unless `answer` is None."""
        self.verdict = verdict
        self._show(verdict)
        if answer is not None and verdict.outcome != "unanswered":
            self._progress.record(self.key, answer, verdict.right)
            self._show_notice()
        return verdict

    def _require(self, holds: bool, what: str, verdict: Verdict) -> None:
        if not holds:
            raise AssertionError(f"{self.key}: {what} gets this verdict: {verdict!r}")
