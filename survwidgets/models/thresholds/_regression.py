"""Threshold models in which each item's covariates set its clock and its levels."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..._core.checks import check_finite
from ..._core.errors import listing
from ..._core.randomness import Rng
from ..processes._gamma_process import GammaProcess
from ._covariates import PLACES, columns_of, covariate_of, loadings_of
from ._laws import BasicThreshold
from ._model import Crossing, ThresholdModel
from ._parts import Effects, Parts, check_offered, parts_from
from ._paths import ThresholdPaths
from ._simulation import simulate


@dataclass(frozen=True)
class ThresholdRegression:
    """Gamma wear in which covariates x speed the clock or move the levels.

    A coefficient ρ is named after its place and its covariate, as "alpha:age" is. On "alpha", "c"
    or "S" it multiplies that by exp(ρ·x), on "levels" it multiplies both c and S, and on "q" it
    adds ρ·x to the basic law's logit q. The other parameters are those of an item with x = 0.

    Parameters
    ----------
    law : str or None
        The law of S, as for `ThresholdModel.from_params`; None for plain lifetimes.
    params : mapping of str to float
        Those of the model without covariates, and the coefficients. "alpha:disease[ALL]" is the
        coefficient of the items whose disease is "ALL".
    crossing : {"restart"}
        The "jump" crossing is not offered with covariates.
    labels : mapping of str to sequence, optional
        Every label of each text covariate, so that any other is refused; a fit fills this in.
        Without it, a label that has no coefficient counts as the reference.

    See Also
    --------
    survwidgets.estimation.fit_threshold, survwidgets.estimation.fit_first_passage

    Examples
    --------
    >>> params = {"alpha": 5, "beta": 1, "c": 7, "s": 5, "q": 0.5, "alpha:load": 0.4}
    >>> model = ThresholdRegression.from_params("basic", params)
    >>> round(model.at(load=1).params["alpha"], 2)
    7.46
    >>> model.paths({"load": [0, 1, 1]}, rng=1).competing_risks().covariate_names
    ('load',)
    """

    law: str | None
    params: Mapping[str, float]
    crossing: Crossing = "restart"
    labels: Mapping[str, Sequence[Hashable]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        vars(self).update(params=dict(self.params), labels=dict(self.labels))
        check_offered(self._parts, self.crossing, covariates=True)
        for key, value in self.coefficients.items():
            check_finite(f"coefficient {key}", value)
            place = key.partition(":")[0]
            if place not in PLACES:
                raise ValueError(f"A covariate can be on one of {list(PLACES)}, not on {place!r}.")
            if self.law is None and place in ("S", "q"):
                raise ValueError(
                    f"Plain lifetimes have no {place}, so no covariate can be on {place!r}. "
                    "Choose 'alpha' or 'c'."
                )
            if place == "q" and self.law != "basic":
                raise ValueError(
                    "A covariate on 'q' is offered only with law='basic'. With another law, one "
                    "on 'S' or 'c' moves q."
                )

    def __hash__(self) -> int:
        return hash((self.law, frozenset(self.params.items())))

    @classmethod
    def from_params(
        cls, law: str | None, params: Mapping[str, float], crossing: Crossing = "restart"
    ) -> "ThresholdRegression":
        """Build a regression from its parameters by name.

        Parameters
        ----------
        law, params, crossing
            As for the class.

        Returns
        -------
        ThresholdRegression
            The model.
        """
        return cls(law, params, crossing)

    @property
    def baseline(self) -> dict[str, float]:
        """The parameters of an item whose covariates are all 0, or at their reference."""
        return {key: value for key, value in self.params.items() if ":" not in key}

    @property
    def coefficients(self) -> dict[str, float]:
        """The parameters that multiply a covariate."""
        return {key: value for key, value in self.params.items() if ":" in key}

    @property
    def covariate_names(self) -> tuple[str, ...]:
        """The covariates of which each item needs a value."""
        return self._names_among(self.labels)

    def at(self, /, **values: Any) -> Any:
        """The model of the items with these covariates.

        Parameters
        ----------
        **values : float or label
            One value of each covariate.

        Returns
        -------
        ThresholdModel or FirstPassage
            A `FirstPassage`, which is a `LifetimeLaw`, if `law` is None.
        """
        wanted = self._names_among({*self.labels, *values})
        if extra := [repr(name) for name in values if name not in wanted]:
            has = listing([repr(name) for name in wanted]) or "none"
            raise ValueError(f"The model has no covariate {listing(extra)}. It has: {has}.")
        if several := [name for name, value in values.items() if np.ndim(value)]:
            raise ValueError(f"Give one value of {several[0]}, and call `at` again for another.")
        (_, level, law, _), effects = self._parts, self._effects(values, 1)
        with np.errstate(over="ignore"):
            speed, failure, warning = np.exp(effects[:3])[:, 0].tolist()
        given = self.params
        wear = GammaProcess(given["alpha"] * speed, given["beta"], given.get("frailty"))
        if law is None:
            return wear.first_passage(level * failure)
        if isinstance(law, BasicThreshold) and effects.odds[0]:
            law = replace(law, q=float(special.expit(special.logit(law.q) + effects.odds[0])))
        return ThresholdModel(wear, level * failure, law.scaled(warning))

    def paths(
        self, covariates: pd.DataFrame | Mapping[str, Any], rng: Rng = None
    ) -> ThresholdPaths:
        """Simulate one item for each row of a table of covariates.

        For one seed, item i has the random numbers of item i in ``at(...).paths``.

        Parameters
        ----------
        covariates : DataFrame or mapping of str to array_like
            A column for each covariate. The simulated data carry all of the columns.
        rng : int or numpy.random.Generator, optional
            A seed or a generator.

        Returns
        -------
        ThresholdPaths
            Each item's levels, wear and event times.
        """
        if not isinstance(covariates, pd.DataFrame | Mapping):
            raise TypeError("Give a table of covariates, with a row for each item: {'age': ages}.")
        table, parts = pd.DataFrame(covariates).copy(), self._parts
        effects = self._effects(table, len(table))
        if isinstance(law := parts.law, BasicThreshold) and np.any(
            np.log(law.s) + effects.warning >= np.log(parts.level) + effects.failure
        ):
            raise ValueError("The threshold s must be below the failure level c, for every item.")
        return replace(simulate(parts, True, len(table), rng, effects), _covariates=table)

    @cached_property
    def _parts(self) -> Parts:
        return parts_from(self.law, self.baseline, "S", "gamma")

    def _effects(self, table: Any, rows: int) -> Effects:
        names, loadings = loadings_of(self.coefficients)
        return Effects(*loadings @ columns_of(names, table, self.labels, rows))

    def _names_among(self, known: Any) -> tuple[str, ...]:
        columns = (key.partition(":")[2] for key in self.coefficients)
        return tuple(dict.fromkeys(covariate_of(column, known)[0] for column in columns))
