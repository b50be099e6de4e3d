"""Lesson 11: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np
from scipy.special import gammainc

import survwidgets as sw
from survwidgets import models, teaching

book = teaching.Workbook()


def far_apart(crossing: Any) -> str:
    """A row of the table that compares the two models when S is far below c."""
    params = {"alpha": 5, "beta": 1, "c": 7, "s": 2, "q": 0.55}
    items = models.ThresholdModel.from_params("basic", params, crossing).paths(50_000, rng=1)
    warned = np.isfinite(items.non_terminal)
    z, x = items.non_terminal[warned], items.terminal[warned]
    return f"{warned.mean():.0%} | {z.mean():.2f} | {x.mean():.2f}"


def warnings(seen: teaching.Reading) -> float:
    """How many of the items got their warning first."""
    return seen.said("and relapse for" if seen.settings.semi_competing else "and maintenance for")


def wear_at(seen: teaching.Reading, series: str) -> Any:
    return seen.curve("wear", series)[1]


# A gamma S with mean 6. The first item of this sample has a large overshoot.
ITEM = {"view": "one item", "shape": 12, "rate": 2, "seed": 9}

one_item = book.guide("one-item", sw.ThresholdExplorer, **ITEM)
one_item.task(
    """Press **Play**. Which level does this item's wear reach first? What would have become of it,
    had it stayed in service?""",
    answer="""
        Its own warning level, at t = 1.12, and it goes for maintenance. The thin grey path shows
        what nobody gets to see: it would have failed at t = 1.55.
    """,
    holds=lambda seen: (
        wear_at(seen, "maintenance")[0] < 7 < wear_at(seen, "if left in service")[-1]
    ),
    samples=0,
)
one_item.task(
    """Drag the orange warning level upwards, slowly, until it is above the failure level. The wear
    stays the same. What happens to the warning?""",
    answer="""
        It comes later and later, and once $S$ is above $c$ it does not come at all: the item fails
        first. Which event we see depends only on which level is the lower.
    """,
    show={"rate": 1.2},
    holds=lambda seen: wear_at(seen, "level S")[0] > 7 and "no warning" in seen.summary,
    samples=0,
)
one_item.task(
    """Here are ten items, and each orange rung is one item's own $S$. Press **Play**, and then
    **New sample** a few times. Why do the triangles come at different heights, all below the dashed
    line, while the crosses gather just above it?""",
    answer="""
        A triangle sits on its item's own rung. An item whose rung is above $c$ fails before it gets
        a warning. All items share the level $c$, and a cross lies above it only by the overshoot.
    """,
    start={"view": "ten items"},
    holds=lambda seen: wear_at(seen, "maintenance").max() < 7 < wear_at(seen, "failure").min(),
    samples=0,
)

levels = book.guide("levels", sw.ThresholdExplorer, shape=12, rate=1.75)
levels.task(
    """Make the items tougher: drag the dashed failure level up to 10, or use **failure level c**.
    Their warning levels stay as they are. Do more of them go for maintenance, or fewer?""",
    answer="""
        More: $q$ rises from 0.567 to 0.932. More of the warning levels now lie below $c$, so more
        items are caught in time. No warning comes any sooner; the added ones are late ones, from
        items that used to fail first.
    """,
    show={"c": 10},
    ghost=["maintenance, exact", "failure, exact"],
    holds=lambda seen: warnings(seen) > warnings(seen.before) + 40,
    samples=5,
)
levels.task(
    """Double **wear rate α**, to 10. Does that change how many items get a warning, or only
    when?""",
    answer="""
        Only when. The same items go for maintenance, in half the time. Which event comes first
        depends on the two levels alone, and not on how fast the wear gets there.
    """,
    show={"alpha": 10},
    ghost=["maintenance, exact", "failure, exact"],
    holds=lambda seen: warnings(seen) == warnings(seen.before),
    samples=5,
)
levels.task(
    """Now **hold q when c moves** is ticked, so $S$ is set by $q$ and its spread. Lower
    **spread of S** to 0.05. Where do the triangles gather? On the right, does maintenance still get
    going before failure?""",
    answer="""
        Just under the dashed line, since every $S$ is now close to $c$. So the warning comes hardly
        sooner than the failure would have, and the two curves rise together. The warnings are as
        many as before, but give almost no notice.
    """,
    start={"hold_q": True},
    show={"spread": 0.05},
    ghost="maintenance, exact",
    holds=lambda seen: (
        seen.at("incidence", "maintenance, exact", 1)
        < 0.75 * seen.before.at("incidence", "maintenance, exact", 1)
    ),
    samples=0,
)
levels.task(
    """Tick **follow on, as after a relapse**. The items are now patients, and the warning does not
    remove them. What do the paths do after a triangle? Can a triangle ever come after a cross?""",
    answer="""
        They go on to the failure level, as a patient may die after a relapse. But nothing follows a
        cross. Death can cut off relapse, and not the reverse: these are the semi-competing risks of
        lesson 10.
    """,
    show={"semi_competing": True},
    holds=lambda seen: seen.said("and # of those") >= warnings(seen) - 3,
    samples=5,
)


def proportion_warned(seen: teaching.Reading) -> str:
    warned = warnings(seen) / 200
    return "Far under" if warned < 0.45 else "A little under" if warned < 0.545 else "Still"


def with_jumps(c: float, q: float, spread: float, law: str = "gamma") -> models.ThresholdModel:
    threshold = models.ThresholdLaw.named(law).matching(c, q, spread)
    return models.ThresholdModel(models.GammaProcess(5), c, threshold, "jump")


jumps = book.guide("jumps", sw.ThresholdExplorer, spread=0.05)
jumps.task(
    """The right panel magnifies the moment of one item's warning. Set
    **what the wear does at S** to *jump past S*, and switch it back and forth. Where does the path
    go on from? When would the item fail?""",
    answer="""
        A restart throws away the overshoot of 1.3, and goes on from exactly $S$. The real path goes
        on from where the jump lands, so it would fail sooner: at t = 1.22, and not 1.55.
    """,
    start=ITEM,
    show={"crossing": "jump"},
    holds=lambda seen: seen.said("fail at t =") < seen.before.said("fail at t ="),
    samples=0,
)
jumps.predict(
    "11-jump",
    """Here $S$ lies close to $c$, and below it for 55% of the items. If the wear jumps past $S$ and
    does not restart, for what proportion will the warning come first?""",
    options=[
        (
            "Still 55%",
            False,
            "Having S below c is no longer enough. The jump must also land below c.",
        ),
        (
            "A little under 55%",
            False,
            "That holds when S is well below c. Here the gap is smaller than a typical overshoot.",
        ),
        (
            "Far under 55%",
            True,
            "Only 25.4%. The gap from S to c is usually smaller than the overshoot.",
        ),
    ],
    show={"crossing": "jump"},
    ghost="maintenance, exact",
    reads=proportion_warned,
    samples=20,
)
jumps.task(
    """Set **what the wear does at S** to *jump past S*, and switch it back and forth. The random
    jumps stay the same. Which triangles turn into crosses? Does any cross turn into a triangle?""",
    answer="""
        Those whose jump past $S$ lands above $c$ as well. The warnings fall from 111 to 59. No
        cross ever becomes a triangle: an item with $S$ above $c$ fails first in either model.
    """,
    show={"crossing": "jump"},
    holds=lambda seen: warnings(seen) < warnings(seen.before),
    samples=0,
)
jumps.task(
    """**Break it.** The wear now jumps. Lower **spread of S** to 0.02, and **failure level c**
    to 1. How much is left of the 55% of warnings that the restart model promises?""",
    answer="""
        Only 4%. The gap between the levels is now tiny next to a typical jump, so for 51% of the
        items one jump passes both. The restart model is a fair shortcut only while that gap is
        large.
    """,
    start={"crossing": "jump"},
    show={"spread": 0.02, "c": 1},
    holds=lambda seen: seen.said("comes first for") < 5,
    samples=0,
)


def joint_chance(explorer: Any) -> Any:
    given = explorer.settings
    return with_jumps(given.c, given.q, given.spread, given.law).joint_crossing_chance


at_first = with_jumps(7, 0.55, 0.05).joint_crossing_chance
jumps.exercise(
    "11-rare",
    """With the wear jumping past $S$ and $q$ kept at 0.55, make the
    chance that one jump passes both levels smaller than 5%.""",
    fixed={"view": "paths", "crossing": "jump", "hold_q": True, "q": 0.55},
    goal=lambda explorer: joint_chance(explorer) < 0.05,
    mistakes=[
        (
            lambda explorer: joint_chance(explorer) >= at_first,
            {"alpha": 1},
            "The chance has not fallen. Widen the gap from S to c; the clock plays no part.",
        ),
        (
            lambda explorer: joint_chance(explorer) < at_first,
            {"spread": 0.2},
            "That helps. Two controls widen the gap; use both.",
        ),
    ],
    hint="On this scale an overshoot is about 0.5. Make the usual gap much larger.",
    solution="""
        Raise both the level $c$ and the spread of $S$.

        ```python
        explorer.update(c=20, spread=0.5)
        ```
    """,
    holds=lambda seen: seen.said("For #%, one jump") < 5,
    samples=0,
)


def model_less_data(seen: teaching.Reading, panel: str, event: str, t: float) -> float:
    return float(seen.at(panel, f"{event}, model", t) - seen.at(panel, f"{event}, data", t))


radios = book.guide("radios", sw.ThresholdExplorer, view="data")
radios.task(
    """In which panels does the model follow the steps? Where it does not, is its curve for failure
    more hopeful than Kaplan–Meier's, or less? Is that a fault of the fit?""",
    answer="""
        It follows them in the two crude panels. In the net one its survival is lower, so less
        hopeful. That is no fault: the model says that the removed radios were close to failing, and
        Kaplan–Meier that they were like the rest. As lesson 10 showed, the data cannot decide.
    """,
    holds=lambda seen: (
        abs(model_less_data(seen, "incidence", "failure", 400)) < 0.03
        and model_less_data(seen, "net", "failure", 400) < -0.08
    ),
)
radios.task(
    """Set **distribution of the level S** to *exponential*, and press **Fit**. Is the
    log-likelihood as high as it was with the gamma? Where has the slider for $c$ gone?""",
    answer="""
        No: −2,382.37, against −2,377.08. And $c$ has dived to 0.0062. The real removals come hardly
        sooner than the failures, but an exponential $S$ often lies far below $c$. The two times can
        stay close only if both levels are so low that the first sizeable jump passes either.
    """,
    show={"law": "exponential"},
    start_job=True,
    holds=lambda seen: (
        seen.settings.c < 0.01
        and seen.said("log-likelihood of") < seen.before.said("log-likelihood of") - 5
    ),
)
radios.task(
    """These are the transplants, whose published spread of $S$ is tiny. Set
    **what the wear does at S** to *jump past S*. What does that do to the model's curve for
    relapse?""",
    answer="""
        It falls far below the data, and the log-likelihood drops from −955.62 to −966.44. With $S$
        so close to $c$, real jumps often pass both. The published values fit only because of the
        restart, so do not read them as real wear.
    """,
    start={"data": "bmt"},
    show={"crossing": "jump"},
    ghost="relapse, model",
    holds=lambda seen: model_less_data(seen, "incidence", "relapse", 1000) < -0.08,
)


