"""Lesson 01: its guides, its exercises, and the numbers that its prose quotes."""

import re
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

patients = sw.datasets.load("bmt").terminal_event()
deaths, curve = patients.time[patients.event], est.kaplan_meier(patients)

lines = book.guide("lifelines", sw.CensoringExplorer)
lines.task(
    """Drag the orange square to the right, or raise **end of the study** to 36. Watch rings turn
    into crosses. Which rings never do?""",
    answer="""
        Those of patients 3, 4 and 9, who dropped out. Patient 4 does so just after month 15, so
        that ring moves a little and then sticks. Waiting longer reveals the relapses of 6 and 7,
        but it brings nobody back. The sentence under the picture counts the two kinds of ring.
    """,
    show={"end": 36},
    holds=lambda seen: (
        seen.said("and # by the end") < seen.before.said("and # by the end")
        and re.findall(r"(\d+) [\d.]+ [\d.]+ [\d.]+\+", seen.text) == ["3", "4", "9"]
    ),
    samples=0,
)
lines.task(
    """Click the end of the third line, or set **chosen patient** to 3. Follow the subtraction
    beside the picture. What does the plus sign in the column *record* mean?""",
    answer="""
        Patient 3 joined in month 3.2 and was last seen in month 8.0, so the record is 4.8+. The
        plus means "longer than this": the patient was still well after 4.8 months, and we know no
        more.
    """,
    show={"item": 3},
    holds=lambda seen: "comes later: 4.8+" in seen.text,
    samples=0,
)
lines.task(
    """Tick **show what is not seen**. The dotted lines run on to the relapses that the study
    missed. Read the last sentence under the picture: how does the average of the recorded times
    compare with that of the true ones?""",
    answer="""
        The recorded times average 7.6 months, and the true ones 10.7. Every ring cuts a lifetime
        short, so the plain average of the recorded times is too small. In a real study the dotted
        lines are for ever hidden.
    """,
    show={"show_unseen": True},
    holds=lambda seen: seen.said("times average") <= seen.said("true ones"),
)
lines.task(
    """Set **patients join until** to 0, and **drop-out rate** to 0. What do all the rings now have
    in common?""",
    answer="""
        They all stand at month 15. Everyone starts together, so the study's end is the only cause
        of censoring, and it comes at the same age for all. Engineers' life tests are often like
        this; it is called *type I* censoring.
    """,
    show={"recruitment": 0, "drop_out": 0},
    holds=lambda seen: seen.text.count("+") == seen.text.count("15.0+") > 0,
    samples=0,
)


def fates(explorer: Any) -> Any:
    given = explorer.settings
    law = models.Weibull(2, 12)
    return models.staggered_cohort(
        law, given.shown, given.recruitment, given.end, given.drop_out, given.seed
    )


lines.exercise(
    "01-see-all",
    "Arrange the trial so that *all ten* patients are seen to relapse.",
    fixed={"view": "lifelines", "shown": 10},
    goal=lambda explorer: fates(explorer).failed.all(),
    mistakes=[
        (
            lambda explorer: fates(explorer).dropped_out.any(),
            {"end": 36},
            "Some patients still drop out. No length of study brings them back.",
        ),
        (
            lambda explorer: not fates(explorer).dropped_out.any(),
            {"drop_out": 0},
            "Nobody drops out now, but the study ends before everyone has relapsed.",
        ),
    ],
    hint="A time can be censored for two reasons, and each has its own control.",
    solution="""
        Stop the drop-outs, and wait. In a real study you can rarely do either.

        ```python
        explorer.update(drop_out=0, end=36)
        ```
    """,
    holds=lambda seen: seen.summary.startswith("Every patient was seen"),
)


def median_gap(seen: teaching.Reading, method: str) -> float:
    return seen.said(f"; {method}") - seen.said("months: truth")


