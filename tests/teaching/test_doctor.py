"""Each fault is set up for real, in folders that Jupyter is told to search first."""

import json
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from survwidgets import cli, teaching
from survwidgets.teaching.serving import _doctor


@pytest.fixture(autouse=True)
def jupyter_folder(tmp_path, monkeypatch):
    for name in "JUPYTER_PATH", "JUPYTER_CONFIG_PATH", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR":
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"))


@pytest.fixture
def bare_python(tmp_path):
    builder = venv.EnvBuilder(symlinks=sys.platform != "win32")
    builder.create(tmp_path / "other")
    return Path(builder.ensure_directories(tmp_path / "other").env_exe)


def write(path, content):
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(content))


def problem():
    (found,) = (finding for finding in teaching.diagnose() if finding.fix)
    return found


@pytest.mark.slow
def test_a_healthy_environment(capsys):
    assert cli.main(["doctor"]) == 0
    assert "No problem found" in capsys.readouterr().out


@pytest.mark.slow
def test_a_kernel_in_another_environment(tmp_path, bare_python, capsys):
    write(
        tmp_path / "kernels/python3/kernel.json", {"argv": [str(bare_python)], "display_name": "x"}
    )
    assert cli.main(["doctor"]) == 1
    printed = capsys.readouterr().out
    assert "which has no survwidgets" in printed
    assert f"fix  Rename {tmp_path / 'kernels' / 'python3'}" in printed


@pytest.mark.slow
def test_a_kernel_whose_python_is_gone(tmp_path):
    write(
        tmp_path / "kernels/python3/kernel.json",
        {"argv": [str(tmp_path / "gone")], "display_name": "x"},
    )
    assert "does not run" in problem().text


@pytest.mark.slow
def test_an_old_extension_that_hides_the_right_one(tmp_path):
    write(tmp_path / "labextensions/bqplot/package.json", {"version": "0.5.46"})
    found = problem()
    assert "bqplot is 0.5.46, and the kernel needs ^0.6" in found.text
    assert str(tmp_path / "labextensions" / "bqplot") in found.fix


@pytest.mark.slow
def test_a_disabled_extension(tmp_path):
    write(tmp_path / "labconfig/page_config.json", {"disabledExtensions": {"bqscales": True}})
    assert "page_config.json" in problem().fix


def test_a_missing_extension(monkeypatch):
    report = _doctor._probe(sys.executable)
    del report["extensions"]["@jupyter-widgets/jupyterlab-manager"]
    monkeypatch.setattr(_doctor, "_probe", lambda python: report)
    assert "pip install --force-reinstall --no-deps" in problem().fix
    assert "jupyterlab_widgets~=3.0" in problem().fix


def test_a_widget_library_that_cannot_be_imported(tmp_path, monkeypatch):
    (tmp_path / "bqplot.py").write_text("raise ImportError('half installed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "half installed" in problem().text


@pytest.mark.slow
def test_a_widget_library_that_is_too_old(tmp_path, monkeypatch):
    (tmp_path / "ipywidgets-7.7.1.dist-info").mkdir()
    (tmp_path / "ipywidgets-7.7.1.dist-info/METADATA").write_text(
        "Name: ipywidgets\nVersion: 7.7.1"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "ipywidgets 7.7.1 is too old" in problem().text


def test_a_jupyter_command_from_another_environment(bare_python, monkeypatch):
    bare_python.with_name("jupyter.exe" if sys.platform == "win32" else "jupyter").touch(0o755)
    monkeypatch.setenv("PATH", str(bare_python.parent))
    found = problem()
    assert "belongs to another Python" in found.text
    assert found.fix.endswith("-m survwidgets")


@pytest.mark.parametrize(
    ("version", "wanted", "fits"),
    [
        ("0.6.2", "^0.6.1", True),
        ("0.6.0", "^0.6.1", False),
        ("0.7.0", "^0.6.1", False),
        ("5.1.0", "^5.0", True),
        ("3.1.0", "^5.0", False),
    ],
)
def test_version_ranges(version, wanted, fits):
    assert _doctor._satisfies(version, wanted) == fits


@pytest.mark.slow
def test_an_anywidget_extension_of_another_release(tmp_path):
    write(tmp_path / "labextensions/anywidget/package.json", {"version": "0.7.1"})
    assert "anywidget is 0.7.1, and the kernel needs ~0." in problem().text
