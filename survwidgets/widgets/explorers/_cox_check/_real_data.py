"""The same checks on real data, with strata as a remedy."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from .... import estimation as est
from ...._core.labels import told_apart
from ....data import Lifetimes
from ... import kit
from .._regression import covariates
from .._regression.wording import p_is
from ._panels import Panels, Residuals, verdict

_MOST_STRATA, _MOST_TOLD = 12, 4


@dataclass(frozen=True)
class Checked:
    model: covariates.Fitted
    strata: str | None
    # The covariate that is looked at, and its coefficient in words.
    name: str = ""
    words: str = ""
    curves: dict[str, est.KaplanMeier] | None = None
    residuals: Residuals | None = None
    tests: "pd.Series[float] | None" = None


def strata_offer(settings: kit.Settings) -> kit.Offer:
    return kit.Offer([("none", ""), *((name, name) for name in _few_valued(settings.data))], "")


@lru_cache(maxsize=2)
def _few_valued(data: Lifetimes) -> list[str]:
    column = covariates.with_group(data).covariate
    return [n for n in covariates.usable(data) if pd.Series(column(n)).nunique() <= _MOST_STRATA]


def _model(settings: kit.Settings) -> covariates.Fitted:
    return covariates.fitted(settings.data, settings.covariates, settings.strata or None)


def _coefficients(settings: kit.Settings) -> dict[str, tuple[str, str]]:
    """For each key of the fit, its covariate and its name in words."""
    model = _model(settings)
    return {
        key: (name, words)
        for name in settings.covariates
        for key, words in covariates.coefficients(model.rows, name).items()
        if model.fit and key in model.fit.params
    }


def coefficient_offer(settings: kit.Settings) -> kit.Offer:
    entries = [(words, key) for key, (_, words) in _coefficients(settings).items()]
    return kit.Offer(entries or [("nothing", "")], entries[0][1] if entries else "")


def _curves_by(rows: Lifetimes, name: str) -> dict[str, est.KaplanMeier]:
    """Kaplan–Meier for each level, or for the two sides of a number's median."""
    rows = rows if rows.weight is None else rows.take(rows.weight > 0)
    values = rows.covariate(name)
    if levels := rows.covariate_levels(name)[:6]:
        names = told_apart([str(level) for level in levels], 14)
        parts = {label: values == level for label, level in zip(names, levels, strict=True)}
    else:
        cut = max(np.median(values), values[values > values.min()].min())
        parts = {
            f"under {kit.number(cut)}": values < cut,
            f"{kit.number(cut)} or more": values >= cut,
        }
    return {label: est.kaplan_meier(rows.take(part)) for label, part in parts.items()}


class RealDataView(kit.View[Checked]):
    name = "real data"
    question = "Does each covariate keep its hazard ratio over time?"
    controls = ("data", "covariates", "strata", "coefficient")

    def build(self) -> list[list[kit.Plot]]:
        self.panels, self._looked_at = Panels(), ""
        return [[self.panels.left, self.panels.right]]

    def compute(self, settings: kit.Settings) -> Checked:
        model, known, key = _model(settings), _coefficients(settings), settings.coefficient
        if not (model.fit and known):
            return Checked(model, settings.strata)
        if key not in known:
            raise ValueError(f"The model has no coefficient {key!r}. Choose one of {list(known)}.")
        (name, words), fit = known[key], model.fit
        residuals = Residuals.of(fit, key, model.rows) if fit.converged else None
        tests, curves = fit.proportional_hazards()["pvalue"], _curves_by(model.rows, name)
        return Checked(model, settings.strata, name, words, curves, residuals, tests)

    def draw(self, numbers: Checked) -> None:
        left, right, rows = self.panels.left, self.panels.right, numbers.model.rows
        times = rows.time[rows.time > 0] if rows.time.any() else np.ones(1)
        # Rounded, so that losing a few rows with missing values does not move the axis.
        ends = np.quantile(times, 0.02) / 2, times.max() * 2
        left.x.set_limits(*(kit.tidy(end, 1) for end in ends))
        left.x.relabel(f"{covariates.time_label(rows)}, log scale")
        right.x.relabel(covariates.time_label(rows))
        right.x.fit(0, rows.time[rows.event], times.min(), headroom=0)
        self.panels.draw_curves(numbers.curves or {})
        if residuals := numbers.residuals:
            # Each coefficient has a unit of its own.
            if numbers.words != self._looked_at:
                right.y.release()
            self._looked_at = numbers.words
            right.y.relabel(f"β(t) of {numbers.words}")
            right.y.fit(np.quantile(residuals.values, [0.02, 0.98]), residuals.trend.mean, 0)
            self.panels.draw_residuals(residuals)

    def describe(self, numbers: Checked) -> str:
        remarks, tests = numbers.model.remarks, numbers.tests
        if tests is None:
            return remarks if not numbers.model.fit else "Tick a covariate that is not the strata."
        if not numbers.residuals:
            return remarks
        own = float(tests.iloc[list(tests.index).index(numbers.name)])
        others = [
            f"{kit.shortened(str(n), 14)} {p_is(p)}"
            for n, p in tests.iloc[:-1].items()
            if n != numbers.name
        ]
        together = (
            f" Others: {'; '.join(others[:_MOST_TOLD])}. All together: {p_is(tests.iloc[-1])}."
        )
        within = f", within strata of {kit.shortened(numbers.strata, 14)}" if numbers.strata else ""
        return (
            f"For {numbers.words}{within}, β = {kit.number(numbers.residuals.coefficient, 2)}. "
            f"{verdict(own)}{together * bool(others)} {remarks}"
        ).strip()

    def caption(self, numbers: Checked) -> str:
        credit = covariates.credit(numbers.model.rows)
        return f"The curves on the left adjust for nothing. {credit}".strip()
