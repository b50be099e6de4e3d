"""Lesson 13: its guides, its exercises, and the numbers that its prose quotes."""

from io import StringIO
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

columns = book.guide("columns", sw.DataExplorer)
columns.task(
    """Read the first sentence under the picture: is that what you would expect of these data? Then
    set **group** to *(none)*. What changes in the line of code at the bottom?""",
    answer="""
        It says 23 items, 18 failures and 5 censored, in weeks, as in lesson 03. With no group the
        two curves become one, and the line of code no longer has `group=`. It keeps *Treatment* as
        a covariate. That line always reads the file just as you see it.
    """,
    show={"group": ""},
    holds=lambda seen: "group='Treatment'" in seen.before.text and "group='T" not in seen.text,
)
columns.task(
    """**Break it.** Set **time** to *Patient*. What do the curves and the test say now? Could any
    program have known that it is nonsense?""",
    answer="""
        The groups seem to differ hugely, with p = 0.00016. But these are curves of the patients'
        serial numbers, which were given out by group. Any column of positive numbers makes a
        survival curve. Only you know what it means.
    """,
    show={"time": "Patient"},
    holds=lambda seen: "would be rare" in seen.summary,
)
columns.task(
    """Type `6, 6, 6+, 7, 9+` into **or paste**, and press **Read**. Which items are censored? You
    can paste cells from a spreadsheet there too.""",
    answer="""
        The two with a plus, so the sentence counts 5 items: 3 failures and 2 censored. At time 6
        all five are at risk, the censored one included, and the curve falls to 3/5.
    """,
    show=lambda: {"data": sw.read_lifetimes(StringIO("6, 6, 6+, 7, 9+"))},
    holds=lambda seen: seen.summary.startswith("5 items: 3 failures, 2 censored"),
)

TUMOURS = """id,diagtime,rfs,status
1,12,1410,0
2,5,380,1
3,31,2050,0
4,9,720,1
5,22,515,1
6,16,1630,1"""
columns.task(
    """In this invented study, patients enrolled some days after their diagnosis, and were then
    followed for years. Nothing is drawn yet. Why not? Read the values, and confirm the right column
    under **time**.""",
    answer="""
        Two columns could be the time, and neither is plainly named. The guess, *diagtime*, is the
        short wait before enrolment. Only *rfs*, relapse-free survival, runs to years. A wrong
        guess would have given just as fine a curve, so the explorer asks.
    """,
    start=lambda: {"data": sw.read_table(StringIO(TUMOURS))},
    show={"time": "rfs"},
    holds=lambda seen: "'diagtime' (12" in seen.before.error and seen.said("Median:") > 365,
)


def story_of_the_swap(seen: teaching.Reading) -> str:
    if seen.error:
        return "No curve"
    if (np.diff(seen.curve("survival", "standard")[1]) > 0).any():
        return "The same curves"
    longer = seen.said("; standard") > 2 * seen.before.said("; standard")
    return "Believable" if longer and seen.said("has p =") > 0.5 else "Nothing new"


codes = book.guide("codes", sw.DataExplorer, data="trial", event_value="2")
codes.predict(
    "13-swap",
    "Suppose that you take 1 for the death, as it is in most files. What will you get?",
    options=[
        (
            "No curve, since the data make no sense that way",
            False,
            "They make perfect sense. Any split into failures and censorings has a curve.",
        ),
        (
            "The same curves, upside down",
            False,
            "A survival curve only falls. The steps and the rings merely change places.",
        ),
        (
            "Believable curves, with the wrong story",
            True,
            "They show the time until a patient is lost from view. Life looks far longer, and the "
            "drug's effect is gone.",
        ),
    ],
    show={"event_value": "1"},
    ghost=True,
    reads=story_of_the_swap,
)
codes.task(
    """Set **failure is** to *(as usual)*, and read the message. Why does the explorer not simply
    pick one of the two codes?""",
    answer="""
        Because either would give a believable curve, and nothing in the numbers says which is
        right. So it names the codes that it found, and asks. The picture stays as it was until you
        answer.
    """,
    show={"event_value": None},
    holds=lambda seen: "not certain" in seen.error,
)
codes.task(
    """**Break it.** Tick **every row is a failure**. Which shortcut of lesson 01 is this? The
    medians hardly move: where do the curves go wrong?""",
    answer="""
        It counts the censored as deaths. The new drug's median only moves from 500 to 490 days,
        since few patients were censored so early. The damage is in that arm's tail, where most of
        the rings were: its late lead all but vanishes.
    """,
    start={"more": True},
    show={"all_failed": True},
    ghost=True,
    holds=lambda seen: (
        seen.at("survival", "new drug", 900) < seen.before.at("survival", "new drug", 900) / 2
    ),
)
codes.task(
    """The dates in this file have the day first. Set **03/04 is** to *4 March*, and scroll through
    the message. Which rows give the mistake away? What if no day in the file had been above 12?""",
    answer="""
        Those with a day above 12, which cannot be a month, and a few that would end before they
        start. Without such rows the wrong reading could pass in silence, with every time wrong.
        Write dates with the year first, and the doubt never arises.
    """,
    start={"more": True},
    show={"dayfirst": False},
    holds=lambda seen: "not a date" in seen.error and "end before its start" in seen.error,
)

