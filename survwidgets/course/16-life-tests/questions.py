"""Lesson 16: its guides, its exercises, and the numbers that its prose quotes."""

from collections.abc import Callable
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

fans, capacitors = sw.datasets.load("genfan"), sw.datasets.load("capacitor")
curve, best = est.kaplan_meier(fans), est.fit_aft(fans)
linear = est.fit_aft(capacitors)


def gap(seen: teaching.Reading) -> float:
    return seen.said("# below the best")


def limits(seen: teaching.Reading) -> tuple[float, float]:
    lower = seen.said("95% limits")
    written = seen.summary.split("95% limits ")[1].split()[0]
    return lower, seen.said(f"95% limits {written} to")


def width(seen: teaching.Reading) -> float:
    """The upper confidence limit over the lower."""
    return limits(seen)[1] / limits(seen)[0]


def table(seen: teaching.Reading, *names: str) -> tuple[Array, Array]:
    """The AIC and the life in these rows of the table."""
    aic = [seen.said(name) for name in names]
    life = [seen.said(f"{name} {value:.1f}") for name, value in zip(names, aic, strict=True)]
    return np.array(aic), np.array(life)


def spread(values: Array) -> float:
    return float(values.max() / values.min())


LAWS = "Weibull", "lognormal", "log-logistic"
RELATIONS = "log-linear", "inverse power", "reciprocal"

line = book.guide("line", sw.ProbabilityPlotExplorer)
line.task(
    """Drag the two square handles until the line runs through the points, or move **B10 life** and
    **slope k**. The sentence scores your line by its *log-likelihood*. How near can you get to the
    best?""",
    answer="""
        The best line has a slope of about 1.06, and crosses 10% at about 3,140 hours. Two numbers
        now describe the whole distribution. On the right, most slopes give a curve, which is far
        harder to judge or to extend by eye than a straight line.
    """,
    show={"b10": 3140, "slope": 1.06},
    holds=lambda seen: gap(seen) < 0.05 and gap(seen.before) > 5,
)
line.predict(
    "16-slope",
    """A slope near 1 goes with a hazard that hardly changes with age. Light bulbs are different:
    they wear out, so their hazard rises. What will the slope of their line be?""",
    options=[
        (
            "Well above 1",
            True,
            "It is about 2. Items that wear out fail at similar ages, so the proportion failed "
            "climbs quickly once it starts. The slope is the Weibull shape k.",
        ),
        (
            "Near 1, with the line further left",
            False,
            "Moving a line sideways makes all lives shorter or longer. It is the slope that says "
            "how the hazard changes with age.",
        ),
        (
            "Well below 1",
            False,
            "A shallow line spreads the failures over very different ages: weak items go early, "
            "and the hazard of the rest falls.",
        ),
    ],
    start={"b10": 3140, "slope": 1.06},
    show={"data": "light_bulbs", "b10": 3250, "slope": 2.02},
    reads=lambda seen: "Well above" if gap(seen) < 0.1 and "rises" in seen.summary else "Near",
)


def shortfall(explorer: Any) -> float:
    """How far the log-likelihood of the learner's line is below the best."""
    law = est.probability_plot(fans).law(explorer.settings.b10, 0.1, explorer.settings.slope)
    return best.log_likelihood - est.log_likelihood(law, fans)


def is_constant(explorer: Any) -> bool:
    return bool(abs(explorer.settings.slope - 1) < 0.015)


line.exercise(
    "16-constant",
    """Back to the fans. Could their hazard be exactly constant? Find a line with a *constant
    hazard* whose log-likelihood is within 0.1 of the best.""",
    fixed={"view": "your line", "data": "genfan", "paper": "weibull"},
    goal=lambda explorer: is_constant(explorer) and shortfall(explorer) < 0.15,
    mistakes=[
        (
            lambda explorer: not is_constant(explorer),
            {"b10": 3140, "slope": 1.2},
            "With this slope the hazard changes with age. The sentence says which way.",
        ),
        (
            lambda explorer: shortfall(explorer) >= 0.15,
            {"b10": 2000, "slope": 1},
            "The slope is right. Now move the B10 life, which slides the line sideways.",
        ),
    ],
    hint="Set the slope first, and then move only the B10 life.",
    solution="""
        A slope of 1 is the exponential distribution. It fits almost as well as the best line, so
        these data give no reason to replace old fans by new ones.

        ```python
        explorer.update(slope=1, b10=3020)
        ```
    """,
    holds=lambda seen: "is constant" in seen.summary and gap(seen) < 0.1,
)

