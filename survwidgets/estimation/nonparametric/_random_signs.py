"""Cooke's check of whether competing risks allow a random-signs model."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, IntArray, Values, floats, read_only
from ..._core.checks import check_count
from ..._core.display import ShownAsTable, figure
from ..._core.labels import cause_name
from ..._core.plotting import Axes, draw
from ..._core.randomness import Rng
from ...data import CompetingRisks, DataError
from .._require import require, terminal_cause
from ._aalen_johansen import AalenJohansen, aalen_johansen
from ._counting import risk_table
from ._step_functions import product_limit, ratio, step_curve

# Excesses are rounded to this many decimals, so that equal ones compare as equal.
_DECIMALS = 12
_CELLS_PER_BATCH = 100_000
# NumPy's hypergeometric sampler takes no more.
_MOST_EVENTS = 10**9 - 1


@dataclass(frozen=True, eq=False)
class _Relabelling:
    """Permutes the causes among the events. The risk sets stay, so each keeps its mass."""

    # At each time with events: how many, and the incidence that one of them adds.
    time: FloatArray
    events: IntArray
    mass: FloatArray
    non_terminal_events: int
    seed: int

    def gaps(self, count: int) -> Iterator[FloatArray]:
        """The terminal curve minus the non-terminal one, in batches with a row per permutation."""
        rng, events = np.random.default_rng(self.seed), self.events
        total = events @ self.mass
        # "count" shuffles every event, and "marginals" makes one slower draw for each time.
        method: Literal["count", "marginals"] = (
            "count" if events.sum() < 10 * len(events) else "marginals"
        )
        size = max(_CELLS_PER_BATCH // len(events), 1)
        for done in range(0, count, size):
            assigned = rng.multivariate_hypergeometric(
                events, self.non_terminal_events, min(size, count - done), method
            )
            early = np.cumsum(assigned * self.mass, axis=1)
            late = np.cumsum((events - assigned) * self.mass, axis=1)
            yield total * (early / early[:, -1:] - late / late[:, -1:])


@dataclass(frozen=True, eq=False, repr=False)
class RandomSigns(ShownAsTable):
    """The result of `random_signs`.

    `holds` and `largest_excess` describe the sample. `pvalue` says whether chance could explain
    the excess.

    Attributes
    ----------
    non_terminal, terminal : hashable
        The two causes.
    permutations : int
        How many permutations the test uses.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    non_terminal: Hashable
    terminal: Hashable
    permutations: int
    notes: tuple[str, ...]
    _incidences: AalenJohansen
    # None where the weights are no counts of events.
    _relabelling: _Relabelling | None

    @property
    def share(self) -> float:
        """q̂: the non-terminal event's share of the incidence by the last observed time."""
        return self._final(self.non_terminal) / self._total

    def conditional_survival(self, cause: Hashable, t: ArrayLike) -> Values:
        """1 − F(t)/q̂ for the non-terminal cause, and 1 − F(t)/(1 − q̂) for the terminal.

        Parameters
        ----------
        cause : hashable
            One of the data's causes.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The chance of lasting beyond each time, among the items that meet this cause.
        """
        return 1 - self._incidences.incidence(cause, t) * self._total / self._final(cause)

    @property
    def largest_excess(self) -> float:
        """How far the non-terminal curve rises above the terminal one; 0 if it never does."""
        time = self._incidences.risk_table.time
        early, late = (
            self.conditional_survival(c, time) for c in (self.non_terminal, self.terminal)
        )
        return float(np.round(np.max(early - late, initial=0.0), _DECIMALS))

    @property
    def holds(self) -> bool:
        """Whether the non-terminal curve is nowhere above the terminal one."""
        return self.largest_excess == 0

    @property
    def permuted_excesses(self) -> FloatArray:
        """The `largest_excess` after each permutation of the causes."""
        return self._excesses

    @property
    def pvalue(self) -> float:
        """The proportion of the permutations, with the data as one more, that reach the excess.

        A small value is evidence against random signs. A large one does not confirm them.
        """
        if self._relabelling is None:
            return np.nan
        reached = np.count_nonzero(self._excesses >= self.largest_excess - 10.0 ** (2 - _DECIMALS))
        return (int(reached) + 1) / (self.permutations + 1)

    def critical_excess(self, alpha: float = 0.05) -> float:
        """The excess beyond which `pvalue` is at most `alpha`; infinite if it never can be.

        Parameters
        ----------
        alpha : float, default 0.05
            The significance level.

        Returns
        -------
        float
            The critical value of `largest_excess`.
        """
        if not 0 < alpha < 1:
            raise ValueError(f"The significance level must lie between 0 and 1, not {alpha!r}.")
        rank = int(alpha * (self.permutations + 1) + 1e-9)
        return float(np.sort(self._excesses)[-rank]) if rank else np.inf

    def permuted_gaps(self, t: ArrayLike, n: int = 20) -> FloatArray:
        """The terminal curve minus the non-terminal one, in a row for each of `n` permutations.

        They are the first of those behind `pvalue`. A dip below 0 is an excess.

        Parameters
        ----------
        t : float or array_like
            The times.
        n : int, default 20
            The number of permutations.

        Returns
        -------
        ndarray
            One row for each permutation, and the shape of `t` after that.
        """
        check_count("number of permutations n", n)
        if self._relabelling is None:
            return np.full((n, *np.shape(t)), np.nan)
        gaps = np.pad(np.vstack([*self._relabelling.gaps(n)]), ((0, 0), (1, 0)))
        found = gaps[:, np.searchsorted(self._relabelling.time, floats(t), side="right")]
        return np.where(np.isnan(self._incidences.survival(t)), np.nan, found)

    def plot(self, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the two conditional survival curves as right-continuous steps.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        table = self._incidences.risk_table
        curves = [
            step_curve(table, self.conditional_survival(c, table.time), 1.0, name=cause_name(c))
            for c in (self.non_terminal, self.terminal)
        ]
        return draw(ax, curves, "survival, given the cause", table.unit, kwargs)

    # This is computed on demand, so that large data pay for the test only if it is read.
    @cached_property
    def _excesses(self) -> FloatArray:
        if self._relabelling is None:
            return read_only(np.full(self.permutations, np.nan))
        lowest = [gaps.min(axis=1) for gaps in self._relabelling.gaps(self.permutations)]
        return read_only(floats(np.round(np.abs(np.concatenate(lowest)), _DECIMALS)))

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
            "permutation p-value": figure(self.pvalue),
        }


