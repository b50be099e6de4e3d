"""Lesson 15: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

candidates = len(set(sw.datasets.load("heart").covariate("id")))


def flagged(seen: teaching.Reading) -> bool:
    return "do not hold" in seen.summary


def gap(seen: teaching.Reading, t: float) -> float:
    return float(seen.at("ln(", "control", t) - seen.at("ln(", "treated", t))


def trend(seen: teaching.Reading) -> Array:
    return seen.curve("", "trend")[1]


drift = book.guide("drift", sw.CoxCheckExplorer)
drift.task(
    """Here the true ratio is one half at all times. Press **New sample** several times, to learn
    what chance alone does. Where are the pictures least steady?""",
    answer="""
        The curves on the left are ragged at first, where they rest on a few deaths. The trend
        wanders most at the end, where few are left. The test raises a false alarm about one time in
        twenty, as it should.
    """,
    holds=lambda seen: not flagged(seen),
)
drift.predict(
    "15-wears-off",
    """Now let the benefit wear off, and turn into harm: the true ratio climbs from 0.2 to 2. What
    will the two curves on the left do?""",
    options=[
        (
            "Stay parallel, further apart",
            False,
            "Parallel curves mean one ratio at all times. Here the treated catch up, so the gap "
            "closes, and the trend on the right climbs.",
        ),
        (
            "Start far apart, and close in",
            True,
            "The gap closes as the treated catch up. The trend on the right says it more plainly: "
            "it climbs with the truth. Cox's single β fits neither end.",
        ),
    ],
    show={"early": 0.2, "late": 2},
    reads=lambda seen: "Start" if gap(seen, 1) > gap(seen, 4.5) + 0.4 and flagged(seen) else "Stay",
)
drift.task(
    """**Break it.** Keep that tenfold drift, lower **number of patients n** to 40, and press
    **New sample** ten times. How often does the test notice?""",
    answer="""
        Only about one time in three. So a large p-value from a small study does not show that the
        hazards are proportional. In a huge study the reverse holds: the test notices drifts too
        small to matter. Look at the picture.
    """,
    start={"early": 0.2, "late": 2},
    show={"n": 40},
    holds=lambda seen: flagged(seen.before),
    samples=0,
)

lung = book.guide("lung", sw.CoxCheckExplorer, view="real data", covariates=["sex", "karnofsky"])
lung.task(
    """The ratio for men looks steady enough. Set **look at** to *karnofsky*. When does a high score
    protect, and when does it stop?""",
    answer="""
        The trend starts well below 0, and reaches 0 within about a year. The test agrees, with
        p = 0.0053. A rating from the first day goes stale. So β = −0.015 understates its early
        worth, and overstates its later worth.
    """,
    show={"coefficient": "karnofsky"},
    holds=lambda seen: (
        flagged(seen)
        and not flagged(seen.before)
        and trend(seen)[0] < -0.02 < -0.005 < seen.at("", "trend", 365)
    ),
)
lung.task(
    """Suppose that sex is our question, and the score only a nuisance. Set **strata** to
    *karnofsky*. What have you gained, and what have you lost?""",
    answer="""
        Men are still compared with women of the same score, and β = 0.57 for them. Nothing is now
        assumed about how the score acts over time. In return it gets no hazard ratio, so it has
        left the menu.
    """,
    start={"coefficient": "karnofsky"},
    show={"strata": "karnofsky"},
    holds=lambda seen: "within strata" in seen.summary and not flagged(seen),
)


def cox(seen: teaching.Reading) -> float:
    return seen.said("Cox's ratio is")


def significant(seen: teaching.Reading) -> bool:
    return "p <" in seen.summary or seen.said("has p =") < 0.05


years = np.linspace(0, 3, 301)
treated, control = models.PiecewiseLinearHazard([0, 4], [0.08, 0.8]), models.Exponential(0.4)
true_gain = 3 * np.mean(treated.sf(years) - control.sf(years))

remedies = book.guide(
    "remedies", sw.CoxCheckExplorer, view="remedies", early=0.2, late=2, follow_up=1
)
remedies.predict(
    "15-follow-up",
    """After one year, this trial reports a splendid hazard ratio. Follow the same patients for six
    years. What does Cox's model report then?""",
    options=[
        (
            "The same ratio, more precisely",
            False,
            "That would be so under proportional hazards. Here each year adds deaths at a worse "
            "ratio, and the estimate averages over the deaths.",
        ),
        (
            "A ratio near 1",
            True,
            "The estimate averages over the deaths that the trial saw, and the later harm cancels "
            "the early benefit. So it describes the follow-up as much as the drug.",
        ),
    ],
    show={"follow_up": 6},
    reads=lambda seen: "A ratio" if cox(seen.before) < 0.65 < 0.8 < cox(seen) < 1.2 else "The same",
)
remedies.task(
    """A ratio near 1 suggests that nothing happened. Drag **restricted mean to τ** down to 3 years.
    How much time do the treated gain by then?""",
    answer="""
        About {{ true_gain:.1f }} of a year, with an interval clear of 0. It is the shaded area.
        The gain grows until the curves cross, and then shrinks. Each τ answers its own question, in
        a unit that a patient understands.
    """,
    start={"follow_up": 6},
    show={"tau": 3},
    holds=lambda seen: abs(seen.said("gained is") - true_gain) < 0.22 and seen.said("years (#") > 0,
)
remedies.task(
    """The log-rank test sees nothing either. Raise **early weight ρ** to 3, and watch the lower
    panel. What does the test say now, and what does it overlook?""",
    answer="""
        The p-value is small, since the test now hears little but the first two years. It is deaf to
        the later harm. Trying weights until one works is cheating: it raises the rate of false
        alarms above 5%.
    """,
    start={"follow_up": 6},
    show={"rho": 3},
    holds=significant,
)


