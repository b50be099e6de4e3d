"""Lesson 12: its guides, its exercises, and the numbers that its prose quotes."""

from functools import cache
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

radios = sw.datasets.load("vhf")


@cache
def fit(law: str = "gamma") -> est.Fit:
    return est.fit_threshold(radios, law, terminal="failure")


def shortfall(explorer: Any) -> float:
    given = explorer.settings
    law = models.GammaThreshold.matching(given.c, given.q, given.spread)
    model = models.ThresholdModel(models.GammaProcess(given.alpha, given.beta), given.c, law)
    return fit().log_likelihood - est.log_likelihood(model, radios, terminal="failure")


def score(seen: teaching.Reading) -> float:
    return seen.said("log-likelihood of")


def fall_at_15() -> float:
    """From the published fit, when c alone is moved and S keeps its place relative to it."""
    params = sw.datasets.published_fit("vhf", "gamma") or {}
    lower = params | {"c": 15, "rate": params["rate"] * params["c"] / 15}
    before, after = (
        est.log_likelihood(
            models.ThresholdModel.from_params("gamma", p), radios, terminal="failure"
        )
        for p in (params, lower)
    )
    return before - after


def size_of_fall(seen: teaching.Reading) -> str:
    fall = score(seen.before) - score(seen)
    return "By less than" if fall < 1 else "By about" if fall < 30 else "By hundreds"


# Twice the published c, with the other parameters refitted.
DOUBLED = {"c": 33.43, "alpha": 13.62, "beta": 0.168, "q": 0.319, "spread": 0.065}

CURVES = ["maintenance, model", "failure, model"]

by_hand = book.guide("by-hand", sw.FitExplorer)
by_hand.exercise(
    "12-by-hand",
    """Use the sliders to raise the log-likelihood above {{ fit().log_likelihood - 5:,.1f }}, which
    is within 5 of the best. Do not press **Fit** yet.""",
    fixed={"view": "by hand", "data": "vhf", "law": "gamma", "start": "guess"},
    goal=lambda explorer: shortfall(explorer) < 5,
    mistakes=[
        (
            lambda explorer: shortfall(explorer) > 30,
            {"c": 12},
            "That is far off. Set the explorer up again, and take small steps.",
        ),
        (
            lambda explorer: shortfall(explorer) >= 5,
            {"spread": 0.5},
            "If both curves are too low or too high, nudge α or c.",
        ),
    ],
    hint="Move one slider a little, and keep the move if the log-likelihood rises. For a "
    "finer step, type in its box.",
    solution="""
        The removals come too early, so lower the spread of $S$. Both kinds of event then come a
        little too late, so lower the level $c$ slightly.

        ```python
        explorer.update(spread=0.2, c=7.7)
        ```
    """,
    holds=lambda seen: score(seen) > fit().log_likelihood - 5,
)
by_hand.predict(
    "12-ridge",
    r"""This is the published fit, which is close to the best. Suppose that we double $c$, and then
    tune the other sliders as well as we can. How far will $\ell$ fall?""",
    options=[
        (
            "By less than 1",
            True,
            "Faster wear towards a higher level gives nearly the same lifetimes.",
        ),
        ("By about 10", False, "The other parameters make up for almost all of it."),
        ("By hundreds", False, "It would if they were held. They are free to speed the wear up."),
    ],
    start={"start": "published"},
    show=DOUBLED,
    ghost=CURVES,
    reads=size_of_fall,
)
by_hand.task(
    """Here is a good fit by hand. Press **Fit**, and the sliders jump to the *maximum likelihood*
    estimate. How far does $c$ move? How far do the curves?""",
    answer="""
        The level nearly trebles, from 7.7 to 20.5, and the wear rate rises with it. Yet the curves
        hardly stir. Very different parameters can tell almost the same story about what was seen.
    """,
    start={"spread": 0.2, "c": 7.7},
    start_job=True,
    ghost=CURVES,
    holds=lambda seen: seen.settings.c > 20 and score(seen) < score(seen.before) + 5,
)
by_hand.task(
    """Back at the published fit, lower **failure level c** by a tenth, to 15, and watch the
    log-likelihood collapse. Now win most of it back with **wear rate α** alone.""",
    answer="""
        It falls by {{ fall_at_15():.0f }}. Lowering the wear rate by a tenth as well, to 4.2,
        brings it back to −2,377.79, within 1 of where it began. Slower wear reaches a lower level
        at nearly the same times.
    """,
    start={"start": "published"},
    show={"c": 15, "alpha": 4.2},
    ghost=CURVES,
    holds=lambda seen: score(seen) > score(seen.before) - 1,
)
by_hand.task(
    """These data are simulated, with $α = 5$, $c = 7$ and $q = 0.54$. Press **Fit**, and compare.
    Then press **New sample** and **Fit** a few times. Which of the three comes out well every time,
    and which wander?""",
    answer="""
        The chance $q$ is always close, since it is just the proportion of warnings. The level $c$
        and the wear rate wander, and together: in the first sample they are 6.4 and 4.2, for a
        truth of 7 and 5.
    """,
    start={"data": "simulated"},
    start_job=True,
    holds=lambda seen: abs(seen.settings.q - 0.54) < 0.09,
    samples=3,
)


