"""Voilà as `survwidgets app` runs it. Arguments are Voilà's own."""

import logging
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.contents.largefilemanager import LargeFileManager
from tornado import ioloop, web
from traitlets.config import Config
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler
from voila.tornado.handler import TornadoVoilaHandler

from ..._core.environment import print_any_name
from ..publishing._lessons import LESSON_NAME
from ._console import announce, drop_routine_log_lines
from ._settings import allow_uploads, limit_threads, put_commands_on_path

_LESSON = re.compile(rf"(revised-(v\d+-)?)?{LESSON_NAME.pattern}")
_CODE_SECTION = "Without the widget"
_ASKS = re.compile(r"\b(Prediction|ConceptQuestion|\w+Exercise)\(|\.(guide|ask|check)\(")
# A page that closes stops its kernel. This is for one that loses its connection, as under a lid.
_HOURS_OFFLINE = 12


class _LessonsOnly(LargeFileManager):
    """The lessons' folder, without the learner's other notebooks, data and exported pictures."""

    def get(self, path: str, content: bool = True, *arguments: Any, **options: Any) -> Any:
        name = path.strip("/")
        # A listing asks for each entry without its content.
        if content and name and not _LESSON.fullmatch(name) and not self.is_shown_by_a_lesson(name):
            raise web.HTTPError(404, reason="The app runs only lessons named like 04-title.ipynb")
        model = super().get(path, content, *arguments, **options)  # type: ignore[no-untyped-call]
        if model["type"] == "directory" and model["content"]:
            model["content"] = [e for e in model["content"] if _LESSON.fullmatch(e["name"])]
        if model["type"] == "notebook" and model["content"]:
            _show_code_to_be_read(model["content"])
        return model

    def dir_exists(self, path: str) -> bool:
        return not path.strip("/")

    def is_shown_by_a_lesson(self, name: str) -> bool:
        """Whether a lesson's prose links to this file, or has it as a picture."""
        spellings = "|".join(map(re.escape, {name, quote(name)}))
        link = re.compile(rf"""(\]\(<?|\]: *|(src|href)=["']?)(\./)?({spellings})([\s"')>#?]|$)""")
        return not name.endswith(".ipynb") and any(map(link.search, self._prose()))

    def _prose(self) -> list[str]:
        cells = []
        for file in Path(self.root_dir).iterdir():
            if _LESSON.fullmatch(file.name):
                try:
                    cells += self.get(file.name)["content"].cells
                except web.HTTPError:
                    continue
        return [cell.source for cell in cells if cell.cell_type == "markdown"]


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


class _PictureHandler(JupyterHandler, AllowListFileHandler):
    @web.authenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        if not self.settings["contents_manager"].is_shown_by_a_lesson(path):
            raise web.HTTPError(404, reason="The app serves only the files that a lesson shows")
        await AllowListFileHandler.get(self, path, include_body)

    def write_error(self, status_code: int, **options: Any) -> None:
        web.RequestHandler.write_error(self, status_code, **options)


class _LessonHandler(TornadoVoilaHandler):
    async def get(self, path: str | None = None) -> None:
        # Reading this sets the cookie without which Voilà refuses a closing page's request.
        _ = self.xsrf_token
        await super().get(path)


# traitlets takes a class's name for a section of the configuration, so it has no underscore.
class CourseApp(Voila):
    def initialize(self, argv: list[str] | None = None) -> None:
        # These are defaults, so the command line and the site's own files prevail.
        self.log_level = logging.WARNING
        self.update_config(
            Config(MappingKernelManager={"cull_idle_timeout": 3600 * _HOURS_OFFLINE})
        )
        super().initialize(argv)
        drop_routine_log_lines(self.log_level, self.log)

    def init_settings(self) -> Any:
        settings = super().init_settings()
        self.contents_manager = settings["contents_manager"] = _LessonsOnly(parent=self)
        allow_uploads(self.tornado_settings)
        return settings

    def init_handlers(self) -> list[Any]:
        ours = {AllowListFileHandler: _PictureHandler, TornadoVoilaHandler: _LessonHandler}
        handlers = super().init_handlers()
        return [(route, ours.get(kind, kind), *rest) for route, kind, *rest in handlers]

    def listen(self) -> None:
        ioloop.IOLoop.current().add_callback(lambda: announce(self.display_url))
        super().listen()


if __name__ == "__main__":
    print_any_name()
    put_commands_on_path(first=True)
    limit_threads()
    CourseApp.launch_instance()