def no_effect_found(seen: teaching.Reading) -> bool:
    return "p <" not in seen.summary and seen.said("has p =") > 0.05


def bent(seen: teaching.Reading) -> float:
    """How far the two ends of the trend stand above its middle."""
    return float(trend(seen)[[0, -1]].mean() - trend(seen)[20])


shape = book.guide("shape", sw.CoxCheckExplorer, view="shape", form="none")
shape.task(
    """In this simulation the heavier die sooner, but the model leaves weight out. So the residuals
    climb. Set **the model fits** to *a straight line*. What is left?""",
    answer="""
        The trend lies near 0 everywhere: the model has taken up the pattern. The dots stay
        lopsided, since an early death gives nearly 1 and a survivor is always below 0. Read the
        trend, and not the dots.
    """,
    show={"form": "line"},
    ghost="trend",
    holds=lambda seen: np.ptp(trend(seen)) < 0.6 * np.ptp(trend(seen.before)),
)
shape.predict(
    "15-both-ends",
    """Now let both the very light and the very heavy die at seven times the rate of those in the
    middle. The model still fits a straight line. What does its test of weight find?""",
    options=[
        (
            "A strong effect",
            False,
            "There is one. But the best straight line through a U is level, so the test usually "
            "sees nothing.",
        ),
        (
            "No effect",
            True,
            "The best straight line through a U is level. Only the residuals show that the model "
            "has missed something large.",
        ),
    ],
    start={"form": "line"},
    show={"slope": 0, "bend": 2},
    reads=lambda seen: "No effect" if no_effect_found(seen) and bent(seen) > 0.4 else "A strong",
)
shape.task(
    """Set **the model fits** to *a parabola*, which adds the square of the covariate as a second
    one. What happens to the residuals, and to the test?""",
    answer="""
        The trend flattens, and the p-value is tiny. With real data you do not know the shape, so
        plot the residuals of a model without the covariate, and let their trend suggest one.
    """,
    start={"form": "line", "slope": 0, "bend": 2},
    show={"form": "parabola"},
    ghost="trend",
    holds=lambda seen: "p < 0.0001" in seen.summary and abs(bent(seen)) < bent(seen.before) / 2,
)

