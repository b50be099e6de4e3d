"""A new virtual environment, which can be cut off from the network."""

import os
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
# Modules are compiled when first imported, which is far quicker than compiling all that pip brings.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

_GUARD = """\
import sys

def guard(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if host not in (None, "", "localhost", "127.0.0.1", "::1"):
        with open({log!r}, "a") as log:
            print(host, file=log)
        raise OSError("This trial has no network.")

sys.addaudithook(guard)
"""


class Environment:
    def __init__(self, home: Path, python=sys.executable):
        self.home, self.prefix = home, home / "venv"
        self.programs = self.prefix / ("Scripts" if os.name == "nt" else "bin")
        self.python = str(self.programs / "python")
        self._attempts = home / "network.log"
        self._attempts.touch()
        subprocess.run([python, "-m", "venv", self.prefix], check=True)

    @property
    def variables(self):
        """As after activating it."""
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return inherited | {"PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}"}

    def run(self, program, *arguments, folder=None):
        """What one of its programs prints. A failure fails the trial."""
        done = subprocess.run(
            [self.programs / program, *arguments],
            cwd=folder or self.home,
            env=self.variables,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, (done.stdout + done.stderr)[-20_000:]
        return done.stdout

    def install(self, *requirements):
        self.run("python", "-m", "pip", "install", "--quiet", "--no-compile", *requirements)

    def go_offline(self):
        """From now on its Python refuses, and records, every connection to another machine."""
        where = self.run("python", "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")
        packages = Path(where.strip())
        (packages / "offline.py").write_text(_GUARD.format(log=str(self._attempts)))
        (packages / "offline.pth").write_text("import offline\n")

    @property
    def hosts_asked_for(self):
        return self._attempts.read_text().split()
