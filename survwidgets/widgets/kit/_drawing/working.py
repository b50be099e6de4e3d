"""The arithmetic that stands beside a picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True)
class Working:
    """A small table and a few lines under it, all plain text.

    Attributes
    ----------
    header : sequence of str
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

    def _html(self) -> str:
        def cells(tag: str, row: Sequence[str]) -> str:
            return "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)

        body = "".join(
            f'<tr class="sw-chosen">{cells("td", row)}'
            if i == self.chosen
            else f"<tr>{cells('td', row)}"
            for i, row in enumerate(self.rows)
        )
        table = f"<table><tr>{cells('th', self.header)}{body}</table>" if self.rows else ""
        return table + "".join(f"<p>{escape(line)}</p>" for line in self.lines)


def around(chosen: int, total: int, most: int) -> range:
    """At most `most` consecutive positions out of `total`, with `chosen` among them."""
    first = max(min(chosen - most // 2, total - most), 0)
    return range(first, min(first + most, total))
