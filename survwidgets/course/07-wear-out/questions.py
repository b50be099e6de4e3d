"""Lesson 07: its guides, its exercises, and the numbers that its prose quotes."""

from functools import cache
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

book = teaching.Workbook()

hours = sw.datasets.load("light_bulbs")
bulbs = hours.replace(time=hours.time / 1000, unit="1,000 hours")


@cache
def best() -> est.Fit:
    return est.fit_wear_out(bulbs, power=1)


def above_the_data(seen: teaching.Reading, t: float) -> float:
    return float(seen.at("survival", "model", t) - seen.at("survival", "data", t))


by_hand = book.guide("by-hand", sw.WearOutExplorer)
by_hand.task(
    """Choose the preset *No wear-out*. This is the best constant hazard. Where is its survival
    curve too low, and where too high? What do the blue bars say about that?""",
    answer="""
        It is too low early and too high late. The bars show why: the bulbs' own rate starts below
        the constant and ends far above it. One number must compromise between safe young bulbs and
        worn old ones.
    """,
    show={"preset": "No wear-out"},
    holds=lambda seen: above_the_data(seen, 4) < -0.1 and above_the_data(seen, 16) > 0.05,
)
by_hand.task(
    """Lower **onset y** to 2, with its slider or by dragging the middle square. Which parts of the
    model's hazard change, and which parts of its survival curve?""",
    answer="""
        Before 2 nothing changes. After it the hazard is higher, and the survival curve falls away
        gradually, since it depends on the *area* under the hazard. The lower panel is the easier
        one to fit a shape by.
    """,
    show={"onset": 2},
    ghost="model",
    holds=lambda seen: above_the_data(seen, 10) < above_the_data(seen.before, 10),
)


def attempt(explorer: Any) -> models.WearOut:
    given = explorer.settings
    return models.WearOut(given.rate, given.growth, given.onset, 1 + (given.law == "quadratic"))


by_hand.exercise(
    "07-by-hand",
    "Drag the three squares until the model follows the data, and the *area* in the table is below "
    "0.5.",
    fixed={"view": "fit", "data": "bulbs", "method": "by hand"},
    goal=lambda explorer: est.area_between(attempt(explorer), bulbs) < 0.5,
    mistakes=[
        (
            lambda explorer: attempt(explorer).sf(4) < 0.78,
            {"growth": 0.03},
            "Your curve falls too fast at first. Lower the early hazard λ.",
        ),
        (
            lambda explorer: attempt(explorer).sf(12) > 0.3,
            {"rate": 0.04},
            "Too many of your bulbs last. Raise the growth β, or bring the onset forward.",
        ),
    ],
    hint="Match the first bar with λ. Then swing the rising line through the tops of the others.",
    solution="""
        Many settings will do, which is itself worth noticing. Here is one.

        ```python
        explorer.update(rate=0.045, onset=3.5, growth=0.024)
        ```
    """,
    holds=lambda seen: seen.said("between the curves is") < 0.5,
)


PUBLISHED = {"method": "least squares", "onset": 3.4}
fitting = book.guide("fitting", sw.WearOutExplorer, onset=3.4)
fitting.task(
    """Set **fit** to *least squares*. With the onset at 3.4, this is the fit in the paper behind
    this lesson. How far does the area fall? Did you do better by hand, in the first guide?""",
    answer="""
        It gives $λ$ = 0.0445 and $β$ = 0.0229, and the area falls from 1.19 to 0.359. A patient
        hand can match that, or even beat it: least squares makes the gaps in $H$ small, and does
        not aim at the area.
    """,
    show={"method": "least squares"},
    ghost="model",
    holds=lambda seen: (
        seen.said("between the curves is") < seen.before.said("between the curves is") / 2
    ),
)
fitting.task(
    """Note the five measures. Then set **fit** to *maximum likelihood*. Which of them has to
    improve? Which get worse?""",
    answer="""
        The log-likelihood has to, and rises a little, from −142.1 to −142.0. The other four all get
        slightly worse: the area goes from 0.359 to 0.388. Each way of fitting is best by its own
        measure, and the curves hardly differ.
    """,
    start=PUBLISHED,
    show={"method": "likelihood"},
    ghost="model",
    holds=lambda seen: all(
        seen.said(measure) > seen.before.said(measure)
        for measure in ("χ²", "MAPE of h", "MAPE of H", "area", "log-likelihood")
    ),
)
fitting.task(
    """**Break it.** Choose the preset *A falling hazard*, which fits transplant patients by least
    squares. Why does the curve stop?""",
    answer="""
        Their hazard falls, so regression makes $β$ negative, and after 1,917 days the fitted hazard
        is below zero. The dead would have to come back to life, so there is no survival curve
        beyond that.
    """,
    show={"preset": "A falling hazard"},
    holds=lambda seen: "is negative after" in seen.summary,
)
fitting.task(
    """For the same patients, set **fit** to *maximum likelihood*. What does it do instead?""",
    answer="""
        It stops at $β = 0$, a constant hazard, and says that it has reached a boundary. That is a
        possible distribution, though the picture shows it to be a poor one. No way of fitting can
        rescue a model of the wrong shape.
    """,
    start={"preset": "A falling hazard"},
    show={"method": "likelihood"},
    holds=lambda seen: "β = 0," in seen.summary and "boundary" in seen.summary,
)


