"""Opens the data in another explorer, below this one."""

from collections.abc import Callable
from html import escape
from importlib import import_module
from typing import Any, NamedTuple

import ipywidgets

from ....data import CompetingRisks, IntervalLifetimes, Lifetimes, SemiCompetingRisks
from ... import kit
from ...kit._controls.controls import Control
from ...kit._page.parts import set_visible
from ...kit.page import button, text_area
from ._file import Data

_CLOSED = "Take these data to…"


def _intervals(data: Data) -> bool:
    return isinstance(data, IntervalLifetimes)


def _times(data: Data) -> bool:
    return not _intervals(data)


def _one_kind_of_event(data: Data) -> bool:
    return isinstance(data, Lifetimes | IntervalLifetimes)


def _covariates(data: Data) -> bool:
    return isinstance(data, Lifetimes) and bool(data.covariate_names)


def _two_kinds_of_event(data: Data) -> bool:
    return len(data.causes) == 2 if isinstance(data, CompetingRisks) else _in_turn(data)


def _in_turn(data: Data) -> bool:
    return isinstance(data, SemiCompetingRisks)


def _wears(data: Data) -> bool:
    """Whether there is a covariate or a group to put on the wear, and a model for the events."""
    has_factor = bool(data.covariate_names) or data.group is not None
    return has_factor and (isinstance(data, Lifetimes) or _two_kinds_of_event(data))


class Destination(NamedTuple):
    explorer: str
    # None for the view that the explorer itself chooses for the data.
    view: str | None
    takes: Callable[[Data], bool] = _times


DESTINATIONS = {
    "00 Lines and curve": Destination("SurvivalExplorer", "main"),
    "03 Kaplan–Meier": Destination("KaplanMeierExplorer", "limits"),
    "04 Steps or slopes": Destination("PexeExplorer", "curves"),
    "05 Jumps": Destination("HybridExplorer", "Kaplan–Meier"),
    "05 Change points": Destination("ChangePointExplorer", "main"),
    "05 Responders": Destination("ResponderExplorer", "naive split", _in_turn),
    "06 Life table": Destination("LifeTableExplorer", "update"),
    "07 Wear-out": Destination("WearOutExplorer", "fit"),
    "08 Kernel hazard": Destination("KernelHazardExplorer", "smoothing"),
    "10 Competing risks": Destination("CompetingRisksExplorer", "incidence", _two_kinds_of_event),
    "11 Two thresholds": Destination("ThresholdExplorer", "data", _two_kinds_of_event),
    "12 Fitting": Destination("FitExplorer", "by hand", _two_kinds_of_event),
    "14 Cox regression": Destination("CoxExplorer", None, _covariates),
    "15 Checking Cox": Destination("CoxCheckExplorer", None, _covariates),
    "16 Probability plot": Destination("ProbabilityPlotExplorer", None, _one_kind_of_event),
    "16 Accelerated life": Destination("AcceleratedLifeExplorer", None, _covariates),
    "17 Inspections": Destination("InspectionExplorer", None, _intervals),
    "18 Who wears out first": Destination("ThresholdRegressionExplorer", None, _wears),
}


class Onward:
    """A `menu` of the explorers that take the data, and a `place` for the one chosen."""

    def __init__(self) -> None:
        self.menu = ipywidgets.Dropdown(options=[_CLOSED], description="take these data to")
        self._control = Control(self.menu, lambda _: self._open(), "sw-presets")
        self.back = button("Back to the file", "Close the explorer below", self._go_back)
        set_visible(self.back, False)
        self._refusal = text_area("live")
        self.place = ipywidgets.VBox([self._refusal]).add_class("sw-onward")
        self._data: Data | None = None
        self._opened: kit.Explorer | None = None

    @property
    def is_open(self) -> bool:
        return self._opened is not None

    def follow(self, data: Data | None) -> None:
        if data is self._data:
            return
        self._data, chosen = data, self.menu.value
        names = [n for n, to in DESTINATIONS.items() if data is not None and to.takes(data)]
        with self._control.writing():
            self.menu.options = [_CLOSED, *names]
            self.menu.value = chosen if chosen in names else _CLOSED
        self._open()

    def close_explorer(self) -> None:
        opened, self._opened, self._refusal.value = self._opened, None, ""
        self.place.children = (self._refusal,)
        set_visible(self.back, False)
        if opened is not None:
            opened.close()

    def _go_back(self) -> None:
        self.menu.value = _CLOSED

    def _open(self) -> None:
        self.close_explorer()
        if (to := DESTINATIONS.get(self.menu.value)) is None:
            return
        values: dict[str, Any] = {"data": self._data} | ({"view": to.view} if to.view else {})
        if to.view == "limits" and isinstance(self._data, Lifetimes):
            values["view"] = "limits" if self._data.group is None else "groups"
        try:
            self._opened = getattr(import_module("....widgets", __package__), to.explorer)(**values)
        except Exception as error:
            self._refusal.value = escape(f"That explorer cannot show these data. {error}")
        else:
            self.place.children = (self._opened,)
            set_visible(self.back, True)
