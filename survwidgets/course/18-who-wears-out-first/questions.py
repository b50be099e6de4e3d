"""Lesson 18: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import models, teaching

book = teaching.Workbook()
Explorer = sw.ThresholdRegressionExplorer
patients = sw.datasets.load("bmt")


def median(seen: teaching.Reading) -> float:
    return seen.said("to #, and the chance")


def warned(seen: teaching.Reading) -> float:
    return seen.said("from 0.50 to")


twins = book.guide("twins", Explorer)
twins.task(
    """This factor speeds up the clock. Press **Play**, and compare the bold path in the two panels.
    Then raise **strength of the factor** to 2. Which way do the triangles and crosses move? Does
    any item gain or lose a warning?""",
    answer="""
        Only sideways. Each twin makes the same jumps, twice as fast, so the median lifetime halves,
        from 1.47 to 0.733. The same items get a warning, since that depends on the levels alone.
    """,
    show={"strength": 2},
    holds=lambda seen: abs(median(seen) - 0.733) < 0.001 and warned(seen) == 0.5,
    samples=0,
)
twins.task(
    """Set **the factor acts on** to *failure level*, and then to *both levels*. The paths keep
    their speed, but have less room. Which of the two gives the same median and the same chance of
    a warning as the faster clock did?""",
    answer="""
        Both levels. A lower $c$ alone cuts off many of the warnings. With $S$ lowered too, $q$ is
        0.50 again, and the median is 1.14, against the clock's 1.13. The paths differ, but someone
        who saw only the times would be hard put to tell.
    """,
    show={"on": "levels"},
    holds=lambda seen: abs(median(seen) - median(seen.before)) < 0.02 and warned(seen) == 0.5,
    samples=0,
)


def ratios(seen: teaching.Reading) -> Any:
    return seen.curve("hazard ratio", "true ratio")[1]


def trend(seen: teaching.Reading) -> str:
    steps = np.diff(ratios(seen))
    return "Start high" if (steps < 0).all() else "Start near" if (steps > 0).all() else "Stay"


def side_of_one(seen: teaching.Reading) -> str:
    found = ratios(seen)
    return "Below" if (found < 0.99).all() else "Above" if (found > 1.01).all() else "Exactly"


def drift_of_ratio(explorer: Any) -> float:
    """The highest hazard ratio over the lowest, until 99% of the plain items have failed."""
    plain = models.GammaProcess(5).first_passage(explorer.c)
    faster = models.GammaProcess(5 * explorer.strength).first_passage(explorer.c)
    times = np.linspace(0, plain.ppf(0.99), 200)
    found = np.asarray(faster.hazard(times) / plain.hazard(times))
    return float(found.max() / found.min())


ratio = book.guide("ratio", Explorer, view="hazard ratio")
ratio.predict(
    "18-fading",
    """At a strength of 1 the factor does nothing. Now let it lower the failure level, from 7 to
    about 5.4, for life. As the items age, their hazard ratio will…""",
    options=[
        (
            "Stay level, as Cox's model says",
            False,
            "The level is lower for life, but that matters more at some ages than at others.",
        ),
        (
            "Start near 1, and grow",
            False,
            "The young are far from either level, and both hazards are tiny. But one is several "
            "times the other.",
        ),
        (
            "Start high, and fade",
            True,
            "A young item fails only by a freak jump, and a lower level needs far less of a freak. "
            "Old survivors stand just under their level, wherever it is.",
        ),
    ],
    start={"on": "c", "strength": 1},
    show={"strength": 1.3},
    reads=trend,
    samples=0,
)
ratio.task(
    """Set **the factor acts on** to *the clock*, which gives almost the same median lifetime. Where
    does the ratio start now? Where do the two curves differ most, and how many items fail
    there?""",
    answer="""
        It starts at 1.3, the strength itself: the same jumps, more often. It climbs as wear builds
        up, then sinks back towards 1.3, not 1. The curves differ most at the very start, when the
        hazards are so low that hardly any item fails. A study sees two fading ratios.
    """,
    start={"on": "c"},
    show={"on": "alpha"},
    ghost="true ratio",
    holds=lambda seen: abs(ratios(seen)[0] - 1.3) < 1e-6 and (ratios(seen)[1:] > 1.3).all(),
    samples=0,
)
ratio.exercise(
    "18-proportional",
    """Keep this factor on the clock, at this strength, and make Cox's model nearly right: the
    highest ratio should be within 10% of the lowest.""",
    fixed={"view": "hazard ratio", "on": "alpha", "strength": 1.3, "hazard": "net"},
    goal=lambda explorer: drift_of_ratio(explorer) < 1.1,
    mistakes=[
        (
            lambda explorer: explorer.c >= 7,
            {"c": 20},
            "With a high level, the wear that an item carries matters, and the faster carry more.",
        ),
        (lambda explorer: explorer.c < 7, {"c": 2}, "That is the right way. Go much further."),
    ],
    hint="The hump comes from wear that has built up. When has it no room to build up?",
    solution="""
        Lower the level $c$ to 0.1. Almost any visible jump is then fatal, so the hazard is just the
        rate of such shocks, and a faster clock multiplies it by one number.

        ```python
        explorer.c = 0.1
        ```
    """,
    holds=lambda seen: ratios(seen).max() < 1.1 * ratios(seen).min(),
    samples=0,
)
ratio.predict(
    "18-warnings",
    """This factor lowers only the warning level, so it does nothing to the wear or to failure: the
    ratio is 1. Now count a failure only if it is an item's *first* event, as in lesson 10. The
    ratio of those cause-specific hazards will be…""",
    options=[
        ("Exactly 1", False, "No life is changed. But those still at risk are other items."),
        ("Above 1", False, "It is the hazard of a warning that rises."),
        (
            "Below 1",
            True,
            "Earlier warnings take the worn items out of the risk set before they can fail. Cox's "
            "model would call this factor protective.",
        ),
    ],
    start={"on": "S"},
    show={"hazard": "terminal"},
    reads=side_of_one,
    samples=0,
)


def gain(seen: teaching.Reading, place: str) -> float:
    """In log-likelihood, over the model with the covariate nowhere."""
    rows = seen.curve("place", "gain")[0]
    return float(rows[1::4][["clock", "c", "S", "levels"].index(place)])


where = book.guide("where", Explorer, view="where")
where.task(
    """The steps show each group's chance of neither relapse nor death. Press **Fit each place**; it
    takes a few seconds. Which places gain clearly more than the AIC charges? Which is the
    best?""",
    answer="""
        The clock gains 7.7, and both levels 7.2. Either level alone gains less than its two
        coefficients cost. The clock is the best, but its AIC leads by only 1.0. Its curves put the
        three groups in the right order, though none levels off as the steps do.
    """,
    start_job=True,
    holds=lambda seen: (
        min(gain(seen, "clock"), gain(seen, "levels")) > 6
        and max(gain(seen, "c"), gain(seen, "S")) < 2
    ),
    samples=0,
)
where.task(
    """Keep those fits, and set **draw the fit for** to *failure level*. (If you see no curves,
    press **Fit each place**.) Why can a lower $c$ not part the groups? Recall what it did to the
    twins' warnings.""",
    answer="""
        The three curves almost coincide. A level low enough to hasten death would cut off the
        relapses, yet the high-risk patients relapse the *most*. The fitted $S$ is always close to
        $c$, so $c$ can hardly move without spoiling the proportion who relapse.
    """,
    start=None,
    show={"data": "bmt", "drawn": "c"},
    start_job=True,
    holds=lambda seen: (
        np.ptp([seen.at("proportion", f"AML {risk} risk, model", 1000) for risk in ("low", "high")])
        < 0.05
    ),
    samples=0,
)
where.task(
    """**Break it.** In this simulated study, as large as the real one, the factor truly acts on the
    clock. Press **Fit each place**. Then try **New sample** and fit again, a few times. Does the
    truth always win? If not, what beats it?""",
    answer="""
        No. In the first sample both levels win, by 1.9. The clock and both levels are often taken
        for each other, so the transplants' small lead means nothing. One level alone seldom
        wins: it would change the proportion warned, which is easy to see.
    """,
    start={"data": "simulated"},
    start_job=True,
    holds=lambda seen: gain(seen, "levels") > gain(seen, "clock") > gain(seen, "S") + 2,
    samples=0,
)


def falls(seen: teaching.Reading) -> bool:
    times, wear = seen.curve("wear", "item 1")
    return bool((np.diff(wear)[np.diff(times) > 0] < 0).any())


stories = book.guide("stories", Explorer, view="other wear")
stories.task(
    """On the left each item has its own warning level, and on the right its own failure level.
    Raise **number of items** to 10. Where do the crosses lie in each panel? Then lower **spread σ
    of the level** to 0.04. Can you still tell the panels apart?""",
    answer="""
        At first the crosses on the left all lie just above one line, and those on the right at any
        height. With a small spread the panels are almost the same: two levels close together, and
        a coin's toss for which is the lower.
    """,
    start={"rival": "random C"},
    show={"items": 10, "spread": 0.04},
    holds=lambda seen: seen.said("first for 50% and") == 50,
    samples=0,
)
stories.task(
    """Both kinds of wear here have the same mean and variance. Press **Play**. What can Wiener wear
    do that gamma wear cannot? Does it overshoot? Then lower **drift ν** to −0.2. Will every item
    fail in the end?""",
    answer="""
        It can fall, as if the item healed. It has no jumps, so it meets each level exactly. With a
        negative drift most paths wander off downwards: only
        {{ 1 - wiener(-0.2).sf(1e9):.0% }} ever reach $c$, however long we wait.
    """,
    start={"rival": "wiener"},
    show={"drift": -0.2},
    holds=lambda seen: falls(seen) and falls(seen.before),
    samples=5,
)


