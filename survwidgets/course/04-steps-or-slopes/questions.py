"""Lesson 04: its guides, its exercises, and the numbers that its prose quotes."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

remissions, eight = sw.datasets.load("aml"), sw.datasets.load("kaplan_meier_1958")


def gap(seen: teaching.Reading, other: str = "PEXE") -> float:
    """Between Kaplan–Meier and another estimate, at the time that is read."""
    return abs(seen.said(": Kaplan–Meier") - seen.said(f", {other}"))


curves = book.guide("curves", sw.PexeExplorer, data="aml", at=34, show_malla_mukerjee=False)
curves.task(
    """Drag **read at time t** from 34 to 42 weeks, and watch the sentence under the picture. Which
    estimate changes as you go? What does the other do at 43?""",
    answer="""
        The PEXE slides from 0.300 to 0.251. Kaplan–Meier stays at 0.276 all the way, and then drops
        to {{ est.kaplan_meier(remissions).survival(43) }} at 43, when the next patient relapses.
        The slopes spread that relapse's risk over the weeks before it.
    """,
    show={"at": 42},
    holds=lambda seen: seen.said(": Kaplan–Meier") == seen.before.said(": Kaplan–Meier"),
)
curves.task(
    """Tick **show confidence intervals**. Is the gap between steps and slopes large or small, next
    to what so few patients leave uncertain?""",
    answer="""
        Tiny. At 40 weeks the two say 0.276 and 0.263, while the confidence interval runs from 0.104
        to 0.480. The slopes look more lifelike, but they know hardly any more.
    """,
    start={"at": 40},
    show={"show_limits": True},
    holds=lambda seen: gap(seen) < 0.02 and seen.said("95% interval") < 0.15,
)
curves.task(
    """Lower **number of items n** to 6, as if the trial had been smaller. Where do steps and slopes
    differ most?""",
    answer="""
        Around the large steps: in this sample they say 0.250 and 0.174 at 40 weeks. Each step is
        now a big part of the curve's height, and a slope must cut across it. With little data, the
        choice of method shows.
    """,
    start={"at": 40},
    show={"n": 6},
    holds=lambda seen: gap(seen) > 3 * gap(seen.before),
    samples=0,
)

areas = book.guide(
    "time-on-test", sw.PexeExplorer, data="kaplan_meier_1958", view="time on test", interval=1
)
areas.task(
    """Move **chosen interval j** to 2. The shaded area is now a staircase. What happens at its two
    inner steps, and why does that not close the interval?""",
    answer="""
        At each, an item is censored, so the number at risk falls from 7 to 6 and then 5. Only a
        failure closes an interval. The censored items add their time up to when they leave, for
        13.6 months on test in all.
    """,
    show={"interval": 2},
    holds=lambda seen: "7 × 0.2 + 6 × 1.7 + 5 × 0.4" in seen.summary,
)
areas.task(
    """Note the rate of interval 3. Then click the last cross, or move **chosen interval j** to 4.
    This interval is longer, yet it has the same rate. Why?""",
    answer="""
        It has fewer items at risk. Both areas happen to be 9.2 months on test, and each ends in one
        failure, so both rates are 0.109. A rate depends on the area, not on the length.
    """,
    start={"interval": 3},
    show={"interval": 4},
    holds=lambda seen: seen.said("1 / 9.2 =") == seen.before.said("1 / 9.2 ="),
)


def moved(seen: teaching.Reading, estimate: str) -> bool:
    return bool(np.nanmax(np.abs(seen.curve("change in S", estimate)[1])) > 1e-9)


def which_moved(seen: teaching.Reading) -> str:
    options = [["Neither", "Only the PEXE"], ["Only Kaplan–Meier", "Both"]]
    return options[moved(seen, "Kaplan–Meier")][moved(seen, "PEXE")]


drag = book.guide(
    "censorings", sw.PexeExplorer, data="kaplan_meier_1958", view="drag a censoring", item=2
)
drag.predict(
    "04-move",
    "Suppose that the item censored at 2.7 months had left at 1.2. Which estimates would change?",
    options=[
        (
            "Both",
            False,
            "Kaplan–Meier only counts who is at risk at each failure. Either way this item is "
            "there at the first failure and gone by the second.",
        ),
        (
            "Only Kaplan–Meier",
            False,
            "It is the other way round. The counts at the failures stay the same, but the time on "
            "test between them shrinks.",
        ),
        (
            "Only the PEXE",
            True,
            "The second interval loses {{ 2.7 - 1.2 }} months on test, so its rate rises. The "
            "counts at the failures stay the same.",
        ),
        (
            "Neither",
            False,
            "No failure has moved, but {{ 2.7 - 1.2 }} months of survival have gone from the "
            "record, and the PEXE divides by them.",
        ),
    ],
    show={"moved_to": 1.2},
    reads=which_moved,
)
drag.task(
    """Drag the ring at 2.7 months slowly to the right, past the cross at 3.1. (Or raise
    **censored at time** to 3.5.) What does each line in the middle panel do as you pass?""",
    answer="""
        The PEXE's line grows smoothly, since each extra day counts. Kaplan–Meier's stays flat, and
        then jumps as you pass: the item is now at risk at that failure, and the factor 4/5 becomes
        5/6.
    """,
    show={"moved_to": 3.5},
    holds=lambda seen: which_moved(seen) == "Both",
)
drag.task(
    """Drag the ring at 12.1 to the left, keeping it after the last cross. (Or lower
    **censored at time** to 10.) Kaplan–Meier now stops sooner, but neither curve rises or falls.
    Why not?""",
    answer="""
        The item is at risk at every failure either way, which is all that Kaplan–Meier asks. And
        the PEXE ends at the last failure, at {{ eight.time[eight.event].max() }}, so it never uses
        the time on test after that.
    """,
    start={"item": 4},
    show={"moved_to": 10},
    holds=lambda seen: which_moved(seen) == "Neither",
)


def last_step(explorer: Any) -> Any:
    """How far the learner's move has lifted Kaplan–Meier at the last failure."""
    time = eight.time.copy()
    time[np.flatnonzero(~eight.event)[explorer.item - 1]] = explorer.settings.moved_to
    moved = est.kaplan_meier(eight.replace(time=time))
    return round(moved.survival(9.2) - est.kaplan_meier(eight).survival(9.2), 9)


drag.exercise(
    "04-lift",
    "Move one censoring so that Kaplan–Meier ends *higher* than it did.",
    fixed={"view": "drag a censoring", "data": "kaplan_meier_1958", "n": 8, "censoring": 0},
    goal=lambda explorer: last_step(explorer) > 0,
    mistakes=[
        (
            lambda explorer: last_step(explorer) == 0,
            {"moved_to": 3},
            "Kaplan–Meier has not moved. The ring must pass a cross.",
        ),
        (
            lambda explorer: last_step(explorer) < 0,
            {"item": 3, "moved_to": 4},
            "That lowers it: the item now misses a failure that it used to survive.",
        ),
    ],
    hint="A failure costs a smaller proportion of the curve when more items are at risk.",
    solution="""
        Drag a ring to the right, past a cross. If the item censored at 7 stays until 10, three
        items are at risk at 9.2, not two, and the last factor is 2/3 in place of 1/2.

        ```python
        explorer.update(item=3, moved_to=10)
        ```
    """,
    holds=lambda seen: seen.at("change in S", "Kaplan–Meier", 10) > 0,
)


def typical_miss(seen: teaching.Reading) -> float:
    """The median distance of a drawn rate from the true hazard, on the log scale."""
    times, rates = seen.curve("hazard", "PEXE")
    times, rates = times[np.isfinite(rates)], rates[np.isfinite(rates)]
    truth = np.interp((times[::2] + times[1::2]) / 2, *seen.curve("hazard", "truth"))
    return float(np.median(np.abs(np.log(rates[::2] / truth))))


def scatter_of_rates(seen: teaching.Reading) -> str:
    # Whatever the sample size, the true hazard over a rate is about standard exponential.
    miss = typical_miss(seen)
    return "Close in" if miss < 0.45 else "Scatter about" if miss < 1 else "Scatter far"


