"""The coordinates in which the extended threshold models are searched, and where to start.

They extend those of `ThresholdProblem`, with time in medians and standardised covariates.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ...models import BasicThreshold, ThresholdLaw
from ..likelihood._problem import Coordinate
from ._plain import CLOCK, LEVEL, PACE, SHARE, SPREAD, passing_shape

_FRAILTY = Coordinate(
    np.log(0.01),
    np.log(1e5),
    "δ tends to 0, so that some items never fail",
    "δ grows without limit, so that the data show no frailty",
)
_WIENER_LEVEL = Coordinate(
    np.log(1e-4),
    np.log(1000),
    "the levels tend to 0",
    "the levels and the drift grow without limit, so that the times become lognormal",
)
_DRIFT = Coordinate(-25, 25, "the drift grows without limit", "the drift falls without limit")
# The log-likelihood can be linear in a small spread, so the search must come very close to 0.
_SPREAD = SPREAD._replace(lower=-10)
_GAP = _SPREAD._replace(
    at_lower="s tends to c, so that the two events have one law", at_upper="s tends to 0"
)
_LEAST_GAP = _GAP._replace(at_lower="s reaches c for some items")
_EFFECT = 12.0


@dataclass(frozen=True)
class Family:
    """Which model is to be fitted. `law` is None for plain lifetimes."""

    law: str | None
    random: str = "S"
    frailty: bool = False
    process: str = "gamma"
    beta: float | None = None
    on: tuple[str, ...] = ()

    @cached_property
    def kind(self) -> type[ThresholdLaw] | None:
        return None if self.law is None else ThresholdLaw.named(self.law)

    @cached_property
    def roles(self) -> list[str]:
        """What the covariates change: α, both levels alike, the ratio of c to S, or q."""
        levels = [place for place in self.on if place in ("c", "S", "levels")]
        alike = "levels" in levels or len(levels) == 2 or (bool(levels) and self.law is None)
        apart = self.law is not None and bool({"c", "S"} & set(levels))
        used = {"alpha": "alpha" in self.on, "scale": alike, "ratio": apart, "q": "q" in self.on}
        return [role for role, given in used.items() if given]


class Coordinates:
    """`names` are those of the covariates' columns, and `columns` their distinct rows."""

    def __init__(self, family: Family, names: Sequence[str], columns: FloatArray) -> None:
        self._family, self._columns = family, columns
        kind, wiener = family.kind, family.process == "wiener"
        fixed, drawn = ("c", "S") if family.random == "S" else ("s", "C")
        level = _WIENER_LEVEL if wiener else _reworded(LEVEL, "level c", f"level {fixed}")
        if family.frailty:
            level = _reworded(level, "the wear is smooth", "items differ only by their frailty")
        own = {"level": level, "clock": _DRIFT if wiener else CLOCK}
        if family.beta is None:
            own["pace"] = PACE
        if kind is not None:
            own["share"] = _reworded(SHARE, "S is below c", f"{drawn} is below {fixed}")
        if kind is not None and kind.has_spread:
            basic = kind is BasicThreshold
            gap = _LEAST_GAP if "ratio" in family.roles else _GAP
            own["spread"] = gap if basic else _reworded(_SPREAD, "of S", f"of {drawn}")
        if family.frailty:
            own["frailty"] = _FRAILTY
        self.own = list(own)
        what = {"alpha": "α", "scale": "the levels", "ratio": "the ratio of c to S", "q": "q"}
        effects = [
            f"the effect of {name} on {what[role]}" for role in family.roles for name in names
        ]
        self.all = [
            *own.values(),
            *(Coordinate(-_EFFECT, _EFFECT, *[f"{x} grows without limit"] * 2) for x in effects),
        ]

    def place(self, **values: float) -> FloatArray:
        """The point with these of the model's own coordinates, and no effect of any covariate."""
        z = np.zeros(len(self.all))
        z[: len(self.own)] = [values.get(name, 0) for name in self.own]
        return z

    def params(self, z: FloatArray) -> tuple[dict[str, float], dict[str, FloatArray]]:
        """The model's own parameters, and for each place the coefficients of the columns."""
        family, at = self._family, dict(zip(self.own, z.tolist(), strict=False))
        level = float(np.exp(at["level"]))
        frailty = {"frailty": float(np.exp(at["frailty"]))} if family.frailty else {}
        if family.process == "wiener":
            r, response = (1 + level**2) ** 0.5, 1.0
            clock = {"drift": level - at["clock"] * (1 + 1 / level)}
        else:
            shape, r, response = _typical_passage(level, frailty.get("frailty"))
            clock = {"alpha": shape * float(np.exp(at["clock"] / r))}
        clock["beta"] = float(np.exp(at["pace"])) / r if family.beta is None else family.beta
        spread, kind = float(np.exp(at.get("spread", 0))) / r, family.kind
        narrow = 1 / spread if kind and kind.has_spread and kind is not BasicThreshold else 0
        effects = self._effects(z[len(self.own) :], r, response, narrow)
        own = clock | {"c" if family.random == "S" else "s": level}
        if kind is BasicThreshold and "ratio" in family.roles:
            # s must stay below every item's c. This is a smooth bound on the least of their gaps.
            ratio = (effects.get("c", 0) - effects.get("S", 0)) @ self._columns
            softness = spread / 2 / np.log(len(ratio))
            spread = spread / 2 + softness * float(special.logsumexp(-ratio / softness))
        if kind is not None:
            own |= vars(kind.matching(level, float(special.ndtr(at["share"])), spread))
        return own | frailty, effects

    def _effects(
        self, z: FloatArray, r: float, response: float, narrow: float
    ) -> dict[str, FloatArray]:
        """A unit of each coordinate moves the times by about their spread, or q by a probit."""
        on, roles = self._family.on, self._family.roles
        if not on:
            return {}
        given = dict(zip(roles, z.reshape(len(roles), -1), strict=True))
        nothing = np.zeros(len(z) // len(roles))
        # Beside α, the levels decide only the spread of the times, and α must keep up with them.
        scale = given.get("scale", nothing) / response / (1 if "alpha" in on else r)
        ratio = given.get("ratio", nothing) / (r * response + narrow)
        both = 0 if "levels" in on else scale
        found = {
            "alpha": given.get("alpha", nothing) / r + response * scale,
            "levels": scale,
            "c": both + ratio * ("S" not in on),
            "S": both - ratio,
            "q": given.get("q", nothing),
        }
        return {place: floats(found[place]) for place in on}


def _typical_passage(level: float, frailty: float | None) -> tuple[float, float, float]:
    """About the median shape at passage, 1 over its relative spread, and its elasticity in c."""
    if frailty is not None:
        level *= float(special.gammaincinv(frailty, 0.5)) / frailty
    shape, variance = passing_shape(level), 1 / (1 + level)
    if frailty is not None:
        variance += 1 / (frailty + 0.7)
    return shape, variance**-0.5, shape / (1 + level)


def _reworded(coordinate: Coordinate, old: str, new: str) -> Coordinate:
    lower, upper, at_lower, at_upper = coordinate
    return Coordinate(lower, upper, at_lower.replace(old, new), at_upper.replace(old, new))