waiting = book.guide("waiting", sw.CoxCheckExplorer, view="waiting", item=11)
waiting.predict(
    "15-useless",
    """Those who had a transplant died at about a quarter of the others' rate. Try the same analysis
    on simulated patients, whose transplant does nothing at all. What will it find?""",
    options=[
        (
            "A ratio near 1",
            False,
            "It should. But whoever dies early never gets a transplant, and the whole wait of the "
            "others is credited to it.",
        ),
        (
            "A large benefit",
            True,
            "To get a transplant, a patient must survive the wait. The thick line before each "
            "triangle is time in which that group could not have had a death.",
        ),
    ],
    show={"candidates": "simulated"},
    reads=lambda seen: "A large" if seen.said("hazard ratio is") < 0.4 else "A ratio",
)
waiting.task(
    """Tick **split at the transplant**. Watch the lines, and the table of the chosen patient's
    rows. Does the model now find the truth?""",
    answer="""
        Yes, the ratio is near 1. Everybody starts in the waiting group. A transplant ends that row
        with a censoring, and starts another. Each death is compared with the others at risk as they
        were on that day.
    """,
    start={"candidates": "simulated"},
    show={"split": True},
    holds=lambda seen: 0.7 < seen.said("transplant, it is") < 1.4,
)
waiting.task(
    """Now set **data** to *Stanford's candidates*. What remains of the benefit?""",
    answer="""
        None that these data can show: 1.14, with an interval from 0.63 to 2.05. That leaves room
        for some benefit or some harm. Nor was this a randomised trial, so confounding remains.
    """,
    start={"candidates": "simulated", "split": True},
    show={"candidates": "heart"},
    holds=lambda seen: seen.said("transplant, it is") > 1,
)


def rate(seen: Any) -> float:
    return float(seen.summary.partition("relapse at")[2].split()[0])


def risk(seen: Any) -> float:
    return float(seen.summary.partition("ratio is")[2].split()[0])


causes = book.guide("two-causes", sw.CoxCheckExplorer, view="two causes")
causes.predict(
    "15-more-relapses",
    """A new drug prevents most deaths in remission, and does nothing to the hazard of relapse. How
    many of the treated will relapse?""",
    options=[
        (
            "As many as before",
            False,
            "They relapse at the same rate, as the left panel shows. But they stay alive, and so "
            "at risk, for longer.",
        ),
        (
            "More",
            True,
            "The rate is the same, but more patients live long enough to relapse. Cox's ratio "
            "stays near 1, while Fine and Gray's rises. Both are right.",
        ),
    ],
    show={"on_death": 0.1},
    reads=lambda seen: "More" if risk(seen) > 1.5 and 0.75 < rate(seen) < 1.3 else "As many",
)
causes.exercise(
    "15-opposite",
    """Make the two point opposite ways: Cox's ratio for relapse at most 0.9, and Fine and Gray's
    at least 1.1.""",
    fixed={"view": "two causes"},
    goal=lambda explorer: rate(explorer) <= 0.9 and risk(explorer) >= 1.1,
    mistakes=[
        (
            lambda explorer: rate(explorer) > 0.9,
            {"on_death": 0.1},
            "The rate of relapse must fall too. Lower the ratio for relapse.",
        ),
        (
            lambda explorer: risk(explorer) < 1.1,
            {"on_relapse": 0.6},
            "Too few of the treated relapse. Keep more of them alive, or help less with relapse.",
        ),
    ],
    hint="Let the drug help a little with relapse, and a great deal with death.",
    solution="""
        This drug is better in both ways, yet more of its patients relapse. One cause's incidence,
        read alone, can condemn a good treatment.

        ```python
        explorer.on_relapse = 0.7
        explorer.on_death = 0.1
        ```
    """,
    holds=lambda seen: rate(seen) < 1 < risk(seen),
)