def lead_of_linear(seen: teaching.Reading, row: str) -> float:
    """By how much the quadratic model's misfit is the larger, in a row of the table."""
    linear, quadratic = seen.text.split(f" {row} ")[1].replace("%", "").split()[:2]
    return float(quadratic) - float(linear)


def verdict_of_aic(seen: teaching.Reading) -> str:
    lead = lead_of_linear(seen, "AIC")
    return "Linear" if lead > 2 else "Quadratic" if lead < -2 else "It cannot tell"


rivals = book.guide("rivals", sw.WearOutExplorer, view="compare", onset=3.4)
rivals.predict(
    "07-likelihood",
    """This is the quadratic model, fitted by least squares. Its area is nearly twice the linear
    model's 0.359. If both are fitted by maximum likelihood, what will the AIC say?""",
    options=[
        (
            "Linear is clearly better",
            False,
            "Its smaller area came from the way of fitting, which served the quadratic model "
            "badly.",
        ),
        (
            "It cannot tell them apart",
            True,
            "They have 288.0 and 287.7, and the Weibull model is just as good.",
        ),
        (
            "Quadratic is clearly better",
            False,
            "It does edge ahead, but by far too little to mean anything.",
        ),
    ],
    # The view "compare" would show the AICs before the learner has answered.
    start={"view": "fit", "law": "quadratic", "method": "least squares"},
    show={"view": "compare", "compare_by": "likelihood"},
    reads=verdict_of_aic,
)
rivals.task(
    """Now both are fitted by least squares, as in the paper. Compare the columns *lin.* and *quad.*
    in the table. Does any row favour the quadratic model, as the paper found?""",
    answer="""
        None. The linear model has the smaller number in every row: its error in $H$ is 7.7%,
        against 20.6%. Something must have gone wrong in the paper's comparison, and the next step
        finds it.
    """,
    holds=lambda seen: all(
        lead_of_linear(seen, row) > 0 for row in ("χ²", "MAPE h", "MAPE H", "area", "AIC")
    ),
)
rivals.task(
    """The paper's linear fit has $λ = 0.0445$, $β = 0.0229$ and $y = 3.4$, but its table gives a
    hazard of 3.036 at $t = 17$. Work out $h(17)$ yourself, and compare it with the lower panel.
    What $β$ would give 3.036?""",
    answer=r"""
        $h(17) = 0.0445 + 0.0229 \times 13.6$, which is
        {{ models.WearOut(0.0445, 0.0229, 3.4).hazard(17) }}. The table needs $β$ =
        {{ (3.036 - 0.0445) / (17 - 3.4):.2f }}, so a decimal point slipped. It can happen to
        anyone, and one plot of the fit over the data would have shown it.
    """,
)


def peaks(seen: teaching.Reading) -> list[int]:
    onsets, heights = seen.curve("log-likelihood", "profile: λ and β refitted")
    tops = (heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:]) & (heights[1:-1] > -2)
    return [round(onset) for onset in onsets[1:-1][tops]]


onset = book.guide("onset", sw.WearOutExplorer, view="onset", onset=3.4)
onset.task(
    """Count the peaks of the profile, in the upper panel. Move **onset y** to 8. A computer finds a
    maximum by walking uphill: where would it stop if it started there?""",
    answer="""
        There are three, near 3, 5 and 7, and a fourth at the left edge. The search would stop on
        the one near 7, and report success. The profile bends sharply at each failure time, so a fit
        must try many starting points, as this one does.
    """,
    show={"onset": 8},
    holds=lambda seen: peaks(seen) == [3, 5, 7],
)
onset.task(
    """The lower panel chooses the onset another way: by the least area, after a fit by least
    squares. Does it support the paper's 3.4? Does it tell you how sure to be?""",
    answer="""
        It does: the area is least near 3.3. But it has no rule for how much more area is too much,
        so it gives no interval. The profile does, and its 95% confidence interval runs from 0 to
        9.41.
    """,
    holds=lambda seen: abs(seen.said("least near") - 3.4) < 0.2,
)
onset.task(
    """Set **growth of the hazard** to *quadratic*. Where is the best onset now?""",
    answer="""
        At 0: wear begins at once, since a quadratic starts so gently. The two models fit about
        equally well, yet their best onsets are 0 and 3.24. The onset belongs to the formula as much
        as to the bulbs.
    """,
    show={"law": "quadratic"},
    ghost="profile: λ and β refitted",
    holds=lambda seen: seen.said("highest at y =") == 0,
)

