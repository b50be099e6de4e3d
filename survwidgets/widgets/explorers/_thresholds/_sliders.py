"""The model's sliders: where they start, how far they go, and how they are tied together."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from .... import models
from ...._core.round_step import round_step
from ... import kit
from ._data import Study, study_for
from ._model import LAWS, guessed, model_for, own_parameters, slider_values, starting_model

# Within one of these, the learner takes the model from tab to tab.
_SAME_MODEL = {"one item", "ten items", "paths"}
_FREE_SPANS = {
    "alpha": kit.Span(1, 10, 5.0, 0.1),
    "beta": kit.Span(0.5, 3, 1.0, 0.05),
    "c": kit.Span(1, 20, 7.0, 0.5),
    "q": kit.Span(0.05, 0.95, 0.55, 0.01),
    "spread": kit.Span(0.02, 1, 0.3, 0.01),
}
_FREE_OWN_SPANS = {
    "gamma": {"shape": kit.Span(1, 40, 12.0, 0.5), "rate": kit.Span(0.5, 8, 1.75, 0.05)},
    "lognormal": {"mu": kit.Span(0.5, 3, 1.9, 0.02), "sigma": kit.Span(0.02, 1, 0.3, 0.01)},
    "normal": {"mu": kit.Span(1, 15, 6.7, 0.1), "sigma": kit.Span(0.1, 6, 2.1, 0.1)},
    "shifted_uniform": {"lower": kit.Span(0, 15, 5.2, 0.1), "upper": kit.Span(1, 25, 8.5, 0.1)},
    "uniform": {"upper": kit.Span(1, 25, 12.7, 0.1)},
    "exponential": {"rate": kit.Span(0.02, 1, 0.11, 0.01)},
    "basic": {"s": kit.Span(0.1, 20, 5.2, 0.1)},
}
_AROUND_THE_START = {"alpha": (0.4, 6), "beta": (0.4, 2), "c": (0.4, 3), "spread": (0.1, 2)}
_AROUND_ITS_OWN = 0.5, 2
# The first of each pair stays below this share of the second, which is pushed along if need be.
_IN_ORDER, _CLOSEST = (("s", "c"), ("lower", "upper")), 0.99


class ModelSlider(kit.TiedSlider):
    """One of the model's parameters. It starts afresh when the data or their scale change."""

    def __init__(self, name: str, label: str, **options: Any) -> None:
        options["resets_with"] = ["data", "start", *options.get("resets_with", ())]
        super().__init__(None, label=label, span=partial(_span, name), **options)

    def is_reset_by(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
        views = {before["view"], after["view"]}
        return len(views) > 1 and not views <= _SAME_MODEL

    def changes(self, value: Any, settings: kit.Settings) -> dict[str, Any]:
        changed, now = {self.name: value}, vars(settings) | {self.name: value}
        for low, high in _IN_ORDER:
            if None not in (now.get(low), now.get(high)) and now[low] >= now[high]:
                pushed = {low: _CLOSEST * value} if self.name == high else {high: value / _CLOSEST}
                changed |= {name: kit.tidy(place, 4) for name, place in pushed.items()}
        return changed


class ShareSlider(ModelSlider):
    """The chance q, which is also one of the basic law's own parameters."""

    def __init__(self, label: str) -> None:
        super().__init__("q", label, needs={"hold_q": True})

    def needs_among(self, values: Mapping[str, Any]) -> Mapping[str, tuple[Any, ...]]:
        return {} if values["law"] == "basic" else self.needs

    def is_reset_by(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
        unused = not after["hold_q"] and after["law"] != "basic"
        return unused or super().is_reset_by(before, after)


def own_slider(name: str, label: str) -> ModelSlider:
    laws = tuple(law for law in LAWS if name in own_parameters(law))
    # Given alone, a parameter chooses the first of its laws, and an upper end means "from 0".
    needs = {"hold_q": False, "law": laws[::-1] if name == "upper" else laws}
    return ModelSlider(name, label, needs=needs, resets_with=["hold_q", "law"])


class HoldShare(kit.Switch):
    """Changes the sliders of S, and leaves S as it is."""

    def changes(self, value: Any, settings: kit.Settings) -> dict[str, Any]:
        values = slider_values(model_for(settings), value)
        if value:
            # Own parameters can put all of S on one side of c, which no q and spread describe.
            values["q"] = min(max(values["q"], 0.001), 0.999)
            values["spread"] = min(max(values["spread"], 0.001), 5)
        return {self.name: value} | {
            name: kit.tidy(place, 7)
            for name, place in values.items()
            if name not in ("alpha", "beta", "c")
        }


def _span(name: str, settings: kit.Settings) -> kit.Span:
    given = vars(settings)
    law = given.get("law", "gamma")
    if name == "spread" and not models.ThresholdLaw.named(law).has_spread:
        return kit.Span(1, 1, 1.0)
    if "data" in given:
        span = _around_the_start(name, study_for(settings), law, given.get("start"))
    else:
        span = _FREE_SPANS.get(name) or _FREE_OWN_SPANS[law][name]
    if name == "s":
        high = kit.tidy(_CLOSEST * settings.c, 3)
        span = kit.Span(min(span.low, high / 2), high, min(span.automatic or 0, high), span.step)
    return span


def _around_the_start(name: str, study: Study, law: str, whence: str | None) -> kit.Span:
    start = _start(study, law, whence)[name]
    if name == "q":
        return _FREE_SPANS[name]._replace(automatic=start)
    # Real data bring their own scale, and α and c need fine steps on the ridge.
    ends = [factor * start for factor in _AROUND_THE_START.get(name, _AROUND_ITS_OWN)]
    if (name, law) == ("mu", "lognormal"):
        ends = [start - 0.7, start + 0.7]
    low, high = (kit.tidy(end, 2) for end in ends)
    return kit.Span(low, high, start, round_step((high - low) / 500))


@lru_cache(maxsize=8)
def _start(study: Study, law: str, whence: str | None) -> Mapping[str, Any]:
    model = (guessed if whence == "guess" else starting_model)(study, law)
    return model.params | slider_values(model)
