"""Lesson 14: its guides, its exercises, and the numbers that its prose quotes."""

from collections.abc import Callable
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

lung = sw.datasets.load("lung")
medians = {sex: est.kaplan_meier(rows).median for sex, rows in lung.by_group().items()}
three = ["age", "sex", "ecog"]
model = est.fit_cox(lung.drop_missing(*three), three)
typical = model.curve(age=63, sex="female", ecog="ambulatory")
frail = model.curve(age=63, sex="male", ecog="in bed")
adjusted = model.hazard_ratios().loc["sex[male]"]


def product(seen: teaching.Reading) -> float:
    return seen.said("multiply to")


def hill(seen: teaching.Reading) -> Array:
    return seen.curve("ℓ", "log partial likelihood")[1]


likelihood = book.guide("likelihood", sw.CoxExplorer)
likelihood.task(
    """At $\\beta = 0$ the grade does not matter, so the bars are equal. Press **Next failure**
    three times. Why does the share of the one who failed grow?""",
    answer="""
        The risk set shrinks, from 7 to 5, 4 and 2. So the four shares, at the lower left, are 1/7,
        1/5, 1/4 and 1/2. Their product, 0.00357, says how well β = 0 explains who failed. The
        censored patients count while they are at risk, but add no factor.
    """,
    show={"failure": 4},
    holds=lambda seen: np.isclose(product(seen), 1 / 280, rtol=0.01),
)
likelihood.task(
    """Raise **coefficient β** to 0.7, so that each grade doubles the hazard. Watch the four shares
    at the lower left. Three of them grow. Which one shrinks, and why?""",
    answer="""
        The second, to 0.099. Patient 3 had the lowest grade, so a larger β makes that failure more
        of a surprise. The other three had the highest grade in their risk sets. On balance the
        product grows, to 0.0108.
    """,
    start={"failure": 2},
    show={"beta": 0.7},
    holds=lambda seen: product(seen) > product(seen.before) and "patient 3 failed" in seen.summary,
)
likelihood.task(
    """The curve at the lower right is the logarithm of that product, for every $\\beta$. Drag the
    square to its top, or press **Find the top**. What hazard ratio have you estimated?""",
    answer="""
        The top is at β = 1.1, so each grade multiplies the hazard by about 3. You have just fitted
        Cox's model. The top is broad, since four failures cannot say much.
    """,
    start={"beta": 0.7},
    show={"beta": 1.1},
    holds=lambda seen: "This is the top" in seen.summary,
)
likelihood.predict(
    "14-order",
    """Patient 1, who has the highest grade, failed at 3 months. Suppose that it had been after only
    half a month. What happens to the estimate?""",
    options=[
        (
            "It rises: a high grade kills even sooner",
            False,
            "It feels like stronger evidence. But the same seven are at risk, so every share stays "
            "the same. The baseline hazard absorbs the change.",
        ),
        (
            "Nothing at all",
            True,
            "The shares depend only on who was at risk. Drag any time: the curve stays still until "
            "you change the order.",
        ),
    ],
    start={"beta": 1.1},
    show={"times": [0.5, 5, 8, 11, 14, 17, 22]},
    reads=lambda seen: "Nothing" if np.array_equal(hill(seen), hill(seen.before)) else "It rises",
)
likelihood.task(
    """**Break it.** Patient 3 is the only one who fails before somebody of a higher grade. Drag the
    end of that line to 20 months. Now where is the top?""",
    answer="""
        There is none. Each failure now has the highest grade in its risk set, so a larger β is
        always better. This is *separation*. It is common in small studies, as when one group has no
        failures. Distrust any huge hazard ratio with a huge interval.
    """,
    start={"beta": 1.1, "item": 3},
    show={"times": [3, 5, 20, 11, 14, 17, 22]},
    ghost="log partial likelihood",
    holds=lambda seen: "no top" in seen.summary and (np.diff(hill(seen)) > 0).all(),
)


def crude(seen: teaching.Reading) -> float:
    return seen.said("crude one is")


def allowing(seen: teaching.Reading) -> float:
    return seen.said("severity, it is")


def upper_limit(explorer: Any) -> float:
    return float(explorer.summary.partition("crude one is")[2].split()[3].rstrip(").;"))


