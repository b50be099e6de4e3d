"""Lesson 09: its guides, its exercises, and the numbers that its prose quotes."""

from functools import cache
from typing import Any

import mpmath
import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

book = teaching.Workbook()


@cache
def fitted(name: str) -> float:
    """A parameter of the process that fits the lasers."""
    lasers: Any = sw.datasets.load("lasers")
    return est.fit_gamma_process(lasers).params[name]


def textbook_derivative(a: Any, x: Any, numbers: Any) -> Any:
    """The series of the aside. `numbers` is mpmath.fp for 16 digits, or mpmath.mp for more."""
    a, x = numbers.mpf(a), numbers.mpf(x)
    total, power = 0, 1
    for k in range(300):
        total += power / (a + k) ** 2
        power *= -x / (k + 1)
    p = numbers.mpf(mpmath.gammainc(a, 0, x, regularized=True))
    return (numbers.digamma(a) - numbers.ln(x)) * p + x**a / numbers.gamma(a) * total


def digits_table() -> str:
    rows = []
    with mpmath.workdps(60):
        for x in 5, 10, 15, 20, 30:
            exact = textbook_derivative(x, x, mpmath.mp)
            found = textbook_derivative(x, x, mpmath.fp), models.upper_gamma_derivative(x, x)
            right = [sum(abs(value / exact - 1) < 10**-k for k in range(1, 11)) for value in found]
            rows.append(f"| {x} | {float(exact):.6f} | {right[0]} | {right[1]} |")
    return "\n".join(rows)


def final_spread(seen: teaching.Reading, panel: str, series: str) -> float:
    times, wear = seen.curve(panel, series)
    return float(np.std(wear[times == times.max()]))


def fans_out_as_the_real_ones(seen: teaching.Reading) -> bool:
    real = final_spread(seen, "measured", "real lasers")
    return final_spread(seen, "simulated", "from the fitted process") > 0.6 * real


lasers = book.guide("lasers", sw.GammaProcessExplorer, view="lasers")
lasers.task(
    """Press **New sample** a few times, and compare the two panels. What does the fitted process
    get right? What does it miss?""",
    answer="""
        It has the right average slope, and the right wobble along each path. But its paths keep too
        close together, so hardly any fails: it expects 0.2 failures, where there were 3. We shall
        mend that at the end of the lesson.
    """,
    holds=lambda seen: not fans_out_as_the_real_ones(seen),
)


def growth_of_overshoot(seen: teaching.Reading) -> str:
    growth = seen.said("landed") / seen.before.said("landed")
    return "About the same" if growth < 1.25 else "Larger" if growth < 2.4 else "About three"


def skewness(seen: teaching.Reading) -> float:
    times, density = seen.curve("density", "exact density")
    weights = np.nan_to_num(density, posinf=0) * np.gradient(times)
    gaps = times - np.average(times, weights=weights)
    return float(np.average(gaps**3, weights=weights) / np.average(gaps**2, weights=weights) ** 1.5)


