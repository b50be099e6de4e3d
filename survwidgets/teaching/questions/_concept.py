"""A question about an idea, which needs no explorer."""

from ._multiple_choice import MultipleChoice, Options
from ._verdict import Verdict


class ConceptQuestion(MultipleChoice):
    """The learner picks an option, reads why it holds or fails, and may try again.

    It counts as an exercise, solved once the right option has been picked.

    Parameters
    ----------
    key : str
        Names the question in the progress file.
    prompt : str
        Markdown, with $…$ for formulas.
    options : sequence of (str, bool, str)
        Each option, whether it holds, and its explanation; plain text. Exactly one must hold.
    """

    _title = "Question"

    def __init__(self, key: str, prompt: str, *, options: Options) -> None:
        super().__init__(key, prompt, options)
        self._ask(self._button("Check", lambda: self.choose(self._choices.value)))

    def verify(self) -> None:
        if len(self._verdicts) < 2 or not all(v.message.strip() for v in self._verdicts.values()):
            raise AssertionError(f"{self.key}: give two options or more, and explain each.")

    def _chosen(self, option: str) -> Verdict:
        return self._conclude(self._verdicts[option], option)
