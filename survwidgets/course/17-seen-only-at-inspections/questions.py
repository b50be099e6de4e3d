"""Lesson 17: its guides, its exercises, and the numbers that its prose quotes."""

from functools import cache
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

book = teaching.Workbook()
cosmesis, turbine = sw.datasets.load("cosmesis"), sw.datasets.load("turbine")


@cache
def effect(column: str) -> float:
    return float(est.fit_aft(cosmesis, covariates=["treatment"]).time_ratios()[column].iloc[0])


@cache
def wheels(law: str) -> models.LifetimeLaw:
    return est.fit_aft(turbine, law=law).law()


visits = book.guide("visits", sw.InspectionExplorer, view="visits", jitter=0, seed=839)
visits.task(
    """Each ring is a scan that found nothing, and each square one that found a relapse. Guess when
    each relapse began, and then tick **show the true times**. Could you have known?""",
    answer="""
        No. A cross may lie anywhere in its bar, and the records would be the same. The bar is all
        that we know. One patient was still well at the last scan, so that bar has no right end.
    """,
    show={"show_unseen": True},
    holds=lambda seen: "1 right-censored" in seen.summary,
    samples=0,
)
visits.task(
    """Lower **gap between visits** to 1 month, and then raise it to 12. What moves, and what does
    not?""",
    answer="""
        The crosses stay, since looking does not change the disease. The bars close in on them, or
        widen to 12 months. A bar that starts at 0 belongs to a patient who had already relapsed at
        the first scan.
    """,
    start={"show_unseen": True},
    show={"gap": 12},
    holds=lambda seen: seen.said("within") == 12,
    samples=0,
)
visits.task(
    """Real patients come early or late, or not at all. Raise **scatter of the visits** to 1, and
    **chance of missing one** to 0.3. Can you still tell from the bars who relapsed before whom?""",
    answer="""
        Only where two bars do not overlap. So at a given time we cannot count who is still at risk,
        and that count is just what Kaplan–Meier needs.
    """,
    show={"jitter": 1, "missed": 0.3},
)
visits.task(
    """Some inspections destroy the item, or cost too much to repeat. Set **scanned** to
    *only once*. What kinds of record are left?""",
    answer="""
        Two: “some time before this scan” and “some time after it”. Every bar reaches one edge of
        the picture. It seems very little, yet we shall get a whole survival curve from such data.
    """,
    start={"show_unseen": True},
    show={"schedule": "once"},
    holds=lambda seen: "0 interval-censored" in seen.summary,
    samples=0,
)


def error(seen: teaching.Reading, shortcut: str) -> float:
    """How far a shortcut's restricted mean lies from that of the true times."""
    return seen.said(f"{shortcut} makes it") - seen.said("stay well for")


def height(seen: teaching.Reading, series: str, t: Any) -> Any:
    return seen.at("proportion", series, t)


def miss(seen: teaching.Reading, series: str) -> float:
    """The average vertical distance of a curve's points from the truth."""
    times, heights = seen.curve("proportion", series)
    return float(np.nanmean(abs(heights - models.Weibull(seen.settings.shape, 12).sf(times))))


shortcuts = book.guide(
    "shortcuts", sw.InspectionExplorer, view="shortcuts", show_date=False, show_midpoint=False
)
shortcuts.predict(
    "17-date",
    """These patients are scanned about every 6 months. We date each relapse at the visit that
    found it, and draw Kaplan–Meier. Where will the curve lie?""",
    options=[
        (
            "On the truth, apart from chance",
            False,
            "Chance errs both ways. But a relapse is always found after it begins, never before.",
        ),
        (
            "Above the truth",
            True,
            "Every relapse is dated late, so the curve slides to the right by about half a gap. "
            "The patients seem to stay well for some 3 months longer than they do.",
        ),
        (
            "Below the truth",
            False,
            "A patient who has relapsed counts as well until the next scan, which lifts the curve.",
        ),
    ],
    show={"show_date": True},
    reads=lambda seen: "Above" if height(seen, "visit's date", 10) > 0.6 else "On the truth",
)
shortcuts.task(
    """Tick **use the midpoint**. Then move **gap between visits** from 1 to 12, and watch the
    table. Which does the midpoint get right for longer, the mean or the curve?""",
    answer="""
        The mean. Even at 12 months it is hardly out, since early and late guesses cancel. But the
        curve is bent: it is too high at first and then too low, and the median is well short.
    """,
    start={"show_date": True},
    show={"show_midpoint": True, "gap": 12},
    holds=lambda seen: (
        abs(error(seen, "midpoint")) < 0.7
        and height(seen, "midpoint", 2.9) > height(seen, "truth", 2.9)
        and height(seen, "midpoint", 9) < height(seen, "truth", 9)
    ),
)
shortcuts.task(
    """**Break it.** Lower **true Weibull shape k** to 0.5, so that many relapse very early. Does
    the midpoint still get the mean right?""",
    answer="""
        No, it is about 2 months too long. Most relapses in the first interval now come near its
        start, so the errors no longer cancel. The midpoint's curve begins flat just where the true
        hazard is highest.
    """,
    start={"show_midpoint": True, "gap": 12},
    show={"shape": 0.5},
    holds=lambda seen: 1.5 <= error(seen, "midpoint") <= 2.7,
    samples=8,
)