wear = book.guide("wear", sw.GammaProcessExplorer)
wear.task(
    """Here is one item. Press **Play** and let it run to the end. Then press **New sample** a few
    times. How does the wear rise: smoothly, or in jumps? Does it ever land exactly on the
    level?""",
    answer="""
        In jumps, of which a few do most of the damage. What looks like a slope is many jumps too
        small to see. The last one carries the wear from below the level to above it, never exactly
        onto it. The excess is the *overshoot*.
    """,
    start={"view": "one item", "alpha": 2, "c": 3},
    holds=lambda seen: (seen.curve("wear", "wear")[1] != 3).all(),
    samples=10,
)
wear.predict(
    "09-overshoot",
    """Now there are 500 items. The crosses lie above the level, because the fatal jump overshoots
    it. If the level is three times as high, the mean overshoot will be…""",
    options=[
        (
            "About three times as large",
            False,
            "The level does not change the jumps. A higher one only takes more of them to reach.",
        ),
        (
            "Larger, but less than that",
            False,
            "The spread of the total wear grows like that. The overshoot comes from one jump "
            "alone.",
        ),
        (
            "About the same",
            True,
            "A jump does not know how much wear came before it. Watch the last number in the "
            "sentence.",
        ),
    ],
    start={"n": 500},
    show={"c": 21},
    reads=growth_of_overshoot,
    samples=20,
)
wear.task(
    """Double **wear rate α**, from 5 to 10. What happens to the median lifetime in the sentence?
    What happens to the *heights* of the crosses?""",
    answer="""
        The median halves, from 1.47 to 0.733. The crosses move only sideways, and the mean
        overshoot stays at 0.49. The same jumps come twice as fast, like a film at double speed.
    """,
    show={"alpha": 10},
    ghost="exact density",
    holds=lambda seen: seen.said("landed") == seen.before.said("landed"),
    samples=5,
)
wear.task(
    """The wear now speeds up with age. Lower **acceleration β** from 1.5 to 0.5, watching the
    dotted curve and the histogram. Which value gives the lifetimes the longer right tail?""",
    answer="""
        The low one. When wear slows down, an item that has come through the early rush creeps
        towards the level, and can last very long. Wear that speeds up catches the lucky items soon,
        and bunches the failures together.
    """,
    start={"alpha": 7.3, "beta": 1.5},
    show={"beta": 0.5},
    ghost="exact density",
    holds=lambda seen: skewness(seen) > skewness(seen.before) + 0.5,
    samples=0,
)
wear.task(
    """The level is now very low. Raise **failure level c** from 0.5 to 25. At which level does the
    histogram look like a bell? Roughly how many visible jumps does it take to fail at each?""",
    answer="""
        At 25, where failure takes dozens of jumps, and their luck averages out. At 0.5 one good
        jump is enough, so failure is close to an accident, and the histogram is piled up near 0,
        with a long tail.
    """,
    start={"c": 0.5},
    show={"c": 25},
    holds=lambda seen: skewness(seen) < 0.3 < 1 < skewness(seen.before),
    samples=0,
)


def misfit(seen: teaching.Reading) -> float:
    """The mean distance from the tops of the bars to the exact density."""
    left, heights = seen.curve("density", "failure times")
    return float(np.abs(heights - seen.at("density", "exact density", left + left[1] / 2)).mean())


wear.task(
    """There are only 20 items now. Press **Play**, and follow each cross down to its brick in the
    histogram. Then raise **number of items n** to 300. What becomes of the pile?""",
    answer="""
        It takes the shape of the exact curve. Each brick is one item's failure time, and together
        they have an area of 1. Twenty make a ragged pile. Hundreds show the *density* of the
        lifetime, which the next section works out with no simulation.
    """,
    start={"n": 20},
    show={"n": 300},
    holds=lambda seen: misfit(seen) < misfit(seen.before),
    samples=10,
)


def area_below_the_level(seen: teaching.Reading) -> float:
    """The blue part's share of the shape on the cursor."""
    blue, purple = (
        abs(np.trapezoid(x - x[0], wear))
        for x, wear in (seen.curve("wear", part) for part in ("wear at most c", "wear beyond c"))
    )
    return float(blue / (blue + purple))


def blue_area_is_the_survival(seen: teaching.Reading) -> bool:
    return abs(area_below_the_level(seen) - seen.said(") =")) < 0.01


def failed_so_far(seen: teaching.Reading) -> str:
    alive = area_below_the_level(seen)
    return "Fewer than" if alive > 0.51 else "More than" if alive < 0.49 else "Exactly"


cut = book.guide("survival", sw.GammaProcessExplorer, view="survival", time=0.5)
cut.task(
    """Drag the cursor slowly to $t = 1$, and watch the shape on it rise through the level. Which
    part of it equals the height of the survival curve on the right?""",
    answer="""
        The blue part, below the level: 82.7% of the area, and $S(1)$ is 0.827. An item works for
        as long as its wear is at most $c$. The survival curve falls exactly as fast as the
        distribution of the wear crosses the line.
    """,
    show={"time": 1},
    holds=blue_area_is_the_survival,
    samples=0,
)
cut.predict(
    "09-mean-wear",
    """The mean wear is $5t$, so at $t = 1.4$ it reaches the level $c = 7$. What proportion of the
    items will have failed by then?""",
    options=[
        (
            "Fewer than half",
            True,
            "The wear has a long upper tail. A few badly worn items pull the mean up, so most "
            "items lie below it.",
        ),
        (
            "Exactly half",
            False,
            "That would hold if the distribution were symmetric. Look at its two tails.",
        ),
        (
            "More than half",
            False,
            "Big jumps do carry some items far beyond the level. But that raises the mean, and "
            "each of them still counts only once.",
        ),
    ],
    show={"time": 1.4},
    reads=failed_so_far,
    samples=0,
)
cut.task(
    """Drag the level, or **failure level c**, up from 7 to 10. Does the distribution of the wear
    change? Does the survival curve?""",
    answer="""
        Only the survival curve. The wear knows nothing of the level, which just cuts the same shape
        in another place. The blue part grows from 55% to 87%, and so does $S(1.4)$. Each level
        gives its own lifetime distribution.
    """,
    start={"time": 1.4},
    show={"c": 10},
    ghost="S(t)",
    holds=lambda seen: (
        blue_area_is_the_survival(seen) and seen.said(") =") > seen.before.said(") =")
    ),
    samples=0,
)


