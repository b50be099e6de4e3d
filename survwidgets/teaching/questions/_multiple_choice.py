"""What predictions and concept questions share: options, of which one is right."""

from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets

from ._question import Question, folded
from ._verdict import Verdict

Options = Sequence[tuple[str, bool, str]]


class MultipleChoice(Question):
    def __init__(self, key: str, prompt: str, options: Options) -> None:
        self._verdicts = {
            text: Verdict("right" if holds else "mistake", why) for text, holds, why in options
        }
        true = [text for text, verdict in self._verdicts.items() if verdict.right]
        if len(true) != 1 or len(self._verdicts) != len(options):
            raise ValueError(
                f"{key}: give different options, exactly one of them true, not {true}."
            )
        super().__init__(key, prompt)
        self._right = true[0]
        # Not RadioButtons, which the browser rebuilds at each choice, losing the keyboard's focus.
        self._choices = ipywidgets.ToggleButtons(options=list(self._verdicts), value=None)
        self._choices.add_class("sw-options")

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
        self._choices.value = option
        return self._chosen(option)

    def to_markdown(self) -> str:
        listed = "\n".join(f"- {escape(text, quote=False)}" for text in self._verdicts)
        return f"{self._prompt}\n\n{listed}\n\n{folded('Answer', self._answer(), 'solution')}"

    def _for_the_site(self) -> dict[str, Any]:
        options = [(text, v.right, v.message) for text, v in self._verdicts.items()]
        return super()._for_the_site() | {"kind": "concept", "options": options}

    def _chosen(self, option: str) -> Verdict:
        raise NotImplementedError

    def _answer(self) -> str:
        why = self._verdicts[self._right].message
        return escape(f"{self._right.rstrip('.')}. {why}", quote=False)

    def _ask(self, *buttons: ipywidgets.Button) -> None:
        asking = [self._text(self._prompt), self._choices]
        self._lay_out(asking, [self._row(buttons), self._feedback])
        if (earlier := self._earlier()) and earlier["answer"] in self._verdicts:
            self.choose(earlier["answer"])
