"""A question to commit to before the explorer gives the answer away."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets

from ..._core.environment import for_handout
from ...widgets import Explorer
from ...widgets.kit.page import set_visible
from ._question import Question, folded
from ._verdict import Verdict


class Prediction(Question):
    """The learner picks an option, reads why it holds or fails, and then sees it in the explorer.

    The first choice is the one stored. Other options can be tried afterwards, for their
    explanations.

    Parameters
    ----------
    key : str
        Names the question in the progress file.
    prompt : str
        Markdown, with $…$ for formulas.
    options : sequence of (str, bool, str)
        Each option, whether it holds, and its explanation; plain text. Exactly one must hold.
        Compute the truth values, so that they cannot drift from the model.
    explorer : Explorer
        The one that the question is about.
    state : mapping
        The parameters that show the answer. The others go back to how the explorer opened.
    start_job : bool
        Whether showing the answer also starts the view's long work, such as a fit.
    """

    _title = "Predict"

    def __init__(
        self,
        key: str,
        prompt: str,
        *,
        options: Sequence[tuple[str, bool, str]],
        explorer: Explorer,
        state: Mapping[str, Any] | None = None,
        start_job: bool = False,
    ) -> None:
        self._verdicts = {
            text: Verdict("right" if holds else "mistake", why) for text, holds, why in options
        }
        true = [text for text, verdict in self._verdicts.items() if verdict.right]
        if len(true) != 1 or len(self._verdicts) != len(options):
            raise ValueError(
                f"{key}: give different options, exactly one of them true, not {true}."
            )
        self._state = explorer.checked_values(**state or {})
        self._start_job = start_job
        super().__init__(key, prompt)
        # Not RadioButtons, which the browser rebuilds at each choice, losing the keyboard's focus.
        self._choices = ipywidgets.ToggleButtons(options=list(self._verdicts), value=None)
        self._choices.add_class("sw-options")
        self._reveal = self._button("Show me in the picture", self.reveal)
        self._attend(explorer, self._reveal)
        set_visible(self._reveal, False)
        self._commit = self._button("Commit", lambda: self.choose(self._choices.value))
        buttons = self._row([self._commit, self._reveal])
        self._lay_out(self._text(self._prompt), self._choices, buttons, self._feedback)
        if (earlier := self._earlier()) and earlier["answer"] in self._verdicts:
            self.choose(earlier["answer"])

    def choose(self, option: str | None) -> Verdict:
        """Commit to an option.

        Parameters
        ----------
        option : str or None
            Its text.

        Returns
        -------
        Verdict
            The feedback, which the box shows too.
        """
        if option is None:
            return self._conclude(Verdict("unanswered", "Pick an option first."), None)
        if option not in self._verdicts:
            raise ValueError(f"{option!r} is no option. Choose one of {list(self._verdicts)}.")
        self._choices.value, self._commit.description = option, "Explain this option"
        set_visible(self._reveal, True)
        return self._conclude(self._verdicts[option], None if self._earlier() else option)

    def reveal(self) -> None:
        """Put the explorer into the state that shows the answer."""
        self._explorer.reset(**self._state)
        if self._start_job:
            self._explorer.job.start()

    def _reveal_in_full(self) -> None:
        self.reveal()
        self._explorer.job.wait()

    def verify(self) -> None:
        self._explorer.reset()
        before = self._explorer.summary
        self._reveal_in_full()
        after, error = self._explorer.summary, self._explorer.error
        self._explorer.reset()
        if error or after == before:
            raise AssertionError(f"{self.key}: the reveal shows nothing new. {error}")

    def _markdown(self) -> str:
        listed = "\n".join(f"- {escape(text, quote=False)}" for text in self._verdicts)
        answer = next(f"{text.rstrip('.')}. {v.message}" for text, v in self._verdicts.items() if v)
        answer = escape(answer, quote=False)
        if for_handout():
            # Paper has no button to reveal it.
            self._reveal_in_full()
            answer += f"\n\n{self._explorer.to_html()}"
            self._explorer.reset()
        solution = folded("Answer", answer, "solution")
        return f"{self._prompt}\n\n{listed}\n\n{solution}"
