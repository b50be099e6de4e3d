"""The manual's pages, for a site that has no other copy to link to."""

import posixpath
import re
from collections.abc import Collection
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote

from .._typesetting import typeset
from ._layout import Links, document

FIRST_PAGE = "manual/index.html"
# A wheel holds the pages beside the lessons, and a clone at its top level.
_PLACES = Path(__file__).parents[1] / "docs", Path(__file__).parents[3] / "docs"
_LINK = re.compile(r'<a href="([^"#:]*)(#[^"]*)?"[^>]*>(.*?)</a>', re.DOTALL)


def manual_files(links: Links, others: Collection[str]) -> dict[str, bytes]:
    """Each file's content by its name in the site. Links may also lead to the `others`."""
    home = next((place for place in _PLACES if (place / "index.md").exists()), None)
    if home is None:
        raise FileNotFoundError("This installation has no manual. Give the address of one.")
    # The first page orders the rest in its tables of contents, among much else.
    names = re.findall(r"^([\w/-]+)$", (home / "index.md").read_text("utf-8"), re.MULTILINE)
    texts = {n: path.read_text("utf-8") for n in names if (path := home / f"{n}.md").exists()}
    made = {f"manual/images/{path.name}": path.read_bytes() for path in home.glob("images/*.png")}
    present, listed = {*others, *(f"manual/{name}.html" for name in texts)}, []
    for name, text in texts.items():
        title, page = text.partition("\n")[0].lstrip("# "), f"manual/{name}.html"
        body = _with_anchors(_relinked(typeset(text), posixpath.dirname(page), present))
        made[page] = document(title, body, links, up="../" * page.count("/")).encode()
        listed.append(f'<li><a href="{name}.html">{escape(title)}</a></li>')
    contents = f"<h1>The manual</h1><ul>{''.join(listed)}</ul>"
    return made | {FIRST_PAGE: document("The manual", contents, links, up="../").encode()}


def _relinked(html: str, folder: str, present: Collection[str]) -> str:
    """Links to other pages lead to their HTML, and those that leave the site become plain words."""

    def link(found: re.Match[str]) -> str:
        target = re.sub(r"\.md$", ".html", found[1])
        if target and posixpath.normpath(f"{folder}/{unquote(target)}") not in present:
            return found[3]
        return f'<a href="{target}{found[2] or ""}">{found[3]}</a>'

    return _LINK.sub(link, html)


def _with_anchors(html: str) -> str:
    def heading(found: re.Match[str]) -> str:
        words = unescape(re.sub(r"<[^>]*>", "", found[2])).lower()
        anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        return f'<h{found[1]} id="{anchor}">{found[2]}</h{found[1]}>'

    return re.sub(r"<h(\d)>(.*?)</h\d>", heading, html)
