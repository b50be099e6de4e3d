"""An explorer's parameters: traits that also say which control shows them."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from traitlets import TraitError, TraitType

from ....data import Observations, datasets
from .._wording import tidy

_declared = itertools.count()


class Settings(SimpleNamespace):
    """The values of a view's controls and the `seed`, as attributes."""


class Span(NamedTuple):
    """A slider's range as other parameters leave it, and its position while its value is None."""

    low: float
    high: float
    automatic: float | None = None
    step: float | None = None

    def nearest(self, value: float) -> float:
        """The position of the slider that is closest to `value`."""
        on_grid = tidy(round(value / self.step) * self.step) if self.step else value
        return min(max(on_grid, self.low), self.high)


class Parameter(TraitType[Any, Any]):
    """What all parameters share.

    Parameters
    ----------
    default
    label : str
        In words and as a symbol: "wear rate α".
    needs : mapping, optional
        Values of other parameters without which this one has no meaning. Its control is hidden
        until they hold, and setting it in code sets them. A tuple allows several values, of
        which the first is set if none holds.
    resets_with : sequence of str, optional
        Parameters whose change puts this one back to its default.
    rescales : bool
        Whether a change brings so different a picture that the axes should start afresh.
    """

    name: str

    def __init__(
        self,
        default: Any,
        *,
        label: str,
        needs: Mapping[str, object] | None = None,
        resets_with: Sequence[str] = (),
        rescales: bool = False,
    ) -> None:
        super().__init__(default, allow_none=default is None)
        self.label = label
        self.needs = {k: v if isinstance(v, tuple) else (v,) for k, v in (needs or {}).items()}
        self.resets_with, self.rescales = frozenset(resets_with), rescales
        self._order = next(_declared)

    def validate(self, obj: object, value: Any) -> Any:
        return value

    def _checked(self, value: Any) -> Any:
        return None if value is None and self.allow_none else self.validate(None, value)

    def _refusal(self, wanted: str, value: object) -> TraitError:
        found = repr(value) if isinstance(value, str | Real | None) else type(value).__name__
        return TraitError(f"{self.name} ({self.label}) must be {wanted}, not {found}.")

    def _resolve(self, value: Any) -> Any:
        """The value that a view computes with."""
        return value

    @property
    def _shown_as(self) -> "Parameter":
        return self

    def _changes(self, value: Any, settings: Settings) -> dict[str, Any]:
        """What to set when the control moves to `value`."""
        return {self.name: value}

    def _phrase(self, value: Any) -> str:
        return f"{self.label} = {value:g}"


class Slider(Parameter):
    """A number. A value given in code beyond `low` or `high` widens the slider.

    Parameters
    ----------
    default : float or None
        None stands for the `automatic` position that `span` gives.
    low, high, step : float
    span : callable, optional
        Gives the `Span` from the `Settings` of the controls listed before this one. When the
        learner narrows it, this slider is pulled along.
    log : bool
        Space the values evenly on a log scale.
    """

    def __init__(
        self,
        default: float | None,
        low: float = 0.0,
        high: float = 1.0,
        step: float = 0.01,
        *,
        span: Callable[[Settings], Span] | None = None,
        log: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(default, **options)
        self.declared, self.log, self._span = Span(low, high, low, step), log, span

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise self._refusal("a finite number", value)
        return float(value)

    def _span_for(self, settings: Settings) -> Span:
        span = self._span(settings) if self._span else self.declared
        return span._replace(step=span.step or self.declared.step)


class IntSlider(Slider):
    """A whole number; otherwise as `Slider`."""

    def __init__(
        self, default: int | None, low: int = 1, high: int = 1, step: int = 1, **options: Any
    ) -> None:
        super().__init__(default, low, high, step, **options)

    def validate(self, obj: object, value: Any) -> Any:
        if not super().validate(obj, value).is_integer():
            raise self._refusal("a whole number", value)
        return int(value)


class Seed(IntSlider):
    """The seed of an explorer's random numbers, which "New sample" moves on."""

    def validate(self, obj: object, value: Any) -> Any:
        if (seed := super().validate(obj, value)) < 0:
            raise self._refusal("0 or more", value)
        return seed


class Playhead(Slider):
    """The time that an animation shows; None for its end. Declare it under the name `time`."""

    def __init__(self) -> None:
        super().__init__(None, label="time t")

    def validate(self, obj: object, value: Any) -> Any:
        if (time := super().validate(obj, value)) < 0:
            raise self._refusal("0 or more, or None for the end", value)
        return time


class Switch(Parameter):
    """On or off."""

    def validate(self, obj: object, value: Any) -> Any:
        if not isinstance(value, bool | np.bool_):
            raise self._refusal("True or False", value)
        return bool(value)

    def _phrase(self, value: Any) -> str:
        return self.label if value else ""


class Choice(Parameter):
    """One of a few names. `options` maps each name to the words that the learner sees."""

    def __init__(self, default: str, options: Mapping[str, str], **others: Any) -> None:
        super().__init__(default, **others)
        self.options = dict(options)

    def validate(self, obj: object, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            raise self._refusal(f"one of {', '.join(map(repr, self.options))}", value)
        return value

    def _phrase(self, value: Any) -> str:
        return f"{self.label}: {self.options[value]}" if value in self.options else ""

    def _words_for(self, value: Any) -> str:
        """The menu's entry for a value that is none of the `options`."""
        return "your data"


class DataChoice(Choice):
    """A `Choice` that also takes data of the given `kinds`.

    A view receives the data themselves in place of the name of a bundled set.
    """

    def __init__(
        self,
        default: str,
        options: Mapping[str, str],
        kinds: tuple[type[Observations], ...],
        label: str = "data",
    ) -> None:
        super().__init__(default, options, label=label, rescales=True)
        self._kinds = kinds

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, self._kinds) or (isinstance(value, str) and value in self.options):
            return value
        if isinstance(value, str) and isinstance(bundled := self._resolve(value), self._kinds):
            return bundled
        kinds = " or ".join(f"sw.{kind.__name__}" for kind in self._kinds)
        raise self._refusal(f"{kinds}, or one of {', '.join(map(repr, self.options))}", value)

    def _resolve(self, value: Any) -> Any:
        return datasets.load(value) if value in datasets.names() else value

    def _name_of(self, value: Any) -> Any:
        """The option that stands for these data, or the data themselves if none does."""
        return next((name for name in self.options if self._resolve(name) is value), value)