def shift_of_cheapest(seen: teaching.Reading) -> str:
    shift = seen.said("choice is s =") - seen.before.said("choice is s =")
    return "Lower" if shift < -0.01 else "Higher" if shift > 0.01 else "The same"


renewal = book.guide("renewal", sw.MaintenanceExplorer)
renewal.task(
    """Drag **renew at wear s** up towards the level, to 6.9. What proportion of the cycles ends in
    failure there? Where is the cost lowest?""",
    answer="""
        72.3% end in failure, although we meant to renew in time. The jump that passes 6.9 usually
        passes 7 too. The cost is lowest at 5.05, where the waste of useful life balances the risk.
    """,
    show={"s": 6.9},
    holds=lambda seen: seen.said("and #% of cycles") > 70,
)
renewal.predict(
    "11-faster",
    "The parts now wear twice as fast. The cheapest wear at which to renew them will be…",
    options=[
        (
            "Lower",
            False,
            "The jumps come sooner, but they are no larger, so the risk at each s is the same.",
        ),
        (
            "The same",
            True,
            "Every cycle is half as long, so the whole curve doubles and its lowest point stays "
            "put.",
        ),
        ("Higher", False, "Renewals do cost twice as much per unit of time, but so do failures."),
    ],
    show={"alpha": 10},
    ghost="with overshoot",
    reads=shift_of_cheapest,
)
renewal.task(
    """Raise **cost of a failure** from 5 to 100. The safety margin is $c$ minus the cheapest $s$.
    Does twenty times the cost call for twenty times the margin?""",
    answer="""
        No, only about twice the margin: the cheapest $s$ moves from 5.05 to 3. The chance of a
        large overshoot falls off roughly exponentially, so a little more margin buys a lot more
        safety.
    """,
    show={"failure_cost": 100},
    ghost="with overshoot",
    holds=lambda seen: 1.8 < (7 - seen.said("is s =")) / (7 - seen.before.said("is s =")) < 2.3,
)