shortcuts.task(
    """With the shape back at 2, lower **gap between visits** until you can hardly tell the midpoint
    from the truth. Is the visit's date good enough by then?""",
    answer="""
        At 2 or 3 months, about a quarter of the median, the midpoint's error is lost in the noise
        of the sample. The visit's date is still over a month late.
    """,
    start={"show_date": True, "show_midpoint": True, "gap": 12},
    show={"gap": 2.5},
    holds=lambda seen: miss(seen, "midpoint") < 0.05 and error(seen, "visit's date") > 1,
    samples=8,
)


def alarm(seen: teaching.Reading) -> bool:
    return "false alarm" in seen.summary


arms = book.guide("arms", sw.InspectionExplorer, view="arms", gap_b=2)
arms.predict(
    "17-schedule",
    """Both arms are scanned every 2 months, and relapses are dated at the visit. Now suppose that
    the drug is a pill taken at home, so that arm B is scanned only every 6 months. What will the
    trial report?""",
    options=[
        (
            "No difference",
            False,
            "There is none. But A's relapses are dated about 1 month late, and B's about 3.",
        ),
        (
            "The drug delays relapse",
            True,
            "B's relapses are found later, which looks just like happening later. A useless drug "
            "gains about 2 months, and a tiny p-value.",
        ),
        (
            "The drug hastens relapse",
            False,
            "Fewer scans find each relapse later, so B seems to stay well for longer.",
        ),
    ],
    show={"gap_b": 6},
    reads=lambda seen: (
        "The drug delays"
        if alarm(seen) and height(seen, "arm B", 10) > height(seen, "arm A", 10)
        else "No difference"
    ),
)


def lead_of_a(explorer: Any) -> float:
    """How many months longer arm A's median is than arm B's."""
    seen = teaching.Reading(explorer)
    return seen.said(f"A {explorer.gap_a:g}") - seen.said(f"B {explorer.gap_b:g}")


arms.exercise(
    "17-harm",
    """Now make the same useless drug look *harmful*. Change only the two gaps, so that arm B's
    median is at least 3 months shorter than arm A's.""",
    fixed={"view": "arms", "method": "upper", "n": 400, "jitter": 1},
    goal=lambda explorer: lead_of_a(explorer) > 2.95,
    mistakes=[
        (
            lambda explorer: explorer.gap_a <= explorer.gap_b,
            {"gap_b": 8},
            "The arm that is scanned less often looks better. That should now be arm A.",
        ),
        (
            lambda explorer: lead_of_a(explorer) <= 2.95,
            {"gap_a": 2.5},
            "That is the right way round. Make the gaps differ more.",
        ),
    ],
    hint="Each arm's median is late by about half of its gap.",
    solution="""
        The gaps must differ by some 6 months or more. A new drug whose patients are watched more
        closely is put at just this disadvantage.

        ```python
        explorer.update(gap_a=12, gap_b=1)
        ```
    """,
)
arms.task(
    """Set **analyse by** to *the midpoint*, and press **New sample** a few times. Is the false
    benefit still there?""",
    answer="""
        It has gone: neither arm is now dated late on average. The test still raises a false alarm
        in about 5% of samples, as any test at that level does.
    """,
    start={"gap_b": 6},
    show={"method": "midpoint"},
    holds=lambda seen: alarm(seen.before) and not alarm(seen),
    samples=0,
)
arms.task(
    """**Break it.** Lower **scatter of the visits** to 0, so that everyone comes on the planned
    day, and raise **gap in arm B** to 12. Is the midpoint still safe?""",
    answer="""
        No. Most of B's relapses are piled on month 6, and the rest on month {{ (12 + 24) // 2 }}.
        The two curves now have different shapes, and the test takes our invented dates for real
        ones.
    """,
    start={"gap_b": 6, "method": "midpoint", "n": 800},
    show={"jitter": 0, "gap_b": 12},
    holds=alarm,
    samples=8,
)
arms.task(
    """Set **analyse by** to *the whole interval*, which invents no dates. What does it say of arm B
    between the visits, and of the drug?""",
    answer="""
        Between visits it says only that B's curve lies somewhere in a box. At months 12 and 24,
        where both arms were seen, they agree. The time ratio is close to 1, as it should be. Next
        we see where these boxes come from.
    """,
    start={"gap_b": 12, "method": "midpoint", "n": 800, "jitter": 0},
    show={"method": "interval"},
    holds=lambda seen: abs(seen.said("B's times") - 1) < 0.08,
    samples=8,
)


