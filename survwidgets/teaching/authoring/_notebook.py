"""Turns a lesson's folder into a notebook that has not been run."""

import hashlib
import mimetypes
import re
from base64 import b64encode
from collections import Counter
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from nbformat import NotebookNode

from ._folders import BUNDLED, PROSE, QUESTIONS, number_of
from ._inserting import filled
from ._manifest import Manifest
from ._questions_file import QuestionsFile

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_IMAGE = re.compile(r"(!\[[^\]]*\]\()([^)\s:]+)")


def cells_as_written(folder: Path) -> list[NotebookNode]:
    import jupytext

    text = (folder / PROSE).read_text(encoding="utf-8-sig")
    reading = {"extension": ".md", "format_name": "markdown", "split_at_heading": True}
    cells: list[NotebookNode] = jupytext.reads(text, reading).cells
    return cells


def notebook_from(folder: Path, manifest: Manifest) -> NotebookNode:
    """The prose with its numbers, between the manifest's heading and its link onward."""
    names = QuestionsFile(folder / QUESTIONS).names if (folder / QUESTIONS).exists() else {}
    cells = cells_as_written(folder)
    for cell in cells:
        cell.metadata.pop("lines_to_next_cell", None)
        if cell.cell_type == "markdown":
            cell.source = filled(f"\n{cell.source}", names | {"course": manifest})
            _attach_images(cell, folder)
        elif folder.parent != BUNDLED and names:
            # A teacher's copy must ask its own questions, and not the package's.
            own = re.compile(rf"""\bLesson\(\s*["'](?:{number_of(folder)}|{QUESTIONS})["']\s*\)""")
            cell.source = own.sub(f'Lesson("{folder.name}/{QUESTIONS}")', cell.source)
    titled = bool(cells) and cells[0].cell_type == "markdown" and cells[0].source.startswith("# ")
    if (heading := manifest.heading(folder.name)) and not titled:
        cells.insert(0, nbformat.v4.new_markdown_cell(heading))
    if footer := manifest.footer(folder.name):
        appendices = (
            i for i, cell in enumerate(cells) if "appendix" in cell.metadata.get("tags", ())
        )
        cells.insert(next(appendices, len(cells)), nbformat.v4.new_markdown_cell(footer))
    # Ids that follow from the text keep an unchanged lesson the same, byte for byte.
    seen = Counter[str]()
    for cell in cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:8]
    notebook: NotebookNode = nbformat.v4.new_notebook(cells=cells, metadata=_METADATA)
    return notebook


def _attach_images(cell: NotebookNode, folder: Path) -> None:
    def attach(found: re.Match[str]) -> str:
        file = folder / unquote(found[2])
        kind = mimetypes.guess_type(file.name)[0] or ""
        if not (file.is_file() and kind.startswith("image/")):
            return found[0]
        if kind == "image/svg+xml":
            # JupyterLab shows none that is attached, so it stays a file beside the questions.
            return f"{found[1]}{quote(folder.name)}/{found[2]}"
        name = re.sub(r"[^\w.-]", "-", found[2])
        cell.setdefault("attachments", {})[name] = {kind: b64encode(file.read_bytes()).decode()}
        return f"{found[1]}attachment:{name}"

    cell.source = _IMAGE.sub(attach, cell.source)
