"""The prose of the lessons. nbval runs their code and compares its output."""

import json
import re

import numpy as np
import pytest
from probes import EXPLORERS

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models
from survwidgets.teaching import lessons


def prose(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_links_lead_to_lessons_and_tasks_name_controls_that_exist(path):
    text = prose(path)
    assert set(re.findall(r"\]\((.+?\.ipynb)\)", text)) <= {lesson.name for lesson in lessons()}
    known = {"Play", "Step", "Back", "Reset", "New sample", "Presets", "Copy as code"}
    for kind in EXPLORERS:
        known |= {getattr(trait, "label", "") for trait in kind.class_traits().values()}
        known |= {view.name.capitalize() for view in kind.views}
        known |= {getattr(view, "job_label", "") for view in kind.views}
    tasks = "\n".join(re.findall(r"^\d+\. .*", text, flags=re.MULTILINE))
    named = {name for name in re.findall(r"\*\*(.+?)\*\*", tasks) if not name.endswith(".")}
    assert named <= known


def test_numbers_quoted_in_lesson_04():
    remissions = sw.datasets.load("aml")
    assert (len(remissions), remissions.event.sum()) == (23, 18)
    assert sorted(remissions.time[remissions.event & (remissions.time >= 34)])[:2] == [34, 43]
    eight = est.pexe(sw.datasets.load("kaplan_meier_1958"))
    assert eight.rates[3] == pytest.approx(eight.rates[2])
    assert np.diff(eight.edges)[3] > np.diff(eight.edges)[2]
    transplants = sw.datasets.load("bmt").terminal_event()
    assert est.kaplan_meier(transplants).survival(2500) > 1 / 3
    assert est.malla_mukerjee(transplants).survival(2500) < 0.01


def test_numbers_quoted_in_lesson_08():
    case_c = models.RandomDistribution(models.FadingHazard(), models.TelegraphProcess(1, 1))
    assert f"{1 - case_c.envelopes(100).lower:.1%}" == "26.8%"
    assert np.round([np.e, 1 / np.e, np.cosh(1)], 2).tolist() == [2.72, 0.37, 1.54]


def test_claims_of_lesson_09():
    times = np.linspace(0.01, 5, 50)
    flat = models.GammaProcess(5, 1, frailty=1).first_passage(7).hazard(times)
    np.testing.assert_allclose(flat, 5 * np.log(8 / 7))
    for level in 0.5, 7, 25:
        assert (np.diff(models.GammaProcess(5, 1).first_passage(level).hazard(times)) > 0).all()
    assert (np.diff(models.GammaProcess(5, 0.4).first_passage(1).hazard(times)) < 0).all()