book.concept(
    "07-concept",
    "Of three models, one has the smallest AIC by far. What does that show?",
    options=[
        (
            "That it is the true model",
            False,
            "The AIC only ranks the models that you tried, and the truth may be none of them.",
        ),
        (
            "That it fits the data well",
            False,
            "It may only be the least bad. Draw it over the data.",
        ),
        (
            "That it should predict new data better than the other two",
            True,
            "The AIC is a comparison, which allows for the advantage of having more parameters.",
        ),
    ],
)

bearing = models.WearOut(rate=0.05, growth=0.02, onset=4)
book.number(
    "07-survival",
    "What is the chance that it lasts beyond 10 years?",
    answer=bearing.sf(10),
    mistakes=[
        (bearing.cumulative_hazard(10), "That is H. Survival is exp(−H)."),
        (np.exp(-0.5 - 0.72), "The wear adds a triangle under the hazard, so halve β·(t − y)²."),
        (np.exp(-0.5 - 1.0), "The wear counts from the onset: use t − y = 6, not 10."),
        (np.exp(-0.2 - 0.36), "The early hazard λ goes on acting after the onset."),
        (np.exp(-0.17), "The exponent is the area under the hazard, not the hazard at 10."),
    ],
    hint="The area under the hazard is a rectangle 10 years wide, plus a triangle 6 years wide.",
    solution="""
        ```python
        from math import exp

        exp(-(0.05 * 10 + 0.02 * 6**2 / 2))
        ```
    """,
)

two = sw.Lifetimes([2, 10], [0, 1])
book.number(
    "07-likelihood-by-hand",
    "One bearing is censored at 2 years, and another fails at 10. What is the log-likelihood?",
    answer=est.log_likelihood(bearing, two),
    mistakes=[
        (
            est.log_likelihood(bearing, two.replace(event=[1, 1])),
            "You gave the censored bearing a term ln h. It did not fail.",
        ),
        (
            est.log_likelihood(bearing, two.take([1])),
            "You left out the censored bearing. It adds −H(2).",
        ),
        (np.log(0.17) - 0.1, "The failed bearing also had to survive to 10: subtract H(10)."),
        (np.exp(est.log_likelihood(bearing, two)), "That is the likelihood. Take its logarithm."),
    ],
    hint="There is one term $\\ln h$, and there are two terms $-H$. You can type `ln(…)`.",
    solution="""
        $h(10) = 0.05 + 0.02 \\times 6 = 0.17$, $H(2) = 0.1$ and $H(10) = 0.86$.

        ```python
        from math import log

        log(0.17) - 0.1 - 0.86
        ```
    """,
)

book.function(
    "07-function",
    """Write `cumulative_hazard(t, rate, growth, onset)` for the **quadratic** model. `t` is a NumPy
    array, with times both before and after the onset.""",
    answer=lambda t, rate, growth, onset: models.WearOut(rate, growth, onset, 2).cumulative_hazard(
        t
    ),
    cases=[
        {"t": np.array([1, 4, 10]), "rate": 0.05, "growth": 0.003, "onset": 4},
        {"t": np.array([0, 2.5, 7]), "rate": 0.2, "growth": 0.5, "onset": 3},
    ],
    mistakes=[
        (
            lambda t, r, g, y: r * t + g * (t - y) ** 3 / 3,
            "Before the onset there is no wear. Your second term is negative there.",
        ),
        (lambda t, r, g, y: r + g * np.maximum(t - y, 0) ** 2, "That is the hazard, not its area."),
        (lambda t, r, g, y: r * t + g * np.maximum(t - y, 0) ** 2 / 2, "That is the linear model."),
        (lambda t, r, g, y: r * t + g * np.maximum(t - y, 0) ** 3, "The area under u² is u³/3."),
    ],
    hint="`np.maximum(t - onset, 0)` is the time since the onset, and 0 before it.",
    solution="""
        ```python
        import numpy as np

        def cumulative_hazard(t, rate, growth, onset):
            return rate * t + growth * np.maximum(t - onset, 0) ** 3 / 3
        ```
    """,
    by_hand={"t": np.array([10]), "rate": 0.05, "growth": 0.003, "onset": 4},
)
