"""The pieces that the page's sections share."""

from collections.abc import Iterable, Sequence
from html import escape

from ._text import legible


def text(words: str) -> str:
    return escape(legible(words))


def row(head: str, cells: Iterable[str]) -> str:
    return f'<tr><th scope="row">{head}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>\n'


def heads(columns: Sequence[str]) -> str:
    return "<tr>" + "".join(f'<th scope="col">{column}</th>' for column in columns) + "</tr>"


def table(caption: str, head: str, rows: Iterable[str], look: str, columns: str = "") -> str:
    return (
        f'<table class="{look}"><caption>{text(caption)}</caption>{columns}<thead>{head}</thead>\n'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def scrolling(label: str, content: str) -> str:
    """A wide table scrolls by itself, by keyboard too, and the page stays put."""
    region = f'role="region" aria-label="{text(label)}" tabindex="0"'
    return f'<div class="scrolls" {region}>{content}</div>'


def percent(part: int, whole: int) -> str:
    """Only none is 0%, and only all is 100%."""
    rounded = (200 * part + whole) // (2 * whole)
    return f"{min(max(rounded, int(part > 0)), 100 - (part < whole))}%"
