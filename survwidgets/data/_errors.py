"""What the package says about data that it cannot use, or can use only with care."""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_LISTED = 8


@dataclass(frozen=True)
class DataProblem:
    """One fault in one column. `rows` counts from 1, and is empty for a fault of them all."""

    column: str
    rows: tuple[int, ...]
    cause: str
    remedy: str

    def __str__(self) -> str:
        where = ""
        if self.rows:
            where = f" in row{'s' * (len(self.rows) > 1)} {listing(self.rows)} (counting from 1)"
        return f"Column {self.column}: {self.cause}{where}. {self.remedy}"


class DataError(ValueError):
    """Data that cannot be used. The message names the column, the rows and the remedy.

    Attributes
    ----------
    problems : tuple of DataProblem
        Every fault found, each with all of its rows; the message lists only the first few.
    """

    def __init__(self, message: str, problems: Sequence[DataProblem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


class DataWarning(UserWarning):
    """Data that give an answer which is easy to misread, such as a gap in the risk set."""


def refusal(*problems: DataProblem) -> DataError:
    return DataError("\n".join(map(str, problems)), problems)


def listing(values: Sequence[object]) -> str:
    shown = ", ".join(map(str, values[:_MOST_LISTED]))
    hidden = len(values) - _MOST_LISTED
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown
