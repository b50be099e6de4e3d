"""Lesson 10: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

radios, transplants = sw.datasets.load("vhf"), sw.datasets.load("bmt").first_event()
patients = sw.datasets.load("bmt")
median_gap = np.median((patients.time2 - patients.time1)[patients.event1 & patients.event2])


SHORTCUT = "shortcut, both added"


def added(seen: teaching.Reading, series: str) -> float:
    return float(seen.at("proportion", series, seen.settings.at))


def sum_of_shortcuts(seen: teaching.Reading) -> str:
    naive, right = added(seen, SHORTCUT), added(seen, "either")
    return "More than" if naive > 1 else "More, but" if naive > right + 0.01 else "The same"


incidence = book.guide("incidence", sw.CompetingRisksExplorer, at=630, show_naive=False)
incidence.predict(
    "10-sum",
    """At 630 hours the two incidences add up to 88.1%. What will the two proportions from the
    shortcut add up to?""",
    options=[
        (
            "The same as now",
            False,
            "A removed radio can no longer fail, but Kaplan–Meier assumes that a censored one can. "
            "So each proportion comes out larger.",
        ),
        (
            "More, but at most 100%",
            False,
            "Nothing holds them under 100%. Each describes a different imaginary world.",
        ),
        (
            "More than 100%",
            True,
            "They add up to 123.7%. Each curve hands the radios lost to the other event a second "
            "life.",
        ),
    ],
    show={"show_naive": True},
    reads=sum_of_shortcuts,
)
incidence.task(
    """Drag the cursor, or **read at time t**, back to 50 hours. Why do the two methods nearly agree
    so early?""",
    answer="""
        They give 11.1% and 11.4% in all. The shortcut errs by giving a second life to the radios
        that met the other event, and so far there are few of those. The error grows with them.
    """,
    start={"show_naive": True},
    show={"at": 50},
    holds=lambda seen: added(seen, SHORTCUT) - added(seen, "either") < 0.005,
)
incidence.task(
    """**Break it.** Set **data** to *lung cancer*, and **read at time t** to 70 weeks. What
    proportion of the patients does the shortcut account for?""",
    answer="""
        155.6% of them. It says that 90.6% die on treatment, when in fact 50.8% did. The more common
        the competing event, the worse the shortcut.
    """,
    start={"show_naive": True},
    show={"data": "carcinoma", "at": 70},
    holds=lambda seen: added(seen, SHORTCUT) > 1.5,
)
incidence.task(
    """Set **data** to *transplants*. The shortcut now stays under 100%. Does that make it
    right?""",
    answer="""
        No. It puts relapse at 37.5%, where the cumulative incidence is 30.9%. A sum above 100% only
        makes the fault easy to see. Here it is just as real, and would pass unnoticed in a report.
    """,
    start={"show_naive": True},
    show={"data": "bmt"},
    holds=lambda seen: sum_of_shortcuts(seen) == "More, but",
)


def twin_differs(seen: teaching.Reading, panel: str) -> bool:
    twin, model = (seen.curve(panel, name)[1] for name in ("independent twin", "shared wear"))
    return bool(np.nanmax(np.abs(twin - model)) > 0.06)


def panels_that_differ(seen: teaching.Reading) -> str:
    if twin_differs(seen, "crude"):
        return "In both"
    return "Only in the net" if twin_differs(seen, "net") else "In neither"


def net_gap(given: Any) -> float:
    """Between the two net curves at t = 2."""
    law = models.GammaThreshold.matching(7, given.q, given.spread)
    model = models.ThresholdModel(models.GammaProcess(5), 7, law)
    return float(
        model.net_survival_if_independent("terminal", 2) - model.net_survival("terminal", 2)
    )


twins = book.guide("twins", sw.CompetingRisksExplorer, view="crude and net", show_twin=False)
twins.predict(
    "10-twin",
    "In which panel will the independent twin differ from the shared-wear model?",
    options=[
        (
            "In both",
            False,
            "The rates among the items at risk fix the crude curves completely, and those rates "
            "are the same.",
        ),
        (
            "Only in the net one",
            True,
            "The two models give the same data, and disagree about a world that nobody observed.",
        ),
        (
            "In neither",
            False,
            "The twin thinks that removed items were as healthy as the rest. They were the worn "
            "ones.",
        ),
    ],
    show={"show_twin": True},
    reads=panels_that_differ,
)
twins.task(
    """Press **New sample** a few times. The left panel has a sample from each model, one thin and
    one dashed. Could you tell from it which model made which? Would a million items help?""",
    answer="""
        No, and no. Both samples wobble around the same curve, because the two models give the data
        exactly the same distribution. Yet one says that 83% would fail without maintenance, and the
        other 65.7%.
    """,
    start={"show_twin": True},
    holds=lambda seen: not twin_differs(seen, "crude"),
    samples=0,
)
twins.task(
    """Lower **maintenance chance q** to 0.1. Which net curve stays put, and why? Why does the other
    come closer to it?""",
    answer="""
        The shared-wear one stays at 83%: how often the mechanic steps in does not change the wear.
        The twin's moves from 65.7% to 80.8%. With few removals, little is hidden, so there is
        little to be wrong about.
    """,
    start={"show_twin": True},
    show={"q": 0.1},
    ghost="independent twin",
    holds=lambda seen: seen.said("remove any,") == seen.before.said("remove any,"),
    samples=0,
)

twins.exercise(
    "10-gap",
    """Make the two net proportions at $t = 2$ differ by more than 40
    percentage points.""",
    fixed={"view": "crude and net", "show_twin": True},
    goal=lambda explorer: net_gap(explorer.settings) > 0.4,
    mistakes=[
        (
            lambda explorer: explorer.settings.q < 0.55,
            {"q": 0.2},
            "With fewer removals there is less to be wrong about. Go the other way.",
        ),
        (
            lambda explorer: explorer.settings.q < 0.9,
            {"spread": 0.05},
            "Let maintenance catch still more of the items.",
        ),
        (
            lambda explorer: explorer.settings.q >= 0.9,
            {"q": 0.95, "spread": 1},
            "Enough are removed, but many of them long before they would fail. Lower the spread.",
        ),
    ],
    hint="The models disagree only about the items that were removed.",
    solution="""
        Raise $q$ to 0.9. Few failures are then seen, and the twin concludes that failure is rare.

        ```python
        explorer.update(q=0.9)
        ```
    """,
    holds=lambda seen: seen.said("remove any,") - seen.said("puts that at") > 40,
    samples=0,
)


def gaps(seen: teaching.Reading, series: str) -> Array:
    first, last = seen.curve("time of", series)
    return last - first


both = book.guide("both-times", sw.CompetingRisksExplorer, view="both times", data="bmt")
both.task(
    """These are the transplants. Why is no point in the grey half? The solid dots lie close to the
    diagonal: what does that say about the time from relapse to death?""",
    answer="""
        A point there would be a relapse after death. A dot's height above the diagonal is the time
        lived after the relapse, and it is mostly short: 40 of the 42 who relapsed died, half of
        them within {{ median_gap:.0f }} days. So the two times are far from independent.
    """,
    holds=lambda seen: (
        gaps(seen, "relapse, then death").min() >= 0
        and np.median(gaps(seen, "relapse, then death")) == median_gap
    ),
)
both.task(
    """Set **data** to *radios*. Where have the dots gone? Which arrow of the diagram would you
    need, to say how many radios would fail without maintenance?""",
    answer="""
        No radio was left in service after its warning, so every point is on the diagonal and the
        wedge is empty. The dotted arrow is the missing one. It is exactly where a model and its
        independent twin disagree.
    """,
    show={"data": "vhf"},
    holds=lambda seen: (seen.frame.x == seen.frame.y).all() and len(seen.frame) > 100,
)


def rejected(seen: teaching.Reading) -> bool:
    return "signs are rejected" in seen.summary


signs = book.guide("random-signs", sw.CompetingRisksExplorer, view="random signs")
signs.task(
    """These are the radios. Find the diamond, and compare it with the thin curves and the dashed
    line. Is their dip large enough to worry about?""",
    answer="""
        No. The gap dips by only 0.00042, and nearly every shuffle dips further: p = 0.98.
        Everywhere else the curve of maintenance runs below that of failure, as it would if
        removals were warnings.
    """,
    holds=lambda seen: seen.said("has p =") > 0.9,
)
signs.task(
    """Set **data** to *transplants*, whose dip is over a hundred times as deep. Is it deeper than
    those of the shuffles? Why do the shuffles stray further here than for the radios?""",
    answer="""
        It is not: two shuffles in three dip as far as 0.056, so p = 0.67. There are only
        {{ transplants.event.sum() }} first events, against the radios' {{ radios.event.sum() }}, so
        chance moves the curves more. The dip is no evidence against random signs.
    """,
    show={"data": "bmt"},
    holds=lambda seen: (
        seen.said("by at most") > 100 * seen.before.said("by at most") and not rejected(seen)
    ),
)
signs.task(
    """In this simulation random signs hold by construction. Press **New sample** a few times. Then
    tick **swap the two events**, which claims that the deaths are the warnings. Does the test catch
    the false claim?""",
    answer="""
        Yes, in sample after sample. The gap turns upside down, and dips far below the
        dashed line. So the test can reject, when there are enough items and the two curves are well
        apart.
    """,
    start={"data": "simulated"},
    show={"swap": True},
    holds=lambda seen: rejected(seen) and not rejected(seen.before),
    samples=10,
)
signs.task(
    """**Break it.** Back at the radios, tick **swap the two events**. Is the opposite order
    rejected? What, then, has passing the test shown?""",
    answer="""
        It is not: p = 0.11. The radios pass in either order, so passing has shown very little. A
        test that does not reject has found no evidence against its hypothesis, which is not
        evidence for it.
    """,
    show={"swap": True},
    holds=lambda seen: not rejected(seen),
)

book.concept(
    "10-concept",
    "A hospital wants to plan for the hip implants that will need replacing. Many patients die "
    "first, with their implant intact. Which curve does it need?",
    options=[
        (
            "One minus Kaplan–Meier, with deaths censored",
            False,
            "That plans operations for the dead. At best it describes a world in which nobody "
            "dies.",
        ),
        (
            "The cumulative incidence of replacement",
            True,
            "The hospital asks a crude question, about the world as it is.",
        ),
        (
            "The proportion replaced among those still alive",
            False,
            "That leaves out the patients who had a replacement and then died.",
        ),
    ],
)

pumps = sw.CompetingRisks([1, 2, 3, 4, 5], np.array(["X", 0, "Z", "X", 0], dtype=object))
crude = est.aalen_johansen(pumps).incidence("X", 4)
net = 1 - est.kaplan_meier(pumps.lifetimes("X")).survival(4)
book.number(
    "10-incidence",
    "What is the cumulative incidence of failure by 4 years?",
    answer=crude,
    mistakes=[
        (net, "That is 1 − Kaplan–Meier. A removed pump can no longer fail first."),
        (2 / 5, "That would be right with no censoring. The pump lost at 2 might have failed."),
        (1 / 5 + 1 / 2, "Each d/n must be weighted by the chance of no event so far."),
        (1 / 5 + 4 / 15 / 2, "Use S just before the failure, not just after."),
    ],
    hint="Find the chance of no event of either kind just before year 4.",
    solution="""
        The first failure adds 1/5. Just before 4 the chance of no event is 4/5 × 2/3, and one of
        the two pumps at risk fails.

        ```python
        1 / 5 + (4 / 5 * 2 / 3) * (1 / 2)
        ```
    """,
)

book.number(
    "10-net",
    """If removals were independent of failures, what proportion would fail by 4 years with none
    removed?""",
    answer=net,
    mistakes=[
        (crude, "That is the crude proportion. This question is about the net one."),
        (1 - net, "That is the proportion that would survive."),
        (
            1 - 4 / 5 * 2 / 3 * 1 / 2,
            "You counted the removal as a failure. Here it is a censoring.",
        ),
    ],
    hint="Under independence, the shortcut is the right tool.",
    solution="""
        Five pumps are at risk at the first failure, and two at the second.

        ```python
        1 - (4 / 5) * (1 / 2)
        ```
    """,
)


def first_events(time: Array, cause: Array) -> Any:
    return sw.CompetingRisks(time, cause, causes=[1, 2])


book.function(
    "10-function",
    """Write `incidence(time, cause)`: the cumulative incidence of cause 1 at the last observed
    time. Both are NumPy arrays, and `cause` is 1, 2, or 0 for a censoring. Times may be
    tied.""",
    answer=lambda t, c: est.aalen_johansen(first_events(t, c)).incidence(1, t.max()),
    cases=[
        {"time": np.array(time), "cause": np.array(cause)}
        for time, cause in [
            ([1, 2, 3], [2, 1, 1]),
            ([1, 2, 3, 4, 5], [1, 0, 2, 1, 0]),
            ([4, 2, 2, 2, 7, 4, 9], [1, 1, 2, 0, 1, 1, 0]),
        ]
    ],
    mistakes=[
        (
            lambda t, c: 1 - est.kaplan_meier(first_events(t, c).lifetimes(1)).survival(t.max()),
            "That is 1 − Kaplan–Meier. Cause 2 must lower S as well.",
        ),
        (
            lambda t, c: np.mean(c == 1),
            "The plain proportion ignores what censored items might have done.",
        ),
        (
            lambda t, c: est.nelson_aalen(first_events(t, c).lifetimes(1)).cumulative_hazard(
                t.max()
            ),
            "Weight each d/n by the chance of no event so far.",
        ),
    ],
    hint="Go through `np.unique(time)`, keeping S and the incidence. Update the incidence first.",
    solution="""
        ```python
        import numpy as np

        def incidence(time, cause):
            no_event, total = 1.0, 0.0
            for t in np.unique(time):
                at_risk, now = (time >= t).sum(), cause[time == t]
                total += no_event * (now == 1).sum() / at_risk
                no_event *= 1 - (now > 0).sum() / at_risk
            return total
        ```
    """,
    by_hand={"time": np.array([1, 2, 3, 4, 5, 6]), "cause": np.array([2, 1, 0, 1, 2, 0])},
)
