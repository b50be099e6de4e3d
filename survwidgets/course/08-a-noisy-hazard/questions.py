"""Lesson 08: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

book = teaching.Workbook()

BASELINE = 0.0125
melanoma = sw.datasets.load("melanoma")
widest = est.kernel_hazard(melanoma, 6).largest_noise(BASELINE)
fading = models.RandomDistribution(models.FadingHazard(), models.TelegraphProcess(1, 1))


def spread_of_paths(seen: teaching.Reading) -> float:
    paths = seen.frame[(seen.frame.quantity == "integral W") & (seen.frame.series == "other paths")]
    return float(paths.y.abs().max())


def bends_with_the_weather(seen: teaching.Reading) -> bool:
    """Whether X is continuous, with the slope that the hazard gives to those still alive."""
    times, failed = seen.curve("failed X", "this history")
    hazard = seen.curve("hazard", "hazard r + V")[1]
    return np.allclose(np.diff(failed), (hazard * (1 - failed))[:-1] * np.diff(times), 0.03, 1e-9)


paths = book.guide("paths", sw.TelegraphExplorer, view="one history")
paths.task(
    """Press **Play**, or drag the cursor across a change of weather. The hazard jumps. Does $W$
    jump too, or only bend? Then set **lower panel** to *proportion failed X*, and ask the same of
    $X$.""",
    answer="""
        Both only bend. $W$ climbs through a stormy spell and falls through a calm one, without a
        break. $X$ goes on rising, steeply in a storm and gently in a calm. A change of hazard
        changes the *speed* of failing.
    """,
    show={"lower_panel": "failed"},
    holds=bends_with_the_weather,
    samples=10,
)
paths.task(
    """Here are eight histories, with the first in bold, and the two extremes in green. The noise
    flips slowly. Drag **flip rate λ** up to 50. When do the histories differ most?""",
    answer="""
        When the flips are slow. A long spell carries a path out to an extreme. Fast flips cancel
        before they add up to much, so $W$ stays near 0, and every $X$ keeps close to the dotted
        curve without noise.
    """,
    start={"view": "paths", "rate": 0.5},
    show={"rate": 50},
    ghost="one path",
    holds=lambda seen: spread_of_paths(seen) < spread_of_paths(seen.before) / 2,
)
paths.task(
    """**Try to break it.** Here **noise size c** is as large as it can be. Lower
    **its lowest value r₀**, the hazard without noise, to 1. Why is $c$ dragged along? What would
    $X$ do in a calm spell if it were not?""",
    answer="""
        In a calm spell the hazard is $r - c$. If $c$ were larger than $r$ it would be negative, and
        $X$ would fall: failed items would come back to life. At $c = r$ the hazard just touches 0,
        and $X$ stays level through every calm spell.
    """,
    start={"speed": 2, "lower_panel": "failed"},
    show={"floor": 1, "speed": 1},
    holds=lambda seen: (
        seen.curve("hazard", "hazard r + V")[1].min() == 0 and bends_with_the_weather(seen)
    ),
    samples=10,
)

envelopes = book.guide(
    "envelopes", sw.TelegraphExplorer, view="envelopes", baseline="dipping", floor=1.001, speed=1
)
envelopes.task(
    """With this baseline, (a), the distance $D$ in the lowest panel has two peaks. Look at the
    hazards in the top panel: what are they doing while $D$ climbs to its second peak?""",
    answer="""
        They are in their dip. There the lower hazard $r - c$ is almost 0, so the luckiest fleet
        nearly stops failing while the unluckiest goes on. When the baseline turns steep, both are
        soon gone, and $D$ falls from its peak at 1.12.
    """,
    holds=lambda seen: seen.summary.count("(D =") == 2,
)
envelopes.task(
    """With this baseline, (b), the envelopes close. Choose the preset *(c) Envelopes stay open*.
    What becomes of the lower hazard $r - c$? What does that mean for an item on the luckiest
    path?""",
    answer="""
        It dies away, so quickly that the area under it stays finite. On that path
        {{ 1 - fading.envelopes(100).lower:.1% }} of the items never fail, while on the unluckiest
        all do. So the envelopes stay apart for ever.
    """,
    start={"preset": "(b) Envelopes close"},
    show={"preset": "(c) Envelopes stay open"},
    holds=lambda seen: seen.said("and is # at") > 0.25 and seen.before.said("and is # at") < 0.01,
)


def never_flipped(seen: teaching.Reading) -> float:
    return float(seen.curve("proportion of paths", "never flipped")[1].sum())


moment = book.guide("one-moment", sw.TelegraphExplorer, view="one moment", rate=20)
moment.predict(
    "08-slow",
    r"Now let the noise flip slowly, with $\lambda = 1$. Where will most paths be at $t = 0.5$?",
    options=[
        (
            "Still in the middle, in a wider heap",
            False,
            "A path gets to the middle only by flipping, and at this rate most have not flipped "
            "even once.",
        ),
        (
            "Spread evenly across the slice",
            False,
            "Those that have flipped do spread out, but they are the minority.",
        ),
        (
            "Exactly on the envelopes",
            True,
            "{{ np.exp(-0.5):.0% }} of the paths have not flipped yet, and such a path is an "
            "envelope.",
        ),
    ],
    show={"rate": 1},
    reads=lambda seen: "Exactly on" if never_flipped(seen) > 0.5 else "Spread evenly",
)
moment.task(
    """The green stems at the two ends, the *atoms*, are the paths that have not yet flipped. Move
    **chosen time t** from 0.1 on to 1. Where does their probability go?""",
    answer="""
        Into the smooth part between them, as one path after another makes its first flip. Each stem
        falls from 37% to 2.5%. Once a path has flipped, it can never be on an envelope again.
    """,
    start={"rate": 3, "at": 0.1},
    show={"at": 1},
    holds=lambda seen: never_flipped(seen) < 0.1 < 0.6 < never_flipped(seen.before),
    samples=10,
)
moment.task(
    """Raise **flip rate λ** to 50. What familiar shape appears? Why should adding up many short
    spells give it?""",
    answer="""
        A bell. $W$ is now a sum of many small, independent pieces, and by the *central limit
        theorem* such a sum is close to a normal distribution. $X$ is a curved function of $W$, so
        its bell is slightly lopsided.
    """,
    start={"rate": 3},
    show={"rate": 50},
    ghost="exact",
    holds=lambda seen: seen.said("simulation gave") == 0,
    samples=10,
)
moment.task(
    """Up and down now differ: $c$ and $λ$ describe the spells when the noise is up, and $c_2$ and
    $λ_2$ those when it is down. Raise **flip rate when down λ₂** to 10. Which stem changes, and
    why?""",
    answer="""
        The one on the lower envelope $a$, which falls from 30.3% to 0.3%. To be there, a path must
        start down and stay down. The other stays at 11.2%, since a path that is always up never
        meets $λ_2$.
    """,
    start={"rate": 3, "unequal": True},
    show={"rate_down": 10},
    holds=lambda seen: seen.said("for a and") == seen.before.said("for a and"),
    samples=0,
)


def atoms(explorer: Any) -> Any:
    given = explorer.settings
    down = {"rate_down": given.rate_down, "start_up": given.start_up} if given.unequal else {}
    return models.TelegraphProcess(given.speed, given.rate, **down).atoms(given.at)


moment.exercise(
    "08-atom",
    """Keep the chosen time at 0.5, and make the chance of being exactly on
    the *lower* envelope greater than one half.""",
    fixed={"view": "one moment", "at": 0.5},
    goal=lambda explorer: atoms(explorer).lower > 0.5,
    mistakes=[
        (
            lambda explorer: atoms(explorer).upper > 0.5,
            {"rate": 0.1, "start_up": 1},
            "That is the upper atom. The fewest fail on a path that stays down.",
        ),
        (
            lambda explorer: not explorer.unequal or explorer.start_up >= 0.5,
            {"rate": 0.1},
            "At most half of the paths start down, so slow flips alone cannot do it.",
        ),
        (
            lambda explorer: explorer.start_up < 0.5,
            {"start_up": 0, "rate_down": 5},
            "Enough paths start down, but too many of them flip before the chosen time.",
        ),
    ],
    hint="A path must start down, and then stay down. One control governs each.",
    solution="""
        Tick *up and down differ*. The lower atom is $(1 - p)\\,e^{-\\lambda_2 t}$, so make both
        $p$ and $\\lambda_2$ small.

        ```python
        explorer.update(start_up=0.1, rate_down=0.5)
        ```
    """,
    holds=lambda seen: seen.said("the chance is") > 50,
    samples=0,
)


def shift_of_mean(seen: teaching.Reading) -> float:
    return seen.said("mean of X is") - seen.said(", against")


def simulated_mean(seen: teaching.Reading) -> str:
    times, means = seen.curve("proportion failed", "500 paths")
    extra = np.mean(means - np.interp(times, *seen.curve("proportion failed", "without noise")))
    return "Smaller" if extra < -0.02 else "Larger" if extra > 0.02 else "The same"


average = book.guide("average", sw.TelegraphExplorer, view="mean and variance", speed=0.05)
average.predict(
    "08-mean",
    "Raise the noise to $c = 2$. Averaged over all histories, the proportion that has failed will "
    "be…",
    options=[
        (
            "Larger than without noise",
            False,
            "Bad spells do harm, but they act on ever fewer survivors, while a good history keeps "
            "its many.",
        ),
        (
            "The same as without noise",
            False,
            "The hazard is the same on average. But survival is a curved function of the hazard, "
            "so its average shifts.",
        ),
        (
            "Smaller than without noise",
            True,
            "A good history saves more items than an equally bad one costs.",
        ),
    ],
    show={"speed": 2},
    reads=simulated_mean,
)
average.task(
    """Compare the solid mean with the dotted curve while you raise **flip rate λ** to 50. Try
    **noise size c** too. Can you ever get the mean above the dotted curve?""",
    answer="""
        Never. Fast flips bring it close, to 0.6248 against 0.6321, and so does a small $c$. But any
        balanced noise at all lowers the mean proportion that has failed.
    """,
    start={"speed": 2},
    show={"rate": 50},
    ghost="exact",
    holds=lambda seen: shift_of_mean(seen.before) < shift_of_mean(seen) < 0,
    samples=0,
)
average.task(
    """Move **chosen time t** from 0.5 to 1.5, and watch the lower panel. When is the variance
    largest? Why is it near zero both early and late?""",
    answer="""
        It peaks a little before 0.5. Early on, the histories have had no time to differ. Late on,
        nearly every item has failed whatever the weather did, and the variance has fallen to
        0.0072.
    """,
    start={"speed": 1.5},
    show={"at": 1.5},
    holds=lambda seen: (
        0.35 < max(zip(*seen.curve("variance", "exact")[::-1], strict=True))[1] < 0.5
    ),
    samples=0,
)

smooth = book.guide("smoothing", sw.KernelHazardExplorer)
smooth.task(
    """Move **bandwidth h** down to 1, and then up to 12. Which peaks of the density survive at 12?
    What is lost at each extreme?""",
    answer="""
        The big early hump, with a low shelf after it, and a bump for the lone last death. At 1
        every little cluster of failures has a peak, mostly by chance. A wide kernel removes those,
        and blurs real features too. It is the trade between scatter and bias.
    """,
    show={"bandwidth": 12},
    ghost="kernel density",
    holds=lambda seen: (
        seen.curve("density", "kernel density")[1].max()
        < seen.before.curve("density", "kernel density")[1].max()
    ),
)
smooth.task(
    """For these radios, the humps near time 0 spill into negative times and are lost. Tick
    **reflect at the boundaries** to fold them back. Did new radios look too safe without it, or too
    risky?""",
    answer="""
        Too safe. At time 0 half of the kernel's reach lies where nothing can fail, so reflecting
        doubles the estimate there. Without it, a kernel hazard always seems to start low, whatever
        the truth. This is *boundary bias*.
    """,
    start={"data": "vhf"},
    show={"reflect": True},
    ghost="kernel hazard",
    holds=lambda seen: (
        seen.at("hazard", "kernel hazard", 1) > 1.9 * seen.before.at("hazard", "kernel hazard", 1)
    ),
)
smooth.task(
    """Added up from the left, the humps give this smooth *distribution function*. Drag the cursor,
    or **read at time t**, from 50 to 130. Is the curve steeper there? Is the hazard higher?""",
    answer="""
        The curve is flatter, yet the hazard is higher. Its slope, the density, counts deaths among
        all who began. The hazard counts them among those who are left, the green bar, and by 130
        that has shrunk far more than the slope.
    """,
    start={"view": "distribution"},
    show={"at": 130},
    holds=lambda seen: (
        seen.said("the density,") < seen.before.said("the density,")
        and seen.said("= #.") > seen.before.said("= #.")
    ),
)

strip = book.guide("strip", sw.KernelHazardExplorer, view="noise")
strip.task(
    """Lower **noise size c** until the strip fits. The paper reports $c ≤ 0.0004$. Is that the
    largest value that passes?""",
    answer="""
        Nearly: the widest strip that fits has $c$ = 0.000435. It is set by a single moment, at
        28.87, where the band's lower edge comes closest to the baseline.
    """,
    show={"noise": 0.0004},
    holds=lambda seen: "stays inside" in seen.summary,
)
strip.task(
    """Type 4 into **bandwidth h**, and then 8, and read the widest strip each time in the sentence
    below the picture. Would you trust the second digit of the answer, or even the first?""",
    answer="""
        Neither. At 4 no strip fits at all, at 6 the answer is 0.000435, and at 8 it is 0.00108. All
        three are reasonable bandwidths, so the answer is our choice as much as the data's.
    """,
    show={"bandwidth": 8},
    ghost="room",
    holds=lambda seen: (
        seen.said("fits has c =") > 2 * widest
        and est.kernel_hazard(melanoma, 4).largest_noise(BASELINE) < 0
    ),
)
strip.task(
    """Choose the preset *Service, as published*, the paper's second example, whose baseline has
    corners. At what time is the room tightest? Does the published strip fit?""",
    answer="""
        At about 462. The published strip, with $c$ = 0.00025, just fits, since the room there is
        0.000273. Once more a single moment decides.
    """,
    show={"preset": "Service, as published"},
    holds=lambda seen: "stays inside" in seen.summary,
)


def where_answers_fall(seen: teaching.Reading) -> str:
    below = seen.said("below the true c in")
    return (
        "Nearly always below" if below >= 180 else "On either" if below > 20 else "Nearly always at"
    )


known = book.guide("known-noise", sw.KernelHazardExplorer, view="noise")
known.predict(
    "08-known",
    """We simulate 200 samples of 46 patients, with the same baseline of 0.0125 and loud noise,
    $c = 0.01$. Where will the largest $c$ that passes the check fall?""",
    options=[
        (
            "Nearly always at or above 0.01",
            False,
            "An upper confidence limit would. But the band is made for the smoothed hazard, and "
            "need not hold the values between which the true one flips.",
        ),
        (
            "On either side of 0.01",
            False,
            "An estimate would. But louder noise does not widen the band, so the room in it does "
            "not follow c.",
        ),
        (
            "Nearly always below 0.01",
            True,
            "The check rejects the very model that made the data. Its answer is no upper bound on "
            "the noise.",
        ),
    ],
    show={"view": "known noise"},
    start_job=True,
    reads=where_answers_fall,
    samples=2,
)
known.task(
    """**Break it.** The upper panel shows one sample, with its true hazard in grey. Set
    **true noise size c** to 0, so that the baseline is exactly right, and press
    **Repeat on 200 samples**. How often does the check reject it?""",
    answer="""
        In 195 of the 200, where a 5% test would reject about 10. Look at the band near the upright
        line: where failures are sparse it shrinks towards 0, and leaves the true hazard outside.
    """,
    start={"view": "known noise"},
    show={"true_noise": 0},
    start_job=True,
    holds=lambda seen: seen.said("rejects c = 0 in") > 185,
    samples=1,
)
known.task(
    """Here the kernel is wide and the flips are fast. Press **Repeat on 200 samples**. Then set
    **true noise size c** to 0, and press it again. Could you tell the two histograms apart?""",
    answer="""
        No. Both have a heap around 0 and a lone bar at the left, far from the loud $c$ of 0.01.
        With no noise the check rejects $c = 0$ in 114 samples, and with loud noise in about as
        many. The kernel has averaged the flips away.
    """,
    start={"preset": "Loud noise, missed"},
    show={"true_noise": 0},
    start_job=True,
    holds=lambda seen: 90 < seen.said("rejects c = 0 in") < 145,
    samples=1,
)
known.task(
    """The noise is loud again. Raise **number of items n** to 1,000, and press
    **Repeat on 200 samples**. Do more patients bring the answers nearer to the true $c$?""",
    answer="""
        No: all 200 are still far below it, and hardly ever does even $c = 0$ pass. More patients
        narrow the band, which leaves less room. They also stretch the check over a longer time, so
        it is almost sure to fail somewhere, with noise or without.
    """,
    start={"preset": "Loud noise, missed"},
    show={"n": 1000},
    start_job=True,
    holds=lambda seen: seen.said("below the true c in") == 200 and seen.said("c = 0 in") > 185,
    samples=1,
)

book.concept(
    "08-concept",
    "All the turbines of one farm share its weather. The farm grows a hundred times larger. What "
    "happens to our doubt about the proportion that will have failed in a year?",
    options=[
        (
            "It vanishes, by the law of large numbers",
            False,
            "That removes the luck of single turbines. It does nothing about the luck that they "
            "share.",
        ),
        (
            "The part that comes from the weather stays",
            True,
            "A large fleet follows the X of its own history exactly, but we still do not know "
            "which history will come.",
        ),
        (
            "It grows, since more can go wrong",
            False,
            "The number of failures varies more, but the proportion does not.",
        ),
    ],
)

farm = models.RandomDistribution(models.Exponential(2), models.TelegraphProcess(1, 2))
book.number(
    "08-path",
    """One history starts up, flips at $t = 0.3$, and then stays down. What proportion of its items
    has failed by $t = 1$?""",
    answer=farm.value(w=-0.4, t=1),
    mistakes=[
        (1 - farm.value(-0.4, 1), "That is the proportion still alive."),
        (farm.value(0.4, 1), "Check the sign of W. This path is down for longer than it is up."),
        (farm.value(0, 1), "That is the proportion without noise. This history is not balanced."),
        (farm.value(-1, 1), "You used the noise V at t = 1. What counts is its integral W."),
        (-0.4, "That is W. Now put it into the formula for X."),
    ],
    hint="First find $W(1)$, the time spent up minus the time spent down, times $c$.",
    solution="""
        The path is up for 0.3 and down for 0.7, and the baseline adds up to $2 \\times 1$.

        ```python
        from math import exp

        w = 1 * (0.3 - 0.7)
        1 - exp(-2) * exp(-w)
        ```
    """,
)

book.number(
    "08-worst",
    "What is the chance that $X(0.75)$ is exactly the worst case, $b(0.75)$?",
    answer=farm.atoms(0.75).upper,
    mistakes=[
        (0, "That would hold if X had only a density. But it also has atoms."),
        (sum(farm.atoms(0.75)), "That is the chance of no flip. The path must also start up."),
        (1 - sum(farm.atoms(0.75)), "That is the chance of at least one flip."),
        (farm.envelopes(0.75).upper, "That is the value of b. The question asks for its chance."),
    ],
    hint="Two independent things must happen: one at the start, and one from then on.",
    solution="""
        The path must start up, and make no flip in 0.75 units of time.

        ```python
        from math import exp

        1 / 2 * exp(-2 * 0.75)
        ```
    """,
)


def shaken(r: float, c: float) -> Any:
    return models.RandomDistribution(models.Exponential(r), models.TelegraphProcess(c, rate=1))


book.function(
    "08-function",
    """Write `width(r, c, t)`: the distance $D(t)$ between the envelopes, for a constant baseline
    `r` and noise of size `c`. `t` may be a number or a NumPy array.""",
    answer=lambda r, c, t: shaken(r, c).width(t),
    cases=[
        {"r": 2, "c": 1, "t": 0.5},
        {"r": 1.5, "c": 1.5, "t": 4},
        {"r": 3, "c": 0.2, "t": np.array([0, 1, 2])},
    ],
    mistakes=[
        (
            lambda r, c, t: -shaken(r, c).width(t),
            "You have a − b. The larger hazard gives the upper envelope.",
        ),
        (lambda r, c, t: shaken(r, c).width(t) / 2, "That is half of the distance."),
        (lambda r, c, t: 2 * c * t, "That is the width of the range of W, not of X."),
        (lambda r, c, t: 2 * np.sinh(c * t), "You left out the baseline's survival S(t)."),
    ],
    hint="Each envelope is an exponential distribution. Use `np.exp`, which takes arrays too.",
    solution="""
        The envelopes have the hazards $r - c$ and $r + c$. In $b - a$, the two 1s cancel.

        ```python
        import numpy as np

        def width(r, c, t):
            return np.exp(-(r - c) * t) - np.exp(-(r + c) * t)
        ```
    """,
    by_hand={"r": 2, "c": 1, "t": 0.5},
)
