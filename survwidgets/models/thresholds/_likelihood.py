"""Each observed history's log-likelihood under a threshold model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..._core.checks import check_positive, checked_list
from ._gradients import ThresholdSlopes
from ._integrals import ThresholdIntegrals
from ._model import ThresholdModel


class _Plan(NamedTuple):
    """Which integral each row needs, worked out once for all models."""

    # The rows followed after a non-terminal event: their two times, and which of them ended.
    both: IntArray
    pairs: FloatArray
    ended: BoolArray
    # The other rows, then those that enter late: their times, and their member of `FirstEvent`.
    single: IntArray
    late: IntArray
    times: FloatArray
    outcome: IntArray
    # For each row, the number of events and the sum of the logs of their times.
    events: FloatArray
    log_times: FloatArray

    def add_first_events(self, rows: FloatArray, at_times: FloatArray) -> None:
        rows[self.single] += at_times[: len(self.single)]
        rows[self.late] -= at_times[len(self.single) :]


class ThresholdLikelihood:
    """Some observed histories, prepared so that many threshold models can be evaluated on them.

    It is the building block of a fitter. For the log-likelihood of a data set, with weights and
    an error check, use `survwidgets.estimation.log_likelihood`.

    Parameters
    ----------
    time1, event1 : array_like
        The time of the non-terminal event, and whether it was seen. If not, `time1` is ignored.
    time2, event2 : array_like
        The end of observation, and whether that was the terminal event.
    entry : array_like, optional
        Each row is conditional on having had no event by this time.
    followed : bool
        Whether items were observed after a non-terminal event. It is false for competing risks,
        in which a row has at most one event.

    Examples
    --------
    >>> params = {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
    >>> model = ThresholdModel.from_params("gamma", params)
    >>> censored = ThresholdLikelihood([1], [False], [1], [False])
    >>> np.allclose(censored.terms(model), np.log(model.survival(1)))
    True
    """

    def __init__(
        self,
        time1: ArrayLike,
        event1: ArrayLike,
        time2: ArrayLike,
        event2: ArrayLike,
        entry: ArrayLike | None = None,
        followed: bool = True,
    ) -> None:
        first, last = checked_list("times time1", time1), checked_list("times time2", time2)
        early, ended = (np.array(event, dtype=bool, ndmin=1) for event in (event1, event2))
        entered = np.zeros_like(last) if entry is None else checked_list("entry times", entry)
        if any(column.shape != last.shape for column in (first, early, ended, entered)):
            raise ValueError("Give times, events and any entry times of one length.")
        first = np.where(early, first, last)
        if (first > last).any() or ((early | ended) & (first == 0)).any():
            raise ValueError("Every event must come after time 0, and time1 no later than time2.")
        if not followed and (early & ended).any():
            raise ValueError("With followed=False, a row can have only one of the two events.")
        paired = early & bool(followed)
        both, single, late = map(np.flatnonzero, (paired, ~paired, entered > 0))
        outcome = np.where(early, 1, 2 * ended)
        self._plan = _Plan(
            both,
            np.array([first[both], last[both]]),
            ended[both],
            single,
            late,
            np.append(first[single], entered[late]),
            np.append(outcome[single], np.zeros_like(late)),
            floats(early) + ended,
            np.log(np.where([early, ended], [first, last], 1)).sum(axis=0),
        )

    def terms(self, model: ThresholdModel, fineness: float = 1) -> FloatArray:
        """Each row's log-likelihood.

        Parameters
        ----------
        model : ThresholdModel
            The model to evaluate.
        fineness : float
            Doubling it doubles the nodes of every integral.

        Returns
        -------
        ndarray
            One value for each row.
        """
        check_positive("fineness", fineness)
        integrals = ThresholdIntegrals(model.law, model.level, model.crossing == "jump", fineness)
        plan = self._plan
        terms = self._log_speeds(model.process.alpha, model.process.beta)
        if len(plan.both):
            first, last = floats(model.process.shape(plan.pairs))
            gap = np.maximum(last - first, 0)
            terms[plan.both] += integrals.both_events(first, gap, plan.ended)
        if len(plan.times):
            rates = integrals.first_event(floats(model.process.shape(plan.times)))
            plan.add_first_events(terms, plan.outcome.choose(rates))
        return terms

    def terms_and_changes(
        self, model: ThresholdModel, nearby: Sequence[ThresholdModel]
    ) -> tuple[FloatArray, FloatArray]:
        """Each row's log-likelihood, and its first-order change towards each nearby model.

        All the changes together cost about one more evaluation. They need the "restart" crossing.

        Parameters
        ----------
        model : ThresholdModel
            The model to evaluate.
        nearby : sequence of ThresholdModel
            Models of the same family, a small step away.

        Returns
        -------
        terms : ndarray
            One value for each row.
        changes : ndarray
            For each nearby model, one value for each row. Divided by the steps, they are scores.
        """
        if any(each.crossing != "restart" for each in (model, *nearby)):
            raise ValueError("Only the 'restart' crossing has these. Take differences of `terms`.")
        slopes, plan, process = ThresholdSlopes(model, nearby), self._plan, model.process
        log_alpha = np.log([other.process.alpha / process.alpha for other in nearby])
        beta = floats([other.process.beta - process.beta for other in nearby])

        def shapes_and_changes(times: FloatArray) -> tuple[FloatArray, FloatArray]:
            shapes, logs = floats(process.shape(times)), np.log(np.maximum(times, 1e-300))
            return shapes, shapes[..., None] * (log_alpha + logs[..., None] * beta)

        terms = self._log_speeds(process.alpha, process.beta)
        changes = plan.events[:, None] * (log_alpha + beta / process.beta)
        changes += plan.log_times[:, None] * beta
        if len(plan.both):
            (first, last), (d_first, d_last) = shapes_and_changes(plan.pairs)
            found = slopes.both_events(first, np.maximum(last - first, 0), plan.ended)
            moved = found.by_first * d_first.T + found.by_gap * (d_last - d_first).T
            terms[plan.both] += found.value
            changes[plan.both] += found.changes + moved.T
        if len(plan.times):
            shapes, d_shapes = shapes_and_changes(plan.times)
            found = slopes.first_event(shapes, plan.outcome)
            plan.add_first_events(terms, found.value)
            plan.add_first_events(changes, found.changes + found.by_first[:, None] * d_shapes)
        return terms, changes.T

    def _log_speeds(self, alpha: float, beta: float) -> FloatArray:
        """Σ ln v′(t) over each row's events, which turns rates in shape into rates in time."""
        return floats(self._plan.events * np.log(alpha * beta) + (beta - 1) * self._plan.log_times)