fit = book.guide("best", sw.ProbabilityPlotExplorer, view="best line")
fit.task(
    """The bar is a 95% confidence interval for the fans' B10 life. Drag the dotted line up, or
    raise **read at % failed** to 50. What is the median, and how sure is it?""",
    answer="""
        It is 18,600 hours, with limits of 8,520 and 40,600. No fan has run as long as that
        estimate. The band is narrowest among the failures, and widens on both sides, since a small
        error in the slope grows with distance.
    """,
    show={"percent": 50},
    holds=lambda seen: seen.said("fail by") > fans.time.max() and width(seen) > width(seen.before),
)
fit.predict(
    "16-tails",
    """The lognormal and the log-logistic distribution fit the fans as well as the Weibull does, and
    give almost the same B10 life. How well will the three agree on the time by which 90% fail?""",
    options=[
        (
            "Within a tenth or so",
            False,
            "They agree only where failures hold them together. Beyond the data, each follows its "
            "own formula.",
        ),
        (
            "One will be more than three times another",
            True,
            "The lognormal's is nearly four times the Weibull's, and AIC cannot choose between "
            "them. Out there the answer comes from the assumption, and not from the fans.",
        ),
    ],
    show={"percent": 90, "compare": True},
    reads=lambda seen: (
        "One will" if spread(table(seen, *LAWS)[1]) > 3 > 2 > np.ptp(table(seen, *LAWS)[0]) else "W"
    ),
)
fit.task(
    """These are the light bulbs, all of which failed, on lognormal paper. Do the points follow the
    line? Set **paper** to *Weibull*, and look at AIC.""",
    answer="""
        On lognormal paper the points bend away from the line. On Weibull paper they are much
        straighter, and its AIC of 965.7 is well below the lognormal's 979.7. With many failures,
        over the whole range of life, the data *can* choose.
    """,
    start={"data": "light_bulbs", "paper": "lognormal", "compare": True},
    show={"paper": "weibull"},
    holds=lambda seen: table(seen, *LAWS)[0][0] + 10 < table(seen, *LAWS)[0][1:].min(),
)

truth = book.guide("truth", sw.ProbabilityPlotExplorer, view="known truth")
truth.task(
    """The truth is lognormal, and with 500 failures the points bend plainly on Weibull paper. Lower
    **number of items n** to 20 and **stop at % failed** to 50. Press **New sample** ten times. Does
    AIC still find the truth?""",
    answer="""
        Often it does not, and its lead is nearly always below 2. Ten failures wander so much that
        they look about as straight on any paper. A small test cannot choose the distribution, so
        that choice has to come from experience with similar items.
    """,
    start={"truth": "lognormal", "n": 500},
    show={"n": 20, "stop": 50},
    holds=lambda seen: seen.said("fit, by") < 2,
)
truth.task(
    """**Break it.** This test of 500 items stopped when a tenth had failed. The points are straight
    enough, and the line gives a median. Would you promise it to a customer? Raise
    **stop at % failed** to 100.""",
    answer="""
        The early failures were defects, with a falling hazard. Then wear-out began, and half had
        failed long before even the lower confidence limit. A bend like this suggests two causes of
        failure. No plot can warn of a cause that has not yet shown itself.
    """,
    start={"truth": "two causes", "n": 500, "stop": 10, "show_truth": False},
    show={"stop": 100},
    ghost="Weibull fit",
    holds=lambda seen: limits(seen.before)[0] > 1.5 * seen.said("median at"),
    samples=10,
)

stress = book.guide("stress", sw.AcceleratedLifeExplorer)
stress.task(
    """First, the idea alone. Raise **time ratio** to 3. The bars join the times by which 10%, 50%
    and 90% have failed. How do their lengths compare in each panel?""",
    answer="""
        On the left the late bars are longer, since each time is multiplied by 3. On the log scale
        all three are equally long: multiplying is adding, so the curve slides sideways and keeps
        its shape. On probability paper, that makes parallel lines.
    """,
    start={"view": "stretch", "time_ratio": 1.5},
    show={"time_ratio": 3},
    holds=lambda seen: "multiplies every lifetime by 3" in seen.summary,
)
stress.task(
    """Now the capacitors, with a line fitted to each voltage by itself. Are the lines roughly
    parallel? Untick **a slope for each**, and see whether parallel lines still follow the
    points.""",
    answer="""
        Roughly. The line for 200 volts was steeper, but with only eight failures at each voltage,
        chance does that now and then. With parallel lines, one number compares two voltages at any
        proportion failed: life at 200 volts is {{ time_ratio():.2f }} times as long as at 350.
    """,
    start={"separate": True},
    show={"separate": False},
    holds=lambda seen: abs(seen.said("# times as long") - time_ratio()) < 0.01,
)
stress.task(
    """At each voltage, half ran at 170 °C and half at 180 °C. Tick **adjust for
    the rest**, which fits temperature too, and rescales every time to 170 °C. What happens to the
    lines?""",
    answer="""
        They move to the right, since the hotter items would have lasted longer at 170 °C. They also
        get a little steeper: some of the scatter was not chance, but temperature.
    """,
    show={"adjust": True},
    holds=lambda seen: seen.said("the slope") > seen.before.said("the slope"),
)


def time_ratio() -> float:
    """Life at 200 volts over life at 350, with no relation assumed between the voltages."""
    batches = capacitors.with_covariates(batch=capacitors.covariate("voltage").astype(str))
    return float(1 / est.fit_aft(batches, covariates="batch").time_ratios().time_ratio.iloc[-1])


use = book.guide("use", sw.AcceleratedLifeExplorer, view="extrapolate", adjust=True)
use.task(
    """The line is the B10 life at each voltage, so about a tenth of the items should fail below it.
    Drag the upright line, or **stress in use**, from 200 down to 50 volts. What happens to the
    confidence interval?""",
    answer="""
        The estimate rises to 1,600 hours, and its limits spread to 942 and 2,720. The line is held
        only where there were tests, and swings more the further we go. Still, that looks like a
        usable answer.
    """,
    show={"use": 50},
    holds=lambda seen: width(seen) > 1.5 * width(seen.before),
)
use.predict(
    "16-relation",
    """That was the log-linear relation. The inverse power law and the reciprocal relation fit these
    tests at least as well. Where will they put the B10 life at 50 volts?""",
    options=[
        (
            "Inside this confidence interval",
            False,
            "The interval takes its own relation for granted. It says nothing about the others.",
        ),
        (
            "Outside it, but within a factor of ten",
            False,
            "That is true of the inverse power law. But 1/x grows much faster as x falls.",
        ),
        (
            "One will be over a hundred times as long",
            True,
            "One relation says about two months, and another over fifty years. Among the tested "
            "voltages they can hardly be told apart, so only physics can choose.",
        ),
    ],
    start={"use": 50},
    show={"compare": "relations"},
    reads=lambda seen: "One will" if spread(table(seen, *RELATIONS)[1]) > 100 else "Inside",
)
use.task(
    """Suppose that physics gives us the inverse power law. The three distributions nearly agree on
    the B10 life at 100 volts. A maker of pacemakers needs far fewer failures: lower
    **read at % failed** to 0.1. Do they still agree?""",
    answer="""
        No: the lognormal's time is now over twice the Weibull's, though their AICs are close. A
        test of {{ len(capacitors) }} items says little about the first failure in a thousand. We
        are extrapolating twice, in stress and into the tail.
    """,
    start={"relation": "power", "use": 100, "compare": "distributions"},
    show={"percent": 0.1},
    holds=lambda seen: (
        spread(table(seen.before, *LAWS)[1]) < 1.2 and spread(table(seen, *LAWS)[1]) > 2
    ),
)
use.task(
    """**Break it.** In this simulation the truth is an inverse power law, but we fit the log-linear
    relation. Raise **items per batch n** to 300, and press **New sample** a few times. Do more
    items bring the interval to the truth?""",
    answer="""
        No. The interval shrinks around a value several times too small. More items reduce the
        error of chance, and leave the error of the model. Here the mistake is on the safe side, but
        the reciprocal relation errs the other way: try it under **relation**.
    """,
    start={"data": "simulated", "use": 50, "adjust": False},
    show={"n": 300},
    holds=lambda seen: (
        width(seen) < width(seen.before) and seen.said("truth is") > 3 * limits(seen)[1]
    ),
    samples=10,
)

