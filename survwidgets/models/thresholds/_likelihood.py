"""Each observed history's log-likelihood under a threshold model."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..._core.checks import check_positive, checked_list
from ..processes._gamma_process import FirstPassage
from ..processes._wiener import WienerProcess
from ._covariates import columns_of, loadings_of
from ._gradients import ThresholdSlopes
from ._integrals import ThresholdIntegrals
from ._model import ThresholdModel
from ._parts import Effects, Parts, parts_from
from ._regression import ThresholdRegression
from ._rows import FIRST, GAP, VALUE, Items, Rows

Model: TypeAlias = ThresholdModel | ThresholdRegression | FirstPassage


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
    covariates : DataFrame or mapping of str to array_like, optional
        The columns that a `ThresholdRegression` needs, with a value for each row.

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
        covariates: pd.DataFrame | Mapping[str, Any] | None = None,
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
        self._covariates = {} if covariates is None else covariates
        self._kinds: dict[tuple[str, ...], tuple[FloatArray, IntArray]] = {}
        self._warned = bool(early.any())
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

    def terms(self, model: Model, fineness: float = 1) -> FloatArray:
        """Each row's log-likelihood.

        Parameters
        ----------
        model : ThresholdModel, ThresholdRegression or FirstPassage
            The model to evaluate.
        fineness : float
            Doubling it doubles the nodes of every integral.

        Returns
        -------
        ndarray
            One value for each row.
        """
        check_positive("fineness", fineness)
        if not (isinstance(model, ThresholdModel) and _parts_of(model).plain):
            return self._of_any_model(model, (), fineness)[0]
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
        self, model: Model, nearby: Sequence[Any], fineness: float = 1
    ) -> tuple[FloatArray, FloatArray]:
        """Each row's log-likelihood, and its first-order change towards each nearby model.

        All the changes together cost about one more evaluation. They need the "restart" crossing.

        Parameters
        ----------
        model : ThresholdModel, ThresholdRegression or FirstPassage
            The model to evaluate.
        nearby : sequence of models
            Models of the same family, a small step away.
        fineness : float
            As for `terms`.

        Returns
        -------
        terms : ndarray
            One value for each row.
        changes : ndarray
            For each nearby model, one value for each row. Divided by the steps, they are scores.
        """
        if any(getattr(each, "crossing", "restart") != "restart" for each in (model, *nearby)):
            raise ValueError("Only the 'restart' crossing has these. Take differences of `terms`.")
        check_positive("fineness", fineness)
        if isinstance(model, ThresholdModel) and isinstance(model.process, WienerProcess):
            terms = self.terms(model)
            return terms, floats([self.terms(other) - terms for other in nearby])
        if not (isinstance(model, ThresholdModel) and _parts_of(model).plain):
            return self._of_any_model(model, nearby, fineness)
        slopes, plan, process = ThresholdSlopes(model, nearby, fineness), self._plan, model.process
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

    def _of_any_model(
        self, model: Model, nearby: Sequence[Model], fineness: float
    ) -> tuple[FloatArray, FloatArray]:
        """`terms_and_changes` by `Rows`. The plain model alone has a quicker way."""
        plan, (items, kinds) = self._plan, self._items(model)
        others = [self._items(other)[0] for other in nearby]
        if items.parts.law is None and self._warned:
            raise ValueError("A model of plain lifetimes has no non-terminal event. Name a law.")
        log_alpha, beta = _clock(items)
        # How ln α and β change towards each nearby model.
        d_log_alpha = floats([_clock(o)[0] - log_alpha for o in others]).reshape(-1, len(log_alpha))
        d_beta = floats([_clock(other)[1] - beta for other in others])[:, None]

        def shapes_and_changes(times: FloatArray, of: IntArray) -> tuple[FloatArray, FloatArray]:
            shapes, logs = np.exp(log_alpha[of]) * times**beta, np.log(np.maximum(times, 1e-300))
            return shapes, shapes * (d_log_alpha[:, of] + logs * d_beta)

        paired, alone = kinds[plan.both], kinds[np.append(plan.single, plan.late)]
        (first, d_first), (last, d_last) = (shapes_and_changes(t, paired) for t in plan.pairs)
        shapes, d_shapes = shapes_and_changes(plan.times, alone)
        if not np.isfinite(last.sum() + shapes.sum()):
            raise ValueError("The wear α·t^β of some row is too large to compute with.")
        terms = plan.events * (log_alpha[kinds] + np.log(beta)) + (beta - 1) * plan.log_times
        changes = plan.events * (d_log_alpha[:, kinds] + d_beta / beta) + plan.log_times * d_beta
        if len(plan.both):
            rows = Rows(items, others, float(last.mean()), True, fineness)
            found = rows.both_events(first, np.maximum(last - first, 0), plan.ended, paired)
            terms[plan.both] += found[:, VALUE]
            if nearby:
                moved = found[:, FIRST] * d_first + found[:, GAP] * (d_last - d_first)
                changes[:, plan.both] += rows.changes(found, paired) + moved
        if len(plan.times):
            rows = Rows(items, others, float(shapes.mean()), False, fineness)
            found = rows.first_event(shapes, plan.outcome, alone)
            plan.add_first_events(terms, found[:, VALUE])
            if nearby:
                moved = rows.changes(found, alone) + found[:, FIRST] * d_shapes
                plan.add_first_events(changes.T, moved.T)
        return terms, changes

    def _items(self, model: Model) -> tuple[Items, IntArray]:
        """The model of each distinct row of covariates, and which of them each row has."""
        count = len(self._plan.events)
        if not isinstance(model, ThresholdRegression):
            return Items(_parts_of(model), Effects(*np.zeros((4, 1)))), np.zeros(
                count, dtype=np.intp
            )
        names, loadings = loadings_of(model.coefficients)
        if names not in self._kinds:
            columns = columns_of(names, self._covariates, model.labels, count)
            distinct, kinds = np.unique(columns, axis=1, return_inverse=True)
            self._kinds[names] = distinct, kinds.ravel()
        distinct, kinds = self._kinds[names]
        return Items(_parts_of(model), Effects(*loadings @ distinct)), kinds

    def _log_speeds(self, alpha: float, beta: float) -> FloatArray:
        """Σ ln v′(t) over each row's events, which turns rates in shape into rates in time."""
        return floats(self._plan.events * np.log(alpha * beta) + (beta - 1) * self._plan.log_times)


def _parts_of(model: Model) -> Parts:
    if isinstance(model, ThresholdRegression):
        return parts_from(model.law, model.baseline, "S", "gamma")
    if isinstance(model, FirstPassage):
        return Parts(model.process, model.level, None)
    return Parts(model.process, model.level, model.law, model.random)


def _clock(items: Items) -> tuple[FloatArray, float]:
    """ln α for each kind of item, and β."""
    wear = items.parts.wear
    return np.log(getattr(wear, "alpha", 1.0)) + items.effects.alpha, wear.beta
