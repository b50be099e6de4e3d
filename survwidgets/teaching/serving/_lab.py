"""JupyterLab as the `survwidgets` command runs it. Arguments are JupyterLab's own."""

import logging
import warnings
from typing import Any

import voila  # noqa: F401
from jupyterlab.labapp import LabApp
from traitlets.config import Config

from ..._core.environment import print_any_name
from ._console import announce, drop_routine_log_lines
from ._extension import extend
from ._settings import put_commands_on_path

_NEWS_PLUGIN = "@jupyterlab/apputils-extension:announcements"


class _Launcher(LabApp):
    @classmethod
    def initialize_server(cls, argv: list[str] | None = None, *_: Any, **options: Any) -> Any:
        # This is a default, so --debug or the site's own level prevails.
        quiet = Config(Application={"log_level": logging.WARNING})
        server = LabApp.initialize_server(argv, config=quiet, **options)
        extend(server)
        drop_routine_log_lines(server.log_level, server.log)
        _hide_jupyter_news(server.web_app.settings)
        _keep_path_in_terminals(server)
        server.io_loop.add_callback(lambda: announce(server.connect_url.split()[0]))
        return server


def _hide_jupyter_news(settings: dict[str, Any]) -> None:
    """JupyterLab would ask about its news in a box over the first picture."""
    sites_hook = settings.get("page_config_hook") or (lambda _, page: page)

    def hook(handler: Any, page: dict[str, Any]) -> Any:
        disabled = dict.fromkeys([*page.get("disabledExtensions", ()), _NEWS_PLUGIN])
        return sites_hook(handler, page | {"disabledExtensions": list(disabled)})

    settings["page_config_hook"] = hook


def _keep_path_in_terminals(server: Any) -> None:
    """Started with no terminal of its own, Jupyter opens login shells, which reset the PATH."""
    terminals = server.web_app.settings.get("terminal_manager")
    if terminals and "shell_command" not in server.terminado_settings:
        terminals.shell_command = [word for word in terminals.shell_command if word != "-l"]


if __name__ == "__main__":
    # Importing Voilà turns these on, and they are about Jupyter's own code.
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="traitlets")
    print_any_name()
    put_commands_on_path(first=True)
    _Launcher.launch_instance()  # type: ignore[no-untyped-call]
