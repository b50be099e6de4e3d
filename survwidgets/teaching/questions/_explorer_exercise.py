"""An exercise that is answered by moving an explorer's controls."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...widgets import Explorer
from ._exercise import Exercise
from ._scene import Scene
from ._verdict import Verdict

Condition = Callable[[Any], object]


class ExplorerExercise(Exercise):
    """The learner brings an explorer to a state, and presses Check.

    Parameters
    ----------
    key : str
        Names the question in the progress file.
    prompt, hint : str
        Markdown, with $…$ for formulas.
    explorer : Explorer
        The one that the question is about.
    goal : callable
        Takes the explorer and says whether the task is done, by calling the package.
    solution : str
        Markdown with a block of Python that moves `explorer` from the starting state to the goal.
    fixed : mapping, optional
        Parameters that the learner must leave at these values. The starting state is the
        explorer's opening one, with these.
    mistakes : sequence of (callable, mapping, str)
        For each likely wrong state: a test that takes the explorer, an example for `verify`, and
        the feedback in plain text. The first test that holds gives the feedback.
    start : mapping, optional
        Further parameters of the starting state, which the learner may change.
    """

    def __init__(
        self,
        key: str,
        prompt: str,
        *,
        explorer: Explorer,
        goal: Condition,
        hint: str,
        solution: str,
        fixed: Mapping[str, Any] | None = None,
        mistakes: Sequence[tuple[Condition, Mapping[str, Any], str]] = (),
        start: Mapping[str, Any] | None = None,
    ) -> None:
        self._fixed = explorer.checked_values(**fixed or {})
        self._start = explorer.checked_values(**start or {}) | self._fixed
        super().__init__(key, prompt, hint, solution)
        self._goal, self._mistakes = goal, list(mistakes)
        set_up = self._button("Set up the explorer", self.set_up)
        self._attend(explorer, set_up)
        self._ask(self._row([set_up, self._button("Check", self.check)]))
        if (earlier := self._earlier()) and earlier["right"]:
            self._show(Verdict("right", f"You solved this earlier, with {earlier['answer']}."))

    def set_up(self) -> None:
        """Put the explorer into the starting state."""
        self._explorer.reset(**self._start)

    def reveal(self) -> None:
        """Put the explorer into the state that the worked solution reaches."""
        self.set_up()
        self._run_solution(explorer=self._explorer)

    def check(self) -> Verdict:
        """Judge the explorer as it stands, and store its state.

        Returns
        -------
        Verdict
            The feedback, which the box shows too.
        """
        return self._conclude(self._judge(), self._explorer.as_code())

    def verify(self) -> None:
        self.set_up()
        self._require(not (verdict := self._judge()), "the starting state", verdict)
        self.reveal()
        self._require((verdict := self._judge()).right, "the solution", verdict)
        for _, example, feedback in self._mistakes:
            self._explorer.reset(**{**self._start, **example})
            verdict = self._judge()
            self._require(verdict == Verdict("mistake", feedback), f"the state {example}", verdict)
        self._explorer.reset()

    def _picture(self) -> tuple[Explorer, Scene]:
        return self._explorer, Scene(self._start)

    def _judge(self) -> Verdict:
        explorer = self._explorer
        if explorer.error:
            return Verdict("mistake", f"The explorer shows an error: {explorer.error}")
        if explorer.is_reset() or explorer.is_reset(**self._start):
            return Verdict("unanswered", "Move the explorer's controls, then press Check.")
        for name, value in self._fixed.items():
            if value not in (getattr(explorer, name), vars(explorer.settings).get(name)):
                label = explorer.traits()[name].label
                remedy = "Press “Set up the explorer” to start again."
                return Verdict("value", f"Leave “{label}” as the task has it. {remedy}")
        if self._goal(explorer):
            return Verdict("right", "The picture shows what was asked for.")
        for applies, _, feedback in self._mistakes:
            if applies(explorer):
                return Verdict("mistake", feedback)
        return Verdict("value", "The picture does not show that yet. The hint may help.")
