"""A question to commit to before the explorer gives the answer away."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._core.environment import for_handout
from ...widgets import Explorer
from ...widgets.kit.page import set_visible
from ._multiple_choice import MultipleChoice, Options
from ._scene import Scene
from ._verdict import Verdict


class Prediction(MultipleChoice):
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
        The parameters that show the answer. The others go back to the starting state.
    start_job : bool
        Whether showing the answer also starts the view's long work, such as a fit.
    start : mapping, optional
        The parameters in which the starting state differs from how the explorer opened.
    ghost : bool or str or sequence of str
        Whether the curves of the starting state stay in the picture, faded; or which of them.
    """

    _title = "Predict"

    def __init__(
        self,
        key: str,
        prompt: str,
        *,
        options: Options,
        explorer: Explorer,
        state: Mapping[str, Any] | None = None,
        start_job: bool = False,
        start: Mapping[str, Any] | None = None,
        ghost: bool | str | Sequence[str] = False,
    ) -> None:
        self._scene = Scene(start or {}, state or {}, ghost, start_job)
        self._scene.validate(explorer)
        super().__init__(key, prompt, options)
        self._reveal = self._button("Show me in the picture", self.reveal)
        self._attend(explorer, self._reveal)
        set_visible(self._reveal, False)
        self._commit = self._button("Commit", lambda: self.choose(self._choices.value))
        self._ask(self._commit, self._reveal)

    def reveal(self) -> None:
        """Put the explorer into the state that shows the answer."""
        self._scene.reveal(self._explorer)

    def verify(self) -> None:
        self._scene.set_up(self._explorer)
        before = self._explorer.summary
        self.reveal()
        self._explorer.job.wait()
        after, error = self._explorer.summary, self._explorer.error
        self._put_back()
        if error or after == before:
            raise AssertionError(f"{self.key}: the reveal shows nothing new. {error}")

    def _for_the_site(self) -> dict[str, Any]:
        return super()._for_the_site() | {"kind": "prediction"}

    def _picture(self) -> tuple[Explorer, Scene]:
        return self._explorer, self._scene

    def _chosen(self, option: str) -> Verdict:
        self._commit.description = "Explain this option"
        set_visible(self._reveal, True)
        if not (verdict := self._verdicts[option]):
            right = f"The right option is “{self._right.rstrip('.')}”."
            verdict = Verdict(verdict.outcome, f"{verdict.message} {right}")
        return self._conclude(verdict, None if self._earlier() else option)

    def _answer(self) -> str:
        if not for_handout():
            return super()._answer()
        # Paper has no button to reveal it.
        self.reveal()
        self._explorer.job.wait()
        picture = self._explorer.to_html()
        self._put_back()
        return f"{super()._answer()}\n\n{picture}"

    def _put_back(self) -> None:
        self._explorer.clear_ghost()
        self._explorer.reset()
