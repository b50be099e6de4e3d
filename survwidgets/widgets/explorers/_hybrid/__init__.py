"""Interventions: a population that decays smoothly and jumps."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from ._discrete import DiscreteView, jump_span
from ._rules import EulerView, RulesView
from ._states import StatesView
from ._timeline import HORIZON


def _each(default: tuple[float, ...], slider: kit.Slider) -> kit.Each:
    return kit.Each(default, slider, pick="intervention")


class HybridExplorer(kit.Explorer):
    """A hybrid system: survival S, population x and survivors z, with interventions to place.

    Parameters
    ----------
    view : {"states", "two rules", "Euler", "Kaplan–Meier"}
    hazard : float
        The constant hazard λ between interventions. The population starts at 100.
    times, removed, lost, added : sequence of float
        Each intervention's time, α, β and γ. Give lists of equal length.
    intervention : int
        Which of them, from 1, the sliders move.
    steps : int
        The Euler steps from one intervention to the next.
    data : str or Lifetimes
        What the last view replays; as for `PexeExplorer`.
    jump : int
        Which of its jumps is written out.

    Examples
    --------
    >>> explorer = HybridExplorer(times=[2], removed=[0.1], lost=[0.2], added=[10])
    >>> "x = 100" in explorer.summary
    True
    """

    views = (StatesView, RulesView, EulerView, DiscreteView)

    hazard = kit.Slider(0.1, 0, 0.5, 0.01, label="hazard λ")
    intervention = kit.Pick(label="chosen intervention", resets_with=["times"])
    times = _each((3.0, 7.0), kit.Slider(0, 0.1, HORIZON - 0.1, 0.1, label="its time τ"))
    removed = _each((0.0, 0.5), kit.Slider(0, 0, 1, 0.01, label="proportion removed α"))
    lost = _each((0.2, 0.0), kit.Slider(0, 0, 1, 0.01, label="proportion failing β"))
    added = _each((0.0, 0.0), kit.Slider(0, -50, 100, 1, label="number added γ"))
    steps = kit.IntSlider(1, 1, 20, label="Euler steps per stretch")
    data = samples.choice("kaplan_meier_1958", "kim_proschan", "aml", "light_bulbs", "channing")
    jump = kit.IntSlider(1, label="chosen jump", span=jump_span, resets_with=["data"])

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Restocking": {"removed": (0, 0), "lost": (0, 0), "added": (40, 40)},
        "A recall and a refill": {"removed": (0.6, 0), "lost": (0, 0), "added": (0, 60)},
        "Shocks alone": {"hazard": 0, "removed": (0, 0), "lost": (0.3, 0.3)},
        "Euler goes negative": {"view": "Euler", "hazard": 0.4},
    }
