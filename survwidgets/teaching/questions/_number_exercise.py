"""An exercise whose answer is a number."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets

from ._exercise import Exercise
from ._judge_number import USUAL_TOLERANCE, judge_number, precision_wanted, rules_of
from ._verdict import Verdict


def answer_box() -> ipywidgets.Text:
    return ipywidgets.Text(description="your answer", continuous_update=False)


def precision_note(tolerance: float) -> ipywidgets.HTML:
    text = f"{precision_wanted(tolerance)}, or type a formula such as 6/7 or exp(-2)."
    return ipywidgets.HTML(f'<span class="sw-fine-print">{text}</span>')


class NumberExercise(Exercise):
    """The learner types a number or arithmetic such as 1/4 or exp(-2), or passes one to `check`.

    Parameters
    ----------
    key : str
        Names the question in the progress file.
    prompt, hint : str
        Markdown, with $…$ for formulas.
    answer : float
        Compute it with the package.
    solution : str
        Markdown with a block of Python whose last line gives the answer another way.
    mistakes : sequence of (float, str)
        Likely wrong values, each with its feedback in plain text.
    tolerance : float
        Relative. The default accepts any answer rounded to three significant digits, and
        one rounded to two as right but rough, unless a listed mistake rounds to the same.
    unit : str
        The answer's unit, such as "months" or "per year". It is shown beside the box.
    """

    def __init__(
        self,
        key: str,
        prompt: str,
        *,
        answer: float,
        hint: str,
        solution: str,
        mistakes: Sequence[tuple[float, str]] = (),
        tolerance: float = USUAL_TOLERANCE,
        unit: str = "",
    ) -> None:
        if not math.isfinite(answer):
            raise ValueError(f"{key}: the answer must be a finite number, not {answer}.")
        super().__init__(key, prompt, hint, solution)
        self._answer, self._mistakes, self._tolerance = float(answer), list(mistakes), tolerance
        self._unit, self._box = unit, answer_box()
        if earlier := self._earlier():
            self._box.value = earlier["answer"]
            self._conclude(self._judge(self._box.value), None)
        # Enter, or leaving the box, sends its text.
        self._box.observe(self._guarded(self._check_box), "value")
        check = self._button("Check", self._check_box)
        unit_text = ipywidgets.HTML(escape(unit))
        self._ask(self._row([self._box, unit_text, check, precision_note(tolerance)]))

    def check(self, value: Any) -> Verdict:
        """Judge an answer, and store the attempt.

        Parameters
        ----------
        value : float or str
            A number, or text as it would be typed.

        Returns
        -------
        Verdict
            The feedback, which the box shows too.
        """
        verdict = self._judge(value)
        return self._conclude(verdict, "" if verdict.outcome == "unanswered" else str(value))

    def verify(self) -> None:
        verdict = self._judge(self._run_solution())
        self._require(verdict.right, "the solution", verdict)
        for value, feedback in self._mistakes:
            verdict = self._judge(value)
            self._require(verdict == Verdict("mistake", feedback), f"the mistake {value}", verdict)

    def _judge(self, value: Any) -> Verdict:
        return judge_number(
            value, self._answer, self._mistakes, self._tolerance, self._prompt, self._unit
        )

    def _for_the_site(self) -> dict[str, Any]:
        rules = rules_of(self._answer, self._mistakes, self._tolerance, self._prompt, self._unit)
        return super()._for_the_site() | rules

    def _check_box(self) -> None:
        self.check(self._box.value)

    def _solution_markdown(self) -> str:
        amount = f"{self._answer:.4g} {escape(self._unit)}".strip()
        return f"{self._solution}\n\nThat gives {amount}."
