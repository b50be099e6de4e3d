"""A slider whose ties to other parameters are more than `needs` and `resets_with` can say."""

from collections.abc import Mapping
from typing import Any

from .kinds import Slider


class TiedSlider(Slider):
    """A slider to subclass, for a quantity that can be given in several ways.

    Its span never pulls it along, so a value that was converted from another way stays exact.
    Override `changes` to keep it in order with other sliders.

    Parameters
    ----------
    default, low, high, step, span, log
        As for `Slider`.
    **options
        As for `Slider`.
    """

    def needs_among(self, values: Mapping[str, Any]) -> Mapping[str, tuple[Any, ...]]:
        """Say what it needs just now.

        Parameters
        ----------
        values : mapping
            Every parameter of the explorer.

        Returns
        -------
        mapping
            The allowed values of other parameters; its `needs` by default.
        """
        return self.needs

    def is_reset_by(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
        """Say whether a change puts it back to its default, besides those of `resets_with`.

        Parameters
        ----------
        before, after : mapping
            Every parameter of the explorer.

        Returns
        -------
        bool
            False by default.
        """
        return False
