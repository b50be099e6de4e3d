import html
import io
import re

import ipywidgets
import numpy as np
import pandas as pd
import probes
import pytest
from probes import find
from traitlets import TraitError

import survwidgets as sw
from survwidgets.widgets.explorers._own_data._onward import DESTINATIONS

GERMAN = "Tage;Status\n1,5;tot\n2,5;lebt\n4;tot\n6;tot".encode("cp1252")


@pytest.fixture
def explorer(build):
    return build(sw.DataExplorer)


def upload(explorer, name, content):
    button = next(w for w in probes.descendants(explorer) if isinstance(w, ipywidgets.FileUpload))
    file = {"name": name, "type": "", "size": len(content), "last_modified": 0}
    button.set_state({"value": [file | {"content": memoryview(content)}]})


def choose(explorer, label, words):
    find(explorer, label).label = words


def labels(explorer):
    return [w.description for w in probes.controls(explorer)]


def run_code(explorer):
    namespace = {"sw": sw}
    exec(explorer.reading_code, namespace)
    return namespace["your_data"]


def test_an_upload_gives_its_curve_its_sentence_and_its_code(explorer, tmp_path, monkeypatch):
    upload(explorer, "müller's.csv", GERMAN)
    assert explorer.summary.startswith("4 items: 3 failures, 1 censored, in days.")
    curve = explorer.to_frame().query("series == 'all items'")
    assert curve[["x", "y"]].values.tolist() == [[0, 1], [1.5, 3 / 4], [4, 3 / 8], [6, 0]]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "müller's.csv").write_bytes(GERMAN)
    pd.testing.assert_frame_equal(run_code(explorer).to_frame(), explorer.result.to_frame())
    assert eval(explorer.as_code()).summary == explorer.summary


@pytest.mark.parametrize("preset", sw.DataExplorer.presets)
def test_the_line_of_code_reads_each_example_the_same_way(explorer, preset):
    explorer.apply_preset(preset)
    assert repr(run_code(explorer)) == repr(explorer.result)


def test_pasted_text_and_a_path(explorer, tmp_path):
    find(explorer, "or paste").value = "6, 6, 6+, 7, 9+"
    assert run_code(explorer).event.tolist() == [True, True, False, True, False]
    (file := tmp_path / "a.csv").write_bytes(GERMAN)
    find(explorer, "or a path").value = f'"{file}"'
    assert len(explorer.result) == 4
    file.write_bytes(GERMAN + b"\n7;tot")
    find(explorer, "Open").click()
    assert len(explorer.result) == 5
    find(explorer, "or a path").value = str(tmp_path / "gone.csv")
    assert ("There is no file" in explorer.error, len(explorer.result)) == (True, 5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.4", "a PDF document"),
        (b"", "is empty"),
        (b"x" * 50_000_001, "limit of 50 MB"),
        (b"time,status\n1,1\n-2,0", "negative time"),
        (b"time,status\n1,1\n2,2", "an event under “failure is”"),
    ],
    ids=range(5),
)
def test_a_bad_upload_leaves_the_data_in_place(explorer, content, message):
    upload(explorer, "good.csv", GERMAN)
    before, picture = explorer.result, probes.picture(explorer)
    upload(explorer, "bad.csv", content)
    assert message in explorer.error
    assert (explorer.result, probes.picture(explorer)) == (before, picture)
    assert "4 items" in probes.with_class(explorer, "sw-summary").value
    upload(explorer, "good.csv", GERMAN)
    assert explorer.error == ""


def test_each_refusal_brings_the_control_that_settles_it(build):
    text = "from,to,state\n01/02/2020,03/02/2020,2\n01/02/2020,,1\n05/02/2020,04/02/2020,2"
    explorer = build(sw.DataExplorer, data=io.StringIO(text), event="state")
    assert (explorer.result, explorer.reading_code) == (None, "")
    choose(explorer, "03/04 is", "3 April")
    choose(explorer, "failure is", "2")
    find(explorer, "study end").value = "2020-02-11"
    find(explorer, "leave out bad rows").value = True
    assert (explorer.error, explorer.result.time.tolist()) == ("", [2, 10])
    assert "Left out: row 4. That is 1 event and 0 censored." in explorer.summary
    assert "decimals" not in labels(explorer)