adjusting = book.guide("adjusting", sw.CoxExplorer, view="adjusting")
adjusting.predict(
    "14-confounded",
    """So far a coin decides who is treated, and the treated live longer. Now let doctors give the
    same drug mostly to their sickest patients. How will it look?""",
    options=[
        (
            "Just as good: it is the same drug",
            False,
            "It is the same drug, but no longer the same patients. See how the two groups part at "
            "the top left.",
        ),
        (
            "Harmful",
            True,
            "The treated were far sicker to begin with, which outweighs the benefit. The crude "
            "ratio is above 1, and its narrow interval gives no warning.",
        ),
    ],
    show={"confounding": 2},
    reads=lambda seen: "Harmful" if crude(seen) > 1 else "Just",
)
adjusting.task(
    """Tick **adjust for severity**, which gives the model a second covariate. Then move
    **sicker get treated** from end to end. Which ratio follows the truth?""",
    answer="""
        The adjusted one stays near 0.6, while the crude one swings from far too good to harmful.
        The adjusted interval is widest at the ends, where few treated and untreated patients are
        alike enough to compare.
    """,
    start={"confounding": 2},
    show={"adjusted": True},
    holds=lambda seen: abs(np.log(allowing(seen) / 0.6)) < 0.35 < np.log(crude(seen) / 0.6),
)
adjusting.task(
    """**Break it.** In real records, severity is only roughly known. Raise **noise in its record**
    to 1.5. Does adjusting still find the truth?""",
    answer="""
        No. The adjusted ratio slides most of the way back to the crude one. Among patients with the
        same record, the treated are still the sicker. This is *residual confounding*, and more
        patients would not cure it.
    """,
    start={"confounding": 2, "adjusted": True},
    show={"noise": 1.5},
    holds=lambda seen: np.sqrt(0.6 * crude(seen)) < allowing(seen) < crude(seen),
)
adjusting.task(
    """Back to the coin, with no confounding at all. Lower **true hazard ratio** to 0.3, and press
    **New sample** a few times. Do the two ratios now agree?""",
    answer="""
        Not quite: the crude one is nearer to 1. The sickest die first, and sooner without the drug,
        so the untreated who remain become the fitter group. One ratio is for a whole group, the
        other for patients of equal severity. This is called *non-collapsibility*.
    """,
    start={"adjusted": True, "n": 1500},
    show={"hazard_ratio": 0.3},
    holds=lambda seen: allowing(seen) < crude(seen) < 1,
)
adjusting.exercise(
    "14-flattered",
    """Make a *harmful* drug look helpful: a true ratio above 1, with the crude ratio's whole
    interval below 1.""",
    fixed={"view": "adjusting"},
    goal=lambda explorer: explorer.hazard_ratio > 1 and upper_limit(explorer) < 1,
    mistakes=[
        (
            lambda explorer: explorer.hazard_ratio <= 1,
            {"confounding": -2},
            "This drug does no harm. Raise the true hazard ratio above 1.",
        ),
        (
            lambda explorer: explorer.confounding >= 0,
            {"hazard_ratio": 1.3, "confounding": 1},
            "To flatter a drug, it must go to the patients who would have done well anyway.",
        ),
    ],
    hint="Who would you give it to, if you wanted it to look good?",
    solution="""
        Give it to the fittest. This happens whenever frail patients are spared a harsh treatment.

        ```python
        explorer.hazard_ratio = 1.3
        explorer.confounding = -2
        ```
    """,
    holds=lambda seen: crude(seen) < 1,
)


def karnofsky(seen: teaching.Reading) -> float:
    return float(seen.curve("row", "hazard ratio")[0][0])


patients = book.guide("lung", sw.CoxExplorer, view="real data", covariates=["sex"])
patients.task(
    """With sex alone, men die at 1.70 times the women's rate. Tick **age**, and then **ecog**. Does
    either explain the difference away?""",
    answer="""
        No: the ratio for men is now 1.74, and its interval stays clear of 1. Fitness matters too.
        At the same age and sex, those who spend part of the day in bed die at 1.66 times the rate
        of the ambulatory. The interval for age includes 1.
    """,
    show={"covariates": three},
    holds=lambda seen: "1.74 (1.25" in seen.summary and "1.70 (" in seen.before.summary,
)
patients.predict(
    "14-overlap",
    """Alone, ten more points on Karnofsky's scale go with a clearly lower hazard. What happens to
    that ratio if we add ecog, the other rating of fitness?""",
    options=[
        (
            "It stays: it is a fact about these patients",
            False,
            "A ratio belongs to a model. It now compares patients with the same ecog, among whom "
            "the score has little left to tell.",
        ),
        (
            "The benefit vanishes",
            True,
            "The two ratings say much the same. Once ecog is known, the score adds little, and its "
            "interval widens. That does not make it useless alone.",
        ),
    ],
    start={"covariates": ["karnofsky"]},
    show={"covariates": ["karnofsky", "ecog"]},
    reads=lambda seen: (
        "The benefit" if karnofsky(seen.before) < 0.9 < 1 < karnofsky(seen) else "It"
    ),
)
patients.task(
    """The right panel predicts one patient's survival. Set **chosen sex** to *male* and
    **chosen ecog** to *in bed*. What happens to the median? Can the new curve cross the old
    one?""",
    answer="""
        The median falls from {{ typical.median:.0f }} to {{ frail.median:.0f }} days. The curves
        cannot cross: the model raises one curve to a power, the hazard ratio. That is an
        assumption, and no finding.
    """,
    start={"covariates": three},
    show={"patient": {"sex": "male", "ecog": "in bed"}},
    ghost="chosen patient: Cox",
    holds=lambda seen: (
        [each.said("patient's median is") for each in (seen.before, seen)]
        == [typical.median, frail.median]
    ),
)
patients.task(
    """The *concordance* is how often, of two patients, the model picks the one who dies first. A
    coin gets one half. Tick **karnofsky** and **weight_loss** too. How well can it do?""",
    answer="""
        Only 0.64, though several effects are clear. A model can know much about averages and little
        about one patient. Notice also that 15 rows have gone, each for lack of some value: every
        new covariate can cost data.
    """,
    start={"covariates": three},
    show={"covariates": [*three, "karnofsky", "weight_loss"]},
    holds=lambda seen: seen.said("concordance is") < 0.7,
)


