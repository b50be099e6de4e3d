"""Fits one covariate in each place where it might act, and compares the fits."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ... import kit
from ...kit import theme
from .._wear.levels import LARGE
from ._contest import Contest, ContestView, Entry, doubts, figure
from ._covariate import MOST_GROUPS, Split, split
from ._groups import PLACES
from ._study import Points, Study, curve_of, study_for

_NOWHERE = "nowhere"
_BAR, _CHOSEN_BAR = theme.Look("sky"), theme.Look("blue")


@dataclass(frozen=True)
class Places(Contest):
    split: Split
    wanted: str
    estimates: list[Points]

    @property
    def ranking(self) -> list[str]:
        fits = self.fits
        return sorted(fits, key=lambda name: fits[name].aic)

    @property
    def drawn(self) -> str:
        """The name of the model whose curves are asked for; empty until there is a best."""
        if self.wanted == "best":
            return next(iter(self.ranking), "")
        return PLACES.get(self.wanted, _NOWHERE)


def _places(study: Study) -> dict[str, str]:
    """Plain lifetimes have only the one level."""
    return {on: words for on, words in PLACES.items() if study.causes or on in ("alpha", "c")}


def offer_fits(settings: kit.Settings) -> kit.Offer:
    places = [(words, on) for on, words in _places(study_for(settings)).items()]
    return kit.Offer([("the best fit", "best"), (_NOWHERE, _NOWHERE), *places], "best")


@lru_cache(maxsize=4)
def _estimates(study: Study, groups: Split, curve: str) -> list[Points]:
    return [study.estimate(rows, curve) for rows, _ in groups.groups.values()]


class WhereView(ContestView[Places]):
    name = "where"
    tab = "where it acts"
    question = "Does the covariate act on the clock, or on a level?"
    controls = ("data", "on", "strength", "n", "covariate", "drawn", "curve")
    job_label = "Fit each place"

    def build(self) -> list[list[kit.Plot]]:
        gain = kit.Axis("gain in log-likelihood", 0, 10, ticks=4)
        self.gains = gains = kit.Plot(gain, kit.Axis("place"), 345, left=22, y_labels=False)
        self.bars = gains.area(_BAR, "gain", 0.6).without_legend()
        self.chosen = gains.area(_CHOSEN_BAR, opacity=0.9)
        self.charge = gains.line(theme.TRUTH, "AIC's charge").without_legend()
        self.charge_name = gains.labels(theme.TRUTH, "start", (5, 5))
        self.names = gains.labels(theme.TRUTH, "start", (5, 11), LARGE)
        self.plot = plot = kit.Plot(kit.Axis("time t", ticks=5), kit.Axis(""), 345, width=2)
        looks = theme.GROUPS[:MOST_GROUPS]
        self.steps = [plot.steps(replace(look, width=1.5), "data") for look in looks]
        self.curves = [
            plot.line(replace(look, width=3.2), "model").without_legend() for look in looks
        ]
        return [[plot, gains]]

    def compute(self, settings: kit.Settings) -> Places:
        study = study_for(settings)
        groups, places = split(study, settings.covariate), _places(study)
        if settings.drawn not in (allowed := ["best", _NOWHERE, *places]):
            raise ValueError(f"For these data, drawn must be one of {allowed}.")
        options = {
            words: (("covariates", (groups.name,)), ("on", on)) for on, words in places.items()
        }
        entries = {
            words: Entry(study, groups.rows, "lognormal", given)
            for words, given in ({_NOWHERE: ()} | options).items()
        }
        obstacle = (
            "These data have no covariate or group that varies. Choose other data, or give some "
            "with covariates= when you build or read them."
        ) * (not groups.name)
        entries, steps = {} if obstacle else entries, _estimates(study, groups, settings.curve)
        return Places(study, settings.curve, entries, obstacle, groups, settings.drawn, steps)

    def hidden_controls(self, numbers: Places) -> list[str]:
        study = numbers.study
        hidden = ["covariate"] if study.simulated else ["on", "strength", "n"]
        return (
            hidden + ["curve"] * (not study.causes) + ["covariate", "drawn"] * (not numbers.entries)
        )

    def draw(self, numbers: Places) -> None:
        estimates, end = numbers.estimates, numbers.study.end
        self.lay_out(self.plot, numbers, max(np.fmax.reduce(y) for _, y in estimates))
        fit = numbers.fits.get(numbers.drawn)
        for k, (words, (_, value)) in enumerate(numbers.split.groups.items()):
            self.steps[k].label, self.curves[k].label = words, f"{words}, model"
            self.steps[k].set(*estimates[k])
            if fit:
                model = fit.model
                own = (
                    model if numbers.drawn == _NOWHERE else model.at(**{numbers.split.name: value})
                )
                self.curves[k].set(*curve_of(own, numbers.curve, estimates[k][0][0], end))
        self._draw_gains(numbers)

    def _draw_gains(self, numbers: Places) -> None:
        fits, names = numbers.fits, list(_places(numbers.study).values())
        rows, plain = -np.arange(len(names), dtype=float), fits.get(_NOWHERE)
        self.gains.y.set_limits(rows[-1] - 0.8, 0.7)
        self.gains.y.name_ticks([rows[-1] - 0.8], [""])
        gains = {n: fits[n].log_likelihood - plain.log_likelihood for n in fits if plain}
        self.gains.x.fit(0, 10, list(gains.values()), headroom=0)
        words = [f"{n}: {figure(gains[n]) if n in gains else '?'}" for n in names]
        self.names.set(0, rows + 0.15, words)
        lengths = np.array([gains.get(name, 0) for name in names])
        across, up = np.outer(lengths, [0, 1, 1, 0]), rows[:, None] + [0.15, 0.15, -0.2, -0.2]
        self.bars.outline(across.ravel(), up.ravel())
        if numbers.drawn in names:
            self.chosen.outline(*(v[names.index(numbers.drawn)] for v in (across, up)))
        if plain and (fit := next((fits[name] for name in names if name in fits), None)):
            charge, foot = len(fit.params) - len(plain.params), rows[-1] - 0.6
            self.charge.segments(charge, charge, rows + 0.15, np.append(rows[:-1] - 0.28, foot))
            self.charge_name.set(charge, foot, ["AIC's charge"])

    def describe(self, numbers: Places) -> str:
        fits, ranking, remark = numbers.fits, numbers.ranking, numbers.split.remark
        if numbers.obstacle:
            return numbers.obstacle
        if not (fits and numbers.done):
            wanted = f"the fit for “{numbers.drawn}”" if numbers.wanted != "best" else "the best"
            name = kit.shortened(numbers.split.name, 40)
            press = f"Press “{self.job_label}” to try {name} in each place, and draw {wanted}."
            return f"{numbers.refusal or press} {remark}".strip()
        least = fits[ranking[0]].aic
        behind = ", ".join(f"{name} {figure(fits[name].aic - least)}" for name in ranking[1:])
        sentences = [
            f"The smallest AIC, {figure(least)}, is for “{ranking[0]}”.",
            f"Behind it by: {behind}." * bool(behind),
            f"The curves are for “{numbers.drawn}”." * (numbers.drawn in fits),
            *doubts(fits),
            numbers.refusal,
            remark,
        ]
        return " ".join(filter(None, sentences))
