"""What the likelihood fitter needs to know about a model and its data."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from ..._core.arrays import FloatArray


class Coordinate(NamedTuple):
    """The bounds of one coordinate, and in words what it means to reach each."""

    lower: float
    upper: float
    at_lower: str
    at_upper: str


class ParameterProfile(Protocol):
    """The profile likelihood of one parameter."""

    def drops(self, values: FloatArray) -> FloatArray:
        """The maximum log-likelihood minus the profile log-likelihood, at each value."""

    def limits(self, drop: float) -> tuple[float, float]:
        """The outermost values at which that difference equals `drop`."""


class Problem(ABC):
    """A log-likelihood in coordinates z, chosen so that its Hessian is well conditioned.

    The data are units (rows, or items), each with a weight, so that a bootstrap only changes the
    weights. If one unit's term depends on the others, the problem must have `exact_maximum` and
    `resampled_model`. A problem must pickle.
    """

    title: str
    coordinates: Sequence[Coordinate]
    starts: Sequence[Sequence[float]]
    # These are tried only if `starts` lead to different local maxima that fit about equally well.
    further_starts: Sequence[Sequence[float]] = ()
    weights: FloatArray
    # The parameters that may be negative. Intervals for the others work on a log scale.
    unbounded: Sequence[str] = ()
    # The note to give if the first coordinate is poorly determined.
    ridge: str = ""

    @abstractmethod
    def terms(self, z: FloatArray) -> FloatArray:
        """Each unit's log-likelihood, up to a constant. It must be smooth in `z`, and quick."""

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

    def escapes(self, z: FloatArray) -> Sequence[FloatArray]:
        """Other starts for a profile, if `z` lies on a plateau that a search would not leave."""
        return ()

    def can_fit(self, weights: FloatArray) -> bool:
        """Whether the data still identify the model under these weights."""
        return True

    def exact_maximum(self, weights: FloatArray) -> FloatArray | None:
        """The maximising z, for a problem with a better method than the general optimiser.

        It is NaN if that method finds no maximum.
        """
        return None

    def resampled_model(self, z: FloatArray, draw: Callable[[], FloatArray]) -> Any:
        """The model of one refit. `draw` gives its weights again, for a model that needs them."""
        return self.model(z)

    def profile_of(self, name: str, maximum: FloatArray) -> ParameterProfile | None:
        """A profile that the problem traces better than a general search would."""
        return None