def events(seen: teaching.Reading) -> float:
    return seen.said("needs")


planning = book.guide("planning", sw.CoxExplorer, view="planning")
planning.task(
    """The formula is only an approximation, so test it. Press **Run 1,000 trials**. Each is
    simulated until it has seen 247 deaths. How many of them find the effect?""",
    answer="""
        Close to the promised 80%. So even a well-planned trial of a drug that works misses it one
        time in five.
    """,
    start_job=True,
    holds=lambda seen: abs(seen.said("trials, #%") - 80) < 4,
    samples=0,
)
planning.predict(
    "14-smaller",
    """This drug cuts the hazard by 30%. Another cuts it by 15%, a ratio of 0.85. How many events
    would its trial need?""",
    options=[
        (
            "About twice as many",
            False,
            "A standard error shrinks only with the square root of the events. So half the effect "
            "needs four times as many, and a little more on the log scale.",
        ),
        (
            "About five times as many",
            True,
            "It needs 1,189. The logarithm of the ratio is less than half as large, and the "
            "formula squares it.",
        ),
    ],
    show={"planned_ratio": 0.85},
    reads=lambda seen: (
        "About five" if 4.5 < events(seen) / events(seen.before) < 5.5 else "About t"
    ),
)
planning.task(
    """Planners are often too hopeful. Keep the plan, and raise **actual hazard ratio** to 0.8. What
    is the power now?""",
    answer="""
        Only 42%, so the trial will probably miss a drug that cuts the hazard by a fifth. Plan for
        the smallest effect that would matter, and not for the one that you hope for.
    """,
    show={"actual_ratio": 0.8},
    ghost="by the formula",
    holds=lambda seen: seen.said("its power is") < 50,
)

book.concept(
    "14-concept",
    "A Cox model gives smokers a hazard ratio of 2, adjusted for age. What does that say?",
    options=[
        (
            "Twice as many smokers die",
            False,
            "That is a ratio of risks. It shrinks towards 1 over time, since everybody dies.",
        ),
        (
            "Smokers live half as long",
            False,
            "That holds only if the hazard is constant. Human hazards rise so steeply that "
            "doubling them costs some years, not half a life.",
        ),
        (
            "At any time, surviving smokers die at twice the rate of others of their age",
            True,
            "It compares rates, among survivors, with the other covariates held fixed.",
        ),
        (
            "Smoking doubles the hazard",
            False,
            "It may. But smokers differ in more than age, and the model cannot tell cause from "
            "confounding.",
        ),
    ],
)

book.number(
    "14-share",
    """Five patients have the times **2, 3+, 5, 6+ and 9**, where a plus marks a censoring. In that
    order, their covariates are 1, 1, 1, 0 and 0. What is the partial likelihood at a hazard ratio
    $e^\\beta$ of 2?""",
    answer=est.partial_likelihood(
        sw.Lifetimes([2, 3, 5, 6, 9], [1, 0, 1, 0, 1], covariates={"x": [1, 1, 1, 0, 0]}), "x"
    )
    .factors(np.log(2))
    .prod(),
    mistakes=[
        (2 / 5 * 2 / 3, "The censored patients belong in the risk sets until they leave."),
        (1 / 5 * 1 / 3, "That is the value at β = 0. Count each patient with x = 1 twice."),
        (2 / 8 * 2 / 6 * 2 / 4 * 1 / 2, "A censoring adds no factor. Only the failures do."),
        (2 / 8 + 2 / 4 + 1, "You added the shares. Multiply them."),
        (2 / 8, "That is the first factor alone. There are three failures."),
        (np.log(1 / 8), "That is its logarithm."),
    ],
    hint="A patient with $x = 1$ weighs 2, and the others 1. Find the share at 2, at 5 and at 9.",
    solution="""
        At 2, all five are at risk and weigh 8. At 5, three are left and weigh 4. At 9, the last
        patient is alone.

        ```python
        2 / 8 * 2 / 4 * 1 / 1
        ```
    """,
)