def random_signs(
    data: CompetingRisks, terminal: Hashable = None, *, permutations: int = 1999, rng: Rng = 0
) -> RandomSigns:
    """Compare the two conditional sub-survival curves, from the Aalen–Johansen incidences.

    In a random-signs model, whether the non-terminal event comes first is independent of the time
    of the terminal one. A law allows such a model exactly when its non-terminal curve is the lower.

    A sample's curves can cross by chance, most easily when the true ones coincide. The cause of an
    event is then independent of its time. So the test permutes the causes among the events, and
    leaves the times, censorings and entries where they are.

    Parameters
    ----------
    data : CompetingRisks
        With two causes. A row of weight w is w items; with fractional weights the test gives NaN.
    terminal : hashable, optional
        The terminal cause, as for `fit_threshold`.
    permutations : int
        The smallest possible p-value is 1/(permutations + 1).
    rng : int or Generator, optional
        Fixed by default, so that the same data give the same p-value.

    Returns
    -------
    RandomSigns
        The two curves, their largest excess and the permutation test.

    Raises
    ------
    DataError
        If only one kind of event occurs.

    See Also
    --------
    aalen_johansen : The incidences behind the curves.
    fit_threshold : A fit of a model that has random signs.

    References
    ----------
    Cooke (1993), as given by Sildnes (2015), MSc thesis, NTNU, section 3.3.

    Examples
    --------
    >>> random_signs(CompetingRisks([1, 2, 3, 4], [1, 2, 1, 2]), terminal=2).holds
    True
    >>> from survwidgets import datasets
    >>> transplants = random_signs(datasets.load("bmt").first_event())
    >>> round(transplants.largest_excess, 3), round(transplants.pvalue, 1)
    (0.056, 0.7)
    """
    require(data, CompetingRisks)
    check_count("number of permutations", permutations)
    terminal, incidences = terminal_cause(data, terminal), aalen_johansen(data)
    last = incidences.risk_table.time[-1]
    if sum(incidences.incidence(cause, last) > 0 for cause in data.causes) < 2:
        raise DataError("Column 'cause': only one kind of event occurs. Give data with both.")
    (other,) = (cause for cause in data.causes if cause != terminal)
    relabelling, notes = _relabelling(data, other, incidences, rng), incidences.notes
    if relabelling is None:
        notes += ("There is no p-value: permuting needs whole weights, of under 10⁹ events.",)
    return RandomSigns(other, terminal, permutations, notes, incidences, relabelling)


def _relabelling(
    data: CompetingRisks, non_terminal: Hashable, incidences: AalenJohansen, rng: Rng
) -> _Relabelling | None:
    table = incidences.risk_table
    mass = ratio(np.append(1.0, product_limit(table)[:-1]), table.at_risk)
    # With late entry, events can follow the curve's fall to 0. They move neither incidence.
    counts = (table.events > 0) & (mass > 0)
    fractional = data.weight is not None and (data.weight[data.event] % 1).any()
    if fractional or table.events.sum() > _MOST_EVENTS:
        return None
    events = np.rint(table.events[counts]).astype(np.intp)
    early = round(risk_table(data.lifetimes(non_terminal)).events[counts].sum())
    seed = int(np.random.default_rng(rng).integers(2**63))
    return _Relabelling(table.time[counts], events, mass[counts], early, seed)