BOTH = {"show_dropped": True, "show_failed": True}
shortcuts = book.guide(
    "shortcuts",
    sw.CensoringExplorer,
    view="shortcuts",
    show_dropped=False,
    show_failed=False,
    show_kaplan_meier=False,
)
shortcuts.predict(
    "01-drop",
    "Suppose that we keep only the patients who were seen to relapse. Their curve will be…",
    options=[
        (
            "On the truth, though rougher",
            False,
            "That would hold if those left out were a random pick. But a long remission has more "
            "time in which to be cut off.",
        ),
        (
            "Too low: remissions look too short",
            True,
            "A long remission is the most likely to be cut off, so the short ones remain.",
        ),
        (
            "Too high: remissions look too long",
            False,
            "Those who were dropped were all still well. Losing them can only darken the picture.",
        ),
    ],
    show={"show_dropped": True},
    reads=lambda seen: "Too low" if median_gap(seen, "censored dropped") < -1 else "On the truth",
)
shortcuts.task(
    """Tick **count them as relapses**. This second shortcut keeps everyone, and pretends that every
    ring is a cross. On which side of the truth does it land, and why?""",
    answer="""
        Too low as well: its median is 7.5 months, and the truth is 10.0. Each censored patient is
        given a relapse on a day when they were known to be well, so every change that it makes
        shortens a life.
    """,
    start={"show_dropped": True},
    show={"show_failed": True},
    holds=lambda seen: median_gap(seen, "counted as relapses") < -1,
)
shortcuts.task(
    """Perhaps 300 patients are too few. Raise **number of patients n** to 2,000. Do the two curves
    close in on the truth?""",
    answer="""
        No. They grow smooth, and settle on the wrong answers: medians of 6.5 and 7.4 months,
        against 10.0. A larger study removes noise, but it cannot remove *bias*.
    """,
    start=BOTH,
    show={"n": 2000},
    ghost=["censored dropped", "counted as relapses"],
    holds=lambda seen: median_gap(seen, "counted as relapses") < -2,
)
shortcuts.task(
    """Set **drop-out rate** to 0, and then move **end of the study** slowly up to 36. When do the
    shortcuts become harmless?""",
    answer="""
        Only when almost nobody is censored. By month 36 that is so, and both curves lie on the
        truth. Few real studies can wait that long, or keep every patient.
    """,
    start=BOTH,
    show={"drop_out": 0, "end": 36},
    holds=lambda seen: abs(median_gap(seen, "censored dropped")) < 1,
)
shortcuts.task(
    """Tick **Kaplan–Meier**, the method that the next section explains. How does it compare with
    the truth? What does it say about the grey stretch, where no patient was followed?""",
    answer="""
        It follows the truth, with a median of 9.6 months, from the very data that misled the
        shortcuts. In the grey stretch it says nothing, and stops. The shortcuts claim that everyone
        has relapsed by then.
    """,
    start=BOTH,
    show={"show_kaplan_meier": True},
    holds=lambda seen: abs(median_gap(seen, "Kaplan–Meier")) < 1.2,
)

leaving = book.guide(
    "informative",
    sw.CensoringExplorer,
    view="shortcuts",
    n=1000,
    drop_out=0.08,
    end=30,
    show_dropped=False,
    show_failed=False,
)
leaving.predict(
    "01-sick",
    "Suppose that those who would soon relapse are the first to drop out. Kaplan–Meier will be…",
    options=[
        (
            "Still right, since it allows for censoring",
            False,
            "It allows for censoring by letting those who stay speak for those who left. Here they "
            "are healthier.",
        ),
        (
            "Too gloomy",
            False,
            "The relapses of those who left go unseen, and the healthy remain to be counted.",
        ),
        ("Too hopeful", True, "The healthy stay, and are taken to speak for the sick who left."),
    ],
    show={"dependence": 0.8},
    ghost="Kaplan–Meier",
    reads=lambda seen: "Too hopeful" if median_gap(seen, "Kaplan–Meier") > 1 else "Still right",
)
leaving.task(
    """**Break it.** Move **the sick drop out first** to −0.9, so that the healthy leave first, as
    if they felt no more need of a doctor. Cover the true curve with your hand: could you tell from
    the blue one that anything is wrong?""",
    answer="""
        No. It is an ordinary survival curve, and now too gloomy: its median is 7.3 months, against
        10.0. The sick stay, and are taken to speak for the healthy who left. Nothing in the
        recorded times shows why anyone left.
    """,
    show={"dependence": -0.9},
    ghost="Kaplan–Meier",
    holds=lambda seen: median_gap(seen, "Kaplan–Meier") < -1,
)