hazards = book.guide("hazards", sw.AcceleratedLifeExplorer, view="hazard ratio")
hazards.predict(
    "16-double",
    """These Weibull items wear out, with shape $k = 1/\\sigma = 2$. So far the two groups are
    alike. Now ease the stress on one, so that every lifetime doubles. At any given age, its hazard
    will be…""",
    options=[
        (
            "Half of the other's",
            False,
            "That holds for a constant hazard. These items are also only half as worn at any age, "
            "which halves the hazard again.",
        ),
        (
            "A quarter of the other's",
            True,
            "Their clock runs at half speed, and they are only half as worn. Each halves the "
            "hazard, so the ratio is 0.25 at every age.",
        ),
        (
            "Lower at first, and the same later",
            False,
            "Not for the Weibull. Its hazard is a power of time, so a stretch multiplies it by one "
            "number at all ages.",
        ),
    ],
    start={"time_ratio": 1},
    show={"time_ratio": 2},
    reads=lambda seen: "A quarter" if "0.25 at all times" in seen.summary else "Half",
)
hazards.task(
    """Keep the doubled lifetimes, and set **distribution** to *lognormal*, and then to
    *log-logistic*. Is there still one hazard ratio?""",
    answer="""
        No. For both it starts low and climbs towards 1, although the time ratio is 2 throughout. So
        a hazard ratio that fades with time need not mean that the benefit wears off.
    """,
    show={"law": "lognormal"},
    ghost="hazard ratio",
    holds=lambda seen: 3 * seen.said("ratio is") < seen.said("t = 1 and") < 1,
)

bearings = models.Weibull(2.5, 8000)
book.number(
    "16-b10",
    """On Weibull paper, some bearings follow a line of slope 2.5, with the scale $b = 8000$ hours.
    What is their B10 life, in hours?""",
    answer=bearings.ppf(0.1),
    mistakes=[
        (bearings.ppf(0.9), "By then 90% have failed. At the B10 life, 90% survive."),
        (-8000 * np.log(0.9), "That is for a slope of 1. Take the power 1/k."),
        (8000 * (-np.log(0.9)) ** 2.5, "The power is 1/k, not k."),
        (8000 * 0.1**0.4, "Nearly. You used p itself in place of −ln(1 − p)."),
        (800, "That is a tenth of the scale. We want the time by which a tenth have failed."),
    ],
    hint="Solve $\\exp(-(t/b)^k) = 0.9$ for $t$.",
    solution="""
        Use $t_p = b\\,(-\\ln(1 - p))^{1/k}$, with $p = 0.1$.

        ```python
        import numpy as np

        8000 * (-np.log(0.9)) ** (1 / 2.5)
        ```
    """,
    unit="hours",
)

