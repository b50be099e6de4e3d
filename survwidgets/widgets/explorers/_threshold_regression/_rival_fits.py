"""Fits the plain model and one of its rivals to the same data."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ... import kit
from ...kit import theme
from ._contest import Contest, ContestView, Entry, doubts, figure
from ._rivals import RIVALS, Rival
from ._study import Points, Study, curve_of, study_for

_PLAIN = theme.Look("green", "dashed", width=3)
_SYMBOLS = {"alpha": "α", "beta": "β", "frailty": "δ", "drift": "ν", "mu": "μ", "sigma": "σ"}


@dataclass(frozen=True)
class Duel(Contest):
    rival: Rival
    name: str
    estimate: Points


@lru_cache(maxsize=4)
def _estimate(study: Study, curve: str) -> Points:
    return study.estimate(study.data, curve)


class RivalFitsView(ContestView[Duel]):
    name = "rival fits"
    question = "Do the data prefer another story about the wear?"
    controls = ("data", "rival", "free_clock", "curve")
    job_label = "Fit both"

    def build(self) -> list[kit.Plot]:
        self.plot = plot = kit.Plot(kit.Axis("time t"), kit.Axis(""), 345)
        self.steps = plot.steps(replace(theme.KAPLAN_MEIER, width=1.5), "data")
        self.curves = plot.line(theme.MODEL, "rival"), plot.line(_PLAIN, "plain")
        return [plot]

    def compute(self, settings: kit.Settings) -> Duel:
        study, rival = study_for(settings), RIVALS[settings.rival]
        name, options = rival.words, dict(rival.options)
        if settings.rival == "wiener" and settings.free_clock:
            name += " with a free clock"
        elif settings.rival == "wiener":
            options["beta"] = 1
        entries = {
            rival.plain: Entry(study, study.data, rival.law),
            name: Entry(study, study.data, rival.law, tuple(options.items())),
        }
        obstacle = (
            f"The rival “{name}” needs a warning and a failure, and these data have one kind of "
            "event. Choose frailty, or other data."
        ) * (not study.causes and settings.rival != "frailty")
        entries, steps = {} if obstacle else entries, _estimate(study, settings.curve)
        return Duel(study, settings.curve, entries, obstacle, rival, name, steps)

    def hidden_controls(self, numbers: Duel) -> list[str]:
        return [] if numbers.study.causes else ["curve", "free_clock"]

    def draw(self, numbers: Duel) -> None:
        steps, fits, end = numbers.estimate, numbers.fits, numbers.study.end
        self.lay_out(self.plot, numbers, np.fmax.reduce(steps[1]))
        self.steps.set(*steps)
        for line, name in zip(self.curves, (numbers.name, numbers.rival.plain), strict=True):
            if name in fits:
                line.label = name
                line.set(*curve_of(fits[name].model, numbers.curve, steps[0][0], end))

    def working(self, numbers: Duel) -> kit.Working:
        fits = [numbers.fits.get(name) for name in (numbers.rival.plain, numbers.name)]
        rows = [
            ["log-likelihood ℓ", *(figure(f.log_likelihood) if f else "?" for f in fits)],
            ["parameters", *(str(round(f.aic / 2 + f.log_likelihood)) if f else "?" for f in fits)],
            ["AIC", *(figure(f.aic) if f else "?" for f in fits)],
        ]
        lines = [
            "The rival's estimates:\n"
            + "\n".join(f"{_SYMBOLS.get(k, k)} = {kit.number(v)}" for k, v in fit.params.items())
            for fit in fits[1:]
            if fit
        ]
        return kit.Working(("", "plain", "rival"), rows, None, lines)

    def describe(self, numbers: Duel) -> str:
        fits, plain = numbers.fits, numbers.rival.plain
        if len(fits) < 2:
            press = f"Press “{self.job_label}” to try {numbers.name} against “{plain}”."
            return numbers.obstacle or numbers.refusal or press
        ours, theirs = fits[plain], fits[numbers.name]
        gain, lead = theirs.log_likelihood - ours.log_likelihood, ours.aic - theirs.aic
        verdict = f"prefers “{numbers.name if lead > 0 else plain}”"
        sentences = [
            f"The rival, {numbers.name}, {'gains' if gain > -0.05 else 'loses'} "
            f"{figure(abs(gain))} in log-likelihood.",
            f"The AIC {verdict if abs(lead) > 2.05 else 'cannot choose'}.",
            *doubts({plain: ours}),
            *theirs.notes[-1:],
        ]
        return " ".join(sentences)