book.concept(
    "15-concept",
    """In a trial run at twelve hospitals, the hazards of the hospitals are clearly not
    proportional. The treatment's ratio looks steady. What should you do?""",
    options=[
        (
            "Stratify by hospital",
            True,
            "Each hospital gets its own baseline, and the treatment keeps one hazard ratio.",
        ),
        (
            "Stratify by treatment",
            False,
            "Then the treatment would have no hazard ratio, and that is what you came for.",
        ),
        (
            "Leave the hospitals out",
            False,
            "Pooling patients with different prospects tends to pull the ratio towards 1.",
        ),
        (
            "Use Fine and Gray's model",
            False,
            "That is for competing causes, and it assumes proportional hazards of its own.",
        ),
    ],
)

book.number(
    "15-residual",
    """Two treated patients ($x = 1$) and three controls ($x = 0$) are at risk, and a treated one
    dies. The fitted hazard ratio is $0.5$. What is the Schoenfeld residual, unscaled?""",
    answer=0.75,
    mistakes=[
        (0.6, "You took the plain mean of x. Weigh each patient by their hazard ratio."),
        (0.25, "That is the expected x. Subtract it from the x of the one who died."),
        (-0.75, "It is observed less expected."),
        (1 - 0.5 / 4, "Both treated patients count in the mean."),
        (1 - 4 / 7, "The treated weigh one half each, not 2."),
    ],
    hint="Each treated patient weighs $0.5$, and each control 1.",
    solution="""
        The treated hold 1 of the total weight of 4, so the model expected $x = 1/4$.

        ```python
        1 - (2 * 0.5) / (2 * 0.5 + 3)
        ```
    """,
)

small_trial = sw.Lifetimes(
    [1, 4, 7, 8, 2, 3, 5, 9], [1, 1, 1, 0, 1, 1, 1, 1], group=["treated"] * 4 + ["control"] * 4
)
book.number(
    "15-gain",
    """Four treated patients lived for **1, 4, 7 and 8+** years, and four controls for
    **2, 3, 5 and 9**. How much time do the treated gain up to $\\tau = 6$?""",
    answer=est.restricted_mean_difference(small_trial, 6).estimate,
    mistakes=[
        (17 / 4, "That is the restricted mean of the treated. Subtract that of the controls."),
        (-1 / 4, "Subtract the controls from the treated."),
        (5 / 2 - 10 / 3, "Those who outlive τ count too, with six years each."),
        (1, "That is the gain of all four together. Give the mean."),
    ],
    hint="Nobody is censored before 6, so cut every time at 6 and average.",
    solution="""
        ```python
        (1 + 4 + 6 + 6) / 4 - (2 + 3 + 5 + 6) / 4
        ```
    """,
    unit="years",
)

book.function(
    "15-function",
    """Write `transplanted_at_risk(wait, time, t)`: how many patients are in the transplanted
    group's risk set on day `t`. The arrays give each one's day of transplant, or `np.inf` if none,
    and last day. The new row is at risk on (`wait`, `time`].""",
    answer=lambda wait, time, t: np.sum((wait < t) & (t <= time)),
    cases=[
        {"wait": np.array(wait), "time": np.array(time), "t": t}
        for wait, time, t in [
            ([10, 40, np.inf, 5], [90, 70, 35, 20], 30),
            ([10, 30, 5], [90, 70, 30], 30),
            ([3, np.inf], [8, 9], 1),
        ]
    ],
    mistakes=[
        (
            lambda wait, time, t: np.sum(np.isfinite(wait) & (t <= time)),
            "That counts those who will get a transplant later, which is immortal time.",
        ),
        (lambda wait, time, t: np.sum(wait < t), "Those who have died or left are not at risk."),
        (
            lambda wait, time, t: np.sum((wait <= t) & (t <= time)),
            "On the day of the transplant, the patient is still in the first row.",
        ),
        (lambda wait, time, t: np.sum((wait < t) & (t < time)), "The last day counts as at risk."),
    ],
    hint="Two things must be true of each patient. Join them with `&`.",
    solution="""
        ```python
        def transplanted_at_risk(wait, time, t):
            return ((wait < t) & (t <= time)).sum()
        ```
    """,
    by_hand={"wait": np.array([4, 20, 12, 2]), "time": np.array([30, 50, 15, 9]), "t": 15},
)
