"""Cooke's check of whether competing risks allow a random-signs model."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..data import CompetingRisks, DataError
from ..data._arrays import Values
from ..data._display import ShownAsTable, figure
from ._aalen_johansen import AalenJohansen, aalen_johansen
from ._require import require
from ._threshold_likelihood import terminal_cause


@dataclass(frozen=True, eq=False, repr=False)
class RandomSigns(ShownAsTable):
    """The result of `random_signs`. It describes the sample, and is not a significance test.

    Attributes
    ----------
    non_terminal, terminal : hashable
        The two causes.
    """

    non_terminal: Hashable
    terminal: Hashable
    notes: tuple[str, ...]
    _incidences: AalenJohansen

    @property
    def share(self) -> float:
        """q̂: the non-terminal event's share of the incidence by the last observed time."""
        return self._final(self.non_terminal) / self._total

    def conditional_survival(self, cause: Hashable, t: ArrayLike) -> Values:
        """1 − F(t)/q̂ for the non-terminal cause, and 1 − F(t)/(1 − q̂) for the terminal."""
        return 1 - self._incidences.incidence(cause, t) * self._total / self._final(cause)

    @property
    def largest_excess(self) -> float:
        """How far the non-terminal curve rises above the terminal one; 0 if it never does."""
        time = self._incidences.risk_table.time
        early, late = (
            self.conditional_survival(c, time) for c in (self.non_terminal, self.terminal)
        )
        return float(np.round(np.max(early - late, initial=0.0), 12))

    @property
    def holds(self) -> bool:
        """Whether the non-terminal curve is nowhere above the terminal one."""
        return self.largest_excess == 0

    @property
    def _total(self) -> float:
        return self._final(self.non_terminal) + self._final(self.terminal)

    def _final(self, cause: Hashable) -> float:
        return float(self._incidences.incidence(cause, self._incidences.risk_table.time[-1]))

    def _title(self) -> str:
        return "Random-signs check"

    def _facts(self) -> dict[str, str]:
        return {
            f"share of {self.non_terminal}": figure(self.share),
            "largest excess": figure(self.largest_excess),
        }


def random_signs(data: CompetingRisks, terminal: Hashable = None) -> RandomSigns:
    """Compare the two conditional sub-survival curves, from the Aalen–Johansen incidences.

    In a random-signs model, whether the non-terminal event comes first is independent of the time
    of the terminal one. A law allows such a model exactly when its non-terminal curve is the lower.

    References
    ----------
    Cooke (1993), as given by Sildnes (2015), MSc thesis, NTNU, section 3.3.

    Examples
    --------
    >>> random_signs(CompetingRisks([1, 2, 3, 4], [1, 2, 1, 2]), terminal=2).holds
    True
    """
    require(data, CompetingRisks)
    terminal, incidences = terminal_cause(data, terminal), aalen_johansen(data)
    last = incidences.risk_table.time[-1]
    if sum(incidences.incidence(cause, last) > 0 for cause in data.causes) < 2:
        raise DataError("Column 'cause': only one kind of event occurs. Give data with both.")
    (other,) = (cause for cause in data.causes if cause != terminal)
    return RandomSigns(other, terminal, incidences.notes, incidences)