truth = book.guide("truth", sw.PexeExplorer, n=10, show_malla_mukerjee=False)
truth.predict(
    "04-more-data",
    """The orange line in the *lower* panel shows the PEXE's rates. With 300 items in place of 50,
    what will they do? Judge by the typical rate, not by the wildest.""",
    options=[
        (
            "Close in on the true hazard",
            False,
            "The survival curve does. But each rate still comes from one gap between two failures, "
            "and one gap is as random as ever.",
        ),
        (
            "Scatter about as widely as now",
            True,
            "More failures make more intervals, and each still holds a single failure. In a study "
            "of any size, about half the rates are off by more than a factor of two.",
        ),
        (
            "Scatter far more widely",
            False,
            "You will see taller spikes, but only because there are more rates to choose from. The "
            "typical rate is no further off.",
        ),
    ],
    start={"n": 50},
    show={"n": 300},
    reads=scatter_of_rates,
)
truth.task(
    """Now watch the upper panel, and raise **number of items n** from 10 to 50, and then to 300.
    Which comes first: that steps and slopes agree with each other, or with the truth?""",
    answer="""
        With each other. By 50 items it is hard to tell them apart, while both still wander off the
        truth together. It takes a few hundred to bring them close to it. The sample matters more
        than the method.
    """,
    show={"n": 50},
    holds=lambda seen: gap(seen) < 0.03,
)

tail = book.guide("tail", sw.PexeExplorer, n=10, censoring=0.5)
tail.task(
    """Lower **added censoring** to 0, and press **New sample** a few times. Where are the green
    dashes now?""",
    answer="""
        Exactly on the PEXE, as far as that goes, and then on into the tail. With nothing censored
        inside an interval, its time on test is $n_j$ times its length, so the two rates are the
        same.
    """,
    show={"censoring": 0},
    holds=lambda seen: (
        abs(seen.at("survival", "PEXE", 3) - seen.at("survival", "Malla–Mukerjee", 3)) < 0.02
    ),
)
tail.task(
    """**Break it.** Set **data** to *transplants: death*, and **read at time t** to 2,500 days.
    Many of these patients are long-term survivors. What does each estimator say?""",
    answer="""
        Kaplan–Meier says 0.358, the PEXE is undefined, and Malla–Mukerjee says 0.002. The area up
        to the last failure leaves out the rest of the survivors' lives, and the tail kills them off
        to match it.
    """,
    show={"data": "bmt", "at": 2500},
    holds=lambda seen: gap(seen, "Malla–Mukerjee") > 1 / 3,
)


def intervals_that_hold(seen: teaching.Reading) -> str:
    names = "Kaplan–Meier", "PEXE", "Malla–Mukerjee"
    mostly = [seen.at("coverage", name, 8) > 0.5 for name in names]
    return "Those of all" if all(mostly) else "Only Kaplan" if mostly[0] else "None"


def trades_bias_for_scatter(seen: teaching.Reading) -> bool:
    """Whether the PEXE has the larger bias at t = 8, and in the table the smaller error."""
    steps, slopes = (abs(seen.at("bias", name, 8)) for name in ("Kaplan–Meier", "PEXE"))
    errors = dict(re.findall(r"(Kaplan–Meier|PEXE)\s+\S+\s+(0\.\d{4})", seen.text))
    return bool(steps < slopes) and float(errors["PEXE"]) < float(errors["Kaplan–Meier"])


def right_on_average(seen: teaching.Reading) -> bool:
    mean, truth = (seen.at("survival", name, 8) for name in ("mean of all the samples", "truth"))
    return bool(abs(mean - truth) < 0.02)


