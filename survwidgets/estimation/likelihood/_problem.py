"""What the likelihood fitter needs to know about a model and its data."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from ..._core.arrays import FloatArray


class Coordinate(NamedTuple):
    """The range searched along one coordinate, and in words what each end means."""

    low: float
    high: float
    at_low: str
    at_high: str


class ProfileOfOne(Protocol):
    """The profile likelihood of one parameter."""

    def drops(self, values: FloatArray) -> FloatArray:
        """How far below the top the profile is at each value."""

    def limits(self, drop: float) -> tuple[float, float]:
        """The outermost values at which it is that far below."""


class Problem(ABC):
    """A likelihood in coordinates of its own choice, in which it is roughly round near the top.

    The data are independent units (rows, or items), each with a weight, so that a bootstrap only
    changes the weights. A problem must pickle.
    """

    title: str
    coordinates: Sequence[Coordinate]
    starts: Sequence[Sequence[float]]
    # Tried only if the climbs from `starts` end at rival peaks.
    further_starts: Sequence[Sequence[float]] = ()
    weights: FloatArray
    # The parameters that may be negative. Intervals for the others work on a log scale.
    unbounded: Sequence[str] = ()
    # What to say if the first coordinate is poorly determined.
    ridge: str = ""

    @abstractmethod
    def terms(self, z: FloatArray) -> FloatArray:
        """Each unit's log-likelihood, up to a constant. Smooth in `z`, and quick."""

    @abstractmethod
    def log_likelihood(self, z: FloatArray) -> float:
        """The whole log-likelihood, as accurately as it can be had."""

    @abstractmethod
    def model(self, z: FloatArray) -> Any: ...

    @abstractmethod
    def params(self, z: FloatArray) -> dict[str, float]: ...

    def terms_and_scores(self, z: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        """`terms` and their gradients, where the problem finds those faster than differences do."""
        return None

    def can_fit(self, weights: FloatArray) -> bool:
        """Whether the data still identify the model under these weights."""
        return True

    def top(self, weights: FloatArray) -> FloatArray | None:
        """The maximum, for a problem that finds it better than a climb would."""
        return None

    def profile_of(self, name: str, top: FloatArray) -> ProfileOfOne | None:
        """A profile that the problem traces better than a general search would."""
        return None
