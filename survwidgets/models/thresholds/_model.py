"""Competing and semi-competing risks as first passages of one process of wear."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_count
from ..._core.quadrature import integral_from_zero, tanh_sinh
from ..._core.randomness import Rng
from ...data import CompetingRisks
from ..processes._incomplete_gamma import upper_gamma_derivative
from ..processes._wiener import WienerProcess
from ._integrals import FirstEvent, ThresholdIntegrals
from ._laws import BasicThreshold, ThresholdLaw
from ._mixture import LevelMixture
from ._parts import Parts, check_offered, parts_from
from ._paths import ThresholdPaths
from ._simulation import simulate

Crossing: TypeAlias = Literal["restart", "jump"]
Event: TypeAlias = Literal["non-terminal", "terminal"]


@dataclass(frozen=True)
class ThresholdModel:
    """The terminal event X comes when the wear passes c, the non-terminal Z when it passes S.

    Each item draws its own S, so Z can come first only if S < c. The curves take an `event`,
    "non-terminal" or "terminal". *Crude* curves describe whichever event comes first, and can be
    observed; *net* curves describe an event as if the other could not happen.

    Parameters
    ----------
    process : GammaProcess or WienerProcess
        The wear. Frailty goes with any law, and Wiener wear with the basic one.
    level : float
        The fixed level: the failure level c or, if `random` is "C", the warning level s.
    law : ThresholdLaw
        The law of the random level.
    crossing : {"restart", "jump"}
        "restart" is the published model, in which the wear starts again from exactly S at Z.
        "jump" is the law of the paths, which overshoot S; one jump past both levels counts as
        X. Frailty, Wiener wear and a random C all need "restart".
    random : {"S", "C"}
        Which level each item draws. With "C" it is the failure level, from any law but the basic
        one, and every item has the same warning level.

    Attributes
    ----------
    events : tuple of str
        The names of the two events, with the non-terminal first.

    See Also
    --------
    ThresholdRegression, survwidgets.estimation.fit_threshold

    References
    ----------
    Sildnes (2015), MSc thesis, NTNU.

    Examples
    --------
    >>> params = {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
    >>> round(ThresholdModel.from_params("gamma", params, "jump").joint_crossing_chance, 4)
    0.0969
    """

    process: Any
    level: float
    law: ThresholdLaw
    crossing: Crossing = "restart"
    random: Literal["S", "C"] = "S"
    events: ClassVar[tuple[Event, Event]] = "non-terminal", "terminal"

    def __post_init__(self) -> None:
        check_offered(self._parts, self.crossing)
        if isinstance(self.law, BasicThreshold) and self.law.s >= self.level:
            raise ValueError(f"The threshold s must be below the failure level c = {self.level:g}.")

    @classmethod
    def from_params(
        cls,
        law: str,
        params: Mapping[str, float],
        crossing: Crossing = "restart",
        *,
        random: Literal["S", "C"] = "S",
        process: Literal["gamma", "wiener"] = "gamma",
    ) -> "ThresholdModel":
        """Build a model from its parameters by name.

        Parameters
        ----------
        law : str
            The law of S: "basic" (s, q), "uniform" (upper), "shifted_uniform" (lower, upper),
            "exponential" (rate), "gamma" (shape, rate), "lognormal" or "normal" (mu, sigma).
            "uniform" with a lower end is the shifted one.
        params : mapping of str to float
            "alpha", "beta", "c" and the parameters of the law, and "frailty" (δ) if there is any.
            A random C takes "s" in place of "c", and Wiener wear "drift" in place of "alpha".
        crossing, random
            As for the class.
        process : {"gamma", "wiener"}
            The kind of wear.

        Returns
        -------
        ThresholdModel
            The model.
        """
        wear, level, drawn, _ = parts_from(law, params, random, process)
        if drawn is None:
            raise ValueError("Name a law. For one event alone, use GammaProcess.first_passage.")
        return cls(wear, level, drawn, crossing, random)

    @property
    def params(self) -> dict[str, float]:
        """The parameters, as `from_params` takes them."""
        return self._parts.params

    @property
    def share_below(self) -> float:
        """The chance q = P(S < c) that the warning level is the lower one."""
        return (self._mixture or self._integrals).share

    @cached_property
    def joint_crossing_chance(self) -> float:
        """The chance that S < c and one jump passes both; 0 under "restart"."""
        return float(self._joint_by(floats([self._last_shape]))[0])

    def chance(self, event: Event) -> float:
        """The chance that an event is the first.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.

        Returns
        -------
        float
            The limit of its `incidence`.
        """
        if self._mixture:
            return self._mixture.chance(_is_non_terminal(event))
        early = self.share_below - self.joint_crossing_chance
        return early if _is_non_terminal(event) else 1 - early

    def survival(self, t: ArrayLike) -> Values:
        """The chance of no event by a time.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            P(Z > t and X > t).
        """
        return self._of_time(t, lambda a: np.exp(self._first_event(a).none))

    def first_event_hazard(self, t: ArrayLike) -> Values:
        """The hazard of the first event, whichever it is.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The sum of the two cause-specific hazards.
        """
        return self._rate(t, lambda a: self._hazards_per_shape(a).sum(axis=1))

    def density(self, event: Event, t: ArrayLike) -> Values:
        """The crude density.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The derivative of `incidence`.
        """
        return self._rate(t, lambda a: np.exp(self._log_rate(event, a)[0]))

    def hazard(self, event: Event, t: ArrayLike) -> Values:
        """The crude, or cause-specific, hazard.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            `density` divided by `survival`.
        """
        return self._rate(t, lambda a: self._hazard_per_shape(event, a))

    def cumulative_hazard(self, event: Event, t: ArrayLike) -> Values:
        """The crude cumulative hazard.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The area under `hazard` from 0.
        """
        column = 0 if _is_non_terminal(event) else 1
        return self._of_time(t, lambda a: self._cumulative_hazards(a)[:, column])

    def incidence(self, event: Event, t: ArrayLike) -> Values:
        """The crude cumulative incidence.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The chance that this event has come by `t`, and come first.
        """

        def by_shape(a: FloatArray) -> FloatArray:
            if self._mixture:
                return self._mixture.incidence(_is_non_terminal(event), a)
            a, q = np.minimum(a, self._last_shape), self.share_below
            if _is_non_terminal(event):
                return np.maximum(q - self._integrals.waiting(a) - self._joint_by(a), 0)
            return floats((1 - q) * special.gammaincc(a, self.level) + self._joint_by(a))

        return self._of_time(t, by_shape)

    def conditional_survival(self, event: Event, t: ArrayLike) -> Values:
        """The chance of no event yet, among the items whose first event is this one.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            1 − `incidence` / `chance`; NaN if the event cannot come first.
        """
        chance = self.chance(event)
        return unwrap(1 - floats(self.incidence(event, t)) / (chance if chance > 0 else np.nan))

    def net_survival(self, event: Event, t: ArrayLike) -> Values:
        """The chance that the wear has not yet passed this event's level.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            NaN for the non-terminal event of the basic law, which leaves S open above c.
        """

        def by_shape(a: FloatArray) -> FloatArray:
            if self._mixture:
                return floats(np.exp(self._mixture.net(_is_non_terminal(event), a)[0].clip(max=0)))
            return self._net(event, special.gammainc, a)

        return self._of_time(t, by_shape)

    def net_hazard(self, event: Event, t: ArrayLike) -> Values:
        """The hazard of `net_survival`.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            NaN where the net survival is NaN or has underflowed.
        """

        def by_shape(a: FloatArray) -> FloatArray:
            if self._mixture:
                log_alive, log_rate = self._mixture.net(_is_non_terminal(event), a)
                return floats(np.exp(log_rate - log_alive))
            alive = self._net(event, special.gammainc, a)
            return self._net(event, upper_gamma_derivative, a) / np.where(alive > 0, alive, np.nan)

        return self._rate(t, by_shape)

    def net_survival_if_independent(self, event: Event, t: ArrayLike) -> Values:
        """The net survival in the one model with independent times and the same crude curves.

        Parameters
        ----------
        event : {"non-terminal", "terminal"}
            Which event.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The exponential of minus the crude `cumulative_hazard`.
        """
        return unwrap(np.exp(-self.cumulative_hazard(event, t)))

    def sample_if_independent(self, n: int, rng: Rng = None) -> CompetingRisks:
        """Draw from the model with independent times and the same crude curves.

        Parameters
        ----------
        n : int
            The number of items.
        rng : int or numpy.random.Generator, optional
            A seed or a generator.

        Returns
        -------
        CompetingRisks
            Uncensored first events, which no test can tell from this model's. Under Wiener wear,
            an item that never has one is censored at a very late time.
        """
        check_count("number of items n", n)
        shares = np.linspace(0, 1, 2001) ** (8 if self._mixture else 2)
        times = floats(self.process.time_at_shape(self._last_shape * shares))
        exponentials = np.random.default_rng(rng).exponential(size=(n, 2)).T
        early, late = (
            np.interp(draws, self.cumulative_hazard(event, times), times, right=np.inf)
            for event, draws in zip(self.events, exponentials, strict=True)
        )
        first = np.minimum(np.minimum(early, late), times[-1])
        cause = np.where(early < late, *self.events)
        if isinstance(self.process, WienerProcess):
            cause = np.where(np.isinf(early) & np.isinf(late), "censored", cause)
        return CompetingRisks(first, cause, "censored", causes=self.events)

    def paths(self, n: int, rng: Rng = None) -> ThresholdPaths:
        """Simulate items along exact paths of this crossing.

        Parameters
        ----------
        n : int
            The number of items.
        rng : int or numpy.random.Generator, optional
            A seed or a generator.

        Returns
        -------
        ThresholdPaths
            Each item's threshold, wear and event times.
        """
        return simulate(self._parts, self.crossing == "restart", n, rng)

    @property
    def _parts(self) -> Parts:
        return Parts(self.process, self.level, self.law, self.random)

    @cached_property
    def _mixture(self) -> LevelMixture | None:
        """What gives the curves of any model but the plain one, which has `_integrals`."""
        if self._parts.plain:
            return None
        return LevelMixture(self.process, self.level, self.law, self.random)

    @cached_property
    def _integrals(self) -> ThresholdIntegrals:
        return ThresholdIntegrals(self.law, self.level, self.crossing == "jump", fineness=2)

    @property
    def _last_shape(self) -> float:
        """A shape by which every path has passed c, to within rounding."""
        if self._mixture:
            return self._mixture.scales.last
        return float(self.level + 9 * np.sqrt(self.level) + 20)

    def _first_event(self, a: FloatArray) -> FirstEvent:
        return (self._mixture or self._integrals).first_event(a)

    def _hazards_per_shape(self, a: FloatArray) -> FloatArray:
        first = self._first_event(a)
        return floats(np.exp(np.column_stack(first[1:]) - first.none[:, None]))

    def _log_rate(self, event: Event, a: FloatArray) -> tuple[FloatArray, FirstEvent]:
        first = self._first_event(a)
        return first.non_terminal if _is_non_terminal(event) else first.terminal, first

    def _hazard_per_shape(self, event: Event, a: FloatArray) -> FloatArray:
        log_rate, first = self._log_rate(event, a)
        return np.exp(log_rate - first.none)

    def _cumulative_hazards(self, a: FloatArray) -> FloatArray:
        """A column for each event. The last answer is kept, since callers ask for both in turn."""
        shapes, totals = vars(self).get("_last_totals", ((), None))
        if totals is None or not np.array_equal(shapes, a):
            totals = self._integral(self._hazards_per_shape, a)
            vars(self)["_last_totals"] = a, totals
        return floats(totals)

    def _joint_by(self, a: FloatArray) -> FloatArray:
        if self.crossing == "restart":
            return np.zeros_like(a)
        return self._integral(lambda b: np.exp(self._integrals.log_joint_rate(b)), a)

    def _integral(self, rate: Callable[[FloatArray], FloatArray], a: FloatArray) -> FloatArray:
        unit, sharpness = self._mixture.scales[:2] if self._mixture else (1, self.level)
        nodes = int(60 + 25 * np.sqrt(sharpness))
        return unit * integral_from_zero(lambda b: rate(unit * b), a / unit, nodes)

    def _net(self, event: Event, function: Callable[..., Any], a: FloatArray) -> FloatArray:
        if not _is_non_terminal(event):
            return floats(function(a, self.level))
        if isinstance(self.law, BasicThreshold):
            return np.full(a.shape, np.nan)
        logits, weights = tanh_sinh(0.04, reach=3.1)
        return floats(
            function(a[:, None], np.maximum(self.law.ppf(special.expit(logits)), 1e-300)) @ weights
        )

    def _of_time(self, t: ArrayLike, function: Callable[[FloatArray], FloatArray]) -> Values:
        shapes = floats(self.process.shape(t))
        values, known = np.full(shapes.shape, np.nan), np.isfinite(shapes)
        if known.any():
            values[known] = function(shapes[known])
        return unwrap(values)

    def _rate(self, t: ArrayLike, function: Callable[[FloatArray], FloatArray]) -> Values:
        speed = floats(self.process.shape_rate(t))
        if isinstance(self.process, WienerProcess):
            # At time 0 the density vanishes faster than any clock can run.
            speed = np.where(np.isinf(speed), 0, speed)
        return unwrap(self._of_time(t, function) * speed)


def _is_non_terminal(event: str) -> bool:
    if event not in ThresholdModel.events:
        raise ValueError(f"event must be 'non-terminal' or 'terminal', not {event!r}.")
    return event == "non-terminal"