book.number(
    "14-ten-years",
    "Age has the coefficient $0.05$ per year. What is the hazard ratio for ten years more?",
    answer=np.exp(0.5),
    mistakes=[
        (0.5, "That is the logarithm of the ratio."),
        (np.exp(0.05), "That is the ratio for one year."),
        (10 * np.exp(0.05), "Each year multiplies the hazard, so take the tenth power."),
        (1.5, "Ratios compound, like interest. Ten steps of 5% make more than 50%."),
    ],
    hint="The hazard is multiplied by $e^{\\beta x}$, and $x$ grows by 10.",
    solution="""
        ```python
        import numpy as np

        np.exp(10 * 0.05)
        ```
    """,
)

book.number(
    "14-patients",
    """A trial with equal arms is to find a hazard ratio of $0.75$, with a power of $0.8$ at the 5%
    level. Two patients in five will die during it. About how many patients must it enrol?""",
    answer=est.events_needed(0.75) / 0.4,
    tolerance=0.01,
    mistakes=[
        (est.events_needed(0.75), "That is the number of deaths. Only two patients in five die."),
        (
            est.events_needed(0.75) * 0.4,
            "Divide by the proportion who die: you need more patients.",
        ),
        (est.events_needed(0.75) / 0.8, "That is one arm. Give the total."),
        (2.8**2 / 0.25 / 0.25**2 / 0.4, "Use the logarithm of the ratio, not its distance from 1."),
    ],
    hint="Schoenfeld's formula, with $s = 1/2$, gives the deaths.",
    solution="""
        It needs about 380 deaths.

        ```python
        import numpy as np

        deaths = (1.96 + 0.84) ** 2 / (0.5 * 0.5 * np.log(0.75) ** 2)
        deaths / (2 / 5)
        ```
    """,
    unit="patients",
)


def summed(
    at_risk: Callable[..., Any] = lambda time, event, t: time >= t,
    counted: Callable[..., Any] = lambda event: event == 1,
) -> Callable[..., Any]:
    """The function of someone who counts in this way."""

    def log_likelihood(beta: float, time: Array, event: Array, x: Array) -> Any:
        rows = np.flatnonzero(counted(event))
        totals = [np.exp(beta * x[at_risk(time, event, time[i])]).sum() for i in rows]
        return np.sum(beta * x[rows] - np.log(totals))

    return log_likelihood


book.function(
    "14-function",
    """Write `log_partial_likelihood(beta, time, event, x)`, which gives $\\ell(\\beta)$ for one
    covariate. The last three are NumPy arrays, `event` is 1 for a failure, and no times are
    tied.""",
    answer=lambda beta, time, event, x: est.partial_likelihood(
        sw.Lifetimes(time, event, covariates={"x": x}), "x"
    ).log_likelihood(beta),
    cases=[
        {"beta": beta, "time": np.array(time), "event": np.array(event), "x": np.array(x)}
        for beta, time, event, x in [
            (0.0, [1, 2, 3, 4], [1, 0, 1, 0], [1, 0, 1, 0]),
            (0.7, [8, 3, 22, 5, 11], [1, 1, 0, 0, 1], [0, 3, 0, 2, 2]),
            (-1.5, [4, 6, 2], [1, 0, 1], [0.5, -1, 2]),
        ]
    ],
    mistakes=[
        (summed(lambda time, event, t: time > t), "The one who fails is in the risk set too."),
        (
            summed(lambda time, event, t: (time >= t) & (event == 1)),
            "You left the censored patients out of the risk sets.",
        ),
        (summed(lambda time, event, t: time >= 0), "Those who have left are no longer at risk."),
        (summed(counted=lambda event: event >= 0), "Only a failure adds a term."),
        (
            lambda beta, time, event, x: np.exp(summed()(beta, time, event, x)),
            "That is the product. Return its logarithm.",
        ),
    ],
    hint="For each failing row `i`, the risk set is `time >= time[i]`.",
    solution="""
        ```python
        import numpy as np

        def log_partial_likelihood(beta, time, event, x):
            hazard = np.exp(beta * x)
            total = 0.0
            for i in np.flatnonzero(event == 1):
                total += np.log(hazard[i] / hazard[time >= time[i]].sum())
            return total
        ```
    """,
    by_hand={
        "beta": 1,
        "time": np.array([1, 2, 3]),
        "event": np.array([1, 1, 0]),
        "x": np.array([1, 0, 1]),
    },
)
