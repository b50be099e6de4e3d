"""start.py on real environments. Only pip's own work is left out."""

import importlib.util
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[1]


@pytest.fixture
def start(tmp_path):
    for name in "start.py", "pyproject.toml":
        shutil.copy(PROJECT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="there an environment holds no links")
def test_an_environment_is_made_again_when_its_python_goes_or_changes(start, tmp_path, capsys):
    installs, run = [], start.run_with_progress

    def pretend(command, doing):
        if "pip" not in command:
            return run(command, doing)
        subprocess.run([start.PYTHON, "-m", "pip", "--version"], check=True, capture_output=True)
        installs.append(next(start.ENVIRONMENT.glob("lib/*/site-packages")) / "numpy.py")
        installs[-1].touch()
        return ""

    start.run_with_progress = pretend
    for _ in range(2):
        start.install("course")
    assert len(installs) == 1

    for link in start.ENVIRONMENT.glob("bin/python*"):
        link.unlink()
        link.symlink_to(tmp_path / "a Python that was removed")
    start.install("course")
    assert len(installs) == 2
    assert "changed or removed" in capsys.readouterr().out

    # After an upgrade, the packages lie in the folder of the earlier version.
    (library := installs[0].parents[1]).rename(library.with_name("python3.1"))
    settings = start.ENVIRONMENT / "pyvenv.cfg"
    settings.write_text(settings.read_text().replace("version = 3.", "version = 3.1."))
    start.install("course")
    assert len(installs) == 3
    assert not library.with_name("python3.1").exists()


def test_a_long_step_keeps_saying_what_it_does_and_a_failure_keeps_its_words(start, capsys):
    start.SECONDS_BETWEEN_LOG_LINES = 0.05
    pip = (
        "import time\nprint('Collecting numpy>=2'); time.sleep(0.5)\n"
        "print('Installing collected packages: numpy, scipy'); time.sleep(0.5)\n"
        "raise SystemExit('No space left')"
    )
    assert "No space left" in start.run_with_progress([sys.executable, "-c", pip], "Preparing")
    printed = capsys.readouterr().out
    assert printed.index("Fetching package 1: numpy") < printed.index("Setting up 2 package")