book.concept(
    "11-concept",
    "Mechanics remove the radios that are most worn. You treat removals as censorings, and draw "
    "Kaplan–Meier for failures. As a picture of life without maintenance, that curve is…",
    options=[
        (
            "Too hopeful",
            True,
            "The removed radios were about to fail, and the curve takes them to be as sound as the "
            "rest. The censoring is informative.",
        ),
        ("Too gloomy", False, "That would need the mechanics to remove the soundest radios."),
        (
            "Right, given enough radios",
            False,
            "Only if removal says nothing about the wear. More data do not cure a bias.",
        ),
    ],
)

first = models.ThresholdModel.from_params(
    "exponential", {"alpha": 5, "beta": 1, "c": 7, "rate": 0.1}
).chance("terminal")
book.number(
    "11-share",
    """In the restart model with $c = 7$, let $S$ be exponential with mean 10. For what proportion
    of the items does the failure come first?""",
    answer=first,
    mistakes=[
        (1 - first, "That is the chance of S < c, when the warning comes first."),
        (0.3, "That would hold for S uniform from 0 to 10."),
        (np.exp(-10 / 7), "The exponent is the level over the mean, not the mean over the level."),
    ],
    hint="The wear process plays no part.",
    solution="""
        The failure comes first exactly when $S > c$.

        ```python
        from math import exp

        exp(-7 / 10)
        ```
    """,
)