def masses(seen: teaching.Reading) -> list[float]:
    listed = seen.summary.split("new ones: ")[1].split(". ")[0].rstrip(".")
    return [float(mass) for mass in listed.split(", ")]


sharing = book.guide("sharing", sw.InspectionExplorer, view="sharing", step=0)
sharing.task(
    """The grey columns are the innermost intervals, and each starts with a third of the mass. Press
    **Share out**. Why are patients 3 and 5 split in two, and how does the first mass follow?""",
    answer="""
        Their records cover two columns of equal mass, so each column gets half. The first column
        collects 1 + 1 + 0.50 of the 6 patients, so its new mass is 0.417.
    """,
    show={"step": 1},
    holds=lambda seen: masses(seen) == [0.417, 0.333, 0.25],
)
sharing.task(
    """Press **Share out** again. Patient 3 is no longer split evenly. Why not? Go on until the
    masses stop changing.""",
    answer="""
        The first column now has more mass than the second, so it is the likelier place, and takes
        the larger share. The masses soon settle at 0.426, 0.339 and 0.235: sharing out by them
        gives them back.
    """,
    start={"step": 1},
    show={"step": 6},
    holds=lambda seen: "settled" in seen.summary,
)
sharing.predict(
    "17-middle",
    """Here patient 4 relapsed later, between months 8 and 12. Patients 3 and 5 still cover the
    middle column. After many steps, how much mass will it have?""",
    options=[
        (
            "About a third",
            False,
            "That is only where it starts. It gets just two half shares at the first step.",
        ),
        (
            "About a sixth",
            False,
            "So it has after one step. But less mass earns smaller shares, and so on down.",
        ),
        (
            "None",
            True,
            "No patient needs it: 3 and 5 are as well explained by the outer columns, which others "
            "do need. Turnbull's estimate often leaves many innermost intervals empty.",
        ),
    ],
    start={"example": "later"},
    show={"step": 20},
    reads=lambda seen: "None" if masses(seen)[1] == 0 else "About a sixth",
)
known = est.kaplan_meier(sw.Lifetimes([2, 3, 5, 6, 8, 11], [1, 0, 1, 0, 1, 1]))
sharing.task(
    """These records are 2, 3+, 5, 6+, 8 and 11: exact or right-censored, as in lesson 03. Raise
    **step** to 20. Where do the censored patients' shares go? Do you know this curve?""",
    answer=r"""
        To the failures after them. It is Kaplan–Meier, whose second drop is $5/6 \times 1/4$, or
        {{ known.survival(2) - known.survival(5):.3f }}. With exact times the boxes have no width.
        So Turnbull's estimate is Kaplan–Meier, extended to intervals.
    """,
    start={"example": "exact"},
    show={"step": 20},
    holds=lambda seen: np.allclose(
        masses(seen), -np.diff(known.survival([0, 2, 5, 8, 11])), atol=1e-3
    ),
)