def test_causes_several_failure_codes_and_sheets(explorer):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for sheet, times in ("old", [9, 9, 9, 9]), ("new", [1, 2, 3, 4]):
            rows = pd.DataFrame({"time": times, "status": [1, 0, 2, 1]})
            rows.to_excel(writer, sheet_name=sheet, index=False)
    upload(explorer, "book.xlsx", book.getvalue())
    choose(explorer, "sheet", "new")
    choose(explorer, "failure is", "all but 0")
    assert explorer.summary.startswith("4 items: 3 failures")
    choose(explorer, "outcome", "competing causes")
    assert "by 4: 1 62.5%; 2 37.5%" in explorer.summary
    assert "sheet='new'" in explorer.reading_code


@pytest.mark.parametrize("name", ["aml", "channing", "vhf", "bmt", "lung", "cosmesis"])
def test_data_and_frames_from_code(build, name):
    data = sw.datasets.load(name)
    for given in data, data.to_frame():
        explorer = build(sw.DataExplorer, data=given)
        pd.testing.assert_frame_equal(explorer.result.to_frame(), data.to_frame())


def test_data_keep_covariates_that_are_named_like_a_part(build):
    named = {"start": [1, 2], "weight": [70, 80], "lower": [0, 1], "id": [1, 2]}
    result = build(sw.DataExplorer, data=sw.Lifetimes([3, 4], [1, 0], covariates=named)).result
    assert result.to_arguments() == {"time": [3, 4], "event": [True, False], "covariates": named}


def test_covariates_are_guessed_chosen_and_written_into_the_code(build):
    text = "id,time,status,age,sex,psa\n7,3,1,61,m,<1\n8,4,0,48,f,2.5\n9,6,1,,f,4"
    explorer = build(sw.DataExplorer, data=io.StringIO(text))
    assert find(explorer, "covariates").label == "2: age, sex"
    assert "Columns not used: 'id', 'psa'." in html.unescape(probes.page_text(explorer))
    choose(explorer, "covariates", "− leave out age")
    choose(explorer, "covariates", "+ add id")
    assert explorer.result.covariate_names == run_code(explorer).covariate_names == ("sex", "id")
    assert eval(explorer.as_code(), {"sw": sw, "io": io}).result.covariate_names == ("sex", "id")
    choose(explorer, "covariates", "+ add psa")
    assert "('<1') in row 2" in explorer.error
    choose(explorer, "covariates", "(none)")
    assert (explorer.error, explorer.result.covariates) == ("", None)
    explorer.covariates = "AGE"
    assert explorer.result.covariate_names == ("age",)


def test_intervals_are_drawn_as_levels_and_boxes(explorer):
    upload(explorer, "visits.csv", b"left,right\n,3\n1,3\n4,6\n7,")
    assert explorer.summary.startswith(
        "4 items: 1 left-censored, 2 interval-censored, 1 right-censored. Median: between 1 and 6."
    )
    # The rows do not overlap but for the first two, so the masses are 2/4, 1/4 and 1/4.
    curve = explorer.to_frame().query("series == 'all items'").dropna(subset="y")
    corners = curve[["x", "y"]].round(6).drop_duplicates().values.tolist()
    assert corners == [[0, 1], [1, 1], [3, 0.5], [4, 0.5], [6, 0.25], [7, 0.25]]
    assert explorer.reading_code.endswith("('visits.csv', lower='left', upper='right')")


def test_a_code_for_left_censoring_leads_to_intervals(build):
    explorer = build(sw.DataExplorer, data=io.StringIO("time,status\n4,-1\n3,1\n6,0"))
    explorer.event_value = "1"
    assert "set “outcome” to seen only at visits" in explorer.error
    choose(explorer, "outcome", "seen only at visits")
    explorer.confirm()
    choose(explorer, "failure is", "1")
    assert explorer.result.upper.tolist() == run_code(explorer).upper.tolist() == [4, 3, np.inf]


def test_labels_and_file_names_stay_text(explorer, tmp_path):
    evil = "<img src=x> $\\x$"
    upload(explorer, f"{evil}.csv", f"time,status,{evil}\n1,1,{evil}\n2,0,=1+1".encode())
    choose(explorer, "group", evil)
    assert explorer.error == ""
    assert "<img" not in probes.page_text(explorer)
    assert "'=1+1" in explorer.export(tmp_path / "numbers.csv").read_text(encoding="utf-8")
    assert explorer.export(tmp_path / "picture.png").stat().st_size


@pytest.mark.parametrize(("stated", "shown"), [("", 10), ("50", 50), ("900", 50), ("x", 10)])
def test_the_limit_in_force_is_beside_the_button(build, monkeypatch, stated, shown):
    monkeypatch.setenv("SURVWIDGETS_UPLOAD_MB", stated)
    assert f"up to {shown} MB" in probes.page_text(build(sw.DataExplorer))


