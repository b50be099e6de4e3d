"""An explorer's parameters: traits that also say which control shows them."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from traitlets import TraitError, TraitType

from ....data import (
    CompetingRisks,
    IntervalLifetimes,
    Lifetimes,
    Observations,
    SemiCompetingRisks,
    datasets,
)
from .._wording import tidy

_declared = itertools.count()
_READERS = {
    Lifetimes: "sw.read_lifetimes",
    IntervalLifetimes: "sw.read_interval_lifetimes",
    CompetingRisks: "sw.read_competing_risks",
    SemiCompetingRisks: "sw.read_semi_competing_risks",
}


class Settings(SimpleNamespace):
    """The values of a view's controls and the `seed`, as attributes."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(
            f"The settings have no {name!r}, only {', '.join(vars(self))}. A view receives the "
            "parameters in its `controls`, and a span those listed before its own slider."
        )


class Span(NamedTuple):
    """A slider's range, as other parameters leave it.

    Parameters
    ----------
    low, high : float
        Its ends.
    automatic : float, optional
        Its position while its value is None.
    step : float, optional
        The distance between its positions; by default the slider's own.
    """

    low: float
    high: float
    automatic: float | None = None
    step: float | None = None

    def nearest(self, value: float) -> float:
        """Round a value to the slider.

        Parameters
        ----------
        value : float
            Any number.

        Returns
        -------
        float
            The closest position.
        """
        on_grid = tidy(round(value / self.step) * self.step) if self.step else value
        return min(max(on_grid, self.low), self.high)


class Parameter(TraitType[Any, Any]):
    """What all parameters share. `Switch`, which adds nothing, documents the arguments."""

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
        self.order = next(_declared)

    def validate(self, obj: object, value: Any) -> Any:
        """Check a value that is not None; traitlets calls this.

        Parameters
        ----------
        obj : Explorer or None
            The owner.
        value : object
            What was given.

        Returns
        -------
        object
            The value to store.
        """
        return value

    def checked(self, value: Any) -> Any:
        """Check a value, or raise TraitError.

        Parameters
        ----------
        value : object
            What was given.

        Returns
        -------
        object
            The value to store.
        """
        return None if value is None and self.allow_none else self.validate(None, value)

    def _refusal(self, wanted: str, value: object) -> TraitError:
        found = repr(value) if isinstance(value, str | Real | None) else type(value).__name__
        return TraitError(f"{self.name} ({self.label}) must be {wanted}, not {found}.")

    def resolve(self, value: Any) -> Any:
        """Turn a stored value into what a view computes with.

        Parameters
        ----------
        value : object
            A value of this parameter.

        Returns
        -------
        object
            The same, unless it stands for something, as the name of a data set does.
        """
        return value

    @property
    def shown_as(self) -> "Parameter":
        """The parameter whose kind of control shows this one."""
        return self

    def changes(self, value: Any, settings: Settings) -> dict[str, Any]:
        """Say what a move of the control sets.

        Parameters
        ----------
        value : object
            Where the control now is.
        settings : Settings
            The values on show.

        Returns
        -------
        dict
            Values by the name of their parameter.
        """
        return {self.name: value}

    def phrase(self, value: Any) -> str:
        """Put a value into words, for the small print of a still.

        Parameters
        ----------
        value : object
            A value of this parameter.

        Returns
        -------
        str
            Empty if there is nothing to say.
        """
        return f"{self.label} = {value:g}"