def ageing(seen: teaching.Reading) -> float:
    """The hazard when 99% have failed, over that when 5% have."""
    return seen.said("and # when 99%") / seen.said("The hazard is")


hazard = book.guide("hazard", sw.GammaProcessExplorer, view="hazard")
hazard.task(
    """The steps come from only 200 simulated items. Which strays further from its exact curve, the
    survival or the hazard? Press **Check on 100,000 items**. Do both settle on the exact
    curves?""",
    answer="""
        The hazard strays further, since each of its steps rests on only a few of the failures. With
        100,000 items both settle, so the formula and the simulation agree.
    """,
    start_job=True,
    holds=lambda seen: abs(seen.at("survival", "Kaplan–Meier", 1.47) - 0.5) < 0.02,
    samples=1,
)
hazard.task(
    """Move **wear rate α**, and then raise **acceleration β** to 3. Does the hazard ever stop
    rising?""",
    answer="""
        No. The survivors stand ever closer to the level, so ever smaller jumps can kill them. The
        wear rate only changes the unit of time, and a clock that speeds up makes the rise steeper
        still.
    """,
    show={"beta": 3},
    ghost="exact",
    holds=lambda seen: ageing(seen) > ageing(seen.before) > 1,
    samples=0,
)


def hazard_falls(explorer: Any) -> Any:
    law = models.GammaProcess(explorer.alpha, explorer.beta).first_passage(explorer.c)
    early, median, late = law.hazard(law.ppf([0.05, 0.5, 0.99]))
    return early > median > late


hazard.exercise(
    "09-falling",
    """Make the hazard *fall* with age, without frailty. Each of the three
    hazards in the sentence below the picture should be smaller than the one before.""",
    fixed={"view": "hazard", "items_differ": False},
    goal=hazard_falls,
    mistakes=[
        (
            lambda explorer: explorer.beta >= 1,
            {"alpha": 0.5},
            "While the clock does not slow down, the hazard rises. α only stretches time.",
        ),
        (
            lambda explorer: explorer.c > 1,
            {"beta": 0.5},
            "The clock slows, but closing in on the level still wins. Lower the level c as well.",
        ),
        (
            lambda explorer: explorer.c <= 1,
            {"beta": 0.9, "c": 0.5},
            "The level is low enough, but the clock must slow down more. Lower β further.",
        ),
    ],
    hint="Older items must meet fewer jumps, and the wear that they carry must matter little.",
    solution="""
        Set the acceleration $\\beta$ to 0.5 and the level $c$ to 1. With so low a level, one jump
        is often fatal, so the hazard mostly follows the slowing clock.

        ```python
        explorer.update(beta=0.5, c=1)
        ```
    """,
    holds=lambda seen: ageing(seen) < 1,
    samples=0,
)


def over_alike(seen: teaching.Reading, t: float) -> float:
    return float(seen.at("hazard", "exact", t) / seen.at("hazard", "if all alike", t))