book.concept(
    "01-concept",
    "In a trial of a cancer drug, which of these is most likely to be non-informative censoring?",
    options=[
        (
            "A patient grows too weak to travel to the clinic",
            False,
            "That patient's prospects are worse than the others', so the curve would be too "
            "hopeful.",
        ),
        (
            "The trial ends on the date that was fixed at its start",
            True,
            "The calendar knows nothing about any patient's health.",
        ),
        (
            "A patient feels so well that they stop coming",
            False,
            "That patient's prospects are better than the others', so the curve would be too "
            "gloomy.",
        ),
    ],
)

pumps = sw.Lifetimes(np.array([7, 6, 17, 20, 14]) - [0, 2, 5, 8, 11], [1, 0, 1, 0, 1])
book.number(
    "01-total",
    "For how many months, in all, were the five pumps followed?",
    answer=pumps.time.sum(),
    mistakes=[
        (64, "Those are calendar months. Each pump's clock starts when it is installed."),
        (22, "You left out the censored pumps. They were followed too."),
        (26, "You left out pump D. It was followed from month 8 until the study ended."),
        (34, "You left out pump B. It was followed until it was sold."),
    ],
    hint="For each pump, subtract the month of installation from the month when it was last seen.",
    solution="""
        The records are 7, 4+, 12, 12+ and 3.

        ```python
        (7 - 0) + (6 - 2) + (17 - 5) + (20 - 8) + (14 - 11)
        ```
    """,
    unit="months",
    tolerance=1e-12,
)

book.number(
    "01-at-risk",
    "How many pumps were at risk at the age of 6 months, on their own clocks?",
    answer=est.risk_table(pumps).number_at_risk(6),
    mistakes=[
        (2, "Count pump D too. It is censored later, but at this age it is still followed."),
        (4, "Pump B left at the age of 4 and pump E failed at 3. Neither is at risk at 6."),
        (5, "Only those still working and still followed at that age are at risk."),
    ],
    hint="Write down the five records first. Which of them are 6 or more?",
    solution="""
        Of 7, 4+, 12, 12+ and 3, the times 7, 12 and 12+ reach the age of 6.

        ```python
        sum(time >= 6 for time in [7, 4, 12, 12, 3])
        ```
    """,
    tolerance=1e-12,
)


def follow_up(joined: Array, lifetime: Array, end: float) -> Any:
    never = np.full(len(joined), np.inf)
    return models.Cohort(joined * 1.0, lifetime * 1.0, never, end).follow_up


book.function(
    "01-function",
    """Write `recorded_time(joined, lifetime, end)`: for how long each item is followed, if nobody
    drops out. `joined` (a calendar time) and `lifetime` (on the item's own clock) are NumPy
    arrays, and the study stops at the calendar time `end`.""",
    answer=follow_up,
    cases=[
        {"joined": np.array([0, 3, 5]), "lifetime": np.array([4, 9, 2]), "end": 10},
        {"joined": np.array([1, 2, 6, 7]), "lifetime": np.array([20, 6, 1, 3]), "end": 8},
    ],
    mistakes=[
        (
            lambda joined, lifetime, end: np.minimum(lifetime, end),
            "An item that joins late can be followed only for end − joined.",
        ),
        (
            lambda joined, lifetime, end: np.minimum(joined + lifetime, end),
            "That is the calendar time of the last sighting. Subtract the time of joining.",
        ),
        (lambda joined, lifetime, end: lifetime, "The study does not see past its end."),
        (lambda joined, lifetime, end: end - joined, "Follow-up also stops at a failure."),
    ],
    hint="`np.minimum(a, b)` takes the smaller of two arrays, item by item.",
    solution="""
        This is $\\min(T, C)$, where $C$ is the time left until the end of the study.

        ```python
        import numpy as np

        def recorded_time(joined, lifetime, end):
            return np.minimum(lifetime, end - joined)
        ```
    """,
)