def rise(seen: teaching.Reading, event: str) -> Array:
    """The model's sub-density as a multiple of its highest, over the first hours."""
    times, heights = seen.curve("sub-density", f"{event}, model")
    return np.asarray(heights[times < 40] / heights.max())


checks = book.guide("checks", sw.FitExplorer, view="checks")
checks.task(
    """This is the published fit. Does it follow both sets of steps? Now raise **spread of S** to
    0.18. Which panel shows the damage, and why only that one?""",
    answer="""
        It does, to within 0.04. With a wider spread the warnings come too early, and the model is
        off by 0.13 for maintenance. The failures' curve has not moved: when an unwarned item fails
        depends on $c$ and the wear, and not on $S$.
    """,
    show={"spread": 0.18},
    ghost="maintenance, model",
    holds=lambda seen: (
        seen.said("about # for maintenance") > 2 * seen.before.said("about # for maintenance")
        and seen.said("and # for failure") == seen.before.said("and # for failure")
    ),
)
checks.task(
    """Set **curves** to *sub-density*. Is a radio most likely to fail in its very first hours,
    according to the model? Could the bars alone tell you?""",
    answer="""
        No: both curves climb steeply from almost nothing, since wear needs time to build up. The
        bars are too wide to show that, and narrower ones would be noisy. A histogram is easy to
        read, but the steps need no choice of bins.
    """,
    show={"check": "density"},
    holds=lambda seen: all(rise(seen, event)[0] < 0.2 for event in ("maintenance", "failure")),
)
checks.task(
    """Set **curves** to *hazard, crude and net*. The bars are events per hour at risk. Which of the
    model's curves can they check? Why is the net hazard of failure the higher one?""",
    answer="""
        Only the crude ones. Maintenance takes worn radios away just before they would fail, so with
        none the hazard of failure would be higher: 0.0034 against 0.0025. That gap comes from the
        model alone, and no check of fit can test it.
    """,
    show={"check": "hazard"},
    holds=lambda seen: seen.said("crude, and") > 1.2 * seen.said("failure is"),
)

distributions = book.guide("distributions", sw.FitExplorer, view="laws")
distributions.task(
    """Press **Fit all seven**. Which two distributions fall behind? Look at their shapes on the
    left: what can the other five do that these cannot?""",
    answer="""
        The exponential and the uniform from 0. Each has a single parameter, and must spread $S$
        from 0 upwards. The others can gather the warnings close to $c$, and the data cannot choose
        among them: all five are within 2 of the best.
    """,
    start_job=True,
    holds=lambda seen: "exponential" not in seen.summary and "from 0" not in seen.summary,
)
distributions.task(
    """The triangles are the published fits, and the diamonds the maxima. (If you see no diamonds,
    press **Fit all seven**.) Is every triangle at its maximum? Would the gaps change which
    distributions you reject?""",
    answer="""
        No. A maximum can only be as good or better, and for the exponential it is much better: its
        AIC falls by {{ exponential_gain():.0f }}. Even so it stays behind, so the conclusion holds.
        It is still worth checking that a search has finished.
    """,
    start=None,
    show={"data": "vhf"},
    start_job=True,
    holds=lambda seen: "exponential" not in seen.summary,
)


def exponential_gain() -> float:
    params = sw.datasets.published_fit("vhf", "exponential") or {}
    published = models.ThresholdModel.from_params("exponential", params)
    return 2 * (
        fit("exponential").log_likelihood
        - est.log_likelihood(published, radios, terminal="failure")
    )


def drop(seen: teaching.Reading) -> float:
    return seen.said("log-likelihood is")


