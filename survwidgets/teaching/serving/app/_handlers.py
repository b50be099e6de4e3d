"""The app's answers to a browser."""

import re
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from tornado import web
from voila.handler import BaseVoilaHandler
from voila.static_file_handler import AllowListFileHandler
from voila.tornado.handler import TornadoVoilaHandler

from ._contents import contents_of
from ._glossary import glossary_html

_KERNEL = re.compile(r'"kernelId": "([\w-]+)"')


class _PageHandler(BaseVoilaHandler):
    """A page that needs no kernel."""

    def show(self, template: str, **names: Any) -> None:
        # The Back button must bring fresh progress.
        self.set_header("Cache-Control", "no-store")
        self.finish(self.render_template(template, **names))


class ContentsHandler(_PageHandler):
    @web.authenticated
    def get(self, path: str = "") -> None:
        if path.strip("/"):
            raise web.HTTPError(404, reason="The app has no folders")
        files = self.contents_manager
        self.show("sw-contents.html", contents=contents_of(files.course(), Path(files.root_dir)))


class GlossaryHandler(_PageHandler):
    @web.authenticated
    def get(self) -> None:
        glossary = glossary_html(self.contents_manager.course(), f"{self.base_url}voila/render/")
        self.show("sw-glossary.html", glossary=glossary)


class PictureHandler(JupyterHandler, AllowListFileHandler):
    @web.authenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        if not self.settings["contents_manager"].is_shown_by_a_lesson(path):
            raise web.HTTPError(404, reason="The app serves only the files that a lesson shows")
        await AllowListFileHandler.get(self, path, include_body)

    def write_error(self, status_code: int, **options: Any) -> None:
        web.RequestHandler.write_error(self, status_code, **options)


class LessonHandler(TornadoVoilaHandler):
    _left = False

    async def get(self, path: str | None = None) -> None:
        # Reading this sets the cookie without which Voilà refuses a closing page's request.
        _ = self.xsrf_token
        await super().get(path)

    def on_connection_close(self) -> None:
        self._left = True
        super().on_connection_close()

    async def get_generator(self, path: str | None = None) -> AsyncIterator[str]:
        """A page that is left while it loads has no script yet to stop its kernel."""
        kernel = None
        async for html in super().get_generator(path):
            # Voilà tells the kernel's id to the page alone.
            if found := _KERNEL.search(html):
                kernel = found[1]
            yield html
        if self._left and kernel in self.kernel_manager:
            await self.kernel_manager.shutdown_kernel(kernel)