truth = book.guide(
    "truth", sw.InspectionExplorer, view="shortcuts", show_date=False, show_midpoint=False
)
truth.task(
    """Here the midpoint fails, as you saw. Tick **Turnbull's estimate**, and press **New sample** a
    few times. Does it stray to one side, as the midpoint does?""",
    answer="""
        No. From month 6, when the first scans are made, it wanders round the truth, in rough steps.
        Before then nobody has looked, and it says so with one large box.
    """,
    start={"show_midpoint": True, "gap": 12, "shape": 0.5},
    show={"show_turnbull": True},
    holds=lambda seen: miss(seen, "Turnbull") < 0.1,
    samples=8,
)
truth.predict(
    "17-boxes",
    """Now all 50 patients are scanned at months 6, 12, 18 and 24 exactly. With 1,000 patients, what
    will happen to the boxes?""",
    options=[
        (
            "They shrink towards the truth",
            False,
            "A confidence band would. But no number of patients can tell us about a time at which "
            "nobody was scanned.",
        ),
        (
            "They stay about as large",
            True,
            "More patients only bring the corners closer to the truth. To narrow the boxes we need "
            "scans at other times.",
        ),
    ],
    start={"show_turnbull": True, "jitter": 0, "n": 50},
    show={"n": 1000},
    reads=lambda seen: "They stay" if "Turnbull 6–12" in seen.text else "They shrink",
)
truth.task(
    """Tick **Weibull fit to the intervals**. It draws a curve right through the boxes, and gives
    one median. Where does that knowledge come from?""",
    answer="""
        From the assumption. The corners of the boxes settle the two parameters, and the Weibull
        formula supplies the rest. It works here because the truth is Weibull. The data can check it
        only at the corners.
    """,
    start={"show_turnbull": True, "jitter": 0, "n": 1000},
    show={"show_fit": True},
    holds=lambda seen: miss(seen, "Weibull fit") < 0.025,
    samples=8,
)
truth.task(
    """Set **scanned** to *only once*. Not one relapse now has a scan on both sides of it. Can the
    curve still be found?""",
    answer="""
        Yes. Of those scanned near month $t$, the proportion still well estimates $S(t)$. Turnbull's
        estimate pools neighbouring times until those proportions never rise. It is rough, but it
        follows the truth.
    """,
    start={"show_turnbull": True, "n": 1000},
    show={"schedule": "once"},
    holds=lambda seen: miss(seen, "Turnbull") < 0.07,
    samples=8,
)

real = book.guide("real", sw.InspectionExplorer, view="data", at=10)
real.task(
    """The curves show the proportion with no retraction yet. Move **read at time t** from 10 to 30
    months. When do the treatments part?""",
    answer="""
        In the second year. At 10 months there is little to choose between them. At 30 months the
        estimate is 0.668 after radiotherapy alone, and only 0.330 with chemotherapy.
    """,
    show={"at": 30},
    holds=lambda seen: seen.said("months is") > 2 * seen.said("(radiotherapy);"),
)
real.task(
    """The radiotherapy curve ends in a tall box, and falls to 0. Set **draw beside it** to
    *Weibull fit*. Will all these women really have a retraction by month 48?""",
    answer="""
        Surely not. One woman's retraction was found at 48, and nobody was seen well after
        {{ cosmesis.by_group()["radiotherapy"].lower.max():.0f }}, so all
        the remaining mass lands in that box. Like Kaplan–Meier, the estimate is least sure at its
        end, and the boxes do not show that.
    """,
    start={"at": 48},
    show={"beside": "weibull"},
    holds=lambda seen: seen.said("months is") == 0 and seen.said("40 Weibull fit") > 0.3,
)
real.task(
    """These are the wheels, each inspected once. Set **draw beside it** to *midpoint*. A wheel
    found cracked at 4,600 hours is then said to have cracked at 2,300. What does that do to the
    curve?""",
    answer="""
        It falls far too early, to 0.693 at 2,200 hours where Turnbull has 0.833, and after 2,300
        no wheel cracks at all. Intervals as long as a lifetime are no place for the midpoint.
    """,
    start={"data": "turbine", "at": 2200},
    show={"beside": "midpoint"},
    holds=lambda seen: seen.said("3,800 midpoint") < seen.said("hours is") - 0.1,
)
real.task(
    """Set **draw beside it** to *Weibull fit*, and then to *lognormal fit*. Do both follow the
    boxes? By what age have 10% of the wheels cracked?""",
    answer="""
        Roughly, and they agree: {{ wheels("weibull").ppf(0.1):,.0f }} and
        {{ wheels("lognormal").ppf(0.1):,.0f }} hours. Beyond the data they part. They put 90%
        cracked at {{ wheels("weibull").ppf(0.9):,.0f }} and {{ wheels("lognormal").ppf(0.9):,.0f }}
        hours, and no inspection was late enough to check either.
    """,
    start={"data": "turbine", "at": 1800},
    show={"beside": "lognormal"},
    holds=lambda seen: abs(seen.said("lognormal fit") - seen.said("hours is")) < 0.05,
)

