"""Voilà, with the course's settings, handlers and templates in place of its own."""

import logging
from pathlib import Path
from typing import Any

from jupyter_server.utils import url_path_join
from tornado import ioloop
from traitlets.config import Config
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.treehandler import TornadoVoilaTreeHandler

from .._console import announce, drop_routine_log_lines
from .._settings import allow_uploads, send_at_once
from ._files import LessonsOnly
from ._handlers import ContentsHandler, GlossaryHandler, LessonHandler, PictureHandler
from ._prose import ProseRenderer

_TEMPLATES = Path(__file__).parent / "templates"
# A page that closes stops its kernel. This is for one that loses its connection, as under a lid.
_HOURS_OFFLINE = 12


class CourseApp(Voila):
    def initialize(self, argv: list[str] | None = None) -> None:
        # These are defaults, so the command line and the site's own files prevail.
        self.log_level = logging.WARNING
        self.update_config(
            Config(
                MappingKernelManager={"cull_idle_timeout": 3600 * _HOURS_OFFLINE},
                VoilaExporter={"markdown_renderer_class": ProseRenderer},
            )
        )
        super().initialize(argv)
        drop_routine_log_lines(self.log_level, self.log)

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        # Our lesson page builds on Voilà's usual one, and yields to any other that is asked for.
        options = self.voila_configuration
        usual = options.template == "lab" and not options.progressive_rendering
        self.template_paths.insert(0 if usual else len(self.template_paths), str(_TEMPLATES))

    def init_settings(self) -> Any:
        settings = super().init_settings()
        self.contents_manager = settings["contents_manager"] = LessonsOnly(parent=self)
        allow_uploads(self.tornado_settings)
        send_at_once(settings)
        return settings

    def init_handlers(self) -> list[Any]:
        ours = {
            AllowListFileHandler: PictureHandler,
            TornadoVoilaHandler: LessonHandler,
            TornadoVoilaTreeHandler: ContentsHandler,
        }
        handlers = [
            (at, ours.get(kind, kind), *rest) for at, kind, *rest in super().init_handlers()
        ]
        options = {"voila_configuration": self.voila_configuration}
        return [
            (url_path_join(self.server_url, "voila/glossary"), GlossaryHandler, options),
            *handlers,
        ]

    def listen(self) -> None:
        ioloop.IOLoop.current().add_callback(lambda: announce(self.display_url))
        super().listen()
