"""What the app may read from the lessons' folder, and how it readies a lesson."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from jupyter_server.services.contents.largefilemanager import LargeFileManager
from tornado import web

from ...progress._skimming import skim
from ...publishing._course import EDITION, Course, read_course

_CODE_SECTION = "Without the widget"
_ASKS = re.compile(r"\b(Prediction|ConceptQuestion|\w+Exercise)\(|\.(guide|ask|check)\(")


class LessonsOnly(LargeFileManager):
    """The lessons' folder, without the learner's other notebooks, data and exported pictures."""

    def get(self, path: str, content: bool = True, *arguments: Any, **options: Any) -> Any:
        name = path.strip("/")
        # A listing asks for each entry without its content.
        if content and name and not EDITION.fullmatch(name) and not self.is_shown_by_a_lesson(name):
            raise web.HTTPError(404, reason="The app runs only lessons named like 04-title.ipynb")
        model = super().get(path, content, *arguments, **options)  # type: ignore[no-untyped-call]
        if model["type"] == "directory" and model["content"]:
            model["content"] = [e for e in model["content"] if EDITION.fullmatch(e["name"])]
        if model["type"] == "notebook" and model["content"]:
            _show_code_to_be_read(model["content"])
            _tell_its_place(model["content"], name, self.course())
        return model

    def dir_exists(self, path: str) -> bool:
        return not path.strip("/")

    def course(self) -> Course:
        return read_course(Path(self.root_dir))

    def is_shown_by_a_lesson(self, name: str) -> bool:
        """Whether a lesson's prose links to this file, or has it as a picture."""
        spellings = "|".join(map(re.escape, {name, quote(name)}))
        link = re.compile(rf"""(\]\(<?|\]: *|(src|href)=["']?)(\./)?({spellings})([\s"')>#?]|$)""")
        texts = (skim(file) for chapter in self.course().chapters for file in chapter.editions)
        prose = (cell for text in texts if text for cell in text.prose)
        return not name.endswith(".ipynb") and any(map(link.search, prose))


def _show_code_to_be_read(notebook: nbformat.NotebookNode) -> None:
    """Voilà hides all code. Repeat as prose that which a lesson teaches."""
    cells, section = [], ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            section = [section, *re.findall(r"^#+ (.*)", cell.source, flags=re.MULTILINE)][-1]
        taught = section.strip() == _CODE_SECTION and not _ASKS.search(cell.source)
        if cell.cell_type == "code" and (taught or "show-code" in cell.metadata.get("tags", ())):
            cells.append(nbformat.v4.new_markdown_cell(f"````python\n{cell.source}\n````"))
        cells.append(cell)
    notebook.cells = cells


def _tell_its_place(notebook: nbformat.NotebookNode, name: str, course: Course) -> None:
    """The notebook is all that Voilà hands to a lesson's template."""
    before, here, after = (
        chapter and {"label": chapter.label, "address": chapter.address}
        for chapter in course.around(name)
    )
    label = here["label"] if here else name
    notebook.metadata["title"] = label + " (revised)" * name.startswith("revised-")
    notebook.metadata["neighbours"] = {"before": before, "after": after}
