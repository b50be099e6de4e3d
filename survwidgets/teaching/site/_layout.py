"""The frame of every page of the site, and its first page."""

import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from ...widgets.kit import theme
from ..publishing._course import Chapter, Course
from ..publishing._links import link_numbers
from ..publishing._pages import COURSE, Page, linked_to_pages

_SCRIPTS = "progress", "numbers", "drawing", "replay", "cards", "guides"
# The page may ask no other host for anything, whatever a lesson's text holds.
_POLICY = (
    "default-src 'self' file:; img-src 'self' file: data:; style-src 'self' file: 'unsafe-inline'"
)
# A line must not break between a formula and the punctuation that touches it.
_FORMULA_WITH_STOPS = re.compile(r'\(?<svg [^>]*role="img".*?</svg>[).,;:?]*', re.DOTALL)


class Links(NamedTuple):
    """Addresses, as from the site's top folder. `binder` may be empty."""

    manual: str
    binder: str


def style() -> str:
    light, dark = (
        "".join(f"--sw-{name}:{shades[shade]};" for name, shades in theme.COLOURS.items())
        for shade in (0, 1)
    )
    colours = f":root{{{light}}}@media screen and (prefers-color-scheme:dark){{:root{{{dark}}}}}\n"
    return colours + _asset("page.css") + _asset("guides.css")


def script() -> str:
    parts = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    return f'"use strict";\n(() => {{\n{parts}}})();\n'


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")


def document(title: str, body: str, links: Links, more: str = "", up: str = "") -> str:
    """A whole page. `up` leads from it to the top folder, and a page there has the scripts."""
    is_within = not re.match(r"/|\w+:", links.manual)
    manual = up * is_within + links.manual
    binder = f'<a href="{escape(links.binder)}">Binder</a>' if links.binder else ""
    scripts = (
        "" if up else '<script defer src="course.js"></script><script defer src="site.js"></script>'
    )
    # A header with no words is no header to a screen reader.
    body = re.sub(r"<th\b[^>]*>\s*</th>", "<td></td>", body)
    body = _FORMULA_WITH_STOPS.sub(r'<span class="unbroken">\g<0></span>', body)
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{escape(title)}</title><link rel="icon" href="data:,">'
        f'<link rel="stylesheet" href="{up}site.css">{scripts}</head>\n<body>'
        '<header><nav aria-label="Site">'
        f'<a class="home" href="{up}index.html">Survival analysis</a>'
        f'{more}{binder}<a href="{escape(manual)}">Manual</a></nav></header>\n'
        f"<main>{body}</main></body></html>\n"
    )


def lesson_page(page: Page, body: str, around: Sequence[Page | None], links: Links) -> str:
    notebook = f"notebooks/{quote(page.lesson.name)}"
    more = f'<a class="notebook" download href="{notebook}">Notebook</a>'
    turns = "".join(
        f'<p class="{word.lower()}"><small>{word}</small>{other.link}</p>'
        for word, other in zip(("Previous", "Next"), around, strict=True)
        if other
    )
    if "<h1" not in body:
        body = f"<h1>{escape(page.title)}</h1>{body}"
    quiet = "<noscript><p>The pictures and the questions need JavaScript.</p></noscript>"
    onward = f'<nav class="turns" aria-label="Lessons">{turns}</nav>' * bool(turns)
    return document(page.title, quiet + body + onward, links, more)


def first_page(course: Course, links: Links) -> str:
    first, lessons = course.chapters[0], course.by_number
    parts = "".join(
        f"<section><h3>{escape(part or 'To begin')}</h3>"
        f"<ul>{''.join(_tile(chapter, course) for chapter in chapters)}</ul></section>"
        for part, chapters in groupby(course.chapters, lambda chapter: chapter.part)
    )
    routes = "".join(
        f"<h3>{escape(route.name)}</h3><p>{escape(route.about)}</p>"
        f'<p class="route">{link_numbers(" ".join(route.lessons), lessons, "")}</p>'
        for route in course.routes
    )
    online = f', or <a href="{escape(links.binder)}">open them on Binder</a>' * bool(links.binder)
    body = (
        "<h1>Survival analysis</h1>"
        '<p class="lead">How long do things last? Move the pictures, and find out.</p>'
        f'<p><a class="go" href="{first.address}">Start with {escape(first.label)}</a></p>'
        f'<h2>The map</h2><div class="map">{parts}</div>'
        + f"<h2>Go straight through, or take a route</h2>{routes}"
        * bool(routes)
        + "<h2>Your progress</h2><p>It stays in this browser, until you download it.</p>"
        '<div class="progress" data-brief></div>'
        '<h2 id="full">The full explorers</h2><p>The pictures here are recordings, with the '
        "controls that each task needs. In the notebooks every control works, pictures can be "
        "dragged, and you can use your own data. Each lesson links to its notebook, which runs in "
        "JupyterLab with the survwidgets package. "
        f'Install that as the <a href="{escape(links.manual)}">manual</a> says{online}.</p>'
    )
    return document(COURSE, linked_to_pages(body), links)


def _tile(chapter: Chapter, course: Course) -> str:
    needs = link_numbers(escape(" and ".join(chapter.needs)), course.by_number, "")
    return (
        f'<li data-lesson="{escape(chapter.editions[0].stem)}"><a class="lesson" '
        f'href="{chapter.address}"><b>{escape(chapter.number)}</b> {escape(chapter.title)}</a>'
        f'<small>{f"Needs {needs}. " * bool(needs)}<span class="done"></span></small></li>'
    )
