"""Run the lessons and store their outputs: the stills, and the text that nbval compares.

Numbers on the command line, such as 03, choose some lessons. Each is stamped with its edition,
and the glossary of lesson 00 is copied into the docs.
"""

import sys
from pathlib import Path

import nbformat

from survwidgets import teaching
from survwidgets.teaching.publishing._editions import stamp_edition

for path in teaching.lessons():
    if path.name[:2] in sys.argv[1:] or not sys.argv[1:]:
        teaching.refresh_outputs(path)
        stamp_edition(path)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")

cells = nbformat.read(teaching.lessons()[0], as_version=4).cells
glossary = next(cell.source for cell in cells if cell.source.startswith("## Glossary"))
page = Path(__file__).parents[1] / "docs/glossary.md"
page.write_text(glossary.removeprefix("#") + "\n", encoding="utf-8")
