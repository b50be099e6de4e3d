"""Starts the app. Arguments are Voilà's own."""

from ...._core.environment import print_any_name
from .._settings import limit_threads, put_commands_on_path
from ._server import CourseApp

if __name__ == "__main__":
    print_any_name()
    put_commands_on_path(first=True)
    limit_threads()
    CourseApp.launch_instance()
