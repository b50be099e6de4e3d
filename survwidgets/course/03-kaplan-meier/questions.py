"""Lesson 03: its guides, its exercises, and the numbers that its prose quotes."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

remissions = sw.datasets.load("aml")
maintained, others = remissions.by_group().values()
test = est.logrank(remissions)
by_hand = np.sum((test.observed - test.expected) ** 2 / test.expected)
cox = est.fit_cox(remissions).hazard_ratios().iloc[0]
ratio = cox.hazard_ratio


def height(seen: teaching.Reading, t: Any, series: str = "Kaplan–Meier") -> Any:
    return seen.at("survival", series, t)


def drop_at(seen: teaching.Reading, t: float) -> float:
    return float(height(seen, t - 1e-6) - height(seen, t))


steps = book.guide("steps", sw.KaplanMeierExplorer, step=0)
steps.task(
    """Press **Next failure**. The bold lines are the items *at risk* at that moment: alive, and
    still followed. How many are there, and how many get through?""",
    answer="""
        All 8 are at risk at 0.8 months, and 7 get through. So the curve falls from 1 to 7/8, which
        is 0.875.
    """,
    show={"step": 1},
    holds=lambda seen: "1 of the 8 at risk" in seen.summary,
)
steps.task(
    """Press **Next failure** again. Only one item had failed before, so why are just five at risk
    now?""",
    answer="""
        Two items were censored in between, and have left. Of the 5 that remain, 4 get through. The
        curve keeps 4/5 of the height that it had: 0.875 × 4/5 = 0.700.
    """,
    start={"step": 1},
    show={"step": 2},
    holds=lambda seen: "1 of the 5 at risk" in seen.summary,
)
steps.task(
    """Press **Next failure** until the end. Each drop is caused by one failure. Why is the last
    drop so much larger than the first?""",
    answer="""
        Only 2 are at risk at 9.2, so that failure halves the curve, to 0.263. Each item still
        followed also speaks for those censored before it, so late failures weigh more.
    """,
    start={"step": 2},
    show={"step": 4},
    holds=lambda seen: drop_at(seen, 9.2) > 2 * drop_at(seen, 0.8),
)

edit = book.guide("edit", sw.KaplanMeierExplorer)
edit.predict(
    "03-switch",
    """Suppose that item 4 had been censored at 3.1, and had not failed. The drop at 3.1 goes. What
    happens to the *next* drop, at 5.4?""",
    options=[
        (
            "It grows",
            True,
            "The factor is still 3/4, but it acts on a higher curve. Item 4 must fail some time, "
            "so its part of the curve passes to those still at risk.",
        ),
        (
            "It stays the same",
            False,
            "The factor 3/4 stays the same. But a quarter of a higher curve is a larger drop.",
        ),
        (
            "It shrinks",
            False,
            "Four are at risk at 5.4 either way, and the curve is higher when it gets there.",
        ),
    ],
    show={"events": [True, False, False, False, True, False, True, False], "item": 4},
    reads=lambda seen: "It grows" if drop_at(seen, 5.4) > drop_at(seen.before, 5.4) else "It stays",
)
edit.task(
    """Drag the ring of item 6 slowly to the right, or raise **its time** to 10. The curve ignores
    it until it passes something. What?""",
    answer="""
        The cross at 9.2. The item is then at risk at that failure, so the last factor is 2/3 in
        place of 1/2, and the curve ends at 0.350. Kaplan–Meier asks only *who* is at risk at each
        failure.
    """,
    start={"item": 6},
    show={"times": [0.8, 1, 2.7, 3.1, 5.4, 10, 9.2, 12.1], "item": 6},
    holds=lambda seen: height(seen, 9) == height(seen.before, 9) and height(seen, 10) > 0.3,
)
edit.task(
    """Click each ring, to turn it into a cross. With nothing censored, how tall is every step?""",
    answer=r"""
        Every step is 1/8. The fractions cancel, as in $7/8 \times 6/7 = 6/8$, and the estimate is
        simply the proportion still alive.
    """,
    show={"events": [True] * 8},
    holds=lambda seen: np.allclose([drop_at(seen, t) for t in (0.8, 2.7, 7, 12.1)], 1 / 8),
)
edit.task(
    """Click the last ring alone, or tick **it is a failure**. What happens to the grey stretch, and
    why?""",
    answer="""
        It goes. The last item at risk fails, so the curve falls to 0, and stays there. When the
        last time is a censoring, the curve stops in mid-air: beyond it the data say nothing, and
        neither do we.
    """,
    start={"item": 8},
    show={"events": [True, False, False, True, True, False, True, True], "item": 8},
    holds=lambda seen: "no data" in seen.before.text and "no data" not in seen.text,
)


def changed(explorer: Any) -> Any:
    data = sw.Lifetimes(explorer.settings.times, explorer.settings.events)
    curve = est.kaplan_meier(data)
    return data.event.sum(), curve.survival(data.time.max())


edit.exercise(
    "03-highest",
    """Keep four failures and four censorings, and drag the times so that
    the curve *ends as high as it can*.""",
    fixed={"view": "steps", "data": "example", "rows": 8},
    goal=lambda explorer: changed(explorer)[0] == 4 and changed(explorer)[1] > 0.499,
    mistakes=[
        (
            lambda explorer: changed(explorer)[0] != 4,
            {"events": [True] + [False] * 7},
            "Keep exactly four failures. Click the end of a line to switch it back.",
        ),
        (
            lambda explorer: changed(explorer)[1] <= 0.499,
            {"times": [0.8, 1, 2.7, 3.1, 5.4, 10, 9.2, 12.1]},
            "It can end higher. Some censored item still leaves before a failure.",
        ),
    ],
    hint="A failure costs least when many items are at risk.",
    solution="""
        Put every ring after every cross. The product is then
        $7/8 \\times 6/7 \\times 5/6 \\times 4/5$, which is one half.

        ```python
        explorer.times = [0.8, 10, 10, 3.1, 5.4, 10, 9.2, 12.1]
        ```
    """,
    holds=lambda seen: np.isclose(height(seen, 10), 0.5),
)


def band_width(seen: teaching.Reading, band: str, t: float) -> float:
    lower, upper = (height(seen, t, f"95% {band} (log-log), {edge}") for edge in ("lower", "upper"))
    return float(upper - lower)


confidence = book.guide("confidence", sw.KaplanMeierExplorer, view="limits")
confidence.task(
    """Drag **read at time t** to 60 weeks. The curve is flat from 48 on, as if some patients were
    cured. Look at the row *at risk*: how many patients does that plateau rest on?""",
    answer="""
        On one. The estimate is 0.083, but its confidence interval runs from 0.007 to 0.287. A flat
        tail often means only that nobody is left to fail, so always read the numbers at risk.
    """,
    show={"at": 60},
    holds=lambda seen: (remissions.time > 48).sum() == 1 and seen.said("weeks is") < 0.1,
)
confidence.task(
    """Set **scale of the interval** to *plain*, and read the interval at 45 weeks beside the
    picture. What is odd about its lower end?""",
    answer="""
        It is 0.000, although some patients were seen to last that long. The sum, 0.166 − {{ 1.96 }}
        × 0.086, even comes out negative, and had to be cut off. The log-log interval cannot leave
        the range from 0 to 1.
    """,
    start={"at": 45},
    show={"transform": "plain"},
    holds=lambda seen: seen.said("confidence interval:") == 0,
)
confidence.task(
    """Set **95% confidence band** to *simultaneous*. This is Hall and Wellner's band, which is
    meant to hold the whole true curve at once in 95% of samples. Is it narrower or wider? Why?""",
    answer="""
        Wider, above all at the two ends, where there are few failures or few at risk. A pointwise
        interval may miss at any one time in 5% of samples, and the curve has many times at which to
        stray. To hold it everywhere takes more room.
    """,
    show={"band": "simultaneous"},
    ghost="95% pointwise (log-log)",
    holds=lambda seen: (
        band_width(seen, "Hall–Wellner", 30) > band_width(seen.before, "pointwise", 30)
    ),
)
confidence.task(
    """Tick **show the restricted mean**, and set **read at time t** to 40 weeks. Put the orange
    area into a sentence that a patient would understand.""",
    answer="""
        “Of the first 40 weeks, patients like you stay well for about 25, on average.” The area is
        25.2 weeks, with a standard error of 2.7. It needs no guess about the time beyond the data.
    """,
    show={"show_mean": True, "at": 40},
    holds=lambda seen: round(seen.said("40 weeks:")) == 25,
)


def significant(seen: teaching.Reading) -> bool:
    return "would be rare" in seen.summary


def curves_cross(seen: teaching.Reading, early: float, late: float) -> bool:
    a, b = (height(seen, [early, late], group) for group in "AB")
    return bool(np.sign(b - a).tolist() == [1, -1])


@cache
def power(n: int) -> float:
    """The proportion of simulated trials in which the test notices a doubled hazard."""
    rng, groups = np.random.default_rng(1), np.repeat(["A", "B"], n)
    laws, found = [models.Weibull(1.5, 10), models.Weibull(1.5, 10 / 2 ** (1 / 1.5))], []
    for _ in range(200):
        a, b = (models.censored_sample(law, n, 0.25, rng) for law in laws)
        both = sw.Lifetimes(np.append(a.time, b.time), np.append(a.event, b.event), group=groups)
        found.append(est.logrank(both).pvalue < 0.05)
    return float(np.mean(found))


groups = book.guide("groups", sw.KaplanMeierExplorer, view="groups")
groups.task(
    """Read the table beside the picture. Did the maintained group have more relapses than expected,
    or fewer? Follow the arithmetic to the p-value. What may we conclude?""",
    answer="""
        Fewer: 7 against 10.7. That gives χ² = 3.4 and p = 0.065. It hints at a benefit, but so few
        patients cannot settle the matter. It is certainly no evidence that the treatment is
        useless.
    """,
    holds=lambda seen: not significant(seen),
)
groups.task(
    """In this simulation group B really has twice the hazard. Lower **number of items n** to 10 in
    each group, and press **New sample** ten times. How often is the result significant, with $p$
    below 0.05?""",
    answer="""
        Only about {{ round(10 * power(10)) }} times in 10. That chance of finding a real difference
        is the test's *power*. A small trial usually misses even a doubled hazard, so "not
        significant" does not mean "no difference".
    """,
    start={"preset": "Twice the hazard"},
    show={"n": 10},
    holds=lambda seen: significant(seen.before) and not significant(seen),
    samples=0,
)
groups.predict(
    "03-cross",
    """Here B is worse throughout. Suppose instead that B is far safer than A early on, and makes up
    for it by being far worse later, so that the curves cross. With 200 items in each, what will the
    test usually say?""",
    options=[
        (
            "A tiny p-value: the curves differ plainly",
            False,
            "They do differ. But the test adds up O − E over time, and the early and the late part "
            "cancel.",
        ),
        (
            "A large p-value: it sees nothing",
            True,
            "B's early shortfall of failures cancels its late excess. Only about 5% of samples "
            "give p < 0.05, just as if the groups were alike. Always look at the curves.",
        ),
    ],
    start={"preset": "Twice the hazard", "n": 200},
    show={"preset": "Hazards that cross"},
    reads=lambda seen: (
        "A tiny" if significant(seen) or not curves_cross(seen, 5, 14) else "A large"
    ),
)
groups.task(
    """**Break it.** The curves differ plainly, and the test sees nothing. Raise
    **number of items n** to 500, and press **New sample** a few times. Do more data rescue it?""",
    answer="""
        No. The test adds up $O - E$ over time, and here the early and the late part cancel, however
        many items there are. It is built to notice one hazard lying above the other throughout.
    """,
    start={"preset": "Hazards that cross"},
    show={"n": 500},
    holds=lambda seen: not significant(seen),
)
groups.task(
    """Now upset the balance: raise **hazard ratio B / A** to 1. Since the shapes differ, this makes
    the two *cumulative* hazards equal at $t = 8$, so the curves cross there. What does the test
    say?""",
    answer="""
        The p-value is tiny, since B's late excess now outweighs its early lead. The curves still
        cross, so a small p-value does not show that one group does better at all times.
    """,
    start={"preset": "Hazards that cross", "n": 500},
    show={"hazard_ratio": 1},
    ghost="B",
    holds=lambda seen: significant(seen) and curves_cross(seen, 4, 12),
)

late = book.guide("late-entry", sw.KaplanMeierExplorer, view="late entry")
late.task(
    """The dashed curve pretends that every resident was followed from birth. Compare the two counts
    at 800 months, in the table beside the picture. Why is the dashed curve too hopeful?""",
    answer="""
        Only 18 were in view at 800 months, but the dashed curve counts 454. The rest had not moved
        in yet, and had they died, we would never have heard of them. So each early death is divided
        by far too many.
    """,
    holds=lambda seen: seen.said("entries ignored # months") > seen.said("median: Kaplan–Meier"),
)
late.task(
    """**Break it.** Tick **split by group**. The men's curve falls to 0 at 781 months, yet most of
    them lived far longer. The sentence says how many men were at risk just then. What factor does
    that give?""",
    answer="""
        One man was at risk, and he died, so the factor is $1 - 1/1 = 0$. Nothing that follows can
        lift a product from 0. With late entry the *early* risk sets can be tiny.
    """,
    show={"by_group": True},
    holds=lambda seen: "Male: 1 at risk at 781" in seen.summary,
)
late.task(
    """Set **given alive at** to 816 months, which is 68 years. The curves now describe those who
    reach that age. Do they make sense again?""",
    answer="""
        Yes: the median is 1009 months for the men and 1021 for the women. The product now starts
        after the tiny risk sets. With late entry, start the curve where enough items are at risk,
        and say so.
    """,
    start={"by_group": True},
    show={"given": 816},
    holds=lambda seen: seen.said("; Male") > 1000,
)


def slope(seen: teaching.Reading, start: float, end: float) -> float:
    return float(np.ptp(seen.at("cumulative", "Nelson–Aalen", [start, end])) / (end - start))


sums = book.guide("nelson-aalen", sw.KaplanMeierExplorer, view="Nelson–Aalen", at=9)
sums.task(
    """In the lower panel, $e^{-H}$ is drawn beside Kaplan–Meier. Move **read at time t** from 9 to
    48 weeks. Where do the two part?""",
    answer="""
        Only late on. At 9 weeks they have 0.791 and 0.783, and at 48 they have 0.115 and 0.083.
        While $d/n$ is small, $e^{-d/n}$ is almost $1 - d/n$. Once few are at risk, the doses are
        large, and that no longer holds.
    """,
    show={"at": 48},
    holds=lambda seen: seen.said("exp(−H) =") > 1.3 * seen.said("Kaplan–Meier has"),
)
sums.task(
    """These are the light bulbs. Does their cumulative hazard bend up or down? Now set **data** to
    *transplants: death*. Which hazard rises with time, and which falls?""",
    answer="""
        The bulbs' curve gets steeper, so their hazard rises: they wear out. The transplants' curve
        flattens, so their hazard falls: the first months are the most dangerous.
    """,
    start={"data": "light_bulbs"},
    show={"data": "bmt"},
    holds=lambda seen: (
        slope(seen, 0, 500) > slope(seen, 1000, 2000)
        and slope(seen.before, 0, 5000) < slope(seen.before, 10_000, 15_000)
    ),
)

book.concept(
    "03-concept",
    "A log-rank test gives p = 0.065. What is that number?",
    options=[
        (
            "The chance that the two hazards are equal",
            False,
            "The test assumes that they are equal. It cannot also give the chance of that.",
        ),
        (
            "The chance of a gap this large or larger, if the hazards are equal",
            True,
            "It measures how surprising the data would be under the null hypothesis.",
        ),
        (
            "The difference between the two survival curves",
            False,
            "A p-value has nothing to say about size. For that, give a hazard ratio or two "
            "restricted means.",
        ),
    ],
)

fans = est.kaplan_meier(sw.Lifetimes([2, 3, 5, 5, 5, 8, 11], [1, 0, 1, 1, 0, 1, 0]))
book.number(
    "03-by-hand",
    "What is the Kaplan–Meier estimate at $t = 6$?",
    answer=fans.survival(6),
    mistakes=[
        (6 / 7 * 2 / 4, "You left the censored fan at 5 out of the risk set. It still counts."),
        (4 / 7, "The fan censored at 3 has left by 5, so five are at risk then, not six."),
        (6 / 7 * 4 / 5, "Two fans fail at 5, so d is 2."),
        (2 / 7, "You counted the censorings as failures."),
        (1 / 4, "You dropped the censored fans altogether."),
        (3 / 5, "That is the second factor alone. Multiply it by the first."),
    ],
    hint="There are two failure times up to 6. For each, find $n$ and $d$.",
    solution="""
        At 2, one of seven fails. At 5, five are at risk and two fail.

        ```python
        (1 - 1 / 7) * (1 - 2 / 5)
        ```
    """,
)

book.number(
    "03-area",
    "What is the restricted mean up to $t = 6$, in thousands of hours?",
    answer=fans.restricted_mean(6).estimate,
    mistakes=[
        (2 + 3 * 6 / 7, "You stopped at 5. One more strip runs from 5 to 6."),
        (3 * 6 / 7 + 18 / 35, "You left out the first strip, from 0 to 2, where the curve is 1."),
        (fans.median, "That is the median. The restricted mean is an area."),
    ],
    hint="The area under the steps is three rectangles.",
    solution="""
        The curve is 1 until 2, then 6/7 until 5, then 18/35.

        ```python
        2 * 1 + 3 * 6 / 7 + 1 * 18 / 35
        ```
    """,
    unit="thousand hours",
)


def product(
    at_risk: Callable[..., Any] = lambda time, event, tau: time >= tau,
    reached: Callable[..., Any] = np.less_equal,
    tied: Callable[..., Any] = np.sum,
) -> Callable[..., Any]:
    """The function of someone who counts in this way."""

    def estimate(time: Array, event: Array, t: float) -> Any:
        taus = np.unique(time[(event == 1) & reached(time, t)])
        failing = [
            tied(event[time == tau]) / max(at_risk(time, event, tau).sum(), 1) for tau in taus
        ]
        return np.prod(1 - np.array(failing))

    return estimate


book.function(
    "03-function",
    """Write `kaplan_meier(time, event, t)`, the estimate at one time `t`. `time` and `event` are
    NumPy arrays, and `event` is 1 for a failure and 0 for a censoring.""",
    answer=lambda time, event, t: est.kaplan_meier(sw.Lifetimes(time, event)).survival(t),
    cases=[
        {"time": np.array(time), "event": np.array(event), "t": t}
        for time, event, t in [
            ([1, 2, 3, 4], [1, 0, 1, 1], 3.5),
            ([5, 2, 8, 5, 3, 11, 5], [1, 1, 1, 0, 0, 0, 1], 5),
            ([4, 6], [1, 1], 1),
        ]
    ],
    mistakes=[
        (
            product(lambda time, event, tau: time > tau),
            "Those who fail at a time are at risk at it.",
        ),
        (
            product(lambda time, event, tau: (time >= tau) & (event == 1)),
            "You left the censored items out of the risk set.",
        ),
        (product(reached=np.less), "A failure at t itself has already lowered the curve."),
        (product(tied=np.max), "Tied failures each count in d."),
        (lambda time, event, t: np.mean(time > t), "That counts every censoring as a failure."),
    ],
    hint="Loop over `np.unique(time[(event == 1) & (time <= t)])`, and count `n` and `d` for each.",
    solution="""
        ```python
        import numpy as np

        def kaplan_meier(time, event, t):
            survival = 1.0
            for tau in np.unique(time[(event == 1) & (time <= t)]):
                n = (time >= tau).sum()
                d = event[time == tau].sum()
                survival *= 1 - d / n
            return survival
        ```
    """,
    by_hand={
        "time": np.array([1, 2, 3, 3, 3, 4, 6]),
        "event": np.array([1, 0, 1, 1, 0, 1, 0]),
        "t": 4,
    },
)