repeats = book.guide("sampling", sw.SamplingExplorer, view="close-up")
repeats.task(
    """One sample's curve misses the truth. Press **Draw 500 more samples**. Where does the mean of
    all their curves lie? How near is Kaplan–Meier's coverage to 95%?""",
    answer="""
        On the truth: single curves stray to both sides, and their errors cancel. At $t = 8$ the
        coverage is 95.8%, as promised. The *Monte Carlo error* in the sentence is the doubt that
        remains because 500 is not infinitely many.
    """,
    start_job=True,
    holds=lambda seen: right_on_average(seen) and abs(seen.said("; #% of its") - 95) < 3.5,
    samples=2,
)
repeats.task(
    """Set **show** to *their bias* and **estimator** to *PEXE*, and press
    **Draw 500 more samples**. At $t = 8$, is the PEXE's bias further from 0 than Kaplan–Meier's? In
    the table, is its mean squared error larger?""",
    answer="""
        Its bias, −0.013, is a little further from 0, and Kaplan–Meier has next to none. But its
        mean squared error, 0.0091, is a little smaller. Smoothing costs some bias and saves some
        scatter.
    """,
    show={"measure": "bias", "estimator": "pexe"},
    start_job=True,
    holds=trades_bias_for_scatter,
    samples=0,
)
repeats.task(
    """Press **Draw 500 more samples**, and drag the cursor, or **read at time t**, to 18. The
    sentence says that most samples have no PEXE so late. What do the others have in common? Does
    that explain its bias?""",
    answer="""
        Each has a failure after 18, so each is a sample with unusually long lives. The 325 without
        one are left out, and the bias of +0.038 is as large as the truth itself. An estimate that
        exists only in lucky samples is too hopeful.
    """,
    start={"measure": "bias", "estimator": "pexe"},
    show={"at": 18},
    start_job=True,
    holds=lambda seen: seen.at("bias", "PEXE", 18) > 0.02,
    samples=2,
)
repeats.task(
    """Press **Draw 500 more samples**, and set **read at time t** to 1. Kaplan–Meier has no bias
    there, so why is its coverage so poor?""",
    answer="""
        In most samples nothing has failed yet. The estimate is then 1, Greenwood's sum is empty,
        and the interval has no width at all. It misses the truth of 0.990, so only 21% of the
        intervals hold.
    """,
    start={"measure": "coverage"},
    show={"at": 1},
    start_job=True,
    holds=lambda seen: seen.said("; #% of its") < 35,
    samples=2,
)
repeats.predict(
    "04-informative",
    """Suppose that there are 100 items, and that those about to fail are the first to drop out.
    Whose confidence intervals will still hold the truth at $t = 8$ in most samples?""",
    options=[
        (
            "Those of all three",
            False,
            "All three let the items that stay speak for those that left.",
        ),
        (
            "Only Kaplan–Meier's, since it assumes the least",
            False,
            "It assumes less about the curve's shape, but just as much about censoring.",
        ),
        (
            "None",
            True,
            "They share one assumption and break together. More items only narrow the intervals "
            "around the wrong answer.",
        ),
    ],
    show={"preset": "Informative censoring", "measure": "coverage"},
    start_job=True,
    reads=intervals_that_hold,
    samples=3,
)

book.concept(
    "04-concept",
    "An estimator is unbiased. What does that promise?",
    options=[
        (
            "That its estimate from your sample is close to the truth",
            False,
            "It may be far off. How far depends on its scatter, which bias leaves out.",
        ),
        (
            "That its errors average to zero over many samples",
            True,
            "It says nothing about any one sample, nor about the size of the errors.",
        ),
        (
            "That no other estimator has a smaller mean squared error",
            False,
            "A little bias can buy less scatter, as it does for the PEXE.",
        ),
    ],
)

pumps = est.pexe(sw.Lifetimes([2, 4, 7, 7, 9], [1, 0, 1, 0, 1]))
book.number(
    "04-rate",
    "What is the PEXE's rate, per year, between years 2 and 7?",
    answer=pumps.hazard(5),
    mistakes=[
        (1 / 10, "You left the censored pumps out. They were on test too, until they left."),
        (1 / 15, "You left out the pump censored at 4. It adds two years on test."),
        (1 / 12, "You left out the pump censored at 7. It was on test the whole time."),
        (1 / 20, "Four pumps start this interval, but one of them leaves at 4."),
        (1 / 3, "That is failures over pumps at risk. A rate divides by time on test."),
        (3 / 17, "You counted the censorings as failures. Only one pump fails here."),
        (17, "That is the time on test. Now divide the number of failures by it."),
    ],
    hint="For each pump, find how many years it spent on test between 2 and 7.",
    solution="""
        The first pump has already failed. The second is on test for 2 of these years, and the
        other three for all 5. One failure closes the interval.

        ```python
        1 / (2 + 5 + 5 + 5)
        ```
    """,
    unit="per year",
)

