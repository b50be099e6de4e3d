"""The likelihood problem of any threshold model beyond the plain one, and of plain lifetimes."""

from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from ...data import DataError
from ...models import GammaProcess, ThresholdModel, ThresholdRegression
from ..likelihood._problem import ParameterProfile, Problem
from ..likelihood._profile import Profile
from ..regression._design import Design
from ._coordinates import Coordinates, Family
from ._likelihood import Outcomes
from ._plain import ThresholdProblem

_STEP = 1e-6
# The range of a coordinate outside which the likelihood levels off, and a value well inside.
_SLOPES = {"level": (-1, np.inf, 1.5), "spread": (-5, np.inf, -1), "frailty": (-np.inf, 6, 2)}


class ExtendedProblem(Problem):
    """`outcomes` carry the standardised columns of the `design`, named "0", "1" and so on."""

    ridge = ThresholdProblem.ridge

    def __init__(
        self, outcomes: Outcomes, family: Family, crossing: Any, design: Design | None
    ) -> None:
        self.family, self._crossing, self._design = family, crossing, design
        self._unit = float(np.median(outcomes.first[outcomes.first > 0]))
        self.outcomes, self.fineness = outcomes.in_units_of(self._unit), 1.0
        names, columns = design.names if design else [], floats(list(outcomes.covariates.values()))
        self.space = Coordinates(family, names, np.unique(columns, axis=1) if names else columns)
        self.coordinates, self.weights = self.space.all, outcomes.weight
        self.title = _title(family, crossing)
        keys = [f"{place}:{name}" for place in family.on for name in names]
        self.unbounded = ["drift", *(family.kind.unbounded if family.kind else ()), *keys]
        if family.process == "wiener":
            self.ridge = self.ridge.replace("α, β and c", "the drift, β and the levels")
        elif family.random == "C":
            self.ridge = self.ridge.replace("and c", "and s")

    def copy(self, rows: int | None, fineness: float) -> "ExtendedProblem":
        """The problem in the same coordinates, on about so many rows and with other nodes."""
        other = copy(self)
        other.outcomes = self.outcomes if rows is None else self.outcomes.thinned(rows)
        other.weights, other.fineness = other.outcomes.weight, fineness
        return other

    def terms(self, z: FloatArray) -> FloatArray:
        return self.outcomes.likelihood.terms(self.standard(z), self.fineness)

    def terms_and_scores(self, z: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        if self._crossing == "jump":
            return None
        nearby = [self.standard(place) for place in z + _STEP * np.eye(len(z))]
        likelihood = self.outcomes.likelihood
        terms, changes = likelihood.terms_and_changes(self.standard(z), nearby, self.fineness)
        return terms, changes / _STEP

    def log_likelihood(self, z: FloatArray) -> float:
        rows = self.outcomes
        events = self.weights @ rows.early + self.weights @ rows.ended
        return rows.log_likelihood(self.standard(z)) - float(events * np.log(self._unit))

    def model(self, z: FloatArray) -> Any:
        terms = self._design.terms if self._design else ()
        params = self.params(z)
        if _out_of_range(params, self.family.law):
            raise DataError(
                "The fitted parameters are too large or too small to write down, since they refer "
                "to the time 1 and to covariates of 0. Subtract a typical value from each "
                "covariate, or choose a unit of time in which the times are near 1."
            )
        return self._built(params, {term.name: term.levels for term in terms})

    def params(self, z: FloatArray) -> dict[str, float]:
        """In the data's own units, and for an item whose covariates are all 0."""
        (own, effects), kind = self.space.params(z), self.family.kind
        log_clock = own["beta"] * np.log(self._unit)
        if self.family.process == "wiener":
            size = _factor(log_clock / 2)
            return own | {"drift": own["drift"] / size, "c": own["c"] * size, "s": own["s"] * size}
        if (design := self._design) is None:
            return own | {"alpha": own["alpha"] * _factor(-log_clock)}
        slopes = {place: values / design.spread for place, values in effects.items()}
        alpha, c, s, levels, q = (
            -float(slopes[place] @ design.centre) if place in slopes else 0.0
            for place in ("alpha", "c", "S", "levels", "q")
        )
        own |= {
            "alpha": own["alpha"] * _factor(alpha - log_clock),
            "c": own["c"] * _factor(c + levels),
        }
        if kind is not None:
            law: Any = kind
            law = law(**{name: own[name] for name in law.__dataclass_fields__ if name in own})
            own |= vars(law.scaled(_factor(s + levels)))
        if q:
            own["q"] /= own["q"] + (1 - own["q"]) * _factor(-q)
        return own | _keyed(slopes, design.names)

    def escapes(self, z: FloatArray) -> Sequence[FloatArray]:
        other = z.copy()
        for axis, name in enumerate(self.space.own):
            low, high, inside = _SLOPES.get(name, (-np.inf, np.inf, 0))
            if not low < z[axis] < high:
                other[axis] = inside
        return [other] if (other != z).any() else []

    def can_fit(self, weights: FloatArray) -> bool:
        rows = self.outcomes
        return bool(weights @ rows.ended and (self.family.law is None or weights @ rows.early))

    def profile_of(self, name: str, maximum: FloatArray) -> ParameterProfile | None:
        if name == "beta" and self.family.beta is not None:
            raise ValueError("beta was held fixed, so it has no profile. Fit with beta=None.")
        # These keep their meaning where the level is at a limit.
        steady = ":" in name or name in ("q", "frailty")
        return Profile(self, maximum, name, ends_with_first=not steady)

    def standard(self, z: FloatArray) -> Any:
        """The model with time in medians, and standardised covariates."""
        own, effects = self.space.params(z)
        return self._built(own | _keyed(effects, list(self.outcomes.covariates)), {})

    def _built(self, params: dict[str, float], labels: Any) -> Any:
        family: Any = self.family
        if family.on:
            return ThresholdRegression(family.law, params, self._crossing, labels)
        if family.law is None:
            wear = GammaProcess(params["alpha"], params["beta"], params.get("frailty"))
            return wear.first_passage(params["c"])
        return ThresholdModel.from_params(
            family.law, params, self._crossing, random=family.random, process=family.process
        )


def _keyed(effects: dict[str, FloatArray], names: Sequence[str]) -> dict[str, float]:
    return {
        f"{place}:{name}": value
        for place, values in effects.items()
        for name, value in zip(names, values.tolist(), strict=True)
    }


def _out_of_range(params: dict[str, float], law: str | None) -> bool:
    if law == "lognormal" and abs(params["mu"]) > 500:
        return True
    own = (params.get(name, 1) for name in ("alpha", "c", "s", "q", "rate", "upper", "sigma"))
    return params.get("q", 0) > 1 - 1e-12 or any(not 1e-220 < x < 1e220 for x in own)


def _factor(logarithm: float) -> float:
    return float(np.exp(np.clip(logarithm, -650, 650)))


def _title(family: Family, crossing: str) -> str:
    parts = [
        *[f"{family.law} law of {family.random}"] * (family.law is not None),
        f"{'Wiener' if family.process == 'wiener' else 'gamma'} wear",
        *["jump crossing"] * (crossing == "jump"),
        *["frailty"] * family.frailty,
        *["β held"] * (family.beta is not None),
        *[f"covariates on {' and '.join(family.on)}"] * bool(family.on),
    ]
    return f"{'First passage' if family.law is None else 'Threshold model'}: {', '.join(parts)}"