frail = book.guide("frailty", sw.GammaProcessExplorer, view="hazard", frailty=100)
frail.predict(
    "09-frailty",
    r"""Make the items very unlike, with $\delta = 1$. Each of them still wears out. What will the
    hazard of the whole population do with age?""",
    options=[
        (
            "Rise, as it does now",
            False,
            "Each item's own hazard rises. But the weak items leave first, and the population's "
            "hazard belongs to those who are left.",
        ),
        ("Stay flat", True, "The loss of the weak items exactly offsets the wear of the rest."),
        (
            "Fall",
            False,
            "Losing the weak items does pull it down, but here only just enough to offset the "
            "wear. With β below 1 it would fall.",
        ),
    ],
    show={"frailty": 1},
    reads=lambda seen: "Rise" if ageing(seen) > 1.01 else "Fall" if ageing(seen) < 0.99 else "Stay",
    samples=5,
)
frail.task(
    """Lower **alikeness δ** to 4. Compare the hazard with the dashed one, which is for items that
    are all alike: first among young items, and then among old ones.""",
    answer="""
        It is higher among the young, since the weak items fail early. It is lower among the old,
        since only the strong are left. Frailty flattens the hazard of a population.
    """,
    show={"frailty": 4},
    holds=lambda seen: over_alike(seen, 0.4) > 1 > over_alike(seen, 2.5),
    samples=0,
)
frail.task(
    """**Break the usual reasoning.** "This hazard is flat, so the parts do not age, so replacing
    old ones is pointless." Open the tab **Paths**. Can you pick out weak items and strong ones? Is
    any as good as when it was new?""",
    answer="""
        The steep paths are the weak items, and the low ones the strong. Every path climbs, so no
        item is as good as it was. The survivors only look new as a group, because the strong
        remain. Measure the wear, and you can replace those that are close to failing.
    """,
    start={"frailty": 1},
    show={"view": "paths"},
)

again = book.guide("lasers-again", sw.GammaProcessExplorer, view="lasers")
again.task(
    """Tick **items differ (frailty)**. Does the simulation now fan out as the real lasers do? How
    many failures does it expect? Which process has the higher log-likelihood?""",
    answer="""
        It does. A real laser that starts fast stays fast, which independent rises cannot do, and
        frailty can. It expects 2.0 failures in place of 0.2, and there were 3. The log-likelihood
        leaps from 69.6 to 93.7.
    """,
    show={"items_differ": True},
    holds=fans_out_as_the_real_ones,
    samples=0,
)
again.task(
    """Frailty is off again. Lower **failure limit (%)** to 8. Does the process still expect too few
    failures?""",
    answer="""
        No, too many: 8.5, where there were 5. But it is no longer out by a factor of ten. About
        half pass a limit near the mean wear, whatever the spread. Too narrow a spread does most
        harm in the tail, where engineers set their limits.
    """,
    show={"limit": 8},
    holds=lambda seen: seen.said("it expects") > seen.said("# of the 15"),
    samples=0,
)

lifetimes = book.guide("lifetimes", sw.WearOutExplorer, view="compare", compare_by="likelihood")
lifetimes.task(
    """These are the times until radios were removed from service. Tick **add gamma wear**. Does it
    beat the others? Look at the lower panel: what can its hazard do that theirs cannot?""",
    answer="""
        It does, with an AIC of 4,351.5. Its hazard climbs steeply from almost nothing, while the
        wear builds up, and then eases off, as the clock slows down. None of the others can do
        both.
    """,
    start={"data": "vhf"},
    show={"first_passage": True},
    holds=lambda seen: (
        "first-passage model has the smallest" in seen.summary
        and "No other is within 2" in seen.summary
    ),
    samples=0,
)
lifetimes.task(
    """Now the light bulbs. Tick **add gamma wear** again. Is its third parameter worth having? What
    does the fitted level $c$ say about how a bulb fails?""",
    answer="""
        No: it is within 2 of three simpler models. The level is only 0.36, so one jump is usually
        fatal, and the distribution is close to a Weibull. A good fit to lifetimes does not show
        that anything wears gradually.
    """,
    show={"first_passage": True},
    holds=lambda seen: seen.said("and c =") < 1 and "quadratic, first-passage" in seen.summary,
    samples=0,
)

book.concept(
    "09-concept",
    "The hazard of death in a group of patients falls with time. What follows about any one "
    "patient?",
    options=[
        (
            "That their own hazard falls too",
            False,
            "It may. But the group's hazard would also fall if the frailest had simply died first.",
        ),
        (
            "That their own hazard is constant",
            False,
            "It may be, if the patients differ. But it may just as well fall, or even rise.",
        ),
        (
            "Nothing, unless the patients are known to be alike",
            True,
            "Recovery and selection can give the very same survival curve.",
        ),
    ],
)


def alive(shape: float, level: float) -> Any:
    return models.GammaProcess(shape).first_passage(level).sf(1)


