"""Build `notebooks/` from `survwidgets/course/`, and copy the glossary of lesson 00 into the docs.

Numbers on the command line, such as 03, choose some lessons.
"""

import sys
from pathlib import Path

import nbformat

from survwidgets import teaching

teaching.build_lessons(only=sys.argv[1:], report=lambda path: print(path.name, flush=True))

cells = nbformat.read(teaching.lessons()[0], as_version=4).cells
glossary = next(cell.source for cell in cells if cell.source.startswith("## Glossary"))
page = Path(__file__).parents[1] / "docs/glossary.md"
page.write_text(glossary.removeprefix("#") + "\n", encoding="utf-8")
