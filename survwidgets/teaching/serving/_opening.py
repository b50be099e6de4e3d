"""Sends a saved notebook to the browser with the widgets that its kernel still has."""

import asyncio
from typing import Any

from jupyter_core.utils import ensure_async
from jupyter_server.services.contents.handlers import ContentsHandler
from jupyter_server.utils import url_path_join

from ._references import has_saved_widgets, revive

_SECONDS_FOR_A_REPLY = 5


def revive_on_opening(server: Any) -> None:
    """Add the handler to a `ServerApp`, once. A server that has saved nothing has no use for it."""
    if not server.web_app.settings.get(__name__):
        server.web_app.settings[__name__] = True
        notebooks = url_path_join(server.base_url, r"api/contents(?P<path>(?:/[^/]+)+\.ipynb)")
        server.web_app.add_handlers(".*$", [(notebooks, _NotebookHandler)])


class _NotebookHandler(ContentsHandler):
    @property
    def contents_manager(self) -> Any:
        return _RevivingContents(super().contents_manager, self)


class _RevivingContents:
    """Stands in front of the site's contents manager, of whatever class that is."""

    def __init__(self, contents: Any, handler: ContentsHandler) -> None:
        self._contents, self._handler = contents, handler

    def __getattr__(self, name: str) -> Any:
        return getattr(self._contents, name)

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        model = await ensure_async(self._contents.get(path, *arguments, **options))
        notebook = model["type"] == "notebook" and model["content"]
        if notebook and has_saved_widgets(notebook):
            try:
                revive(notebook, await self._living_widgets(model["path"]))
            except Exception as error:
                # The notebook must open all the same, and its stills say how to run it.
                self._handler.log.warning("%s opens with stills only: %r", path, error)
        return model

    async def _living_widgets(self, path: str) -> set[str]:
        for session in await self._handler.session_manager.list_sessions():
            if session["path"] == path:
                kernel = self._handler.kernel_manager.get_kernel(session["kernel"]["id"])
                return await asyncio.wait_for(_open_comms(kernel), _SECONDS_FOR_A_REPLY)
        return set()


async def _open_comms(kernel: Any) -> set[str]:
    # A session of its own, or the kernel would confuse this client with the server's.
    session = kernel.session.clone()
    session.session = session.msg_id
    client = kernel.client(session=session)
    # The control channel answers even while a cell is running.
    channel = client.control_channel
    channel.start()
    try:
        channel.send(session.msg("comm_info_request", {"target_name": "jupyter.widget"}))
        return set((await channel.get_msg())["content"]["comms"])
    finally:
        channel.stop()
