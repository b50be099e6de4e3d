"""The arithmetic that stands beside a picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True)
class Working:
    """A small table and a few lines under it, all plain text.

    Parameters
    ----------
    header : sequence of str
        The names of the columns.
    rows : sequence of rows of str
        Keep to about 12, less one for each line; `around` picks them from a longer table.
    chosen : int, optional
        The position of the row to highlight.
    lines : sequence of str
        A line break in one is kept.
    """

    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    chosen: int | None = None
    lines: Sequence[str] = ()


def working_html(working: Working) -> str:
    def cells(tag: str, row: Sequence[str]) -> str:
        return "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)

    body = "".join(
        f'<tr class="sw-chosen">{cells("td", row)}'
        if i == working.chosen
        else f"<tr>{cells('td', row)}"
        for i, row in enumerate(working.rows)
    )
    table = f"<table><tr>{cells('th', working.header)}{body}</table>" if working.rows else ""
    return table + "".join(f"<p>{escape(line)}</p>" for line in working.lines)


def around(chosen: int, total: int, most: int) -> range:
    """Pick the rows of a long table to show.

    Parameters
    ----------
    chosen : int
        The position of a row that must be among them.
    total, most : int
        The number of rows that there are, and the most to show.

    Returns
    -------
    range
        Consecutive positions.
    """
    first = max(min(chosen - most // 2, total - most), 0)
    return range(first, min(first + most, total))