landscape = book.guide("landscape", sw.FitExplorer, view="landscape", refits=40)
landscape.task(
    """Drag the orange point along the ridge, to about $c = 100$, and press
    **Climb to the crest**. How much height have you lost? How much have the curves on the right
    changed?""",
    answer="""
        Only about 1, and the curves hardly change. A level five times as high fits almost as well,
        if the wear is faster too. The thin line along the crest is the path that the profile of $c$
        takes.
    """,
    show={"point_c": 100, "point_alpha": 59.8},
    holds=lambda seen: drop(seen) < est.likelihood_ratio_cut(),
)
landscape.task(
    """Now step off the ridge: leave $c$ alone, and raise **wear rate α** from 4.65 to 8. Compare
    that short step with the long walk that you have just made.""",
    answer="""
        It costs far more than the whole walk did, although the other parameters do their best, and
        the curves stray from the data. The data pin down the balance between the level and the wear
        rate, and neither of them alone.
    """,
    show={"point_alpha": 8},
    ghost=CURVES,
    holds=lambda seen: drop(seen) > 20,
)
landscape.task(
    """Press **Map and resample**. Each red dot is the top for one bootstrap sample, and each pale
    curve on the right is its incidence of failure. Where do the dots fall? Are the curves as
    scattered as the dots?""",
    answer="""
        The dots string out along the ridge, with some levels more than ten times as high as others.
        Yet the curves stay within a narrow bundle. The parameters are loose, and what they say
        together about the data is tight.
    """,
    start_job=True,
    holds=lambda seen: (
        np.ptp(np.log10(seen.curve("wear rate", "bootstrap refits")[0])) > 1
        and np.ptp(seen.frame.query("series == 'bootstrap refits' and x == 630").y) < 0.2
    ),
    samples=0,
)


def profile(seen: teaching.Reading, c: float) -> float:
    levels, heights = seen.curve("log-likelihood", "profile: the others refitted")
    return float(np.interp(np.log(c), np.log(levels), heights))


def interval(seen: teaching.Reading, method: str) -> tuple[float, float]:
    lower, upper = seen.summary.split(f" {method} ")[1].split(";")[0].split()[:3:2]
    return float(lower.replace("−", "-")), float(upper.rstrip(".").replace(",", ""))


doubt = book.guide("doubt", sw.FitExplorer, view="doubt", refits=40)
doubt.task(
    """Press **Fit and measure the doubt**; it takes a few seconds. The solid curve is the profile.
    Which side of its peak is the flatter? Wald's interval is symmetric on this axis: what does it
    miss?""",
    answer="""
        The right side. The profile interval runs from 6.39 to 231, and Wald's from 4.85 to 86.8, so
        Wald rules out high levels that fit well. Either way, the upper end is more than ten times
        the lower.
    """,
    start_job=True,
    holds=lambda seen: (
        interval(seen, "profile")[1] > 2 * interval(seen, "Wald")[1]
        and all(high > 10 * low for low, high in (interval(seen, m) for m in ("Wald", "profile")))
    ),
    samples=0,
)
doubt.task(
    """Keep the radios' profile from the last step, and follow it to the left. It falls to a
    trough near $c = 1$, and then rises again as $c$ shrinks. Is that a fault? Recall what a
    very low level meant in lesson 11.""",
    answer="""
        No, it is a second story: one jump kills, in a model of shocks. Shocks and gradual wear both
        let the hazard start low, like the radios', while at $c = 1$ it starts too high. But however
        small $c$ gets, the profile stays below the dotted line, so the data prefer gradual wear.
    """,
    start=None,
    show={"data": "vhf", "law": "gamma"},
    start_job=True,
    holds=lambda seen: (
        profile(seen, 1)
        < profile(seen, 0.25)
        < fit().profile("c", 1e-6, relative=True)
        < -est.likelihood_ratio_cut()
    ),
    samples=0,
)
doubt.task(
    """**Break it.** Set **distribution of the level S** to *exponential*, and press
    **Fit and measure the doubt**. Does the profile interval have a lower end at all? What does Wald
    claim?""",
    answer="""
        It runs from 0 to 0.187: the profile never comes down on the left, so any tiny level will
        do. Wald claims that $c$ could be 9.06, which the profile rules out firmly. A parabola is a
        poor model of a shelf and a cliff.
    """,
    show={"law": "exponential"},
    start_job=True,
    holds=lambda seen: interval(seen, "profile")[0] == 0 and interval(seen, "Wald")[1] > 5,
    samples=0,
)
doubt.task(
    """Set **data** to *simulated, truth known*, and press **Fit and measure the doubt**. Do the
    four intervals agree better? Do they hold the true value?""",
    answer="""
        Yes to both. Wald gives 3.5 to 11.7 and the profile 3.39 to 11.8, around the true 7. There
        are more items, and most of the long lives are seen to their end, which helps to fix $c$.
        When the profile is close to a parabola, as here, Wald's simple interval will do.
    """,
    show={"data": "simulated"},
    start_job=True,
    holds=lambda seen: all(
        low < 7 < high < 15
        for low, high in (interval(seen, m) for m in ("Wald", "profile", "percentile"))
    ),
    samples=0,
)