class Slider(Parameter):
    """A number. A value given in code beyond `low` or `high` widens the slider.

    Parameters
    ----------
    default : float or None
        None stands for the `automatic` position that `span` gives.
    low, high, step : float
        The ends of the slider, and the distance between its positions.
    span : callable, optional
        Gives the `Span` from the `Settings` of the controls listed before this one. When the
        learner narrows it, this slider is pulled along.
    log : bool
        Space the values evenly on a log scale.
    **options
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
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

    def span_for(self, settings: Settings) -> Span:
        """Work out the slider's present range.

        Parameters
        ----------
        settings : Settings
            The controls listed before this one.

        Returns
        -------
        Span
            With its step filled in.
        """
        span = self._span(settings) if self._span else self.declared
        return span._replace(step=span.step or self.declared.step)


class IntSlider(Slider):
    """A whole number.

    Parameters
    ----------
    default : int or None
        As for `Slider`.
    low, high, step : int
        The ends of the slider, and the distance between its positions.
    **options
        As for `Slider`.
    """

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
    """On or off. Every kind of parameter takes the arguments after `default`.

    Parameters
    ----------
    default : bool
        The opening value.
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

    def validate(self, obj: object, value: Any) -> Any:
        if not isinstance(value, bool | np.bool_):
            raise self._refusal("True or False", value)
        return bool(value)

    def phrase(self, value: Any) -> str:
        return self.label if value else ""


class Choice(Parameter):
    """One of a few names, in a menu.

    Parameters
    ----------
    default : str
        The opening name.
    options : mapping
        The words that the learner sees, by name.
    **others
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def __init__(self, default: str, options: Mapping[str, str], **others: Any) -> None:
        super().__init__(default, **others)
        self.options = dict(options)

    def validate(self, obj: object, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            raise self._refusal(f"one of {', '.join(map(repr, self.options))}", value)
        return value

    def phrase(self, value: Any) -> str:
        return f"{self.label}: {self.options[value]}" if value in self.options else ""

    def entry_for(self, value: Any) -> tuple[str, Any]:
        """Find the menu's entry for a value, which may be none of the `options`.

        Parameters
        ----------
        value : object
            A value of this parameter.

        Returns
        -------
        tuple
            The words, and the value that choosing them sets.
        """
        return (self.options[value], value) if value in self.options else ("your data", value)


class DataChoice(Choice):
    """A menu of data that also takes the user's own, as ``data=``.

    A view receives the data themselves in place of the name of a bundled set. Any other name,
    such as "simulated", reaches it as it is. For lifetimes, `LifetimesChoice` is ready made.

    Parameters
    ----------
    default : str
        The opening name.
    options : mapping
        The words that the learner sees, by name: ``{"aml": "leukaemia remissions"}``.
    kinds : tuple of type
        The classes of data that it takes: ``(sw.Lifetimes,)``.
    label : str
        The menu's label.
    needs : mapping, optional
        As for `Switch`. With ``{"view": "real data"}``, giving data opens that view.
    """

    def __init__(
        self,
        default: str,
        options: Mapping[str, str],
        kinds: tuple[type[Observations], ...],
        label: str = "data",
        *,
        needs: Mapping[str, object] | None = None,
    ) -> None:
        super().__init__(default, options, label=label, needs=needs, rescales=True)
        self._kinds = kinds

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, self._kinds) or (isinstance(value, str) and value in self.options):
            return value
        if isinstance(value, str) and isinstance(bundled := _loaded(value), self._kinds):
            return bundled
        kinds = " or ".join(f"sw.{kind.__name__}" for kind in self._kinds)
        refusal = self._refusal(f"{kinds}, or one of {', '.join(map(repr, self.options))}", value)
        readers = " or ".join(_READERS[kind] for kind in self._kinds if kind in _READERS)
        if isinstance(value, Observations) or not readers:
            raise refusal
        if Lifetimes not in self._kinds:
            readers += " (used like sw.read_lifetimes)"
        raise TraitError(
            f"{refusal} Read a file or a DataFrame first, with {readers}, or open it in "
            "sw.DataExplorer."
        )

    def resolve(self, value: Any) -> Any:
        return _loaded(value)

    def entry_for(self, value: Any) -> tuple[str, Any]:
        name = next((name for name in self.options if _loaded(name) is value), value)
        return super().entry_for(name)


def _loaded(value: Any) -> Any:
    return datasets.load(value) if value in datasets.names() else value
