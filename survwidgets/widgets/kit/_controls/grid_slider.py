"""A slider that the browser cannot round.

The browser snaps an ordinary slider to its step and reports the result as if the learner had
moved it. That turns 1.001 into 1, and over a slow link it brings back stale values. So the
browser is told only whole-numbered positions, which it has no reason to change.
"""

import math
from typing import Any

import ipywidgets
import numpy as np
from traitlets import CFloat

from ...._core.round_step import round_step
from .._wording import tidy

_MOST_POSITIONS = 1000
_LOG_STOPS = (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)


def _position(value: float, slider: Any) -> int:
    return int(np.abs(slider.stops - value).argmin())


def _stop(position: float, slider: Any) -> float:
    return float(slider.stops[min(max(round(position), 0), len(slider.stops) - 1)])


class GridSlider(ipywidgets.FloatSlider):
    """`value` is exact. The handle stands at the nearest of `stops`, and a drag picks one."""

    value = CFloat(0.0).tag(sync=True, to_json=_position, from_json=_stop)
    min = CFloat(0.0).tag(sync=True, to_json=lambda *_: 0)
    # The browser needs some length, even for a slider with one stop.
    max = CFloat(1.0).tag(sync=True, to_json=lambda _, slider: len(slider.stops) - 1 or 1)
    step = CFloat(1.0).tag(sync=True, to_json=lambda *_: 1)

    def __init__(self, description: str) -> None:
        self.stops = np.array([0.0, 1.0])
        # The integer slider's front end, which rounds what it reports.
        names = {"_model_name": "IntSliderModel", "_view_name": "IntSliderView"}
        super().__init__(description=description, readout=False, **names)

    def get_state(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        state: dict[str, Any] = super().get_state(*arguments, **options)
        # The browser applies changes in this order, and would clip a value to the old range.
        return dict(sorted(state.items(), key=lambda item: item[0] == "value"))

    def set_range(self, low: float, high: float, step: float | None) -> None:
        """Put stops at both ends and at multiples of `step`, or on a log scale for None."""
        if step is None:
            decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            stops = np.array(
                [tidy(stop * 10.0**decade) for decade in decades for stop in _LOG_STOPS]
            )
        else:
            if high - low > _MOST_POSITIONS * step:
                step = round_step((high - low) / _MOST_POSITIONS)
            multiples = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * float(step)
            stops = multiples.round(9 - math.floor(math.log10(step)))
        self.stops = np.unique(np.append([low, high], stops[(low < stops) & (stops < high)]))
        with self.hold_sync():
            self.max = np.maximum(self.max, high)
            self.min, self.max, self.step = low, high, step or 1.0
            self.disabled = bool(low == high)
            # Positions can change where values have not.
            self._states_to_send.update(("value", "max"))