def test_the_app_reads_only_the_lessons_folder(explorer, monkeypatch, tmp_path):
    (folder := tmp_path / "lessons").mkdir()
    for file in tmp_path / "outside.csv", folder / ".hidden.csv", folder / "inside.csv":
        file.write_bytes(GERMAN)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    for path in "../outside.csv", str(tmp_path / "outside.csv"), ".hidden.csv":
        find(explorer, "or a path").value = path
        assert ("lessons' folder" in explorer.error, len(explorer.result)) == (True, 23)
    find(explorer, "or a path").value = "inside.csv"
    assert len(explorer.result) == 4


@pytest.mark.slow
def test_there_is_a_way_into_every_explorer_that_takes_data(explorer):
    takers = {kind.__name__ for kind in probes.SWEPT if "data" in kind.class_traits()}
    assert {to.explorer for to in DESTINATIONS.values()} == takers
    menu, opened = find(explorer, "take these data to"), []
    for example, offered in (
        ("transplants", 13),
        ("radios", 11),
        ("cosmesis", 2),
        ("remissions", 13),
    ):
        explorer.data = sw.datasets.load(example) if example == "cosmesis" else example
        assert len(menu.options) == 1 + offered
        for words in menu.options[1:]:
            menu.value = words
            opened += probes.with_class(explorer, "sw-onward").children
            assert (opened[-1].data, opened[-1].error) == (explorer.result, "")
    menu.value = "08 Kernel hazard"
    explorer.data = "radios"
    (following,) = probes.with_class(explorer, "sw-onward").children
    assert len(following.data) == 369
    explorer.close()
    assert not any(below.comm for below in [*opened, following])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_any_choice_gives_a_curve_or_the_reader_s_own_message(explorer, seed):
    rng, curves = np.random.default_rng(seed), 0
    for move in range(150):
        if move % 6 == 0:
            explorer.reset(more=True, data=str(rng.choice(["remissions", "trial", "transplants"])))
        moves = probes.positions(control := rng.choice(probes.controls(explorer)))
        control.set_state(moves[rng.integers(len(moves))])
        assert "could not be drawn" not in explorer.error, explorer.as_code()
        assert not re.search(r"\w=", explorer.error)
        if not explorer.error:
            curves += 1
            probes.assert_sound(explorer)
            assert repr(run_code(explorer)) == repr(explorer.result)
    assert curves > 10


@pytest.mark.parametrize("example", ["radios", "transplants"])
def test_two_causes_keep_their_colours_in_the_explorer_of_competing_risks(build, example):
    here = build(sw.DataExplorer, data=example)
    there = build(sw.CompetingRisksExplorer, data=here.result, view="incidence")
    mine, theirs = (
        {(mark.colors[0], float(mark.y.max())) for mark in probes.marks(explorer)}
        for explorer in (here, there)
    )
    # There the curves are stacked, with the terminal event below.
    (upper, first), (lower, second) = sorted(mine)
    for colour, height in (lower, second), (upper, first + second):
        assert (colour, pytest.approx(height, abs=1e-6)) in list(theirs)


DOUBTFUL = b"rownames,age,rfstime,fin,arrest\n1,49,1410,1,0\n2,55,380,1,1\n3,61,2050,0,1"


def test_a_doubtful_file_is_asked_about_and_draws_nothing_until_it_is_confirmed(build):
    explorer = build(sw.DataExplorer, data=io.BytesIO(DOUBTFUL))
    assert (explorer.result, probes.marks(explorer)) == (None, [])
    for words in "'rfstime' (1410, 380, 2050)", "'age' (49, 55, 61)", "'arrest' (0, 1)":
        assert words in explorer.error
    assert find(explorer, "time").label == "rfstime?"
    choose(explorer, "time", "rfstime")
    assert (explorer.result, "“time”" in explorer.error) == (None, False)
    choose(explorer, "status", "arrest")
    assert (explorer.error, explorer.result.event.tolist()) == ("", [False, True, True])
    upload(explorer, "next.csv", DOUBTFUL.replace(b"1410", b"7"))
    assert (find(explorer, "time").label, explorer.result.time[0]) == ("rfstime?", 1410)
    find(explorer, "Confirm").click()
    assert (explorer.error, explorer.result.time[0], explorer.time) == ("", 7, "rfstime")


