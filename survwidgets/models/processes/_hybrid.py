"""A population that decays smoothly, and jumps at interventions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, IntArray, Values, floats, unwrap
from ..._core.checks import (
    check_count,
    check_finite,
    check_not_negative,
    check_positive,
    check_share,
)
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from ..distributions._law import LifetimeLaw

Rule: TypeAlias = Literal["product", "head count"]
_ROUNDING = 1e-9


class Intervention(NamedTuple):
    """One jump of a `HybridSystem`.

    Parameters
    ----------
    time : float
        When the jump happens.
    removed : float
        α, the share of the population that is taken away.
    lost : float
        β, the share of the survivors that fails at once.
    added : float
        γ, the number that joins; negative for withdrawals.
    """

    time: float
    removed: float = 0.0
    lost: float = 0.0
    added: float = 0.0


@dataclass(frozen=True, eq=False, repr=False)
class EulerScheme(FrozenArrays, ShownAsTable):
    """The result of `HybridSystem.euler`.

    Attributes
    ----------
    time : ndarray
        0, then the end of each step.
    before, survivors : ndarray
        The head count just before and just after any interventions at that time. NaN from the
        first step that would take it below zero.
    notes : tuple of str
        Where the scheme falls below zero, and why.
    """

    time: FloatArray
    before: FloatArray
    survivors: FloatArray
    notes: tuple[str, ...]

    def plot(self, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the head count, with a straight line for each step and a jump at interventions.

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
        counts = np.column_stack([self.before, self.survivors]).ravel()
        return draw(ax, [Curve(np.repeat(self.time, 2), counts)], "survivors", None, kwargs)

    def _title(self) -> str:
        return "Euler scheme"

    def _facts(self) -> dict[str, str]:
        last = f"survivors at {figure(self.time[-1])}"
        return {"steps": figure(len(self.time) - 1), last: figure(self.survivors[-1])}


@dataclass(frozen=True, repr=False)
class HybridSystem(ShownAsTable):
    """A survival fraction S, a population x and its survivors z. All are right-continuous.

    Between interventions S and z decay with the hazard, and x stands still. At one, S becomes
    (1 − β)·S and x becomes (1 − α)·x + γ. A count that a withdrawal would take below zero is
    NaN from then on, and `notes` says so.

    Parameters
    ----------
    hazard : LifetimeLaw or float
        A number is a constant hazard. With 0, the system is totally discrete.
    interventions : sequence of Intervention, or of (time, α, β, γ)
        In any order; those at one time act in the order given.
    size : float
        The population at time 0.

    See Also
    --------
    survwidgets.estimation.discrete_system : The system that replays observed lifetimes.

    References
    ----------
    Appiah and Ladde (2016), International Journal of Statistics and Probability 5(6).

    Examples
    --------
    >>> system = HybridSystem(0, [Intervention(1, lost=0.5), Intervention(2, added=10)], size=100)
    >>> system.survivors(3), system.survivors(3, rule="head count")
    (55.0, 60.0)
    """

    hazard: LifetimeLaw | float
    interventions: Sequence[Sequence[float]] = ()
    size: float = 100.0

    def __post_init__(self) -> None:
        if not isinstance(self.hazard, LifetimeLaw):
            check_not_negative("hazard λ", self.hazard)
        check_not_negative("population size", self.size)
        steps = [Intervention(*step) for step in self.interventions]
        for step in steps:
            check_not_negative("time of an intervention", step.time)
            check_share("share removed α", step.removed)
            check_share("share lost β", step.lost)
            check_finite("number added γ", step.added)
        vars(self)["interventions"] = tuple(sorted(steps, key=lambda step: step.time))

    def survival(self, t: ArrayLike) -> Values:
        """S(t), the chance that an item there from the start, and never removed, is alive.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            S at each time.
        """
        kept = np.cumprod(np.append(1.0, 1 - self._table[2]))
        return unwrap(np.exp(-self._decay(t)) * kept[self._done_by(t)])

    def population(self, t: ArrayLike) -> Values:
        """x(t), the number of items in the population, alive or not.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            x at each time.
        """
        return unwrap(np.where(np.isnan(floats(t)), np.nan, self._population[self._done_by(t)]))

    def survivors(self, t: ArrayLike, rule: Rule = "product") -> Values:
        """z(t), the number alive.

        The "product" rule keeps z = x·S, so only a share S of those added is alive. By the
        "head count" rule all γ of them are.

        Parameters
        ----------
        t : float or array_like
            The times.
        rule : {"product", "head count"}, default "product"
            How those who are added count.

        Returns
        -------
        float or ndarray
            z at each time.
        """
        if rule == "product":
            return unwrap(self.population(t) * self.survival(t))
        if rule != "head count":
            raise ValueError(f"rule must be 'product' or 'head count', not {rule!r}.")
        done = self._done_by(t)
        since = self._decay(t) - self._decay(np.append(0.0, self._table[0])[done])
        return unwrap(self._head_count[done] * np.exp(-since))

    def euler(self, end: float, steps: int = 1) -> EulerScheme:
        """The head-count rule with exp(−λΔ) replaced by 1 − λΔ, up to `end`.

        Each stretch between interventions takes `steps` equal steps of length Δ, and λ is the
        mean hazard over a step.

        Parameters
        ----------
        end : float
            The last time.
        steps : int, default 1
            The number of steps in each stretch.

        Returns
        -------
        EulerScheme
            The head count at the end of each step.
        """
        check_positive("end", end)
        check_count("number of steps", steps)
        times, removed, lost, added = self._table[:, self._table[0] <= end]
        edges = np.union1d(times, [0, end])
        grid = np.append(np.linspace(edges[:-1], edges[1:], steps, endpoint=False).T, end)
        shrink = np.append(1.0, 1 - np.diff(self._decay(grid)))
        shrink = np.where(shrink < -_ROUNDING, np.nan, np.maximum(shrink, 0))
        # The steps and the jumps form one sequence, in which a step precedes its jumps.
        order = np.argsort(np.append(grid, times), kind="stable")
        factors = np.append(shrink, (1 - removed) * (1 - lost))[order]
        counts = self._run(factors, np.append(0 * grid, added * (1 - lost))[order])[1:]
        stepped = np.flatnonzero(order < len(grid))
        before, after = counts[stepped], counts[np.append(stepped[1:], len(counts)) - 1]
        notes: tuple[str, ...] = ()
        if np.isnan(after[-1]):
            first = int(np.isnan(after).argmax())
            cause = "the withdrawal takes more than are left"
            if np.isnan(before[first]):
                product = self._decay(grid[first]) - self._decay(grid[first - 1])
                cause = f"the step is too long: λΔ = {product:.3g} exceeds 1"
            notes = (f"The Euler scheme falls below zero at {figure(grid[first])}, as {cause}.",)
        return EulerScheme(grid, before, after, notes)

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """Where a count is undefined, and why."""
        return tuple(
            f"At {figure(self._table[0, np.isnan(counts).argmax() - 1])} more are withdrawn than "
            f"the {name} holds, so it is undefined from then on."
            for name, counts in (("population", self._population), ("head count", self._head_count))
            if np.isnan(counts[-1])
        )

    @cached_property
    def _table(self) -> FloatArray:
        """Rows of times, α, β and γ."""
        return floats(self.interventions).reshape(-1, 4).T

    @cached_property
    def _population(self) -> FloatArray:
        return self._run(1 - self._table[1], self._table[3])

    @cached_property
    def _head_count(self) -> FloatArray:
        times, removed, lost, added = self._table
        decayed = np.exp(-np.diff(self._decay(times), prepend=0))
        return self._run(decayed * (1 - removed) * (1 - lost), added * (1 - lost))

    def _run(self, factors: FloatArray, additions: FloatArray) -> FloatArray:
        """The size at first, and after each multiplication and addition."""
        counts, tolerance = [float(self.size)], _ROUNDING * np.abs(additions).max(initial=self.size)
        for factor, addition in zip(factors.tolist(), additions.tolist(), strict=True):
            count = factor * counts[-1] + addition
            counts.append(max(count, 0.0) if count >= -tolerance else np.nan)
        return floats(counts)

    def _decay(self, t: ArrayLike) -> FloatArray:
        if isinstance(self.hazard, LifetimeLaw):
            return floats(self.hazard.cumulative_hazard(t))
        return floats(self.hazard * np.clip(floats(t), 0, 1e300))

    def _done_by(self, t: ArrayLike) -> IntArray:
        return np.searchsorted(self._table[0], floats(t), side="right")

    def _title(self) -> str:
        return "Hybrid system"

    def _facts(self) -> dict[str, str]:
        return {
            "hazard": str(self.hazard),
            "size": figure(self.size),
            "interventions": figure(len(self.interventions)),
        }