def wiener(drift: float, level: float = 7) -> Any:
    return models.WienerProcess(drift).first_passage(level)


def change(seen: teaching.Reading) -> float:
    """The rival's log-likelihood, less the plain model's."""
    return seen.said("gains") if "gains" in seen.summary else -seen.said("loses")


rivals = book.guide("rivals", Explorer, view="rival fits")
rivals.task(
    """Press **Fit both**. How much does frailty gain on the transplants? Which part of the steps
    does it follow better? Look at its $δ$, in the light of lesson 09.""",
    answer="""
        It gains 15.7, by levelling off as the steps do. But $δ$ is tiny, and $c$ has run to its
        limit: some patients are so weak that they fail soon, and the rest so strong that they
        outlast the study. Frailty is imitating a cured fraction, and a transplant can indeed cure.
    """,
    start_job=True,
    holds=lambda seen: change(seen) > 10 and seen.said("δ =") < 0.1,
    samples=0,
)
rivals.task(
    """Set **data** to *radios*. Do these steps level off above 0? Guess whether frailty will help,
    and then press **Fit both**.""",
    answer="""
        They keep falling, with no sign of a cure. Frailty gains 0.7, less than the 1 that its
        parameter costs, and the two curves are almost one. That does not show that the radios are
        alike: only that their times do not need them to differ.
    """,
    show={"data": "vhf"},
    start_job=True,
    holds=lambda seen: 0 <= change(seen) < 1,
    samples=0,
)
rivals.predict(
    "18-which-level",
    """Do patients differ in the wear at which they relapse, or in that at which they die? The
    transplant patients were followed even after a relapse. If we fit both stories to them, the AIC
    will…""",
    options=[
        (
            "Prefer a random warning level",
            False,
            "That is the published model, but the other fits just as well.",
        ),
        (
            "Prefer a random failure level",
            False,
            "It does edge ahead, but by far too little to mean anything.",
        ),
        (
            "Not choose between them",
            True,
            "Both fits put the two levels close together, where the stories look alike. Which "
            "level varies is an assumption.",
        ),
    ],
    start={"rival": "random C"},
    start_job=True,
    reads=lambda seen: (
        "Not choose"
        if abs(change(seen)) < 1
        else f"Prefer a random {'failure' if change(seen) > 0 else 'warning'}"
    ),
    samples=0,
)
rivals.task(
    """Press **Fit both**: on the radios, Wiener wear loses heavily. But the contest is unfair, as
    only gamma wear has a clock $t^β$ to fit. Tick **fit the clock's β too**, and press **Fit
    both** again. How much of the gap is left?""",
    answer="""
        Only 4.0. So most of the gap came from the clock, and not from jumps against
        wiggles. Gamma wear still leads. The Wiener fit has $β$ close to 0, where its lifetimes are
        practically lognormal.
    """,
    start={"data": "vhf", "rival": "wiener"},
    show={"free_clock": True},
    start_job=True,
    holds=lambda seen: -5 < change(seen) < -2,
    samples=0,
)

book.concept(
    "18-concept",
    "In a large study, the hazard ratio of a risk factor is high at first, and close to 1 after "
    "some years. What follows?",
    options=[
        (
            "That the factor does its harm only in the first years",
            False,
            "It may. But a failure level that is lower for life leaves just such a ratio.",
        ),
        (
            "That the factor lowers the failure level",
            False,
            "That is one story that fits. Frailty, or an effect that really wears off, would too.",
        ),
        (
            "That the survivors in the two groups come to have much the same hazard",
            True,
            "That is all that the ratio says. Why they do is a question for a model, or for "
            "measurements of the wear.",
        ),
    ],
)