book.number(
    "04-survival",
    "What chance does the PEXE give a pump of lasting beyond 5 years?",
    answer=pumps.survival(5),
    mistakes=[
        (0.8, "That is Kaplan–Meier, which stays flat from year 2 to year 7."),
        (
            np.exp(-3 / 17),
            "You left out the first interval. A pump must also get through years 0 to 2.",
        ),
        (
            np.exp(-2 / 10 - 5 / 17),
            "The second rate has acted for only 3 years by then, from 2 to 5.",
        ),
        (
            0.8 * np.exp(-3 / 17),
            "You began from Kaplan–Meier's 0.8. The PEXE has its own value at year 2.",
        ),
        (pumps.cumulative_hazard(5), "That is the cumulative hazard H. Survival is exp(−H)."),
        (1 - pumps.survival(5), "That is the chance of failing by then."),
    ],
    hint="Add up rate × time over both intervals, as far as year 5. Then use $S = e^{-H}$.",
    solution="""
        All five pumps are on test for the first 2 years, so the first rate is 1/10. The second
        rate, 1/17, then acts for 3 years.

        ```python
        from math import exp

        exp(-(2 * 1 / 10 + 3 * 1 / 17))
        ```
    """,
)


def right_rate(time: Array, event: Array, start: float, end: float) -> Any:
    return est.piecewise_exponential(sw.Lifetimes(time, event), [start, end]).rates[1]


def slip(
    failures: Callable[..., Any] | None = None, on_test: Callable[..., Any] | None = None
) -> Callable[..., Any]:
    """The function of someone who counts the failures, or the time on test, in this way."""

    def rate(t: Array, e: Array, a: float, b: float) -> Any:
        d = failures(t, e, a, b) if failures else np.sum(e * (t > a) * (t <= b))
        return d / np.sum(on_test(t, e, a, b) if on_test else np.clip(t, a, b) - a)

    return rate


book.function(
    "04-function",
    """Write `rate(time, event, start, end)`: the failures after `start` and up to `end`, over the
    time on test between the two. `time` and `event` are NumPy arrays, and `event` is 1 for a
    failure and 0 for a censoring.""",
    answer=right_rate,
    cases=[
        {"time": np.array(time), "event": np.array(event), "start": start, "end": end}
        for time, event, start, end in [
            ([3, 5, 8], [1, 1, 1], 1, 6),
            ([2, 4, 7, 7, 9], [1, 0, 1, 0, 1], 2, 7),
            ([6, 1, 6, 3.5, 6, 10], [1, 1, 1, 0, 0, 0], 3, 6),
            ([2, 2, 5], [1, 1, 0], 2, 4),
        ]
    ],
    mistakes=[
        (
            slip(on_test=lambda t, e, a, b: e * (np.clip(t, a, b) - a)),
            "Censored items add time on test too.",
        ),
        (
            slip(on_test=lambda t, e, a, b: np.minimum(t, b) - a),
            "An item that left before the start adds nothing, not a negative time.",
        ),
        (
            slip(on_test=lambda t, e, a, b: np.maximum(t, a) - a),
            "Time after the end does not count.",
        ),
        (slip(lambda t, e, a, b: np.sum((t > a) * (t <= b))), "A censoring is not a failure."),
        (
            slip(lambda t, e, a, b: np.sum(e * (t >= a) * (t <= b))),
            "A failure at the start itself belongs to the interval before.",
        ),
        (
            slip(lambda t, e, a, b: np.sum(e * (t > a) * (t < b))),
            "A failure at the end itself belongs to this interval.",
        ),
        (
            slip(lambda t, e, a, b: len(set(t[(e == 1) & (t > a) & (t <= b)]))),
            "Tied failures each count.",
        ),
    ],
    hint="`time.clip(start, end)` moves every time into the interval.",
    solution="""
        Clipping makes an item that left early add nothing, and one that stayed add the full width.

        ```python
        def rate(time, event, start, end):
            failures = event[(time > start) & (time <= end)].sum()
            time_on_test = (time.clip(start, end) - start).sum()
            return failures / time_on_test
        ```
    """,
    by_hand={
        "time": np.array([6, 1, 6, 3.5, 6, 10]),
        "event": np.array([1, 1, 1, 0, 0, 0]),
        "start": 3,
        "end": 6,
    },
)
