import json
from io import StringIO

import ipywidgets
import numpy as np
import probes
import pytest
from IPython.core.interactiveshell import InteractiveShell
from own_lesson import write_lesson

import survwidgets as sw
from survwidgets import teaching


@pytest.fixture
def open_guide(tmp_path, progress_path):
    """Each call is like a new kernel's."""
    made = []

    def open_guide(*changes):
        made.append(teaching.Lesson(write_lesson(tmp_path, changes)).guide("flat"))
        return made[-1]

    yield open_guide
    for guide in made:
        guide.close()


def shown(guide):
    texts = (w for w in probes.descendants(guide) if isinstance(w, ipywidgets.HTMLMath))
    return " ".join(text.value for text in texts)


def ghosts(explorer):
    return [
        layer.widget
        for layer in probes.shown_picture(explorer).ghosts.layers
        if layer.widget.visible
    ]


def test_one_step_shows_at_a_time_and_its_answer_only_on_request(open_guide):
    guide = open_guide()
    assert "sw-guide" in guide._dom_classes
    assert guide.tasks[0].answer == "THE ANSWER: 13.5%, where there were 36.8%."
    assert "How many are alive?" in shown(guide)
    assert "THE ANSWER" not in shown(guide)
    assert "Halve the rate" not in shown(guide)
    probes.find(guide, "What should I see?").click()
    assert "THE ANSWER" in shown(guide)
    assert guide.explorer.rate == 0.1
    probes.find(guide, "Next ›").click()
    assert "Halve the rate" in shown(guide)
    assert "THE ANSWER" not in shown(guide)


def test_a_task_is_revealed_from_any_state_with_the_earlier_curve_as_a_ghost(open_guide):
    guide = open_guide()
    guide.go_to(3)
    guide.explorer.update(law="weibull", at=3)
    guide.tasks[0].reveal()
    assert (guide.position, guide.explorer.law, guide.explorer.rate) == (0, "exponential", 0.2)
    survival = ghosts(guide.explorer)[-1]
    np.testing.assert_allclose(survival.y, np.exp(-0.1 * survival.x), rtol=1e-5)
    assert "before" in probes.page_text(guide.explorer)
    guide.explorer.rate = 0.1
    assert ghosts(guide.explorer) == []
    guide.tasks[1].reveal()
    assert (guide.explorer.law, ghosts(guide.explorer)) == ("bathtub", [])


def test_a_ghost_is_hidden_on_axes_of_other_data_and_must_name_a_curve(build):
    explorer = build(sw.SurvivalExplorer)
    explorer.keep_ghost("survival curve")
    explorer.n = 5
    assert len(ghosts(explorer)) == 1
    explorer.data = "aml"
    assert ghosts(explorer) == []
    with pytest.raises(ValueError, match=r"no curve 'PEXE'.*survival curve"):
        explorer.keep_ghost("PEXE")


def test_each_step_is_set_up_and_later_found_as_it_was_left(open_guide):
    guide = open_guide()
    guide.explorer.rate = 0.33
    guide.go_to(2)
    assert (guide.explorer.rate, guide.explorer.at) == (0.1, 2)
    guide.go_to(0)
    assert guide.explorer.rate == 0.33
    probes.find(guide, "Start again").click()
    assert guide.explorer.rate == 0.1


@pytest.mark.slow
def test_place_controls_and_answers_survive_a_restart(open_guide, progress_path):
    guide = open_guide()
    guide.tasks[0].reveal()
    guide.steps[1].choose("Halve")
    guide.go_to(2)
    guide.explorer.at = 12.3
    probes.wait_until(lambda: "12.3" in progress_path.read_text("utf-8"))
    again = open_guide()
    assert (again.position, again.explorer.at) == (2, 12.3)
    assert probes.page_text(again).count("sw-done") == 2
    assert "The right option is “Double”" in again.steps[1].verdict.message
    stored = json.loads(progress_path.read_bytes())
    assert (stored["version"], list(stored["answers"])) == (1, ["own-guess"])