def regression(**params: float) -> models.ThresholdRegression:
    """For plain lifetimes. `rho_alpha` and `rho_c` are the coefficients of a covariate x."""
    names = {"rho_alpha": "alpha:x", "rho_c": "c:x"}
    return models.ThresholdRegression(None, {names.get(k, k): v for k, v in params.items()})


slower = regression(alpha=15, beta=0.1, c=27, rho_alpha=-0.14)
book.number(
    "18-stretch",
    r"""In a model much like that of the transplants, $\beta = 0.1$, and low-risk disease has the
    coefficient $\rho = -0.14$ on the clock. By what does it multiply the median lifetime?""",
    answer=lambda: slower.at(x=1).median() / slower.at(x=0).median(),
    mistakes=[
        (np.exp(-0.14), "That is the factor on α. A slower clock makes a life longer."),
        (np.exp(0.14), "That would be right for β = 1. This clock slows down with age."),
        (np.exp(-1.4), "Check the sign: a slower clock makes a life longer."),
        (np.exp(0.014), "Divide by β: you need the βth root."),
    ],
    hint=r"Half have failed when the clock reaches a certain reading. Solve "
    r"$\alpha e^{\rho} t_1^\beta = \alpha t_0^\beta$ for $t_1/t_0$.",
    solution=r"""
        The factor is $e^{-\rho/\beta}$. When $\beta$ is small, a modest coefficient is a large
        effect, so read the fitted curves and not $\rho$ alone.

        ```python
        from math import exp

        exp(0.14 / 0.1)
        ```
    """,
)
book.number(
    "18-cured",
    r"""After a treatment, a patient's disease follows Wiener wear with the drift $\nu = -0.05$, and
    is fatal at $c = 4$. What is the cured fraction?""",
    answer=lambda: wiener(-0.05, 4).sf(1e9),
    mistakes=[
        (np.exp(-0.4), "That is the chance of reaching c. The cured are the rest."),
        (1 - np.exp(-0.2), "There is a factor of 2 in the exponent."),
        (1.0, "The mean wear falls, but some paths wander up to c first."),
    ],
    hint=r"The wear ever reaches $c$ with chance $e^{2\nu c}$.",
    solution="""
        ```python
        from math import exp

        1 - exp(2 * -0.05 * 4)
        ```
    """,
)


def alive(t: Any, x: float, alpha: float, c: float, rho_alpha: float, rho_c: float) -> Any:
    return regression(alpha=alpha, beta=1, c=c, rho_alpha=rho_alpha, rho_c=rho_c).at(x=x).sf(t)


book.function(
    "18-function",
    r"""Write `alive(t, x, alpha, c, rho_alpha, rho_c)`, the chance of no failure by $t$ for an item
    with the covariate $x$, when $\beta = 1$. $P(a, y)$ is `scipy.special.gammainc(a, y)`.""",
    answer=alive,
    cases=[
        {"t": 1.2, "x": 1, "alpha": 5, "c": 7, "rho_alpha": 0.3, "rho_c": 0},
        {"t": 1.2, "x": 1, "alpha": 5, "c": 7, "rho_alpha": 0, "rho_c": -0.3},
        {"t": np.array([1, 3]), "x": 2, "alpha": 2, "c": 4, "rho_alpha": 0.1, "rho_c": 0.2},
    ],
    mistakes=[
        (
            lambda t, x, a, c, ra, rc: 1 - alive(t, x, a, c, ra, rc),
            "That is the chance of having failed. P itself is the chance of being alive.",
        ),
        (
            lambda t, x, a, c, ra, rc: alive(t, 1, a, c, ra, rc),
            "Multiply each coefficient by x, inside the exponential.",
        ),
        (
            lambda t, x, a, c, ra, rc: alive(t, x, a, c, ra, -rc),
            "A positive coefficient on c raises the level.",
        ),
        (
            lambda t, x, a, c, ra, rc: alive(t, 0, a, c, 0, 0) ** np.exp((ra - rc) * x),
            "That is Cox's model. Here the covariate changes the arguments of P.",
        ),
    ],
    hint="Work out this item's own clock and its own level first.",
    solution="""
        ```python
        import numpy as np
        from scipy.special import gammainc

        def alive(t, x, alpha, c, rho_alpha, rho_c):
            return gammainc(alpha * np.exp(rho_alpha * x) * t, c * np.exp(rho_c * x))
        ```
    """,
    by_hand={"t": 0.5, "x": 2, "alpha": 2, "c": 1, "rho_alpha": 0, "rho_c": 0.2},
    aids="$P(1, y) = 1 - e^{-y}$.",
)
