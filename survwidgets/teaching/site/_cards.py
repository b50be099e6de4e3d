"""A guide's steps and the questions, as HTML that the site's script brings to life."""

import json
from collections.abc import Sequence
from html import escape
from typing import Any

from .._typesetting import typeset
from ..questions._judge_number import precision_wanted

_LIVE = '<div class="verdict" role="status"></div>'


def _button(action: str, text: str, hidden: bool = False) -> str:
    return f'<button type="button" data-do="{action}"{" hidden" * hidden}>{text}</button>'


def _card(kind: str, facts: dict[str, Any], asking: str, answering: str) -> str:
    return (
        f'<div class="card" data-kind="{kind}" data-facts="{escape(json.dumps(facts))}">'
        f'<div class="asking">{asking}</div><div class="answering">{answering}</div></div>'
    )


def task_card(name: str, prompt: str, answer: str) -> str:
    buttons = _button("unfold", "What should I see?") + _button("show", "Show me", hidden=True)
    answering = f'<div aria-live="polite"><div class="answer" hidden>{typeset(answer)}</div></div>'
    return _card("task", {"key": name}, f'{typeset(prompt)}<p class="row">{buttons}</p>', answering)


def question_card(facts: dict[str, Any], copy: int) -> str:
    """`facts` come from the question itself. `copy` tells apart one that is shown twice."""
    kind, prompt = facts.pop("kind"), typeset(facts.pop("prompt"))
    advice = typeset(facts.pop("help", ""))
    if "options" in facts:
        group = f"{escape(facts['key'])}-{copy}"
        options = "".join(
            f'<label><input type="radio" name="{group}" value="{at}"> {escape(text)}</label>'
            for at, (text, _, _) in enumerate(facts["options"])
        )
        asking = f'{prompt}<div role="radiogroup" aria-label="Options">{options}</div>'
        buttons = _button("check", "Commit" if kind == "prediction" else "Check")
        buttons += _button("show", "Show me in the picture", hidden=True) * (kind == "prediction")
        return _card(kind, facts, asking, f'<p class="row">{buttons}</p>{_LIVE}')
    if kind == "number":
        box = '<label>your answer <input type="text" autocomplete="off" spellcheck="false"></label>'
        note = f"{precision_wanted(facts['tolerance'])}, or type a formula such as 6/7 or exp(-2)."
        row = f"{box} {escape(facts['unit'])} {_button('check', 'Check')} <small>{note}</small>"
    else:
        row = _button("check", "Check", hidden=True) + _button(
            "show", "Show the solution", hidden=True
        )
    return _card(kind, facts, f'{prompt}<p class="row">{row}</p>', _LIVE + advice)


def guide_box(name: str, cards: Sequence[str], recordings: Sequence[str]) -> str:
    """`name` is the guide's in the progress file; empty for a question with a picture."""
    steps = "".join(
        f'<div class="step" data-recording="{recording}"{" hidden" * bool(at)}>{card}</div>'
        for at, (card, recording) in enumerate(zip(cards, recordings, strict=True))
    )
    bar = (
        f"{_button('back', '‹ Back')}{_button('next', 'Next ›')}"
        f'<span class="position" role="status"></span>{_button("again", "Start again")}'
    )
    return (
        f'<div class="guide" data-guide="{escape(name)}"><p class="row turning">{bar}</p>{steps}'
        '<div class="replay"><p class="loading">The picture is loading.</p></div></div>'
    )