book.concept(
    "12-concept",
    "With the other parameters held at their estimates, the log-likelihood falls steeply when c "
    "moves. What does that show?",
    options=[
        (
            "That c is known precisely",
            False,
            "It would if the others were known. They are estimates too, and may make up for the "
            "move.",
        ),
        (
            "That c would be known precisely if the others were",
            True,
            "To see how well c is really known, refit the others at each value: that is the "
            "profile.",
        ),
        (
            "That the model fits well",
            False,
            "A sharp peak says nothing about how high it is, or about how the curves match the "
            "data.",
        ),
    ],
)


def gain() -> float:
    return fit().log_likelihood - fit("exponential").log_likelihood


book.number(
    "12-aic",
    """The model with a gamma $S$, which has five parameters in all, has a log-likelihood
    {{ gain():.2f }} higher than that with an exponential $S$, which has four. By how much is its
    AIC smaller?""",
    answer=lambda: fit("exponential").aic - fit().aic,
    mistakes=[
        (lambda: 2 * gain(), "You left out the charge for the extra parameter."),
        (lambda: 2 * gain() + 2, "The extra parameter counts against the gamma model."),
        (lambda: gain() - 1, "Both terms of the AIC carry a factor of 2."),
    ],
    hint="Write down both AICs and subtract.",
    solution="""
        ```python
        2 * {{ gain():.2f }} - 2 * (5 - 4)
        ```
    """,
)


def level() -> float:
    return fit().params["c"]


def error() -> float:
    return fit().standard_errors["c"]


book.number(
    "12-wald",
    r"""The estimate of $c$ is {{ level():.2f }}, with standard error {{ error():.2f }}. The
    standard error of $\ln c$ is their ratio. Form the 95% Wald interval for $\ln c$, and give its
    lower end as a value of $c$.""",
    answer=lambda: fit().interval("c")[0],
    mistakes=[
        (
            lambda: level() - 1.96 * error(),
            "That is the interval for c itself, and a negative level makes no sense.",
        ),
        (
            lambda: np.log(fit().interval("c")[0]),
            "That is the lower end for ln c. Now undo the logarithm.",
        ),
        (lambda: fit().interval("c")[1], "That is the upper end."),
        (lambda: level() * np.exp(-error() / level()), "Go 1.96 standard errors each way."),
    ],
    hint="Subtracting on the log scale is dividing on the original one.",
    solution="""
        ```python
        from math import exp

        {{ level():.2f }} * exp(-1.96 * {{ error():.2f }} / {{ level():.2f }})
        ```
    """,
)

wear = models.ThresholdModel.from_params("uniform", {"alpha": 5, "beta": 1, "c": 5, "upper": 10})


def likelihood(model: models.ThresholdModel, time: Array, cause: Array) -> Any:
    data = sw.CompetingRisks(time, cause, causes=[1, 2])
    return est.log_likelihood(model, data, terminal=2)


book.function(
    "12-function",
    """Write `log_likelihood(model, time, cause)`. `cause` is 1 for maintenance, 2 for failure and 0
    for a censoring. Use `model.density("non-terminal", t)`, `model.density("terminal", t)` and
    `model.survival(t)`, which all take NumPy arrays.""",
    answer=likelihood,
    cases=[
        {"model": wear, "time": np.array(time), "cause": np.array(cause)}
        for time, cause in [([0.4, 1.1], [1, 2]), ([0.5, 0.5, 0.9, 1.2, 1.2], [1, 1, 0, 2, 0])]
    ],
    mistakes=[
        (
            lambda m, t, c: likelihood(m, t[c > 0], c[c > 0]),
            "A censored item counts too, by its chance of no event.",
        ),
        (
            lambda m, t, c: np.exp(likelihood(m, t, c)),
            "That is the likelihood. Take its logarithm.",
        ),
        (lambda m, t, c: likelihood(m, t, (3 - c) % 3), "You swapped the two events."),
        (
            lambda m, t, c: -likelihood(m, t, c),
            "The sign is wrong: a better fit should score higher.",
        ),
    ],
    hint="`time[cause == 1]` holds the times of maintenance.",
    solution="""
        ```python
        import numpy as np

        def log_likelihood(model, time, cause):
            early = model.density("non-terminal", time[cause == 1])
            late = model.density("terminal", time[cause == 2])
            waiting = model.survival(time[cause == 0])
            return np.log(early).sum() + np.log(late).sum() + np.log(waiting).sum()
        ```
    """,
    by_hand={"model": wear, "time": np.array([0.5, 0.9, 1.2]), "cause": np.array([1, 0, 2])},
    aids="""
        This model has a density of {{ wear.density("non-terminal", 0.5):.4f }} for maintenance at
        0.5, a survival of {{ wear.survival(0.9):.4f }} at 0.9, and a density of
        {{ wear.density("terminal", 1.2):.4f }} for failure at 1.2.
    """,
)
