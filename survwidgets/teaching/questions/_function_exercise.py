"""An exercise in which the learner writes a function."""

import inspect
from collections.abc import Sequence
from typing import Any

from ..._core.environment import for_handout, in_app
from ._by_hand import PREFIX, ByHand
from ._exercise import Exercise
from ._judge_function import Case, Function, judge_function
from ._judge_number import USUAL_TOLERANCE
from ._number_exercise import answer_box, precision_note
from ._verdict import Verdict


class FunctionExercise(Exercise):
    """The learner writes a function in the next cell, and passes it to `check`.

    Parameters
    ----------
    key : str
        Names the question in the progress file.
    prompt, hint : str
        Markdown, with $…$ for formulas.
    answer : callable
        Gives the right result, a number or an array, by calling the package.
    cases : sequence of mapping
        The arguments of each trial. They are passed by position; the names are for feedback.
    solution : str
        Markdown with a block of Python that ends by defining the function.
    mistakes : sequence of (callable, str)
        Likely wrong functions, each with its feedback in plain text. One is recognised when the
        learner's function agrees with it on every case.
    tolerance : float
        Relative.
    by_hand : mapping, optional
        The arguments for which a learner in the app, who cannot type code, works out the result
        on paper. By default they are those of the case that tells most mistakes apart.
    aids : str
        Markdown with any values that such a learner would otherwise need a computer for.
    """

    def __init__(
        self,
        key: str,
        prompt: str,
        *,
        answer: Function,
        cases: Sequence[Case],
        hint: str,
        solution: str,
        mistakes: Sequence[tuple[Function, str]] = (),
        tolerance: float = 1e-6,
        by_hand: Case | None = None,
        aids: str = "",
    ) -> None:
        if not cases:
            raise ValueError(f"{key}: give at least one case to try the function on.")
        super().__init__(key, prompt, hint, solution)
        self._answer, self._cases = answer, list(cases)
        self._mistakes, self._tolerance = list(mistakes), tolerance
        self._by_hand_case, self._aids = by_hand, aids
        if in_app():
            self._ask_by_hand()
        else:
            self._ask(self._text("*Write it in the next cell, and run that to have it checked.*"))
        if (earlier := self._earlier()) and earlier["right"]:
            how = ", by hand" * earlier["answer"].startswith(PREFIX)
            self._show(Verdict("right", f"You solved this earlier{how}."))

    def check(self, function: Any) -> Verdict:
        """Try a function on every case, and store its text. An exception in it is reported.

        Parameters
        ----------
        function : callable
            The learner's function.

        Returns
        -------
        Verdict
            The feedback, which the box shows too.
        """
        verdict = self._judge(function)
        if verdict.outcome == "unanswered":
            self.verdict = verdict
            cannot_type = in_app() or for_handout()
            return _Unseen(verdict.outcome, verdict.message) if cannot_type else verdict
        return self._conclude(verdict, _source(function))

    def verify(self) -> None:
        verdict = self._judge(self._run_solution())
        self._require(verdict.right, "the solution", verdict)
        for number, (function, feedback) in enumerate(self._mistakes, 1):
            verdict = self._judge(function)
            recognised = verdict.outcome == "mistake" and verdict.message.startswith(feedback)
            self._require(recognised, f"mistake {number}", verdict)
        by_hand = self._by_hand()
        verdict = by_hand.judge(by_hand.result_of(self._run_solution()))
        self._require(verdict.right, "the solution, on the case to be done by hand,", verdict)

    def _for_the_site(self) -> dict[str, Any]:
        by_hand, facts = self._by_hand(), super()._for_the_site()
        facts["prompt"] += f"\n\n{by_hand.prompt} {self._aids}"
        return facts | by_hand.rules | {"help": self._help(by_hand.solution)}

    def _by_hand(self) -> ByHand:
        cases = [self._by_hand_case] if self._by_hand_case else self._cases
        return ByHand(self._answer, cases, self._mistakes)

    def _ask_by_hand(self) -> None:
        by_hand, box = self._by_hand(), answer_box()

        def check() -> None:
            self._conclude(by_hand.judge(box.value), f"{PREFIX}{box.value}")

        box.observe(self._guarded(check), "value")
        self._solution += f"\n\n{by_hand.solution}"
        row = self._row([box, self._button("Check", check), precision_note(USUAL_TOLERANCE)])
        self._ask(self._text(f"{by_hand.prompt} {self._aids}"), row)

    def _judge(self, function: Any) -> Verdict:
        return judge_function(function, self._answer, self._cases, self._mistakes, self._tolerance)


class _Unseen(Verdict):
    """A verdict that shows nothing, for readers who cannot act on it."""

    def _ipython_display_(self) -> None:
        pass


def _source(function: Any) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return repr(function)
