"""What the site command writes. tests/browser/test_site.py works through it."""

import json
import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import survwidgets as sw
from survwidgets import cli, teaching

INLINE = """import survwidgets as sw
from survwidgets import teaching
e = sw.PexeExplorer(data="aml")
options = [("Yes", True, "THE REASON"), ("No", False, "")]
teaching.Prediction("p", "Fewer?", options=options, explorer=e, state={"data": "light_bulbs"})"""


def write(folder, **lessons):
    folder.mkdir(exist_ok=True)
    for name, cells in lessons.items():
        nbformat.write(new_notebook(cells=cells), folder / f"{name[1:].replace('_', '-')}.ipynb")
    return folder


class Addresses(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found, self.anchors = [], set()
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found += [v for k, v in attributes if k in ("href", "src") and tag != "use"]
        self.anchors |= {v for k, v in attributes if k == "id"}


@pytest.mark.slow
def test_every_link_leads_somewhere_and_a_released_inline_question_has_its_picture(tmp_path):
    prose = new_markdown_cell("# First & <i>foremost</i>\n\nSee lesson 02, or [this](02-b.ipynb).")
    source = write(tmp_path / "mine", _01_a=[prose, new_code_cell(INLINE)], _02_b=[])
    binder = "https://binder.example/v2?a=1&b=2"
    site = teaching.write_site(tmp_path / "site", source=source, binder=binder).parent
    pages = {path.resolve(): Addresses(path.read_text("utf-8")) for path in site.rglob("*.html")}
    assert {"regression.html", "teaching.html", "01-a.html"} < {path.name for path in pages}
    for path, page in pages.items():
        for parts in map(urlsplit, page.found):
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            assert parts.scheme or target.is_file(), (path.name, parts)
            assert parts.scheme or not parts.fragment or parts.fragment in pages[target].anchors
    first = pages[(site / "01-a.html").resolve()].found
    assert first.count("02-b.html") == 3
    assert {binder, "notebooks/01-a.ipynb", "manual/index.html"} < set(first)
    assert "Prediction(" not in (site / "01-a.html").read_text("utf-8")
    (recording,) = site.glob("recordings/*")
    pieces = json.loads(recording.read_text("utf-8").partition(",")[2][:-3])["pieces"]
    assert sw.PexeExplorer(data="light_bulbs").summary in pieces


@pytest.mark.slow
def test_an_earlier_site_is_replaced_and_no_other_file(tmp_path, capsys):
    source, site = write(tmp_path / "mine", _01_a=[], _02_b=[]), tmp_path / "site"
    command = ["site", str(site), "--from", str(source), "--manual", "https://manual.example"]
    assert cli.main(command) == 0
    assert "recording 2 of 2" in capsys.readouterr().out
    (site / "CNAME").write_text("mine")
    (outside := tmp_path / "notes.txt").write_text("mine")
    with (site / ".survwidgets-site").open("a") as listed:
        listed.write("../notes.txt\n")
    (source / "02-b.ipynb").unlink()
    assert cli.main(command) == 0
    assert [path.name for path in sorted(site.glob("*.html"))] == ["01-a.html", "index.html"]
    assert (site / "CNAME").read_text() == outside.read_text() == "mine"
    (site / ".survwidgets-site").unlink()
    assert cli.main(command) == 1
    assert "index.html is not from a site. Choose another folder" in capsys.readouterr().err


def test_an_address_must_be_a_web_pages(tmp_path):
    with pytest.raises(ValueError, match="Binder must be a web page's"):
        teaching.write_site(tmp_path, binder="javascript:alert(1)")


def places(text):
    """The points of a mark, read as the format's description says."""
    numbers = []
    for letters in re.findall(r"[_-~]*[?-^]", text):
        number = sum((ord(letter) - 63) % 32 << 5 * at for at, letter in enumerate(letters))
        numbers.append(-(number + 1) // 2 if number % 2 else number // 2)
    return np.cumsum(np.reshape(numbers, (-1, 2)), axis=0)


def test_a_drawing_has_the_curve_where_its_ticks_say(build):
    drawing = build(sw.KaplanMeierExplorer, view="steps").to_drawing()
    panel = json.loads(json.dumps(drawing))["rows"][0][0]
    (curve,) = (mark for mark in panel["marks"] if mark["style"]["kind"] == "steps")
    at, height = np.array([(at, float(text)) for at, text in panel["y"]["ticks"]]).T
    survival = np.interp(places(curve["places"])[:, 1], at[::-1], height[::-1])
    # The example of Kaplan and Meier (1958).
    np.testing.assert_allclose(survival, [1, 0.875, 0.7, 0.525, 0.2625, 0.2625], atol=0.001)