@pytest.mark.parametrize(
    "place",
    [
        {"step": "gone", "state": {}},
        {"step": "task 1", "state": {"gone": 1}},
        {"step": "task 1", "state": {"rate": "<b>"}},
        {"step": "task 1", "state": {"rate": -1}},
        {"step": 1, "state": []},
    ],
)
def test_a_place_that_no_longer_fits_opens_afresh_and_costs_no_answer(
    open_guide, progress_path, place
):
    record = {"answer": "Double", "right": True, "attempts": 1, "time": "2026"}
    guides = {"03b-mine/flat": {"done": [], "time": "2026"} | place}
    content = {"format": "survwidgets-progress", "version": 1, "answers": {"own-guess": record}}
    progress_path.write_text(json.dumps(content | {"guides": guides}))
    guide = open_guide()
    assert (guide.position, guide.explorer.rate, guide.explorer.error) == (0, 0.1, "")
    assert guide.steps[1].verdict.right


def test_a_learners_own_data_stay_in_the_explorer_and_out_of_the_file(progress_path):
    lesson = teaching.Lesson("13")
    for name in "columns", "your-file":
        guide = lesson.guide(name)
        guide.explorer.update(data=StringIO("secret,status\n71,1\n72,0"), time="secret")
        guide.go_to(1)
        guide.go_to(0)
        assert guide.explorer.result.time.tolist() == [71, 72]
        guide.close()
    assert "secret" not in progress_path.read_text("utf-8")


@pytest.mark.filterwarnings("ignore:Widget.* is deprecated")
def test_running_the_cell_again_frees_the_whole_guide(tmp_path, progress_path):
    shell = InteractiveShell.instance()
    try:
        shell.user_ns["lesson"] = teaching.Lesson(write_lesson(tmp_path))
        counts, others = [], set(ipywidgets.Widget.widgets)
        for _ in range(3):
            shell.run_cell("lesson.guide('flat').tasks[0].reveal()", cell_id="one").raise_error()
            counts.append(len(set(ipywidgets.Widget.widgets) - others))
        assert counts[0] == counts[2]
        assert shell.user_ns["lesson"].ask("own-guess")._explorer.rate == 0.2
    finally:
        InteractiveShell.clear_instance()


def test_a_lesson_names_its_guides_and_keys_and_keeps_an_open_question(tmp_path):
    lesson = teaching.Lesson(write_lesson(tmp_path) / "questions.py")
    assert lesson.guides == ("flat",)
    assert lesson.keys == ("own-guess", "own-reach", "own-after-1", "own-after-2", "own-idea")
    assert all(isinstance(lesson.ask(key), teaching.Question) for key in lesson.keys)
    assert lesson.ask("own-idea") is lesson.ask("own-idea")
    lesson.ask("own-idea").close()
    assert lesson.ask("own-idea").choose("Because").right
    with pytest.raises(ValueError, match=r"no guide 'steep'. It has: flat"):
        lesson.guide("steep")
    with pytest.raises(ValueError, match=r"no question 'x'. It has: own-guess"):
        lesson.ask("x")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("own-idea", "own-guess"), r"questions\.py, line \d+, .*Two questions have the key"),
        (("sw.HazardExplorer,", "sw.HazardExplorer(),"), "an explorer's class"),
        (
            ("book = teaching.Workbook()", "book, b = (teaching.Workbook() for _ in 'ab')"),
            "makes 2",
        ),
        (("law.sf(10)", "law.sv(10)"), r"law\.sv\(10\) .* cannot be worked out"),
        (("law.sf(10)", "float('nan')"), "finite number"),
        (('"preset": "A bathtub"', '"preset": "A tub"'), "no preset 'A tub'"),
    ],
)
def test_a_fault_in_the_questions_is_named(open_guide, change, message):
    with pytest.raises(ValueError, match=message):
        open_guide(change)


def test_a_lesson_that_is_not_there_is_named(tmp_path):
    with pytest.raises(ValueError, match="no lesson 77, only 00, 01"):
        teaching.Lesson("77")
    with pytest.raises(FileNotFoundError, match=r"no questions file"):
        teaching.Lesson(tmp_path / "mine.py")
