"""The page's section on the questions."""

import re

from .._typesetting import typeset
from ..questions._by_hand import PREFIX
from ._html import heads, percent, row, table, text
from ._summary import Result, Summary, Wrong
from ._text import counted, one_line

_KINDS = {
    "prediction": "Prediction",
    "concept": "Concept question",
    "number": "Number exercise",
    "function": "Function exercise",
    "exercise": "Explorer exercise",
    "unknown": "Question",
}
_MOST_MISTAKES, _MOST_UNKNOWN = 4, 50
_DECIMAL = re.compile(r"-?[\d.]+")
_HOW_TO_READ = """<p>The order is by the share who were right at the first attempt. A progress file
keeps a prediction's first choice, so all its wrong answers are here. Of an exercise it keeps only
the latest attempt, so its wrong answers are those of <em>learners who have not solved it yet</em>.
Predictions are meant to surprise: expect them near the top.</p>"""


def questions_section(summary: Summary) -> str:
    numbered = list(enumerate(summary.results.values()))
    ranked = [(n, result) for n, result in numbered if result.answered >= summary.enough]
    few = [(n, result) for n, result in numbered if result.answered < summary.enough]
    known = [(n, result) for n, result in few if result.lesson is not summary.other]
    unknown = [(n, result) for n, result in few if result.lesson is summary.other]
    parts = ['<h2 id="questions">Questions, hardest first</h2>']
    parts.append(_HOW_TO_READ if ranked else "<p>No question has enough answers to rank it.</p>")
    parts += [_card(result, n) for n, result in ranked]
    if few:
        parts.append(
            '<h2 id="few">Too few answers to tell</h2>'
            f"<p>Fewer than {summary.enough} learners answered each of these.</p>"
        )
        parts += [_card(result, n) for n, result in known + unknown[:_MOST_UNKNOWN]]
    if more := len(unknown[_MOST_UNKNOWN:]):
        parts.append(f"<p>The spreadsheet has {counted(more, 'more unknown question')}.</p>")
    return "\n".join(parts)


def _card(result: Result, number: int) -> str:
    about = f"{_KINDS[result.kind]} · {text(result.lesson.title)}"
    asking = typeset(result.prompt)
    if result.by_hand_prompt:
        asking += typeset(f"*By hand:* {result.by_hand_prompt}")
    if result.right_answer:
        asking += f"<p><b>Right answer:</b> {text(result.right_answer)}</p>"
    return (
        f'<article id="q{number}"><div><h3><bdi>{text(result.name)}</bdi></h3>'
        f'<p class="quiet">{about}</p>{asking}</div>'
        f"<div>{_shares(result)}{_mistakes(result)}</div></article>"
    )


def _shares(result: Result) -> str:
    answered, first, end = result.answered, result.at_first, result.in_the_end

    def share(right: int, when: str) -> str:
        return f"<b>{percent(right, answered)}</b> right {when} ({right:,} of {answered:,})"

    if result.kind == "prediction":
        words = f"<span>{share(first, 'at the first choice')}</span>"
    else:
        words = (
            f'<span><i class="key first"></i>{share(first, "at the first attempt")}</span> '
            f'<span><i class="key later"></i>{share(end, "in the end")}</span>'
        )
    bars = "".join(
        f'<i class="{look}" style="width:{100 * part / answered:.1f}%"></i>'
        for look, part in (("first", first), ("later", end - first))
    )
    return f'<p class="shares">{words}</p><div class="bar" aria-hidden="true">{bars}</div>'


def _mistakes(result: Result) -> str:
    if not result.wrong:
        return ""
    # One learner's code is no pattern, and would fill the page.
    common = [m for m in result.wrong if m.learners > 1 or m.meaning.form != "code" or not m.typed]
    shown = common[:_MOST_MISTAKES]
    rest = result.answered - result.in_the_end - sum(mistake.learners for mistake in shown)
    if not shown:
        return f"<p>Not yet solved by {rest:,}. The spreadsheet has what they tried.</p>"
    rows = [row(_answer(m), [f"{m.learners:,}", _why(m)]) for m in shown]
    if rest:
        rows.append(row("other answers", [f"{rest:,}", "See the spreadsheet."]))
    head = heads(["Wrong answer", "Learners", "What the lesson says to it"])
    return table(f"Wrong answers to {result.name}", head, rows, "mistakes")


def _why(mistake: Wrong) -> str:
    if mistake.meaning.form == "code":
        return '<span class="quiet">Not known, since the report runs no code.</span>'
    return text(mistake.meaning.why)


def _answer(mistake: Wrong) -> str:
    meaning, plain = mistake.meaning, text(mistake.meaning.plain)
    if not mistake.typed or meaning.form == "option":
        return plain
    if meaning.form == "code":
        return f"<pre>{text(mistake.typed[0])}</pre>"
    if meaning.form == "text":
        return f"“<bdi>{text(one_line(mistake.typed[0], 160))}</bdi>”"
    # A formula shows the reasoning, and one more rounding of the number does not.
    ways = [one_line(typed.removeprefix(PREFIX), 40) for typed in mistake.typed]
    if all(_DECIMAL.fullmatch(way) for way in ways):
        return plain
    typed = "; ".join(f"<bdi>{text(way)}</bdi>" for way in ways)
    return f"{plain}<small>typed as {typed}</small>"
