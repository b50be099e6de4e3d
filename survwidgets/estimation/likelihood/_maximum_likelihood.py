"""The maximum likelihood fit of any problem: the search, and the diagnosis of where it ended."""

from collections.abc import Sequence

import numpy as np

from ..._core.arrays import floats
from ._derivatives import gradient_and_information
from ._estimate import Estimate
from ._fit import Fit
from ._optimiser import NEGLIGIBLE, Objective, Optimum, maximise, move_to_bounds
from ._problem import Problem

# These are standard errors in the problem's coordinates, which are logarithms or like them.
_POORLY_DETERMINED, _UNDETERMINED = 0.5, 10.0
# An optimum this far below the best is another local maximum, which the data do not rule out.
_COMPETING_DROPS = 10 * NEGLIGIBLE, 2.0


def maximise_likelihood(problem: Problem) -> Fit:
    """Fit the problem, with notes if its maximum is on a boundary, flat or not reached."""
    objective = Objective(problem, problem.weights)
    best = _best_optimum(objective)
    z, at_bounds = best.z, objective.at_bounds(best.z)
    converged, covariance = best.predicted_gain < NEGLIGIBLE, np.full((len(z), len(z)), np.nan)
    notes = [
        f"The best fit lies on a boundary: {c.at_lower if value <= c.lower else c.at_upper}. The "
        "estimates only stand in for that limit, so they have no standard errors."
        for c, value, reached in zip(problem.coordinates, z, at_bounds, strict=True)
        if reached
    ]
    if converged and not at_bounds.any():
        gradient, information = gradient_and_information(objective.log_likelihood, z)
        if np.linalg.eigvalsh(information).min() < _UNDETERMINED**-2:
            notes.append(
                "The likelihood is flat at its maximum: quite different parameters fit equally "
                "well, so they have no standard errors. The fitted curves may still be sound."
            )
        elif gradient @ np.linalg.solve(information, gradient) / 2 < 10 * NEGLIGIBLE:
            covariance = floats(np.linalg.inv(information))
            # One Newton step on these central differences gains the last digits.
            stepped = np.clip(z + covariance @ gradient, objective.lower, objective.upper)
            z = max(z, stepped, key=objective.log_likelihood)
            if problem.ridge and covariance[0, 0] > _POORLY_DETERMINED**2:
                notes.append(problem.ridge)
        else:
            converged = False
    if not converged:
        notes.append("The search did not converge, so these may not be the best estimates.")
    return Fit(
        problem.model(z),
        problem.log_likelihood(z),
        converged,
        bool(at_bounds.any()),
        tuple(notes),
        Estimate(problem, z, covariance),
    )


def _best_optimum(objective: Objective) -> Optimum:
    """Maximise roughly from each start, and then refine the best result."""
    problem = objective.problem
    optima = [maximise(objective, start, NEGLIGIBLE) for start in problem.starts]
    if _has_competing_maxima(optima):
        optima += [maximise(objective, start, NEGLIGIBLE) for start in problem.further_starts]
    best = max(optima, key=lambda optimum: optimum.log_likelihood)
    best = move_to_bounds(objective, maximise(objective, best.z, 1e-6))
    return maximise(objective, best.z, 1e-8)


def _has_competing_maxima(optima: Sequence[Optimum]) -> bool:
    """Whether two local maxima fit about equally well. Data that allow two often allow a third."""
    best, (least, most) = max(optimum.log_likelihood for optimum in optima), _COMPETING_DROPS
    return any(least < best - optimum.log_likelihood < most for optimum in optima)
