"""The line of maximum likelihood, with its limits and its rivals."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers

_LOWEST, _HIGHEST = 0.01, 0.9


@dataclass(frozen=True)
class Fitted:
    data: papers.Data
    law: str
    paper: est.ProbabilityPlot
    # Those that have a maximum, by the name of their law.
    fits: dict[str, est.AcceleratedFailureTime]
    p: float

    @classmethod
    def of(cls, data: papers.Data, law: str, p: float) -> "Fitted":
        fits = {name: fit for name in papers.LAWS if (fit := papers.fitted(data, name)).converged}
        return cls(data, law, papers.plotted(data, law), fits, p)

    def life(self) -> str:
        """The time by which the proportion p fails, with its limits."""
        fit = self.fits[self.law]
        limits = fit.quantile_interval(self.p)
        return papers.with_limits(fit.law().ppf(self.p), limits, self.data.unit)

    def table(self) -> kit.Working:
        rows = [
            [papers.LAWS[law], f"{fit.aic:.1f}", papers.rounded(fit.law().ppf(self.p))]
            for law, fit in self.fits.items()
        ]
        chosen = list(self.fits).index(self.law) if self.law in self.fits else None
        return kit.Working(["", "AIC", f"B{100 * self.p:g}"], rows, chosen)


class FitMarks:
    """The points and the best line, in its band of limits for each quantile."""

    def __init__(self, panel: papers.PaperPanel) -> None:
        self._panel, plot = panel, panel.plot
        self._band = plot.area(theme.MODEL, "95% limits", opacity=0.13)
        self._points = plot.points(papers.POINTS, "data", size=36)
        self._line = plot.line(theme.MODEL, "best line")

    def draw(self, fitted: Fitted) -> None:
        paper, failed, reach = fitted.paper, self._panel.proportions(), self._panel.within_reach
        self._points.resize(36 if len(paper.time) < 80 else 14)
        self._points.set(paper.time, paper.height(paper.failed))
        if fit := fitted.fits.get(fitted.law):
            (lower, upper), heights = fit.quantile_interval(failed), paper.height(failed)
            self._line.label = f"{papers.LAWS[fitted.law]} fit"
            self._line.set(reach(fit.law().ppf(failed)), heights)
            self._band.outline(reach(np.append(lower, upper[::-1])), [*heights, *heights[::-1]])


@dataclass(frozen=True)
class Read:
    fitted: Fitted
    compare: bool
    caption: str


class FitView(kit.View[Read]):
    name = "best line"
    question = "By when have so many failed?"
    controls = ("data", "paper", "percent", "compare")

    def build(self) -> list[kit.Plot]:
        self.panel = papers.PaperPanel()
        plot = self.panel.plot
        self.beyond = plot.unknown()
        self.beyond_name = plot.labels(theme.REFERENCE, "start", (6, 10))
        self.marks = FitMarks(self.panel)
        self.rivals = [plot.line(look, "rival") for look in papers.RIVALS]
        self.level = plot.level(theme.REFERENCE)
        self.level.on_drag(lambda y: self.slide("percent", 100 * self._paper.proportion(y)))
        self.interval = plot.line(theme.Look("ink", width=3.5))
        self.life = plot.points(theme.Look("ink", symbol="diamond"), size=110)
        self.life_name = plot.labels(theme.Look("ink"), "end", (-8, 12), size=13)
        return [plot]

    def compute(self, settings: kit.Settings) -> Read:
        if not 0 < settings.percent < 100:
            raise ValueError(f"Read at between 0 and 100% failed, not {settings.percent:g}.")
        data = papers.lifetimes(settings.data)[0]
        fitted = Fitted.of(data, settings.paper, settings.percent / 100)
        return Read(fitted, settings.compare, papers.small_print(settings.data, fitted.paper))

    def draw(self, numbers: Read) -> None:
        fitted, plot = numbers.fitted, self.panel.plot
        self._paper = paper = fitted.paper
        (first, last), ends = papers.time_range(fitted.data), [_LOWEST, _HIGHEST, fitted.p]
        lives = np.clip(
            [fit.law().ppf(ends) for fit in fitted.fits.values()], first / 1e3, last * 1e3
        )
        papers.cover(plot.x, paper.time, last, lives)
        self.panel.rule(paper, fitted.law, paper.failed, ends)
        self.marks.draw(fitted)
        self.beyond.start_at(last)
        if np.log(plot.x.limits[1] / last) > 0.2 * np.ptp(np.log(plot.x.limits)):
            self.beyond_name.set(last, plot.y.limits[0], ["beyond the data"])
        self.level.at(height := paper.height(fitted.p))
        if fit := fitted.fits.get(fitted.law):
            life = np.clip(fit.law().ppf(fitted.p), *plot.x.limits)
            self.interval.set(
                self.panel.within_reach(fit.quantile_interval(fitted.p)), [height] * 2
            )
            self.life.set(life, height)
            self.life_name.set(life, height, [f"B{100 * fitted.p:g}"])
        failed = self.panel.proportions()
        others = [law for law in fitted.fits if law != fitted.law and numbers.compare]
        for mark, law in zip(self.rivals, others, strict=False):
            mark.label = f"{papers.LAWS[law]} fit"
            times = fitted.fits[law].law().ppf(failed)
            mark.set(self.panel.within_reach(times), paper.height(failed))

    def describe(self, numbers: Read) -> str:
        fitted = numbers.fitted
        fit = papers.fitted(fitted.data, fitted.law)
        if not fit.converged:
            return f"No line is best. {fit.notes[0]}"
        name = papers.LAWS[fitted.law]
        text = f"On the best {name} line, {100 * fitted.p:g}% fail by {fitted.life()}."
        if not numbers.compare:
            return text
        lives = sorted(fit.law().ppf(fitted.p) for fit in fitted.fits.values())
        least, most = papers.rounded(lives[0]), papers.rounded(lives[-1])
        return f"{text} The distributions compared give from {least} to {most}."

    def working(self, numbers: Read) -> kit.Working:
        fitted = numbers.fitted
        if numbers.compare or not (fit := fitted.fits.get(fitted.law)):
            return fitted.table()
        slopes = [1 / scale for scale in (fit.params["scale"], *fit.interval("scale")[::-1])]
        lives = fit.law().ppf(fitted.p), *fit.quantile_interval(fitted.p)
        names = "estimate", "lower limit", "upper limit"
        rows = [
            [name, kit.number(slope), papers.rounded(life)]
            for name, slope, life in zip(names, slopes, lives, strict=True)
        ]
        scores = f"log-likelihood ℓ = {fit.log_likelihood:.1f}", f"AIC = 4 − 2ℓ = {fit.aic:.1f}"
        lines = [line.replace("= -", "= −") for line in scores]
        return kit.Working(["", "slope", f"B{100 * fitted.p:g}"], rows, lines=lines)

    def caption(self, numbers: Read) -> str:
        return numbers.caption