untidy = book.guide("untidy", sw.DataExplorer)


def failures(explorer: Any) -> Any:
    return explorer.result.event.sum()


untidy.exercise(
    "13-pumps",
    """Set **file** to *example: pumps, untidy*, and answer the messages until the picture shows the
    right curve of the running times. In this log, a 1 under *Censored* marks a pump that was still
    running.""",
    goal=lambda explorer: explorer.result.unit == "hours" and failures(explorer) == 21,
    mistakes=[
        (
            lambda explorer: explorer.data != "pumps",
            {"data": "radios"},
            "That is another file. Choose the pumps.",
        ),
        (
            lambda explorer: failures(explorer) == 8,
            {"data": "pumps", "event_value": "1", "drop_bad_rows": True},
            "That counts the running pumps as failures. Here a 1 means censored.",
        ),
        (
            lambda explorer: explorer.all_failed,
            {"data": "pumps", "all_failed": True, "drop_bad_rows": True},
            "Some of the pumps were still running. Use the column that says which.",
        ),
    ],
    hint="Two messages come, one after the other, and each names the control that settles it.",
    solution="""
        A pump that is *not* censored has failed, so the failure is 0. Then leave out the row with
        no time.

        ```python
        explorer.update(data="pumps", event_value="0", drop_bad_rows=True)
        ```
    """,
    holds=lambda seen: "21 failures, 8 censored, in hours" in seen.summary,
)


WHEELS = """id,left,right,load,steel
W1,,4,95,plain
W2,2,6,90,plain
W3,8,12,70,alloy
W4,9,14,,plain
W5,16,20,75,alloy
W6,18,24,60,alloy
W7,26,,65,alloy"""
intervals = book.guide(
    "intervals", sw.DataExplorer, data=sw.read_table(StringIO(WHEELS)), unit="months"
)
intervals.task(
    """These invented wheels were inspected for cracks now and then. Find the empty cells under
    *left* and *right*. What does each say, and why does the curve have boxes in place of steps?""",
    answer="""
        W1 was cracked at its first inspection, so it is left-censored. W7 was never seen
        cracked, so it is right-censored. The data say how far the curve falls across each box,
        but not where inside it. This is Turnbull's estimate.
    """,
    holds=lambda seen: "1 left-censored, 5 interval-censored, 1 right-censored" in seen.summary,
)
intervals.task(
    """One *load* is missing. Was that wheel dropped? Open **covariates**, and leave out *load*.
    What changes, and what does not?""",
    answer="""
        No row is dropped for a missing covariate: there are 7 items either way, and the same
        curve. Only the line of code changes, and the word above that column. The gap
        will matter when a regression needs that value.
    """,
    show={"covariates": ["steel"]},
    holds=lambda seen: seen.summary == seen.before.summary and "covariates=['steel']" in seen.text,
)

