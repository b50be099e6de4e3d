"""What the package says about data that it cannot use, or can use only with care."""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_LISTED = 8


@dataclass(frozen=True)
class DataProblem:
    """One fault in one column, or in whole rows.

    Parameters
    ----------
    column : str
        The name of the column, in quotes; empty for a fault of whole rows.
    rows : tuple of int
        The rows that have the fault; empty for a fault of them all.
    cause, remedy : str
        What is wrong, and what to do about it.
    numbering : str
        How the rows are counted.
    """

    column: str
    rows: tuple[int, ...]
    cause: str
    remedy: str
    numbering: str = "counting from 1"

    def __str__(self) -> str:
        return f"{self.finding}. {self.remedy}"

    @property
    def finding(self) -> str:
        """What is wrong and where, without the remedy."""
        subject = f"Column {self.column}" if self.column else "The table"
        where = f" in {named_rows(self.rows)} ({self.numbering})" if self.rows else ""
        return f"{subject}: {self.cause}{where}"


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


def named_rows(rows: Sequence[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listing(rows)}"