policy = models.Maintenance(models.GammaProcess(5), 7, renewal_cost=1, failure_cost=5)
risk, length = policy.failure_chance(6), policy.cycle_length(6)
book.number(
    "11-cost",
    """Renewing at $s = 6$, a cycle lasts {{ length:.2f }} on average, and {{ risk:.1% }} of cycles
    end in failure. A cycle costs 1, or 5 in all if it ends in failure. What is the cost per unit of
    time?""",
    answer=policy.cost_rate(6),
    mistakes=[
        (1 + 4 * risk, "That is the cost per cycle. Divide by its length."),
        ((1 + 5 * risk) / length, "The 5 replaces the 1, and is not added to it."),
        (1 / length, "You left out the failures."),
    ],
    hint="Average the two costs, with their chances as weights.",
    solution="""
        ```python
        ((1 - {{ risk:.3f }}) * 1 + {{ risk:.3f }} * 5) / {{ length:.2f }}
        ```
    """,
)


def fixed_level(v: float, s: float, c: float, q: float) -> Any:
    params = {"alpha": v, "beta": 1, "c": c, "s": s, "q": q}
    return models.ThresholdModel.from_params("basic", params)


book.function(
    "11-function",
    """In the simplest model, $S$ equals a fixed $s < c$ with chance $q$, and is otherwise
    above $c$. Write `no_event(v, s, c, q)`: the chance that neither event has come when the
    clock stands at `v`. The chance that the wear is at most $x$ is
    `scipy.special.gammainc(v, x)`.""",
    answer=lambda v, s, c, q: fixed_level(v, s, c, q).survival(1),
    cases=[{"v": 4, "s": 3, "c": 7, "q": 0.3}, {"v": 0.5, "s": 0.2, "c": 1, "q": 0.9}],
    mistakes=[
        (
            lambda v, s, c, q: gammainc(v, s) * gammainc(v, c),
            "The two events share one path, so their chances do not multiply.",
        ),
        (
            lambda v, s, c, q: (1 - q) * gammainc(v, s) + q * gammainc(v, c),
            "q is the chance of the lower level.",
        ),
        (
            lambda v, s, c, q: 1 - fixed_level(v, s, c, q).survival(1),
            "That is the chance that an event has come.",
        ),
    ],
    hint="Each item waits for the lower of its two levels.",
    solution="""
        ```python
        from scipy.special import gammainc

        def no_event(v, s, c, q):
            return q * gammainc(v, s) + (1 - q) * gammainc(v, c)
        ```
    """,
    by_hand={"v": 1, "s": 0.5, "c": 2, "q": 0.3},
    aids="When $v$ is 1, the chance that the wear is at most $x$ is $1 - e^{-x}$.",
)