yours = book.guide("your-file", sw.DataExplorer)
yours.task(
    """Press **Upload**, and choose a text, spreadsheet, Stata, SAS or SPSS file. If it is too
    large, put it beside this lesson, type its name into **or a path** and press **Open**. With no
    file, choose the preset *Competing causes*. What should you check first?""",
    answer="""
        The first sentence under the picture: the number of items, how many failed and how many were
        censored, and the unit. Then the parts that the columns play, above the first rows. If any
        of these surprises you, stop and find out why.
    """,
    start=None,
    show={"preset": "Competing causes"},
    holds=lambda seen: "of 2 causes" in seen.summary,
)
yours.task(
    """Open the menu **outcome**. Can an item of yours end in several ways, or meet one event before
    another? If you have no file, choose the preset *Relapse, then death*. How does the picture
    change?""",
    answer="""
        With several events the curves rise. Each is a *cumulative incidence*: the chance of having
        met that event first. *Competing causes* (lesson 10) needs a column of causes. *Two events
        in turn* (lesson 11) needs a time and a status for each.
    """,
    start=None,
    show={"preset": "Relapse, then death"},
    holds=lambda seen: "First events" in seen.summary,
)
yours.task(
    """Open the menu *Take these data to…*, at the bottom right. It lists every explorer that can
    use your data. Choose one or two, and each opens here. Should the story change from one to the
    next?""",
    answer="""
        Not where many items are at risk, since all the methods see the same failures and time on
        test. If one parts from Kaplan–Meier there, doubt its model or its prior. Where few are at
        risk, assumptions take over. A conclusion that only one method supports belongs to the
        method.
    """,
    start=None,
)

book.concept(
    "13-concept",
    "A sheet of customers has a date of signing up and a date of cancelling. Half of the second "
    "dates are empty. What should you do?",
    options=[
        (
            "Leave out the rows with a missing date",
            False,
            "Those are the loyal customers. Dropping them is the first shortcut of lesson 01.",
        ),
        (
            "Fill in today's date, and count every row as a cancellation",
            False,
            "That makes them all cancel today, which is the second shortcut of lesson 01.",
        ),
        (
            "Censor them on the day when the sheet was made",
            True,
            "They were still customers then, and that is all we know. In the explorer, that date "
            "is “study end”.",
        ),
    ],
)

log = "start,death\n01/03/2023,11/03/2023\n01/02/2023,03/03/2023\n11/03/2023,"
three = sw.read_lifetimes(StringIO(log), "death", start="start", cutoff="2023-03-31", dayfirst=True)
book.number(
    "13-days",
    "For how many days, in all, were the three patients followed?",
    answer=three.time.sum(),
    mistakes=[
        (40, "You left out patient C. An empty date of death is a censoring at the study's end."),
        (63, "Count differences: from 1 to 11 March is 10 days, not 11."),
        (62, "February 2023 had 28 days."),
    ],
    hint="Patient C was alive when the study ended. In the explorer, that date is *study end*.",
    solution="""
        The records are 10, 30 and 20+.

        ```python
        (11 - 1) + (28 + 3 - 1) + (31 - 11)
        ```
    """,
    unit="days",
    tolerance=1e-12,
)

book.number(
    "13-curve",
    "What is their Kaplan–Meier estimate at 25 days?",
    answer=est.kaplan_meier(three).survival(25),
    mistakes=[
        (1 / 2, "You dropped patient C, as an empty cell invites you to. C is at risk on day 10."),
        (1 / 3, "You counted patient C as a death on day 20."),
        (0, "Patient B dies on day 30, which is later."),
    ],
    hint="Work it out by hand, or type the three records into *or paste*.",
    solution="""
        One of three dies on day 10, and nobody else by day 25.

        ```python
        1 - 1 / 3
        ```
    """,
)


def read_status(status: Array) -> Any:
    rows = "".join(f"1,{code}\n" for code in status)
    return sw.read_lifetimes(StringIO(f"time,status\n{rows}"), event_value=[2, 3]).event * 1


book.function(
    "13-function",
    """A registry codes 1 for alive, 2 for dead of the disease, 3 for dead of another cause, and
    4 for emigrated. Write `died(status)`, which turns a NumPy array of these codes into 1 for a
    death of **any** cause and 0 for a censoring.""",
    answer=read_status,
    cases=[{"status": np.array([1, 2, 3, 4])}, {"status": np.array([3, 3, 1, 2, 4, 1])}],
    mistakes=[
        (lambda status: (status == 2) * 1, "A death of another cause is a death too."),
        (lambda status: (status > 1) * 1, "Those who emigrated were alive when last seen."),
        (lambda status: (status == 1) * 1, "In this registry, 1 means alive."),
        (lambda status: np.isin(status, [1, 4]) * 1, "You marked the censorings. Turn it round."),
    ],
    hint="`np.isin(status, [...])` finds the codes in a list, and `.astype(int)` makes 0 or 1.",
    solution="""
        A reader does the same with `event_value=[2, 3]`.

        ```python
        import numpy as np

        def died(status):
            return np.isin(status, [2, 3]).astype(int)
        ```
    """,
    by_hand={"status": np.array([3, 3, 1, 2, 4, 1, 2])},
)
