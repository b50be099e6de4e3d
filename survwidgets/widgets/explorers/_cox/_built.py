"""The partial likelihood of seven patients, one failure after another."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._chosen import nearest

TIMES, LAST_TIME = (3.0, 5.0, 8.0, 11.0, 14.0, 17.0, 22.0), 24
_EVENTS, _GRADES = (1, 0, 1, 1, 0, 1, 0), (3, 2, 0, 2, 1, 1, 0)
_ROWS, _BETAS = -np.arange(1.0, 8.0), np.linspace(-1, 3, 81)


@dataclass(frozen=True)
class Patients:
    data: Lifetimes
    likelihood: est.PartialLikelihood
    curve: FloatArray
    # None if the likelihood has no maximum.
    top: float | None


@dataclass(frozen=True)
class Built:
    patients: Patients
    beta: float
    failure: int
    item: int


@lru_cache(maxsize=2)
def _patients(times: tuple[float, ...]) -> Patients:
    if len(times) != len(TIMES):
        raise ValueError(f"Give {len(TIMES)} times, one for each patient; or pass data=.")
    data = Lifetimes(times, _EVENTS, covariates={"grade": _GRADES})
    likelihood, top = est.partial_likelihood(data, "grade"), None
    if (curve := likelihood.log_likelihood(_BETAS)).min() < curve.max() - 1e-9:
        fit = est.fit_cox(data, ties="breslow")
        top = fit.params["grade"] if fit.converged else None
    return Patients(data, likelihood, curve, top)


class BuiltView(kit.View[Built]):
    name = "likelihood"
    question = "Given that someone failed just then, what was the chance that it was this one?"
    controls = ("failure", "beta", "item", "times")
    buttons = ("Next failure", "Find the top")

    def build(self) -> list[list[kit.Plot]]:
        patient = kit.Axis("", -7.6, -0.4)
        patient.name_ticks(_ROWS.tolist(), [f"{i}: x = {x}" for i, x in enumerate(_GRADES, 1)])
        lines = kit.Plot(kit.Axis("time t (months)", 0, LAST_TIME + 1), patient, 210)
        share = kit.Axis("share of the hazard, in proportion to exp(βx)", 0, 1.3)
        share.put_ticks({0: "0", 0.25: "¼", 0.5: "½", 0.75: "¾", 1: "1"})
        bars = kit.Plot(share, patient, 210, left=14, y_labels=False)
        self._build_lifelines(lines)
        self.others = bars.line(
            theme.Look("sky", width=14), "share of one at risk"
        ).without_legend()
        self.own = bars.line(theme.Look("purple", width=14), "share of the one who failed")
        self.own.without_legend()
        self.fractions = bars.labels(theme.TRUTH, "start", shift=(6, 0))

        order = kit.Axis("failure j", 0.4, 4.6)
        order.name_ticks([1, 2, 3, 4], ["1", "2", "3", "4"])
        height = kit.Axis("its share", 0, 1.25)
        height.put_ticks({0: "0", 0.5: "½", 1: "1"})
        product = kit.Plot(order, height, 165, headed=True)
        self.product, self.factors = product, product.bars(theme.TERMINAL_EVENT, "factor")
        self.factors.without_legend()
        self.present = product.bars(theme.TERMINAL_EVENT)
        self.values = product.labels(theme.TERMINAL_EVENT, shift=(0, 9))

        log = kit.Axis("ℓ(β)", ticks=4)
        self.hill = hill = kit.Plot(kit.Axis("coefficient β", -1, 3), log, 165, headed=True)
        self.curve = hill.line(theme.MODEL, "log partial likelihood").without_legend()
        self.beta = hill.cursor("beta")
        self.here = hill.points(theme.HANDLE, size=130)
        self.here.on_drag(lambda _, beta: self.slide("beta", beta))
        return [[lines, bars], [product, hill]]

    def _build_lifelines(self, plot: kit.Plot) -> None:
        self.cursor = plot.cursor()
        self.cursor.on_drag(lambda t: self.move(failure=nearest(self._failure_times, t) + 1))
        self.gone, self.at_risk = plot.line(theme.LIFELINE), plot.line(theme.CHOSEN_PATH, "at risk")
        self.halo = plot.points(theme.HALO, size=300)
        self.failed = plot.points(theme.TERMINAL_EVENT, "failure", size=80)
        self.censored = plot.points(theme.CENSORING, "censored", size=60)
        self.grips = plot.points(theme.GRIP, size=260)
        self.grips.on_drag(lambda row, time: self.slide("times", time, item=row + 1))

    def compute(self, settings: kit.Settings) -> Built:
        if not 1 <= settings.failure <= sum(_EVENTS):
            raise ValueError(f"Choose a failure from 1 to {sum(_EVENTS)}, not {settings.failure}.")
        if abs(settings.beta) > 100:
            raise ValueError("Choose a β between −100 and 100.")
        patients = _patients(tuple(settings.times))
        return Built(patients, settings.beta, settings.failure - 1, settings.item - 1)

    def draw(self, numbers: Built) -> None:
        data, likelihood = numbers.patients.data, numbers.patients.likelihood
        present, j = likelihood.at_risk[numbers.failure], numbers.failure
        self._failure_times = data.time[likelihood.failing]
        self.cursor.at(self._failure_times[j])
        for line, rows in (self.gone, ~present), (self.at_risk, present):
            line.segments(0, data.time[rows], _ROWS[rows], _ROWS[rows])
        for symbols, rows in (self.failed, data.event), (self.censored, ~data.event):
            symbols.set(data.time[rows], _ROWS[rows])
        self.halo.set(data.time[numbers.item], _ROWS[numbers.item])
        self.grips.set(data.time, _ROWS)

        shares, failing = (
            likelihood.shares(numbers.beta)[j],
            np.arange(len(data)) == likelihood.failing[j],
        )
        for bars, rows in (self.others, present & ~failing), (self.own, failing):
            bars.segments(0, shares[rows], _ROWS[rows], _ROWS[rows])
        texts = [
            _fraction(numbers, row) + " failed" * int(failing[row])
            for row in np.flatnonzero(present).tolist()
        ]
        self.fractions.set(np.minimum(shares[present], 0.85), _ROWS[present], texts)

        factors, order = likelihood.factors(numbers.beta), np.arange(1.0, 5.0)
        self.factors.fill(order - 0.3, order + 0.3, factors)
        self.present.fill([j + 0.7], [j + 1.3], factors[[j]])
        self.values.set(order, factors, [kit.number(factor, 2) for factor in factors])
        self.product.head(f"product L = {kit.number(factors.prod())}")

        height = likelihood.log_likelihood(numbers.beta)
        self.hill.y.fit(np.maximum(numbers.patients.curve, -9), height, -3.5, headroom=0)
        self.hill.head(f"its logarithm ℓ = {kit.number(height)}")
        self.curve.set(_BETAS, numbers.patients.curve)
        self.beta.at(numbers.beta)
        self.here.set(numbers.beta, height)

    def describe(self, numbers: Built) -> str:
        likelihood, beta, j = numbers.patients.likelihood, numbers.beta, numbers.failure
        row, factors, top = likelihood.failing[j], likelihood.factors(beta), numbers.patients.top
        where = "The curve has no top, so there is no finite estimate."
        if top is not None:
            where = f"The top lies further to the {'right' if top > beta else 'left'}."
            where = "This is the top: the estimate." if abs(top - beta) < 0.026 else where
        return (
            f"At β = {kit.number(beta)}, each grade multiplies the hazard by "
            f"{kit.number(np.exp(beta))}. Of the {likelihood.at_risk[j].sum()} at risk at t = "
            f"{numbers.patients.data.time[row]:g}, patient {row + 1} failed, with the share "
            f"{_fraction(numbers, row)} = {kit.number(factors[j], 2)}. The four shares multiply to "
            f"{kit.number(factors.prod())}. {where}"
        )

    def on_press(self, button: str, numbers: Built) -> dict[str, Any]:
        if button == "Next failure":
            return {"failure": numbers.failure + 2} if numbers.failure + 1 < sum(_EVENTS) else {}
        top = numbers.patients.top
        return {} if top is None or round(top, 2) == numbers.beta else {"beta": round(top, 2)}

    def caption(self, numbers: Built) -> str:
        return "Invented patients; x is the tumour's grade. Drag a line's end, or the square."


def _fraction(numbers: Built, row: int) -> str:
    likelihood = numbers.patients.likelihood
    hazards = np.exp(numbers.beta * likelihood.x)
    total = hazards[likelihood.at_risk[numbers.failure]].sum()
    return f"{kit.number(hazards[row])} / {kit.number(total)}"
