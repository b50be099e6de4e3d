"""Turns a lesson's Markdown into HTML that can be read before the page's scripts have run."""

from typing import Any

from latex2mathml.converter import convert
from voila.exporter import VoilaMarkdownRenderer

from ...publishing._links import link_mentions


class ProseRenderer(VoilaMarkdownRenderer):
    def __call__(self, *arguments: Any) -> str:
        return link_mentions(super().__call__(*arguments), self.contents_manager.course().by_number)

    def inline_math(self, body: str) -> str:
        return _with_stand_in(super().inline_math(body), body, "inline")

    def block_math(self, body: str) -> str:
        return _with_stand_in(super().block_math(body), body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        tex = rf"\begin{{{name}}}{body}\end{{{name}}}"
        return _with_stand_in(super().latex_environment(name, body), tex, "block")


def _with_stand_in(for_mathjax: str, tex: str, display: str) -> str:
    """Voilà starts MathJax only after the last cell. Until then the browser shows MathML."""
    try:
        stand_in = f"<span hidden>{convert(tex, display=display)}</span>"
    except Exception:
        # MathJax knows more TeX, and says what is wrong with the rest.
        stand_in = ""
    return f"<sw-formula><span>{for_mathjax}</span>{stand_in}</sw-formula>"
