"""The mean and the variance of X over time."""

from dataclasses import dataclass

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import CONTROLS, USUAL_RATE, Envelopes, Model, model_for, time_axis

_PATHS = 500


@dataclass(frozen=True)
class Moments:
    model: Model
    at: float
    sampled_at: FloatArray
    sampled: FloatArray
    # The variance with flips no faster than usual. It holds the axis, so faster ones show a fall.
    if_slower: FloatArray


class MomentsView(kit.View[Moments]):
    name = "mean and variance"
    tab = "average"
    question = "Does the noise leave the average curve alone?"
    controls = (*CONTROLS, "at")

    def build(self) -> list[kit.Plot]:
        time = time_axis()
        top = kit.Plot(time, kit.Axis("proportion failed X"), 225, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("variance of X", ticks=4), 145)
        self.spread = top.area(theme.SIMULATED, "± 1 standard deviation", opacity=0.25)
        self.envelopes, self.calm = Envelopes(top), top.line(theme.REFERENCE, "without noise")
        self.mean, self.variance = (
            top.line(theme.TRUTH, "exact"),
            self.bottom.line(theme.TRUTH, "exact"),
        )
        self.sample_mean = top.points(theme.CHOSEN_PATH, f"{_PATHS} paths", size=20)
        self.sample_variance = self.bottom.points(theme.CHOSEN_PATH, f"{_PATHS} paths", size=20)
        self.cursors = top.cursor(slider="at"), self.bottom.cursor(slider="at")
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Moments:
        model = model_for(settings)
        paths, times = (
            model.shaken.noise.paths(_PATHS, model.end, settings.seed),
            model.times[10::10],
        )
        rates = {name: min(getattr(settings, name), USUAL_RATE) for name in ("rate", "rate_down")}
        slower = model_for(kit.Settings(**vars(settings) | rates)).shaken
        sampled = model.shaken.along(paths, times)
        return Moments(model, settings.at, times, sampled, slower.variance(times))

    def draw(self, numbers: Moments) -> None:
        shaken, times = numbers.model.shaken, numbers.model.times
        mean, variance = shaken.mean(times), shaken.variance(times)
        sample_variance = numbers.sampled.var(axis=0, ddof=1)
        self.envelopes.draw(numbers.model)
        self.bottom.y.fit(0, variance, sample_variance, numbers.if_slower)
        self.spread.set(times, mean - variance**0.5, mean + variance**0.5)
        self.calm.set(times, shaken.baseline.cdf(times))
        self.mean.set(times, mean)
        self.variance.set(times, variance)
        self.sample_mean.set(numbers.sampled_at, numbers.sampled.mean(axis=0))
        self.sample_variance.set(numbers.sampled_at, sample_variance)
        for cursor in self.cursors:
            cursor.at(numbers.at)

    def describe(self, numbers: Moments) -> str:
        shaken, at = numbers.model.shaken, numbers.at
        mean, calm, variance = shaken.mean(at), shaken.baseline.cdf(at), shaken.variance(at)
        return (
            f"At t = {at:g} the mean of X is {mean:.4f}, against {calm:.4f} without noise. The "
            f"variance is {kit.number(variance)}, a standard deviation of "
            f"{kit.number(variance**0.5)}."
        )

    def is_random(self, numbers: Moments) -> bool:
        return True