book.number(
    "16-power",
    """An insulation has a B10 life of 100 hours at 400 volts, and of 800 hours at 200 volts. Under
    the inverse power law, what is its B10 life at 50 volts, in hours?""",
    answer=800 * (200 / 50) ** (np.log(800 / 100) / np.log(400 / 200)),
    mistakes=[
        (800 * 8 ** (150 / 200), "That is the log-linear relation. Use ratios of the voltages."),
        (800 * 8, "That is the life at 100 volts. Halve the voltage once more."),
        (800 * 4, "That takes the power to be 1. Find it from the two tests."),
        (800 + 700 * 150 / 200, "That makes life itself straight in the voltage."),
    ],
    hint="Under a power law, each halving of the voltage multiplies life by the same number.",
    solution="""
        Halving the voltage multiplies life by 8, so the power is 3. From 200 to 50 volts is two
        more halvings.

        ```python
        800 * (200 / 50) ** 3
        ```
    """,
    unit="hours",
)

book.concept(
    "16-concept",
    """In an accelerated failure time model, a new coating has the coefficient $\\beta = 0.69$, so
    that $e^\\beta = 2$. What does that say?""",
    options=[
        (
            "Coated items have twice the hazard",
            False,
            "That is how Cox's model is read. Here the coefficient acts on the lifetime, so a "
            "positive one is good news.",
        ),
        (
            "Coated items have half the hazard",
            False,
            "Only if the distribution is exponential. In general the hazard ratio depends on the "
            "shape, and may change with time.",
        ),
        (
            "It takes twice as long for any given proportion to fail",
            True,
            "The B10 life, the median and every other quantile are doubled.",
        ),
        (
            "Twice as many survive to any given time",
            False,
            "Early on nearly all survive in both groups. The model stretches the time axis, and "
            "not the survival axis.",
        ),
    ],
)


def summed(
    failed: Callable[..., Any] = lambda law, t: np.log(law.pdf(t)),
    censored: Callable[..., Any] = lambda law, t: np.log(law.sf(t)),
) -> Callable[..., Any]:
    """The function of someone who gives the two kinds of item these terms."""

    def total(time: Array, event: Array, k: float, b: float) -> Any:
        law = models.Weibull(k, b)
        return np.where(event == 1, failed(law, time), censored(law, time)).sum()

    return total


book.function(
    "16-function",
    """Write `log_likelihood(time, event, k, b)` for a Weibull distribution with shape `k` and scale
    `b`. `time` and `event` are NumPy arrays, and `event` is 1 for a failure and 0 for a censoring.
    The density is $f = hS$, with $h(t) = (k/b)\\,(t/b)^{k-1}$.""",
    answer=lambda time, event, k, b: est.log_likelihood(
        models.Weibull(k, b), sw.Lifetimes(time, event)
    ),
    cases=[
        {"time": np.array(time), "event": np.array(event), "k": k, "b": b}
        for time, event, k, b in [
            ([2.0, 3.0, 5.0, 8.0], [1, 0, 1, 0], 2.0, 6.0),
            ([450.0, 1150.0, 1150.0, 4000.0], [1, 1, 1, 0], 0.8, 3000.0),
            ([1.0, 4.0], [1, 1], 1.0, 2.0),
        ]
    ],
    mistakes=[
        (summed(censored=lambda law, t: 0), "You left out the censored items. Each adds ln S."),
        (
            summed(censored=lambda law, t: np.log(law.pdf(t))),
            "That counts every censoring as a failure.",
        ),
        (
            summed(failed=lambda law, t: np.log(law.hazard(t))),
            "A failure adds ln h + ln S, since it first had to survive until then.",
        ),
        (
            lambda time, event, k, b: np.exp(summed()(time, event, k, b)),
            "That is the likelihood. Take its logarithm.",
        ),
    ],
    hint="Every item adds $\\ln S = -(t/b)^k$. A failure also adds $\\ln h$.",
    solution="""
        ```python
        import numpy as np

        def log_likelihood(time, event, k, b):
            hazard = k / b * (time / b) ** (k - 1)
            return np.sum(event * np.log(hazard) - (time / b) ** k)
        ```
    """,
    by_hand={"time": np.array([1.0, 4.0]), "event": np.array([1, 0]), "k": 2.0, "b": 2.0},
)
