import subprocess
import sys

import pytest

from survwidgets._core import widget_libraries


@pytest.mark.slow
@pytest.mark.parametrize("use", ["sw.PexeExplorer", "teaching.Prediction", "teaching.Progress"])
def test_an_old_widget_library_is_named_and_the_mathematics_still_works(use):
    code = (
        "import ipywidgets; ipywidgets.__version__ = '7.7.1'\n"
        "import survwidgets as sw\nfrom survwidgets import teaching\n"
        f"print(sw.estimation.kaplan_meier(sw.datasets.load('aml')).median)\n{use}"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert float(run.stdout) == 27
    last = run.stderr.splitlines()[-1]
    assert last.startswith("ImportError: The explorers and questions need ipywidgets 8.1 or later")
    assert all(words in last for words in ("has ipywidgets 7.7.1", "%pip install", "Colab"))


def test_a_missing_anywidget_is_named_with_its_remedy(monkeypatch):
    versions = {"ipywidgets": "8.1.9", "bqplot": "0.13.1", "traitlets": "5.14.3"}
    monkeypatch.setattr(widget_libraries, "_version", versions.get)
    with pytest.raises(ImportError, match="%pip install anywidget, then restart"):
        widget_libraries.require_widget_libraries()