book.number(
    "09-alive",
    """A seal wears with $\\alpha = 0.5$ and $\\beta = 2$ on a scale of 1, and fails at $c = 3$.
    What is the chance that it still works at $t = 2$? You can use $P(1, x) = 1 - e^{-x}$ and
    $P(2, x) = 1 - e^{-x}(1 + x)$.""",
    answer=models.GammaProcess(alpha=0.5, beta=2).first_passage(3).sf(2),
    mistakes=[
        (1 - alive(2, 3), "That is the chance of having failed. Alive means a wear of at most c."),
        (alive(1, 3), "Check the clock: v(t) is α times t to the power β, here 0.5 × 4."),
        (alive(2, 2), "The second argument of P is the level c, not the time."),
        (alive(3, 2), "You swapped the arguments. The clock is the shape, and comes first."),
    ],
    hint="Work out the clock $v(2)$ first. It is the shape of the wear's gamma distribution.",
    solution="""
        The clock stands at $v(2) = 0.5 \\times 2^2 = 2$, so the answer is $P(2, 3)$.

        ```python
        from math import exp

        1 - exp(-3) * (1 + 3)
        ```
    """,
)

steady = models.GammaProcess(alpha=5, beta=1).first_passage(7).median()
book.number(
    "09-clock",
    """With $\\alpha = 5$, $\\beta = 1$ and $c = 7$, the median lifetime is {{ steady:.3f }}. Work
    out the median for $\\beta = 2$, without the explorer.""",
    answer=models.GammaProcess(alpha=5, beta=2).first_passage(7).median(),
    mistakes=[
        (steady, "The reading of the clock at the median stays the same. The time does not."),
        (steady / 2, "That would be the effect of doubling α. β is a power."),
        (steady**2, "You went the wrong way: the clock is now at 5t², so solve for t."),
        ((7 / 5) ** 0.5, "That is when the mean wear reaches c, a little before the median."),
    ],
    hint="Half have failed when the clock $v(t)$ reaches a certain reading, whatever $\\beta$ is.",
    solution="""
        Half have failed when $v = 5 \\times {{ steady:.3f }}$. Now solve $5t^2 = v$ for $t$.

        ```python
        {{ steady:.3f }} ** (1 / 2)
        ```
    """,
)


def passage(alpha: float, beta: float, c: float) -> Any:
    return models.GammaProcess(alpha, beta).first_passage(c)


book.function(
    "09-function",
    """Write `wear_hazard(alpha, beta, c, t)`, the hazard $h(t)$ without frailty. $P(a, x)$ is
    `scipy.special.gammainc(a, x)`, and $D(a, x)$ is `models.upper_gamma_derivative(a, x)`.""",
    answer=lambda alpha, beta, c, t: passage(alpha, beta, c).hazard(t),
    cases=[
        {"alpha": 1, "beta": 1, "c": 2, "t": 3},
        {"alpha": 5, "beta": 1, "c": 7, "t": 1.2},
        {"alpha": 2, "beta": 0.5, "c": 25, "t": np.array([100, 200])},
    ],
    mistakes=[
        (
            lambda a, b, c, t: passage(a, b, c).pdf(t),
            "That is the density. Divide it by the proportion still alive.",
        ),
        (
            lambda a, b, c, t: passage(1, 1, c).hazard(a * t**b),
            "You left out the speed of the clock, v′(t).",
        ),
        (
            lambda a, b, c, t: a * passage(1, 1, c).hazard(a * t**b),
            "The speed of the clock is α only when β is 1. Differentiate v(t).",
        ),
        (
            lambda a, b, c, t: passage(a, b, c).pdf(t) / passage(a, b, c).cdf(t),
            "You divided by the proportion that has failed. Here P itself is the proportion alive.",
        ),
    ],
    hint="$h = f/S$, and the lesson gives both. The chain rule puts $v'(t)$ into $f$.",
    solution="""
        ```python
        from scipy.special import gammainc

        from survwidgets import models

        def wear_hazard(alpha, beta, c, t):
            clock, speed = alpha * t**beta, alpha * beta * t ** (beta - 1)
            return speed * models.upper_gamma_derivative(clock, c) / gammainc(clock, c)
        ```
    """,
    by_hand={"alpha": 2, "beta": 2, "c": 7, "t": 2},
    aids="$P(8, 7)$ is {{ alive(8, 7):.4f }}, and $D(8, 7)$ is "
    "{{ models.upper_gamma_derivative(8, 7):.4f }}.",
)
