"""What a check concluded, apart from how it is shown."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Outcome: TypeAlias = Literal["right", "unanswered", "type", "shape", "value", "mistake", "error"]

_HEADINGS: dict[Outcome, str] = {
    "right": "Right.",
    "unanswered": "Not answered yet.",
    "type": "Wrong type.",
    "shape": "Wrong shape.",
    "value": "Wrong value.",
    "mistake": "Not quite.",
    "error": "Your code stopped.",
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of checking an answer.

    Parameters
    ----------
    outcome : {"right", "unanswered", "type", "shape", "value", "mistake", "error"}
        "mistake" is a wrong answer that the question recognises, and "error" an exception.
    message : str
        The feedback, as plain text.
    """

    outcome: Outcome
    message: str = ""

    @property
    def right(self) -> bool:
        """Whether the answer was right."""
        return self.outcome == "right"

    @property
    def heading(self) -> str:
        """The outcome, in words."""
        return _HEADINGS[self.outcome]

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"{self.heading} {self.message}".strip()
