"""How data and results show themselves, as text and in a notebook."""

from html import escape


def figure(value: float) -> str:
    """A count in full, anything else to four significant digits."""
    return f"{value:,.0f}" if abs(value) >= 1000 and abs(value) < 1e15 else f"{value:.4g}"


class ShownAsTable:
    """Shows a title, a few facts and any notes."""

    notes: tuple[str, ...]

    def _title(self) -> str:
        return type(self).__name__

    def _facts(self) -> dict[str, str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        facts = self._facts()
        width = max(map(len, facts))
        lines = [f"  {name:<{width}}  {value}" for name, value in facts.items()]
        notes = [f"  Note: {note}" for note in getattr(self, "notes", ())]
        return "\n".join([self._title(), *lines, *notes])

    def _repr_html_(self) -> str:
        left = ' style="text-align:left"'
        rows = [*self._facts().items(), *(("note", note) for note in getattr(self, "notes", ()))]
        body = "".join(
            f"<tr><th{left}>{_literal(name)}</th><td{left}>{_literal(value)}</td></tr>"
            for name, value in rows
        )
        head = f'<thead><tr><th colspan="2"{left}>{_literal(self._title())}</th></tr></thead>'
        return f"<table>{head}<tbody>{body}</tbody></table>"


def _literal(text: str) -> str:
    # MathJax finds no formula whose delimiter has an element of its own.
    safe = escape(text).replace("\\", "<span>\\</span>")
    return safe.replace("$", "<span>$</span>")
