"""Turns Markdown into HTML whose formulas need no script, font or network."""

import re
from functools import cache
from html import escape
from xml.etree import ElementTree

import mistune

from .._core.quiet import ignoring_warnings

_EM = 24


def typeset(markdown: str) -> str:
    """HTML, with each formula drawn as SVG."""
    parser = mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["math", "table"])
    return str(parser(markdown))


class _Renderer(mistune.HTMLRenderer):
    def inline_math(self, text: str) -> str:
        return _formula(text, inline=True)

    def block_math(self, text: str) -> str:
        return f'<div class="formula">{_formula(text, inline=False)}</div>\n'


@cache
def _formula(tex: str, inline: bool) -> str:
    try:
        # It takes a while to load, and finds its fonts in a deprecated way.
        with ignoring_warnings(DeprecationWarning):
            import ziamath

            svg = ziamath.Latex(tex, size=_EM, inline=inline).svgxml()
    except Exception:
        # A formula that cannot be drawn should not cost the whole page. MathJax may yet draw it.
        return escape(rf"\({tex}\)" if inline else rf"\[{tex}\]")
    for part in svg.iter():
        # The colour of the text around it, in a light theme or a dark one.
        part.attrib |= {
            key: "currentColor" for key in ("fill", "stroke") if part.get(key) == "black"
        }
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    del svg.attrib["width"], svg.attrib["height"]
    size = f"width:{width / _EM:.3f}em;height:{height / _EM:.3f}em"
    style = f"font-size:1.08em;{size};vertical-align:{-(top + height) / _EM:.3f}em"
    svg.attrib |= {"style": style, "role": "img", "aria-label": re.sub(r"\s+", " ", tex)}
    return ElementTree.tostring(svg, encoding="unicode")