book.concept(
    "17-concept",
    "At its first inspection, after 3 years, a pipe is found to be cracked. Its lifetime is…",
    options=[
        (
            "Left-censored",
            True,
            "The pipe is in our data, and we know that its lifetime lies in (0, 3].",
        ),
        (
            "Left-truncated",
            False,
            "Under left truncation, or late entry, a pipe that cracked early would be missing from "
            "the data altogether. This one is there.",
        ),
        ("Right-censored", False, "That would be a pipe found sound, whose crack is yet to come."),
        ("Exactly 3 years", False, "That is when it was found. It may have cracked long before."),
    ],
)

law = models.Exponential(0.1)
book.number(
    "17-likelihood",
    r"""Lifetimes are exponential, with $S(t) = e^{-t/10}$ in months. An item is sound at month 4,
    and is found failed at month 10. What is the likelihood of this record?""",
    answer=law.sf(4) - law.sf(10),
    mistakes=[
        (law.cdf(10), "That is failure at any time up to 10. We also know that it was sound at 4."),
        (law.pdf(7), "That is the density at the midpoint. Use the chance of the whole interval."),
        (law.pdf(10), "That is the density at the visit. Use the chance of the whole interval."),
        (
            law.cdf(6),
            "That is the chance given survival to 4. Surviving to 4 is part of the record.",
        ),
    ],
    hint="It is the chance that the lifetime lies in (4, 10].",
    solution="""
        It is $S(4) - S(10)$.

        ```python
        import numpy as np

        np.exp(-4 / 10) - np.exp(-10 / 10)
        ```
    """,
)

seals = est.turnbull(sw.IntervalLifetimes([0, 1, 1, 4, 3], [2, 5, 6, 7, np.inf]))
book.number(
    "17-by-hand",
    """Find the innermost intervals, give them equal masses, and share the seals out once. What is
    the new mass of the first interval?""",
    answer=seals.self_consistency(1)[1, 0],
    mistakes=[
        (3 / 5, "Three seals cover it, but two of them also cover the other, and give only half."),
        (1 / 5, "The seals that cover both intervals give it a share too."),
        (1 / 2, "That is its mass at the start. Now share the seals out."),
        (2, "That is the sum of the shares. Divide by the number of seals."),
        (seals.mass[0], "That is where it settles after many steps. Take just one."),
    ],
    hint="Put all the ends in order. Twice, a left end is followed directly by a right end.",
    solution="""
        The innermost intervals are (1, 2] and (4, 5]. The first seal covers only the first, the
        next two cover both, and the last two only the second.

        ```python
        (1 + 1 / 2 + 1 / 2) / 5
        ```
    """,
)


def log_chances(lower: Any, upper: Any, rate: float) -> Any:
    law = models.Exponential(rate)
    return np.log(law.sf(lower) - law.sf(upper))


book.function(
    "17-function",
    r"""Write `log_likelihood(lower, upper, rate)` for exponential lifetimes, with
    $S(t) = e^{-\text{rate} \times t}$. `lower` and `upper` are NumPy arrays of the ends of the
    records. No time is exact, and `upper` is `np.inf` for a right-censored one.""",
    answer=lambda lower, upper, rate: log_chances(lower, upper, rate).sum(),
    cases=[
        {"lower": np.array(lower), "upper": np.array(upper), "rate": rate}
        for lower, upper, rate in [
            ([0, 2], [2, np.inf], 0.5),
            ([1, 0, 6, 3], [4, 3, np.inf, 9], 0.2),
            ([4], [10], 0.1),
        ]
    ],
    mistakes=[
        (
            lambda lower, upper, rate: np.exp(log_chances(lower, upper, rate).sum()),
            "That is the likelihood. Return its logarithm.",
        ),
        (
            lambda lower, upper, rate: np.log(np.exp(log_chances(lower, upper, rate)).sum()),
            "Take the logarithm of each record's chance first, and then add.",
        ),
        (
            lambda lower, upper, rate: log_chances(lower, upper, rate)[upper < np.inf].sum(),
            "A right-censored record counts too, with the chance S(lower).",
        ),
    ],
    hint="`np.exp(-np.inf)` is 0, so one formula serves for every record.",
    solution="""
        ```python
        import numpy as np

        def log_likelihood(lower, upper, rate):
            return np.log(np.exp(-rate * lower) - np.exp(-rate * upper)).sum()
        ```
    """,
)