def test_confirming_keeps_the_code_for_a_failure_and_can_decline_a_column(build):
    text = "time,code,other,weight\n3,2,1,70\n4,1,2,80"
    explorer = build(sw.DataExplorer, data=io.StringIO(text), event_value="2")
    explorer.confirm()
    assert (explorer.result.event.tolist(), explorer.result.weight) == ([True, False], None)
    explorer = build(sw.DataExplorer, data=io.StringIO("time,event,n\n3,1,2\n4,0,5"))
    choose(explorer, "count", "(none)")
    assert explorer.summary.startswith("2 items")


def test_a_guess_follows_a_choice_made_further_down(build):
    text = "OS_MONTHS,OS_STATUS,DFS_MONTHS,DFS_STATUS\n9,1,4,1\n8,0,5,1\n7,0,7,0"
    explorer = build(sw.DataExplorer, data=io.StringIO(text))
    assert explorer.result.time.tolist() == [9, 8, 7]
    choose(explorer, "status", "DFS_STATUS")
    assert (explorer.result.time.tolist(), find(explorer, "time").label) == (
        [4, 5, 7],
        "DFS_MONTHS",
    )


@pytest.mark.parametrize(
    "text",
    [
        "time,n.event,n.censor\n2,1,0\n5,1,2",
        "Days,A,B\n3,1,\n4,,0\n6,,1\n7,1,",
        "status,days_to_death,days_to_last_followup\ndead,3,1\nalive,,4\ndead,5,\nalive,,9",
    ],
)
def test_other_shapes_are_drawn_and_their_code_reads_them_again(build, text):
    explorer = build(sw.DataExplorer, data=io.StringIO(text))
    assert explorer.summary.startswith("4 items")
    assert repr(run_code(explorer)) == repr(explorer.result)


def test_data_keep_their_weights(build):
    data = sw.Lifetimes([3, 4], [1, 1], weight=[2, 5.5])
    assert build(sw.DataExplorer, data=data).result.weight.tolist() == [2, 5.5]


def test_a_first_sheet_of_notes_is_passed_over(explorer):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        pd.DataFrame({"fact": ["version", "sites"], "value": [3, 12]}).to_excel(writer)
        pd.DataFrame({"time": [5, 9], "status": [1, 0]}).to_excel(writer, sheet_name="Data")
    upload(explorer, "book.xlsx", book.getvalue())
    assert (explorer.result.time.tolist(), find(explorer, "sheet").label) == ([5, 9], "Data")


def test_blank_end_dates_lead_to_the_study_s_end_and_to_no_shortcut(explorer):
    upload(explorer, "a.csv", b"Signed up,Cancelled on\n2023-01-01,2023-01-11\n2023-01-01,")
    assert "“study end”" in explorer.error
    assert not {"leave out bad rows", "every row is a failure"} & set(labels(explorer))
    find(explorer, "study end").value = "2023-01-31"
    assert explorer.summary.startswith("2 items: 1 failure, 1 censored")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time\n3\n4", "or tick “every row is a failure” if"),
        ("time;status\n850;1\n1,234;0", "Set “decimals” to 1,5 if"),
        ("time,status\n3,1\n4,1", "Set “failure is” to 1 or “failure is” to 2."),
        ("time,status\n3,1\n4,0\nunit=5,1", "('unit=5') in row 4"),
        ("start,end,dead\n1/2/2020,3/4/2020,1", "Choose the order under “03/04 is”."),
    ],
)
def test_messages_speak_of_controls_and_leave_the_user_s_text_alone(explorer, text, words):
    upload(explorer, "a.csv", text.encode())
    assert words in explorer.error


def test_another_explorer_points_a_frame_or_a_path_to_the_readers():
    for data in pd.DataFrame({"time": [1]}), "trial.csv":
        with pytest.raises(TraitError, match=r"sw.read_lifetimes.*sw.DataExplorer"):
            sw.KaplanMeierExplorer(data=data)


def test_a_tiny_group_gets_a_caution_and_long_names_stay_apart(build):
    names = [f"Kinase inhibitor maintenance therapy, {dose} dose" for dose in ("high", "low")]
    data = sw.Lifetimes(range(1, 21), [1] * 20, group=[names[0], *[names[1]] * 19])
    explorer = build(sw.KaplanMeierExplorer, data=data, view="groups")
    assert "expected count of only 0.05" in explorer.summary
    assert "would be rare" not in explorer.summary
    assert "Medians: …high dose 1; …low dose 11" in explorer.summary
    assert "<td>…low dose</td>" in probes.page_text(explorer)
